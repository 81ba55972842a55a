//! A word of each of sixteen puzzles.

use std::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

use ls_simd::{Mask, Simd};

/// The bits of a word that stand for options. The others may hold anything.
const OPTIONS: u32 = (1 << 27) - 1;

/// The distances between the three bits of a word that differ only in the column, the row or the
/// symbol. A *band* is three boxes side by side, and a *stack* three above each other.
pub(super) const ALONG_BAND: u32 = 1;
pub(super) const ALONG_STACK: u32 = 3;
pub(super) const ALONG_SYMBOLS: u32 = 9;

/// A [`Cube`](super::Cube) in each lane.
pub type Cubes<S, const K: usize> = [[[Vector<S>; K]; K]; K];

#[derive(Clone, Copy)]
pub struct Vector<S: Simd> {
    simd: S,
    pub(super) words: S::Vector,
}

macro_rules! operator {
    ($name:ident<$other:ty>::$method:ident, |$simd:ident, $a:ident, $b:ident| $words:expr) => {
        impl<S: Simd> $name<$other> for Vector<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $b: $other) -> Self {
                let Self { simd: $simd, words: $a } = self;
                Self { words: $words, ..self }
            }
        }
    };
}

operator!(BitAnd<Self>::bitand, |simd, a, b| simd.and(a, b.words));
operator!(BitOr<Self>::bitor, |simd, a, b| simd.or(a, b.words));
operator!(BitXor<Self>::bitxor, |simd, a, b| simd.xor(a, b.words));
operator!(Shl<u32>::shl, |simd, a, count| simd.shift_all_left(a, count));
operator!(Shr<u32>::shr, |simd, a, count| simd.shift_all_right(a, count));

impl<S: Simd> Not for Vector<S> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ self.splat(u32::MAX)
    }
}

impl<S: Simd> Vector<S> {
    #[inline(always)]
    pub(super) fn zero(simd: S) -> Self {
        Self { simd, words: simd.splat(0) }
    }

    #[inline(always)]
    pub(super) fn splat(self, word: u32) -> Self {
        Self { words: self.simd.splat(word), ..self }
    }

    /// Each bit gets the next of its three along an axis, cyclically.
    #[inline(always)]
    pub(super) fn next<const AXIS: u32>(self) -> Self {
        let last = self.splat(match AXIS {
            ALONG_BAND => 0o444_444_444,
            ALONG_STACK => 0o700_700_700,
            _ => 0o777_000_000,
        });
        let next = self >> AXIS;
        next ^ ((next ^ (self << (2 * AXIS))) & last)
    }

    /// Each bit gets the two others of its three. The word must hold only options.
    #[inline(always)]
    pub(super) fn others<const AXIS: u32>(self) -> Self {
        if AXIS == ALONG_SYMBOLS {
            return (self >> 9) | (self >> 18) | (self << 9) | (self << 18);
        }
        (self | self.next::<AXIS>()).next::<AXIS>()
    }

    /// The lanes that have an option.
    #[inline(always)]
    pub(super) fn lanes(self) -> Mask {
        self.simd.meeting(self.words, self.simd.splat(OPTIONS))
    }

    #[inline(always)]
    pub(super) fn if_zero(self, then: Self, otherwise: Self) -> Self {
        Self { words: self.simd.if_disjoint([self.words; 2], then.words, otherwise.words), ..self }
    }

    #[inline(always)]
    pub(super) fn lowest_bit(self) -> Self {
        self & !Self { words: self.simd.add(self.words, self.simd.splat(u32::MAX)), ..self }
    }
}

/// Keeps the preferred bits, in the lanes that have any of them.
#[inline(always)]
pub(super) fn prefer<S: Simd>(words: &mut [Vector<S>], preferred: &[Vector<S>]) {
    let mut seen = words[0].splat(0);
    for i in 0..words.len() {
        seen = seen | (words[i] & preferred[i]);
    }
    for i in 0..words.len() {
        words[i] = seen.if_zero(words[i], words[i] & preferred[i]);
    }
}

/// Keeps the first bit of each lane, and gives the lanes that have one.
#[inline(always)]
pub(super) fn keep_first<S: Simd>(words: &mut [Vector<S>]) -> Mask {
    let zero = words[0].splat(0);
    let mut seen = zero;
    for word in words {
        (*word, seen) = (seen.if_zero(word.lowest_bit(), zero), seen | *word);
    }
    seen.lanes()
}
