//! The questions of a [`TradeFinder`](crate::TradeFinder) on bare words, for inner loops.

use std::ops::ControlFlow;

use ls_core::{Axis, Budget, Entry, Kernel, LatinSquare, MAX_WORD_ORDER, Word, WordSquare};

use crate::cube::narrow::{Narrowing, Options, Settled};
use crate::cube::{Cube, Task};

const EACH_ROW: u64 = 0x0101_0101_0101_0101;

/// Finds the trades of a square of order at most 8. Sets of cells are words in the layout of
/// [`CellSet::as_word`](ls_core::CellSet::as_word); bits outside the square are ignored.
///
/// ```
/// # use ls_core::Kernel;
/// let finder = ls_solve::WordFinder::new(&"01/10".parse()?, Kernel::best()).unwrap();
/// assert_eq!(finder.trade(0, 0), Some(0x0303));
/// assert_eq!(finder.trade(1, 0), None);
/// # Ok::<(), ls_core::NotLatin>(())
/// ```
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct WordFinder {
    order: usize,
    kernel: Kernel,
    board: u64,
    inside: [u64; 8],
    /// The cells of each symbol.
    right: [u64; 8],
    /// For each axis and line, and each set of the line's cells that are open: the cells, off the
    /// line, whose entries could move into the line without a clash.
    movable: Box<Movable>,
}

type Movable = [[[u64; 256]; MAX_WORD_ORDER]; 3];

fn movable_cells(square: &LatinSquare) -> Box<Movable> {
    let mut movable = Box::new([[[0; 256]; MAX_WORD_ORDER]; 3]);
    for axis in Axis::ALL {
        for entry in square.entries() {
            for (line, pair) in displaced_by(square, entry, axis).into_iter().enumerate() {
                if pair != 0 {
                    movable[axis as usize][line][pair] |= 1 << entry.cell().bit();
                }
            }
        }
    }
    // What can move when a pair of cells is open can also move when more are.
    for table in movable.iter_mut().flatten() {
        for bit in 0..square.order() {
            for open in 0..1 << square.order() {
                table[open] |= table[open & !(1 << bit)];
            }
        }
    }
    movable
}

/// For each other line along `axis`, its two cells that would clash if `entry` moved into it.
fn displaced_by(square: &LatinSquare, entry: Entry, axis: Axis) -> [usize; MAX_WORD_ORDER] {
    let mut displaced = [0; MAX_WORD_ORDER];
    for other in square.entries().filter(|other| other.along(axis) != entry.along(axis)) {
        if Axis::ALL.iter().any(|&shared| other.along(shared) == entry.along(shared)) {
            // A cell is known within its line by its row if the line is a column.
            let place = if axis == Axis::Column { other.row } else { other.col };
            displaced[other.along(axis)] |= 1 << place;
        }
    }
    displaced
}

impl WordFinder {
    /// Prepares for questions about `square`; `None` above order 8.
    pub fn new(square: &LatinSquare, kernel: Kernel) -> Option<Self> {
        Some(Self::of(&WordSquare::new(square).ok()?, kernel))
    }

    /// Prepares for questions about `square`.
    pub fn of(square: &WordSquare, kernel: Kernel) -> Self {
        let order = square.order();
        let board = square.board().0;
        let first_words = |cube: Cube| std::array::from_fn(|i| cube.words[i]);
        let movable = movable_cells(square);
        let inside = first_words(Cube::inside(order));
        let right = first_words(Cube::of_entries(order, square.entries()));
        Self { order, kernel, board, inside, right, movable }
    }

