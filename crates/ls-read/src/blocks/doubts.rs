//! Signs that a partial system is a misreading. A whole system vouches for itself, but nearly any
//! words make a partial one.

use std::collections::HashSet;

use super::layouts::{Candidate, Layout};
use super::words::Group;
use crate::error::{ReadError, ensure, excerpt};
use crate::token::Token;

pub(super) fn check_partial(candidate: &Candidate) -> Result<(), ReadError> {
    let &Candidate { title, body, layout, ref blocks } = candidate;
    let points = HashSet::from_iter(blocks.iter().flat_map(|block| &block.points));
    for group in title {
        let text = excerpt(&group.words.join(" "));
        let is_lost = is_spoiled_block(group, &points, blocks.len());
        ensure!(!is_lost, group.line, "{text} looks like a block, but cannot be read as one");
    }
    for (block, point) in
        blocks.iter().flat_map(|it| it.points.iter().map(move |point| (it, point)))
    {
        let token = Token::of(&point.to_string());
        let is_point = !token.is_mark() && token.fault().is_none() || token == Token::Mark("-1");
        ensure!(is_point, block.line, "a block has {point} in place of a point");
    }
    ensure!(
        layout != Layout::Numbered || !may_be_blocks_of_four(body, &points),
        body[0].line,
        "these may be blocks of four points (if the first column only numbers them, delete it)"
    );
    Ok(())
}

/// Whether a line has two or more points of the system, and at most one other word. The numbers of
/// the points and of the blocks are a header, though.
fn is_spoiled_block(group: &Group, points: &HashSet<&Token>, blocks: usize) -> bool {
    let words = Vec::from_iter(group.words.iter().map(|word| Token::symbol(word)));
    let counts = [points.len(), blocks].map(Token::Number);
    if words.len() == counts.len() && counts.iter().all(|count| words.contains(count)) {
        return false;
    }
    let points_in = |word: &String| {
        let is_point = |name: &str| points.contains(&Token::symbol(name));
        match word.chars().count() {
            _ if is_point(word) => 1,
            // A block whose points are run together.
            3 => word.chars().filter(|name| is_point(&name.to_string())).count(),
            _ => 0,
        }
    };
    let known = Vec::from_iter(group.words.iter().map(points_in));
    known.iter().sum::<usize>() >= 2 && known.iter().filter(|&&count| count == 0).count() <= 1
}

/// Whether the numbers of the rows are points too, and no pair would then be in two blocks.
fn may_be_blocks_of_four(rows: &[Group], points: &HashSet<&Token>) -> bool {
    let mut pairs = HashSet::new();
    for row in rows {
        for (place, first) in row.words.iter().enumerate() {
            for second in &row.words[..place] {
                if first == second || !pairs.insert([first.min(second), first.max(second)]) {
                    return false;
                }
            }
        }
    }
    rows.iter().any(|row| points.contains(&Token::symbol(&row.words[0])))
}
