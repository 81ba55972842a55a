//! Sets of rows, columns or symbols, in one word up to order 64 and in four above.

use std::ops::{BitAnd, BitOr, Not};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bits<const W: usize>([u64; W]);

impl<const W: usize> Bits<W> {
    pub const EMPTY: Self = Self([0; W]);

    pub fn below(n: usize) -> Self {
        (0..n).fold(Self::EMPTY, |set, i| set | Self::one(i))
    }

    #[inline]
    pub fn one(i: usize) -> Self {
        let mut set = Self::EMPTY;
        set.toggle(i);
        set
    }

    #[inline]
    pub fn toggle(&mut self, i: usize) {
        self.0[i / 64 % W] ^= 1 << (i % 64);
    }

    #[inline]
    pub fn has(&self, i: usize) -> bool {
        self.0[i / 64 % W] >> (i % 64) & 1 == 1
    }

    pub fn size(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    pub fn first(mut self) -> Option<usize> {
        self.next()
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
        Self(std::array::from_fn(|i| self.0[i] & other.0[i]))
    }
}

impl<const W: usize> BitOr for Bits<W> {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }
}

impl<const W: usize> Not for Bits<W> {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}
