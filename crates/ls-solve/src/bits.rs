//! Sets of rows, columns or symbols, in one word up to order 64 and in four above. Four words also
//! hold the cells of a square of order 16.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, Not};

use ls_core::Cell;

/// A set of numbers below 64 `W`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bits<const W: usize>(pub(crate) [u64; W]);

impl<const W: usize> Bits<W> {
    pub const EMPTY: Self = Self([0; W]);

    pub fn below(n: usize) -> Self {
        (0..n).fold(Self::EMPTY, |set, i| set | Self::one(i))
    }

    #[inline]
    pub fn one(i: usize) -> Self {
        Self::EMPTY.flipped(i)
    }

    #[inline]
    #[must_use]
    pub fn flipped(mut self, i: usize) -> Self {
        self.toggle(i);
        self
    }

    #[inline]
    pub fn toggle(&mut self, i: usize) {
        self.0[i / 64 % W] ^= 1 << (i % 64);
    }

    #[inline]
    pub fn has(&self, i: usize) -> bool {
        self.0[i / 64 % W] >> (i % 64) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::EMPTY
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    pub fn first(mut self) -> Option<usize> {
        self.next()
    }
}

/// As a set of cells, with the number 16 × row + column for each.
impl Bits<4> {
    #[inline]
    pub fn from_rows(rows: &[u16; 16]) -> Self {
        Self(from_fn(|word| (0..4).map(|i| u64::from(rows[4 * word + i]) << (16 * i)).sum()))
    }

    #[inline]
    pub fn rows(&self) -> [u16; 16] {
        from_fn(|row| (self.0[row / 4] >> (16 * (row % 4))) as u16)
    }
}

impl From<u128> for Bits<4> {
    fn from(bits: u128) -> Self {
        Self([bits as u64, (bits >> 64) as u64, 0, 0])
    }
}

impl FromIterator<Cell> for Bits<4> {
    fn from_iter<I: IntoIterator<Item = Cell>>(cells: I) -> Self {
        cells.into_iter().fold(Self::EMPTY, |set, cell| set | Self::one(16 * cell.row + cell.col))
    }
}

/// Yields the members in ascending order, and removes them.
impl<const W: usize> Iterator for Bits<W> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let (index, word) = self.0.iter_mut().enumerate().find(|(_, word)| **word != 0)?;
        let bit = word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(64 * index + bit)
    }
}

impl<const W: usize> BitAnd for Bits<W> {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] & other.0[i]))
    }
}

impl<const W: usize> BitOr for Bits<W> {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] | other.0[i]))
    }
}

impl<const W: usize> Not for Bits<W> {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}
