//! Forced entries, in 512 subsets of one small square at once.
//!
//! A wrong option is live while [three cells](super::rules) are open, and each cell is one of the
//! three in three ways. If it has no live option in one of them, it is forced:
//!
//! | The option puts | Its other two cells share with this one |
//! | --- | --- |
//! | another symbol here | the row, and the column |
//! | this symbol elsewhere in the row | the row, and the symbol |
//! | this symbol elsewhere in the column | the column, and the symbol |

use ls_core::{Cell, Conjugate, Word, WordSquare};
use ls_simd::Simd;

use super::lanes::{Lanes, Open};

/// Four cells that settle one option of each way, for some cell.
#[derive(Clone, Copy, Debug)]
struct Rivals {
    /// The cells of its row and of its column that have a certain other symbol.
    in_row: u8,
    in_column: u8,
    /// The cells with its own symbol in the column of the former, and in the row of the latter.
    across_from_row: u8,
    across_from_column: u8,
}

/// Stands for the symbols that a small square lacks. Below order 8, this cell is never open.
const NO_RIVALS: Rivals =
    Rivals { in_row: 63, in_column: 63, across_from_row: 63, across_from_column: 63 };

#[derive(Clone, Debug)]
pub(super) struct Forcing {
    board: Word,
    /// For each cell, and each symbol but its own.
    rivals: [[Rivals; 7]; 64],
    /// For each cell, the others that share its row, its column or its symbol.
    neighbours: [Word; 64],
}

impl Forcing {
    pub fn new(square: &WordSquare) -> Self {
        let row_of = square.conjugate(Conjugate::Csr);
        let column_of = square.conjugate(Conjugate::Rsc);
        let mut rivals = [[NO_RIVALS; 7]; 64];
        let mut neighbours = [Word::EMPTY; 64];
        for here in square.entries() {
            let cell = usize::from(here.cell().bit());
            let others = (0..square.order()).filter(|&symbol| symbol != here.symbol);
            for (rivals, symbol) in rivals[cell].iter_mut().zip(others) {
                let (row, col) = (row_of.get(here.col, symbol), column_of.get(here.row, symbol));
                *rivals = Rivals {
                    in_row: Cell::new(here.row, col).bit(),
                    in_column: Cell::new(row, here.col).bit(),
                    across_from_row: Cell::new(row_of.get(col, here.symbol), col).bit(),
                    across_from_column: Cell::new(row, column_of.get(row, here.symbol)).bit(),
                };
                neighbours[cell] |=
                    Word::from_iter([rivals.in_row, rivals.in_column, rivals.across_from_row]);
            }
        }
        Self { board: square.board(), rivals, neighbours }
    }

    /// Closes forced cells until none is left, or for this many rounds. `N` is at least the order.
    #[inline(always)]
    pub fn close<S: Simd, const N: usize>(&self, simd: S, open: &mut Open, rounds: usize) {
        // The sets of a batch share many entries, so many cells are open in none.
        let mut open_in_any = Word::EMPTY;
        for cell in self.board {
            open_in_any.0 |=
                u64::from(!simd.is_zero(open[usize::from(cell % 64)].get(simd))) << cell;
        }
        let mut unsettled = open_in_any;
        for _ in 0..rounds {
            if unsettled.is_empty() {
                break;
            }
            let mut changed = Word::EMPTY;
            for cell in unsettled {
                let place = usize::from(cell % 64);
                let before = open[place].get(simd);
                let after = simd.and(before, self.unforced::<S, N>(simd, open, place));
                open[place] = Lanes::of(simd, after);
                let is_same = simd.is_zero(simd.xor(before, after));
                changed.0 |= u64::from(!is_same) << cell;
                open_in_any.0 ^= u64::from(simd.is_zero(after)) << cell;
            }
            let neighbours =
                changed.into_iter().map(|cell| self.neighbours[usize::from(cell % 64)]);
            let near_a_change = neighbours.fold(Word::EMPTY, |all, near| all | near);
            unsettled = near_a_change & open_in_any;
        }
    }

    /// The sets in which a cell, if it is open, has a live option of each way.
    #[inline(always)]
    fn unforced<S: Simd, const N: usize>(&self, simd: S, open: &Open, cell: usize) -> S::Vector {
        let [mut here, mut in_row, mut in_column] = [simd.splat(0); 3];
        for rivals in &self.rivals[cell][..N - 1] {
            let row = open[usize::from(rivals.in_row % 64)].get(simd);
            let column = open[usize::from(rivals.in_column % 64)].get(simd);
            let from_row = open[usize::from(rivals.across_from_row % 64)].get(simd);
            let from_column = open[usize::from(rivals.across_from_column % 64)].get(simd);
            here = simd.or(here, simd.and(row, column));
            in_row = simd.or(in_row, simd.and(row, from_row));
            in_column = simd.or(in_column, simd.and(column, from_column));
        }
        simd.and(here, simd.and(in_row, in_column))
    }
}
