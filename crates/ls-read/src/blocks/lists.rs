//! From blocks of names to blocks of numbers, in which no pair is repeated.

use std::collections::HashMap;

use ls_write::Symbols;

use super::layouts::Block;
use crate::error::{ReadError, ensure};
use crate::token::{Token, in_natural_order};

/// The largest order of a triple system whose points fit a byte.
const MOST_POINTS_OF_SYSTEM: usize = 255;

/// Blocks of three points as they were read, with no pair of points in two of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BlockList {
    /// The names of the points, in numerical or alphabetical order.
    pub points: Symbols,
    /// The number of points.
    pub order: usize,
    /// The blocks in the order of the text, each with its points from 0 and ascending.
    pub blocks: Vec<[u8; 3]>,
    /// The line on which they start, from 1.
    pub line: usize,
}

impl BlockList {
    /// Some blocks, on the points of `all`.
    pub(super) fn new(blocks: &[Block], all: &[Block]) -> Result<Self, ReadError> {
        let line = blocks[0].line;
        let names = in_natural_order(all.iter().flat_map(|block| &block.points));
        if names.len() > MOST_POINTS_OF_SYSTEM {
            let message =
                format!("these blocks are above the limit of {MOST_POINTS_OF_SYSTEM} points");
            return Err(ReadError::limit(line, message));
        }
        let numbers: HashMap<&Token, u8> = names.iter().copied().zip(0..=u8::MAX).collect();
        let show = |block: &Block| {
            format!("{{{}}}", block.points.each_ref().map(Token::to_string).join(", "))
        };
        let mut holders = HashMap::new();
        let mut numbered = Vec::new();
        for block in blocks {
            let mut points = block.points.each_ref().map(|point| numbers[point]);
            points.sort_unstable();
            let [a, b, c] = points;
            ensure!(a != b && b != c, block.line, "the block {} repeats a point", show(block));
            for pair in [[a, b], [a, c], [b, c]] {
                if let Some(earlier) = holders.insert(pair, block) {
                    let [x, y] = pair.map(|point| names[usize::from(point)]);
                    let both =
                        format!("{} of line {}, and {}", show(earlier), earlier.line, show(block));
                    return Err(ReadError::syntax(
                        block.line,
                        format!("the points {x} and {y} are in two blocks: {both}"),
                    ));
                }
            }
            numbered.push(points);
        }
        let points = crate::token::symbols(&names)
            .map_err(|error| ReadError::syntax(line, error.to_string()))?;
        Ok(Self { points, order: names.len(), blocks: numbered, line })
    }

    /// Whether every pair is in a block, and there is more than one.
    pub(super) fn is_whole_system(&self) -> bool {
        self.order > 3 && 6 * self.blocks.len() == self.order * (self.order - 1)
    }
}
