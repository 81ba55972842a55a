//! Designs, whose blocks have any size. The reading is taken in which every pair of points is in
//! the same number of blocks, and failing that the plain one which comes nearest.

use std::collections::HashMap;
use std::io::BufRead;

use super::layouts::{Block, Layout, candidates, misfit};
use super::words::{self, Break, Group};
use super::{BlockList, doubts, split};
use crate::error::{ReadError, ensure};
use crate::token::Token;

type Design = BlockList<Vec<u8>>;

/// The designs of a text, in the forms of [`read_triple_systems`](crate::read_triple_systems). A
/// repeated block is kept. Lists on lines of their own, or with an empty line between them, are
/// several designs if each is balanced. That the result is balanced is not checked.
///
/// ```
/// let designs = ls_read::read_designs(&b"a b\nb c\nc a\na b\nb c\nc a"[..])?;
/// assert_eq!(designs[0].blocks, [[0, 1], [1, 2], [0, 2], [0, 1], [1, 2], [0, 2]]);
/// # Ok::<(), ls_read::ReadError>(())
/// ```
///
/// # Errors
/// If the text holds no blocks, or they differ in size, or one repeats a point.
pub fn read_designs(input: impl BufRead) -> Result<Vec<Design>, ReadError> {
    let groups = words::groups(input)?;
    ensure!(!groups.is_empty(), 0, "there are no blocks in it");
    let mut nearest = None;
    for candidate in candidates(&groups, shapes) {
        let lists = Vec::from_iter(split(&candidate.blocks, Break::Record).flat_map(lists_of));
        let balance = lists.iter().map(|list| balance(list)).sum::<f64>() / lists.len() as f64;
        let designs = || lists.iter().map(|list| Design::of_any_size(list, list)).collect();
        // A line of 4 points is seldom two blocks, but a line may hold a whole design.
        let in_line = candidate.body[0].words.len() / candidate.blocks[0].points.len();
        let layout = candidate.layout;
        let is_plain = layout == Layout::Compact || layout == Layout::Spaced && in_line != 2;
        if balance == 1.0 {
            return designs();
        } else if is_plain && nearest.as_ref().is_none_or(|&(best, _)| balance > best) {
            nearest = Some((balance, doubts::check_partial(&candidate).and_then(|()| designs())));
        }
    }
    nearest.map_or_else(|| Err(misfit(&groups, None)), |(_, designs)| designs)
}

/// The layouts and block sizes that may fit.
fn shapes(body: &[Group]) -> Vec<(Layout, usize)> {
    let words = body[0].words.len();
    let mut shapes = vec![(Layout::Compact, body[0].words[0].chars().count())];
    let sizes = (2..=words.min(255)).rev().filter(|&size| words.is_multiple_of(size));
    shapes.extend(sizes.map(|size| (Layout::Spaced, size)));
    shapes.extend([(Layout::Numbered, words - 1), (Layout::Columns, body.len())]);
    shapes.retain(|(_, size)| (2..=255).contains(size));
    shapes
}

/// The designs of a record.
fn lists_of(blocks: &[Block]) -> Vec<&[Block]> {
    let by_line = blocks.chunk_by(|block, next| block.line == next.line).collect();
    let ways: [Vec<_>; 2] = [split(blocks, Break::List).collect(), by_line];
    let is_design = |list: &&[Block]| balance(list) == 1.0;
    // A fault in one design must not make the others pass for parts of it.
    let several = ways.iter().find(|lists| lists.len() > 1 && lists.iter().all(is_design));
    let some = || ways.iter().find(|lists| !is_design(&blocks) && lists.iter().any(is_design));
    several.or_else(some).cloned().unwrap_or_else(|| vec![blocks])
}

/// The share of the pairs that are in the usual number of blocks. It is 0 unless the blocks leave
/// out some points, since any words would pass for one block.
fn balance(blocks: &[Block]) -> f64 {
    if blocks.len() < 2 {
        return 0.0;
    }
    let mut numbers = HashMap::new();
    let mut counts: Vec<u32> = Vec::new();
    for block in blocks {
        let mut points = Vec::new();
        for point in &block.points {
            let next = numbers.len();
            points.push(*numbers.entry(point).or_insert(next));
        }
        if numbers.len() > 256 {
            return 0.0;
        }
        counts.resize(numbers.len() * (numbers.len() - 1) / 2, 0);
        for &high in &points {
            for low in points.iter().filter(|&&low| low < high) {
                counts[high * (high - 1) / 2 + low] += 1;
            }
        }
    }
    counts.sort_unstable();
    let usual = counts.chunk_by(u32::eq).filter(|run| run[0] > 0).map(<[_]>::len).max();
    let is_proper = numbers.len() > blocks[0].points.len();
    usual.filter(|_| is_proper).map_or(0.0, |usual| usual as f64 / counts.len() as f64)
}

impl Design {
    /// Some blocks of this design from another text, which may have none.
    ///
    /// # Errors
    /// If it holds anything else, or has a block more often than the design does.
    pub fn read_part(&self, input: impl BufRead) -> Result<Vec<Vec<u8>>, ReadError> {
        let groups = words::groups(input)?;
        if groups.is_empty() {
            return Ok(Vec::new());
        }
        let size = self.blocks[0].len();
        let mut fault = None;
        for it in candidates(&groups, |_| vec![(Layout::Spaced, size), (Layout::Compact, size)]) {
            match doubts::check_partial(&it).and_then(|()| self.find(&it.blocks)) {
                Ok(found) => return Ok(found),
                // Words that fit as whole blocks were surely meant as such.
                Err(error) => fault = Some(error),
            }
        }
        Err(fault.unwrap_or_else(|| misfit(&groups, Some(size))))
    }

    fn find(&self, blocks: &[Block]) -> Result<Vec<Vec<u8>>, ReadError> {
        let names = (0..self.order).map(|point| Token::symbol(&self.points.name(point)));
        let numbers: HashMap<_, u8> = names.zip(0..=u8::MAX).collect();
        let mut left = HashMap::new();
        for block in &self.blocks {
            *left.entry(block.clone()).or_insert(0) += 1;
        }
        let find = |block: &Block| {
            let fault = |what| ReadError::syntax(block.line, format!("{block} {what}"));
            let points = block.points.iter().map(|point| numbers.get(point).copied());
            let mut points = points.collect::<Option<Vec<_>>>().unwrap_or_default();
            points.sort_unstable();
            match left.get_mut(&points) {
                None => return Err(fault("is not a block of the design")),
                Some(0) => return Err(fault("is given more often than the design has it")),
                Some(copies) => *copies -= 1,
            }
            Ok(points)
        };
        blocks.iter().map(find).collect()
    }
}
