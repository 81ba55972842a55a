//! A whole cube of side 8 in an AVX-512 register.
//!
//! Safety: `Planes` is private, and is used only under the two functions below, which require
//! AVX-512 F and BW.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::ops::ControlFlow;

use ls_core::GaveUp;

use super::Task;
use super::narrow::{Narrowing, Settled};
use super::search::{self, Vector};

#[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2")]
pub(super) fn narrow(narrowing: Narrowing<'_>) -> Option<Settled> {
    narrowing.run_on::<Planes, 1>()
}

#[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2")]
pub(super) fn search(task: Task<'_>) -> Result<ControlFlow<()>, GaveUp> {
    debug_assert!(task.order <= Planes::SIDE);
    search::search::<Planes, 1, 8>(task)
}

#[derive(Clone, Copy)]
struct Planes(__m512i);

impl Vector for Planes {
    const SIDE: usize = 8;
    const PLANES: usize = 8;

    #[inline(always)]
    fn zero() -> Self {
        // SAFETY: AVX-512 is present; see the module's note.
        Self(unsafe { _mm512_setzero_si512() })
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        // SAFETY: AVX-512 is present, and the slice is 64 bytes long.
        Self(unsafe { _mm512_loadu_si512(words[..8].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        // SAFETY: AVX-512 is present, and the slice is 64 bytes long.
        unsafe { _mm512_storeu_si512(words[..8].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        // SAFETY: AVX-512 is present.
        unsafe { _mm512_test_epi64_mask(self.0, self.0) == 0 }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: AVX-512 is present.
        Self(unsafe { _mm512_and_si512(self.0, other.0) })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: AVX-512 is present.
        Self(unsafe { _mm512_or_si512(self.0, other.0) })
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        // SAFETY: AVX-512 is present.
        Self(unsafe { _mm512_andnot_si512(other.0, self.0) })
    }

    #[inline(always)]
    fn empty_rows(self) -> Self {
        // SAFETY: AVX-512 is present.
        Self(unsafe { _mm512_movm_epi8(_mm512_testn_epi8_mask(self.0, self.0)) })
    }

    #[inline(always)]
    fn drop_first(self) -> Self {
        // SAFETY: AVX-512 is present.
        self.and(Self(unsafe { _mm512_sub_epi8(self.0, _mm512_set1_epi8(1)) }))
    }

    #[inline(always)]
    fn mix_rows(self, step: u32) -> Self {
        // SAFETY: AVX-512 is present.
        Self(unsafe { _mm512_rolv_epi64(self.0, _mm512_set1_epi64(8 << step)) })
    }

    #[inline(always)]
    fn mix_planes(self, step: u32) -> Self {
        // SAFETY: AVX-512 is present.
        Self(unsafe {
            let lanes = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
            _mm512_permutexvar_epi64(_mm512_xor_si512(lanes, _mm512_set1_epi64(1 << step)), self.0)
        })
    }
}
