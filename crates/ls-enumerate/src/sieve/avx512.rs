//! Sixteen trades at a time.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use ls_core::Kernel;
use ls_simd::Simd;

use super::{List, PADDING, PADDING_BIT, Sieve};

/// Proof that the CPU has AVX-512 F and BW, BMI and POPCNT.
#[derive(Clone, Copy)]
pub(crate) struct Avx512(ls_simd::avx512::Avx512);

impl Avx512 {
    pub fn new(kernel: Kernel) -> Option<Self> {
        ls_simd::avx512::Avx512::new(kernel).map(Self)
    }

    #[inline(always)]
    fn keep(self, from: &List, cell: u32, wanted: u32, open: u32, to: &mut List) -> bool {
        to.make_room(from.len);
        debug_assert!(from.has_room(from.len) && to.has_room(from.len));
        // SAFETY: `self` proves the instructions. Both lists have `from.len + LANES` slots, and
        // each load and store of 16 starts at `len <= at <= from.len`.
        unsafe {
            let tested = _mm512_set1_epi32((cell | PADDING_BIT) as i32);
            let wanted = _mm512_set1_epi32(wanted as i32);
            let open = _mm512_set1_epi32(open as i32);
            let source = from.slots.as_ptr();
            let target = to.slots.as_mut_ptr();
            let mut common = _mm512_set1_epi32(PADDING as i32);
            let mut closed = 0;
            let mut at = 0;
            let mut len = 0;
            loop {
                debug_assert!(len <= at && at <= from.len);
                let trades = _mm512_loadu_si512(source.add(at).cast());
                let kept = _mm512_cmpeq_epi32_mask(_mm512_and_si512(trades, tested), wanted);
                // Compressing straight to memory is very slow on Zen 4.
                _mm512_storeu_si512(
                    target.add(len).cast(),
                    _mm512_mask_compress_epi32(trades, kept, trades),
                );
                len += kept.count_ones() as usize;
                common = _mm512_mask_and_epi32(common, kept, common, trades);
                closed |= _mm512_mask_testn_epi32_mask(kept, trades, open);
                at += 16;
                if at >= from.len {
                    break;
                }
            }
            to.close(len, _mm512_reduce_and_epi32(common) as u32);
            closed != 0
        }
    }
}

impl Sieve for Avx512 {
    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.run(work)
    }

    #[inline(always)]
    fn sift(self, from: &List, cell: u32, open: u32, missed: &mut List) -> bool {
        self.keep(from, cell, 0, open, missed)
    }

    #[inline(always)]
    fn gather(self, from: &List, cell: u32, open: u32, met: &mut List) -> bool {
        self.keep(from, cell, cell, open, met)
    }

    #[inline(always)]
    fn shortest(self, list: &List, open: u32) -> u32 {
        debug_assert!(list.has_room(list.len));
        // SAFETY: `self` proves the instructions, and each load of 16 starts before `list.len`.
        unsafe {
            let ones = 0x0302_0201_0201_0100;
            let nibble = _mm512_set1_epi8(15);
            let more = ones + 0x0101_0101_0101_0101;
            let bit_counts = _mm512_set4_epi64(more, ones, more, ones);
            let open = _mm512_set1_epi32(open as i32);
            let mut places =
                _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
            let mut best = _mm512_set1_epi32(PADDING as i32);
            for at in (0..list.len).step_by(16) {
                let trades = _mm512_loadu_si512(list.slots.as_ptr().add(at).cast());
                let cells = _mm512_and_si512(trades, open);
                let low = _mm512_shuffle_epi8(bit_counts, _mm512_and_si512(cells, nibble));
                let high = _mm512_and_si512(_mm512_srli_epi32::<4>(cells), nibble);
                let bytes = _mm512_add_epi8(low, _mm512_shuffle_epi8(bit_counts, high));
                let halves = _mm512_add_epi8(bytes, _mm512_slli_epi32::<8>(bytes));
                let sums = _mm512_add_epi8(halves, _mm512_slli_epi32::<16>(halves));
                // The count is in the top byte, and the place in the list below it.
                let keys =
                    _mm512_or_si512(_mm512_and_si512(sums, _mm512_set1_epi32(-1 << 24)), places);
                best = _mm512_min_epu32(best, keys);
                places = _mm512_add_epi32(places, _mm512_set1_epi32(16));
            }
            let place = _mm512_reduce_min_epu32(best) & 0xff_ffff;
            list.trades().get(place as usize).copied().unwrap_or(PADDING)
        }
    }

    #[inline(always)]
    fn pack(self, word: u64, mask: u64) -> u32 {
        // SAFETY: `self` proves the instructions.
        unsafe { _pext_u64(word, mask) as u32 }
    }
}
