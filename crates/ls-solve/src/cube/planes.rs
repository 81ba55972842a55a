//! A vector, seen as whole planes of a cube: eight of side 8, or two of side 16.

use ls_simd::Simd;

/// The words of a vector.
pub(super) const VECTOR_WORDS: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Planes<S: Simd, const SIDE: usize> {
    simd: S,
    bits: S::Vector,
}

impl<S: Simd, const SIDE: usize> Planes<S, SIDE> {
    /// The first `K` vectors of some words.
    #[inline(always)]
    pub fn load<const K: usize>(simd: S, words: &[u64]) -> [Self; K] {
        let mut cube = [Self { simd, bits: simd.splat(0) }; K];
        for (planes, words) in cube.iter_mut().zip(&words.as_chunks().0[..K]) {
            planes.bits = simd.load_long(words);
        }
        cube
    }

    #[inline(always)]
    pub fn store<const K: usize>(cube: &[Self; K]) -> [[u64; VECTOR_WORDS]; K] {
        let mut words = [[0; VECTOR_WORDS]; K];
        for (words, planes) in words.iter_mut().zip(cube) {
            *words = planes.simd.to_long(planes.bits);
        }
        words
    }

    #[inline(always)]
    pub fn cleared(self) -> Self {
        Self { bits: self.simd.splat(0), ..self }
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.simd.is_zero(self.bits)
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self { bits: self.simd.and(self.bits, other.bits), ..self }
    }

    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        Self { bits: self.simd.or(self.bits, other.bits), ..self }
    }

    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        Self { bits: self.simd.without(self.bits, other.bits), ..self }
    }

    /// All ones in the rows that are empty, and zeros elsewhere.
    #[inline(always)]
    pub fn empty_rows(self) -> Self {
        Self { bits: self.simd.zero_fields::<SIDE>(self.bits), ..self }
    }

    /// Clears the lowest bit of each row.
    #[inline(always)]
    pub fn drop_first(self) -> Self {
        Self { bits: self.simd.clear_lowest_bits::<SIDE>(self.bits), ..self }
    }

    /// Exchanges neighbouring blocks of this many bits.
    #[inline(always)]
    pub fn swap_blocks(self, bits: usize) -> Self {
        Self { bits: self.simd.swap_blocks(self.bits, bits), ..self }
    }
}
