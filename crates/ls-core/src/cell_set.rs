//! Sets of cells.

use std::cmp::Ordering;
use std::fmt;

use bitvec::prelude::{BitVec, bitvec};
use serde::{Deserialize, Serialize};

use crate::error::{check_inside, check_order};
use crate::{Cell, MAX_WORD_ORDER, NotLatin};

/// A set of cells in a square of a given order: a `u64` up to order 8, a bit vector above.
///
/// Sets sort by order, then as their sorted lists of cells do. Combining sets of different
/// orders panics.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Listed", into = "Listed")]
pub struct CellSet {
    order: usize,
    bits: Bits,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Bits {
    /// Bit `8 * row + col`.
    Word(u64),
    /// Bit `order * row + col`; the spare bits of the last word stay 0.
    Wide(BitVec),
}

impl CellSet {
    /// The set of these cells.
    ///
    /// # Errors
    /// If the order is not from 1 to 256, or a cell lies outside the square.
    pub fn from_cells(
        order: usize,
        cells: impl IntoIterator<Item = Cell>,
    ) -> Result<Self, NotLatin> {
        check_order(order)?;
        let mut set = Self::from_trusted(order, []);
        for cell in cells {
            check_inside(cell, order)?;
            set.insert(cell);
        }
        Ok(set)
    }

    pub(crate) fn from_trusted(order: usize, cells: impl IntoIterator<Item = Cell>) -> Self {
        let small = order <= MAX_WORD_ORDER;
        let bits = if small { Bits::Word(0) } else { Bits::Wide(bitvec![0; order * order]) };
        let mut set = Self { order, bits };
        set.extend(cells);
        set
    }

    /// The inverse of [`as_word`](Self::as_word). `None` unless the order is 1 to 8 and every
    /// bit lies in the square.
    #[inline]
    pub fn from_word(order: usize, word: u64) -> Option<Self> {
        let fits = (1..=MAX_WORD_ORDER).contains(&order) && word & !board(order) == 0;
        fits.then_some(Self { order, bits: Bits::Word(word) })
    }

    /// Up to order 8, the set with one byte for each row: a cell is bit `8 * row + col`.
    #[inline]
    pub fn as_word(&self) -> Option<u64> {
        match self.bits {
            Bits::Word(word) => Some(word),
            Bits::Wide(_) => None,
        }
    }

    /// The order of the square that the cells lie in.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The number of cells.
    pub fn len(&self) -> usize {
        match &self.bits {
            Bits::Word(word) => word.count_ones() as usize,
            Bits::Wide(bits) => bits.count_ones(),
        }
    }

    /// Whether there is no cell.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether `cell` is in the set. A cell outside the square is not.
    pub fn contains(&self, cell: Cell) -> bool {
        cell.row.max(cell.col) < self.order
            && match &self.bits {
                Bits::Word(word) => word >> (8 * cell.row + cell.col) & 1 == 1,
                Bits::Wide(bits) => bits[self.order * cell.row + cell.col],
            }
    }

    /// Adds a cell, and says whether it was new.
    ///
    /// # Panics
    /// If the cell lies outside the square.
    pub fn insert(&mut self, cell: Cell) -> bool {
        assert!(cell.row.max(cell.col) < self.order, "{cell} lies outside the square");
        let new = !self.contains(cell);
        if new {
            self.toggle(cell);
        }
        new
    }

    /// Takes a cell out, and says whether it was there.
    pub fn remove(&mut self, cell: Cell) -> bool {
        let present = self.contains(cell);
        if present {
            self.toggle(cell);
        }
        present
    }

    fn toggle(&mut self, cell: Cell) {
        match &mut self.bits {
            Bits::Word(word) => *word ^= 1 << (8 * cell.row + cell.col),
            Bits::Wide(bits) => {
                let index = self.order * cell.row + cell.col;
                let flipped = !bits[index];
                bits.set(index, flipped);
            }
        }
    }

    /// The cells, row by row.
    pub fn iter(&self) -> impl Iterator<Item = Cell> + Clone + '_ {
        let (word, wide) = match &self.bits {
            Bits::Word(word) => (*word, None),
            Bits::Wide(bits) => (0, Some(bits.iter_ones())),
        };
        let small =
            crate::Word(word).into_iter().map(usize::from).map(|bit| Cell::new(bit / 8, bit % 8));
        small.chain(wide.into_iter().flatten().map(|i| Cell::new(i / self.order, i % self.order)))
    }

    /// The cells of the square that are not in the set.
    pub fn complement(&self) -> Self {
        let bits = match &self.bits {
            Bits::Word(word) => Bits::Word(!word & board(self.order)),
            Bits::Wide(bits) => {
                let mut flipped = !bits.clone();
                flipped.set_uninitialized(false);
                Bits::Wide(flipped)
            }
        };
        Self { order: self.order, bits }
    }

    /// The cells in either set.
    pub fn union(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a | b)
    }

    /// The cells in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a & b)
    }

    /// The cells in this set and not in `other`.
    pub fn difference(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a & !b)
    }

    /// Whether the sets have no cell in common.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.intersection(other).is_empty()
    }

    /// Whether every cell of this set is in `other`.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.difference(other).is_empty()
    }

    fn combine(&self, other: &Self, rule: impl Fn(u64, u64) -> u64) -> Self {
        assert_eq!(self.order, other.order, "the sets belong to different orders");
        let mut result = self.clone();
        match (&mut result.bits, &other.bits) {
            (Bits::Word(a), Bits::Word(b)) => *a = rule(*a, *b),
            (Bits::Wide(a), Bits::Wide(b)) => {
                for (a, &b) in a.as_raw_mut_slice().iter_mut().zip(b.as_raw_slice()) {
                    *a = rule(*a as u64, b as u64) as usize;
                }
            }
            _ => unreachable!("the order decides the representation"),
        }
        result
    }
}

/// All cells of a square of order 1 to 8.
#[inline]
fn board(order: usize) -> u64 {
    ((1 << order) - 1) * (0x0101_0101_0101_0101 >> (64 - 8 * order))
}

impl Extend<Cell> for CellSet {
    fn extend<I: IntoIterator<Item = Cell>>(&mut self, cells: I) {
        for cell in cells {
            self.insert(cell);
        }
    }
}

impl Ord for CellSet {
    fn cmp(&self, other: &Self) -> Ordering {
        self.order.cmp(&other.order).then_with(|| self.iter().cmp(other.iter()))
    }
}

impl PartialOrd for CellSet {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for CellSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter().map(|cell| (cell.row, cell.col))).finish()
    }
}

#[derive(Serialize, Deserialize)]
struct Listed {
    order: usize,
    cells: Vec<Cell>,
}

impl TryFrom<Listed> for CellSet {
    type Error = NotLatin;

    fn try_from(listed: Listed) -> Result<Self, NotLatin> {
        Self::from_cells(listed.order, listed.cells)
    }
}

impl From<CellSet> for Listed {
    fn from(set: CellSet) -> Self {
        Self { order: set.order, cells: set.iter().collect() }
    }
}
