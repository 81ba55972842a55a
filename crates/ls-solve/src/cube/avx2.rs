//! Four planes of side 8, or one of side 16, in an AVX2 register.
//!
//! Safety: `Planes` is private, and is used only under the two functions below, which require AVX2.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::ops::ControlFlow;

use ls_core::GaveUp;

use super::Task;
use super::narrow::{Narrowing, Settled};
use super::search::{self, Vector};

#[target_feature(enable = "avx2,bmi1,bmi2")]
pub(super) fn narrow(narrowing: Narrowing<'_>) -> Option<Settled> {
    debug_assert!(is_x86_feature_detected!("avx2"));
    narrowing.run_on::<Planes<8>, 2>()
}

#[target_feature(enable = "avx2,bmi1,bmi2")]
pub(super) fn search(task: Task<'_>) -> Result<ControlFlow<()>, GaveUp> {
    debug_assert!(is_x86_feature_detected!("avx2"));
    match task.order {
        ..=8 => search::search::<Planes<8>, 2, 8>(task),
        _ => search_wide(task),
    }
}

#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2")]
fn search_wide(task: Task<'_>) -> Result<ControlFlow<()>, GaveUp> {
    match task.order {
        ..=10 => search::search::<Planes<16>, 10, 40>(task),
        11..=13 => search::search::<Planes<16>, 13, 52>(task),
        _ => search::search::<Planes<16>, 16, 64>(task),
    }
}

#[derive(Clone, Copy)]
struct Planes<const SIDE: usize>(__m256i);

impl<const SIDE: usize> Vector for Planes<SIDE> {
    const SIDE: usize = SIDE;
    const PLANES: usize = 256 / (SIDE * SIDE);

    #[inline(always)]
    fn zero() -> Self {
        // SAFETY: AVX2 is present; see the module's note.
        Self(unsafe { _mm256_setzero_si256() })
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        // SAFETY: AVX2 is present, and the slice is 32 bytes long.
        Self(unsafe { _mm256_loadu_si256(words[..4].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        // SAFETY: AVX2 is present, and the slice is 32 bytes long.
        unsafe { _mm256_storeu_si256(words[..4].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        // SAFETY: AVX2 is present.
        unsafe { _mm256_testz_si256(self.0, self.0) == 1 }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe { _mm256_and_si256(self.0, other.0) })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe { _mm256_or_si256(self.0, other.0) })
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe { _mm256_andnot_si256(other.0, self.0) })
    }

    #[inline(always)]
    fn empty_rows(self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe {
            match SIDE {
                8 => _mm256_cmpeq_epi8(self.0, Self::zero().0),
                _ => _mm256_cmpeq_epi16(self.0, Self::zero().0),
            }
        })
    }

    #[inline(always)]
    fn drop_first(self) -> Self {
        // SAFETY: AVX2 is present.
        self.and(Self(unsafe {
            match SIDE {
                8 => _mm256_sub_epi8(self.0, _mm256_set1_epi8(1)),
                _ => _mm256_sub_epi16(self.0, _mm256_set1_epi16(1)),
            }
        }))
    }

    #[inline(always)]
    fn mix_rows(self, step: u32) -> Self {
        self.swap_blocks(SIDE << step)
    }

    #[inline(always)]
    fn mix_planes(self, step: u32) -> Self {
        self.swap_blocks(64 << step)
    }
}

impl<const SIDE: usize> Planes<SIDE> {
    /// Exchanges neighbouring blocks of `bits` bits.
    #[inline(always)]
    fn swap_blocks(self, bits: usize) -> Self {
        let flip = 0x0101_0101_0101_0101 * (bits / 8) as i64;
        let low = 0x0706_0504_0302_0100 ^ flip;
        let high = 0x0f0e_0d0c_0b0a_0908 ^ flip;
        // SAFETY: AVX2 is present.
        Self(unsafe {
            match bits {
                128 => _mm256_permute2x128_si256::<1>(self.0, self.0),
                _ => _mm256_shuffle_epi8(self.0, _mm256_set_epi64x(high, low, high, low)),
            }
        })
    }
}