    /// The cells that stay open when forced entries are added to `kept`, round by round, until
    /// none is forced or no cell of `wanted` is open. Every trade that avoids `kept` lies within.
    #[inline]
    pub fn unforced(&self, kept: u64, wanted: u64) -> u64 {
        let mut open = self.board & !kept;
        loop {
            let [by_row, by_column, by_symbol] = &*self.movable;
            let mut can_move = [0; 3];
            for line in 0..MAX_WORD_ORDER {
                let in_column = (open >> line & EACH_ROW).wrapping_mul(0x0102_0408_1020_4080) >> 56;
                let in_symbol = (open & self.right[line]).wrapping_mul(EACH_ROW) >> 56;
                can_move[0] |= by_row[line][(open >> (8 * line) & 0xff) as usize];
                can_move[1] |= by_column[line][in_column as usize];
                can_move[2] |= by_symbol[line][in_symbol as usize];
            }
            let still_open = open & can_move[0] & can_move[1] & can_move[2];
            if still_open == open || still_open & wanted == 0 {
                return still_open;
            }
            open = still_open;
        }
    }

    /// The kernel that the questions run on.
    pub fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// Every symbol in every cell.
    #[doc(hidden)]
    pub fn options(&self) -> Options {
        Options(self.inside)
    }

    /// Has some cells keep the square's symbol and others change it, and applies the singles that
    /// follow; `None` if that leaves no completion.
    #[doc(hidden)]
    #[inline]
    pub fn narrow(&self, options: &mut Options, kept: Word, changed: Word) -> Option<Settled> {
        Narrowing { options, inside: &self.inside, right: &self.right, kept, changed }
            .run(self.kernel)
    }

    /// Gives the same kind of answer as [`trade`](Self::trade), sooner where forced entries are
    /// likely to show that there is none.
    #[doc(hidden)]
    #[inline]
    pub fn trade_after_forcing(&self, kept: u64, changed: u64) -> Option<u64> {
        let open = self.unforced(kept, if changed == 0 { u64::MAX } else { changed });
        if open == 0 || changed & !open != 0 { None } else { self.trade(!open, changed) }
    }

    /// A trade that avoids `kept` and holds every cell of `changed`, if there is one. It tends to
    /// be small, but need not be minimal.
    pub fn trade(&self, kept: u64, changed: u64) -> Option<u64> {
        self.other_square(kept, changed).map(|planes| self.difference(&planes))
    }

    /// Whether these cells are a trade. The solver only proposes a mate, which is then checked.
    pub fn is_trade(&self, cells: Word) -> bool {
        self.other_square(!cells.0, cells.0)
            .is_some_and(|planes| self.is_latin(&planes) && self.difference(&planes) == cells.0)
    }

    /// The cells of each symbol in another square, which agrees on `kept` and not on `changed`.
    #[inline]
    fn other_square(&self, kept: u64, changed: u64) -> Option<[u64; 8]> {
        let start: [u64; 8] = std::array::from_fn(|s| {
            (self.inside[s] & !kept | self.right[s]) & !(self.right[s] & changed)
        });
        let mut other = None;
        let visit = &mut |solution: &[u64]| {
            let mut planes = [0; 8];
            planes[..self.order].copy_from_slice(&solution[..self.order]);
            if planes == self.right {
                return ControlFlow::Continue(());
            }
            other = Some(planes);
            ControlFlow::Break(())
        };
        let meter = &mut Budget::unlimited().meter();
        let order = self.order;
        let inside = &self.inside;
        let guide = &self.right;
        let _ = Task { order, inside, start: &start, guide, meter, visit }.run(self.kernel);
        other
    }

    /// The cells in which another square has another symbol.
    fn difference(&self, planes: &[u64; 8]) -> u64 {
        planes.iter().zip(self.right).fold(0, |cells, (new, old)| cells | old & !new)
    }

    /// Whether each symbol has n cells, in all rows and all columns, and together they fill the
    /// square.
    fn is_latin(&self, planes: &[u64; 8]) -> bool {
        let is_permutation = |plane: &u64| {
            let rows = &plane.to_le_bytes()[..self.order];
            let columns = rows.iter().fold(0, |all, row| all | row);
            rows.iter().all(|row| row.is_power_of_two()) && columns == self.board as u8
        };
        planes[..self.order].iter().all(is_permutation)
            && planes.iter().fold(0, |all, plane| all | plane) == self.board
    }
}
