//! The test for mutually orthogonal squares.

use ls_core::{Cell, LatinSquare};

/// Why some squares are not mutually orthogonal. Squares, rows and columns count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotOrthogonal {
    /// A square has another order than the first.
    #[error("square {square} has another order than square 0")]
    Order {
        /// Its place in the list.
        square: usize,
    },
    /// Two squares have one pair of symbols in two cells.
    #[error(
        "squares {} and {} have the same pair of symbols in {} and in {}",
        .squares[0], .squares[1], .cells[0], .cells[1]
    )]
    Repeat {
        /// Their places in the list.
        squares: [usize; 2],
        /// The two cells.
        cells: [Cell; 2],
    },
}

/// Checks that each two of the squares are orthogonal.
///
/// # Errors
/// If the orders differ, or else with the first pair of symbols that is repeated.
pub fn check_orthogonal(squares: &[LatinSquare]) -> Result<(), NotOrthogonal> {
    if let Some(square) = squares.iter().position(|square| square.order() != squares[0].order()) {
        return Err(NotOrthogonal::Order { square });
    }
    for second in 1..squares.len() {
        for first in 0..second {
            if let Some(cells) = repeat(&squares[first], &squares[second]) {
                return Err(NotOrthogonal::Repeat { squares: [first, second], cells });
            }
        }
    }
    Ok(())
}

fn repeat(first: &LatinSquare, second: &LatinSquare) -> Option<[Cell; 2]> {
    let order = first.order();
    let mut seen_in = vec![None; order * order];
    for entry in first.entries() {
        let pair = entry.symbol * order + second.get(entry.row, entry.col);
        if let Some(earlier) = seen_in[pair].replace(entry.cell()) {
            return Some([earlier, entry.cell()]);
        }
    }
    None
}
