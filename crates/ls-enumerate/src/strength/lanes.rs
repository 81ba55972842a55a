//! One bit for each of 512 sets.
#![allow(clippy::needless_range_loop, reason = "iterators would hide the loops from inlining")]

use std::ops::BitOr;

use ls_simd::{Simd, transpose};

const WORDS: usize = 8;
pub(super) const BATCH: usize = 64 * WORDS;

/// Set i has bit i / 8 of word i % 8.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(align(64))]
pub(super) struct Lanes([u64; WORDS]);

pub(super) const NONE: Lanes = Lanes([0; WORDS]);
pub(super) const ALL: Lanes = Lanes([u64::MAX; WORDS]);

/// For each cell, the sets in which it is still open.
pub(super) type Open = [Lanes; 64];

impl From<[u64; WORDS]> for Lanes {
    #[inline(always)]
    fn from(words: [u64; WORDS]) -> Self {
        Self(words)
    }
}

impl From<Lanes> for [u64; WORDS] {
    #[inline(always)]
    fn from(lanes: Lanes) -> Self {
        lanes.0
    }
}

impl BitOr for Lanes {
    type Output = Self;

    #[inline(always)]
    fn bitor(mut self, other: Self) -> Self {
        for i in 0..WORDS {
            self.0[i] |= other.0[i];
        }
        self
    }
}

impl Lanes {
    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S) -> S::Vector {
        simd.load_long(&self.0)
    }

    #[inline(always)]
    pub fn of<S: Simd>(simd: S, vector: S::Vector) -> Self {
        Self(simd.to_long(vector))
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        let mut any = 0;
        for i in 0..WORDS {
            any |= self.0[i];
        }
        any != 0
    }

    #[inline(always)]
    pub fn has(&self, lane: usize) -> bool {
        self.0[lane % WORDS] >> (lane / WORDS) & 1 == 1
    }

    /// Writes the numbers of the sets that are here, and counts them.
    #[inline(always)]
    pub fn list(&self, lanes: &mut [u16; BATCH]) -> usize {
        let mut len = 0;
        for (word, &bits) in self.0.iter().enumerate() {
            for bit in ls_core::Word(bits) {
                lanes[len % BATCH] = (usize::from(bit) * WORDS + word) as u16;
                len += 1;
            }
        }
        len
    }
}

/// The sets that have an open cell.
#[inline(always)]
pub(super) fn any_open<S: Simd>(simd: S, open: &Open) -> Lanes {
    let mut any = simd.splat(0);
    for cell in open {
        any = simd.or(any, cell.get(simd));
    }
    Lanes::of(simd, any)
}

/// Slices up to 512 sets of open cells. The spare lanes have no open cell.
#[inline(always)]
pub(super) fn slice<S: Simd>(simd: S, sets: &[u64]) -> Open {
    let mut open = [NONE; 64];
    for (row, sets) in open.iter_mut().zip(sets.chunks(WORDS)) {
        match sets.first_chunk() {
            Some(whole) => row.0 = *whole,
            None => row.0[..sets.len()].copy_from_slice(sets),
        }
    }
    transpose(simd, &mut open);
    open
}

/// One set's word, out of an [`Open`] that has been transposed back.
#[inline(always)]
pub(super) fn word_of(transposed: &Open, lane: usize) -> u64 {
    transposed[lane / WORDS % 64].0[lane % WORDS]
}
