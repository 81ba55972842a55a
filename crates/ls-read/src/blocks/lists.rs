//! From blocks of names to blocks of numbers.

use std::collections::HashMap;
use std::fmt;

use ls_write::Symbols;

use super::layouts::Block;
use crate::error::{ReadError, ensure};
use crate::token::{Token, in_natural_order};

/// The largest order of a triple system whose points fit a byte.
const MOST_POINTS_OF_SYSTEM: usize = 255;

/// Blocks as they were read. Those of a triple system have no pair of points in two of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BlockList<B = [u8; 3]> {
    /// The names of the points, in numerical or alphabetical order.
    pub points: Symbols,
    /// The number of points.
    pub order: usize,
    /// The blocks in the order of the text, each with its points from 0 and ascending.
    pub blocks: Vec<B>,
    /// The line on which they start, from 1.
    pub line: usize,
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", Vec::from_iter(self.points.iter().map(Token::to_string)).join(", "))
    }
}

impl BlockList<Vec<u8>> {
    /// Some blocks, on the points of `all`.
    pub(super) fn of_any_size(blocks: &[Block], all: &[Block]) -> Result<Self, ReadError> {
        let line = blocks[0].line;
        let names = in_natural_order(all.iter().flat_map(|block| &block.points));
        if names.len() > MOST_POINTS_OF_SYSTEM {
            let message =
                format!("these blocks are above the limit of {MOST_POINTS_OF_SYSTEM} points");
            return Err(ReadError::limit(line, message));
        }
        let numbers: HashMap<&Token, u8> = names.iter().copied().zip(0..=u8::MAX).collect();
        let mut numbered = Vec::new();
        for block in blocks {
            let mut points = Vec::from_iter(block.points.iter().map(|point| numbers[point]));
            points.sort_unstable();
            let is_set = points.is_sorted_by(|a, b| a < b);
            ensure!(is_set, block.line, "the block {block} repeats a point");
            numbered.push(points);
        }
        let points = crate::token::symbols(&names)
            .map_err(|error| ReadError::syntax(line, error.to_string()))?;
        Ok(Self { points, order: names.len(), blocks: numbered, line })
    }
}

impl From<BlockList> for BlockList<Vec<u8>> {
    fn from(BlockList { points, order, blocks, line }: BlockList) -> Self {
        Self { points, order, blocks: blocks.into_iter().map(Vec::from).collect(), line }
    }
}

impl BlockList {
    /// Some blocks of three points, on the points of `all`.
    pub(super) fn new(given: &[Block], all: &[Block]) -> Result<Self, ReadError> {
        let BlockList { points, order, blocks, line } = BlockList::of_any_size(given, all)?;
        let blocks = Vec::from_iter(blocks.iter().map(|block| [block[0], block[1], block[2]]));
        let mut holders = HashMap::new();
        for (&[a, b, c], block) in blocks.iter().zip(given) {
            for pair in [[a, b], [a, c], [b, c]] {
                let Some(earlier) = holders.insert(pair, block) else { continue };
                let [x, y] = pair.map(|point| points.name(point.into()));
                let both = format!("{earlier} of line {}, and {block}", earlier.line);
                let message = format!("the points {x} and {y} are in two blocks: {both}");
                return Err(ReadError::syntax(block.line, message));
            }
        }
        Ok(Self { points, order, blocks, line })
    }

    /// Whether every pair is in a block, and there is more than one.
    pub(super) fn is_whole_system(&self) -> bool {
        self.order > 3 && 6 * self.blocks.len() == self.order * (self.order - 1)
    }
}
