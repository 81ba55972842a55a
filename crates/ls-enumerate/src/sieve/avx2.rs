//! Eight trades at a time.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use ls_core::Kernel;
use ls_simd::Simd;

use super::{List, PADDING, PADDING_BIT, Sieve};

/// Proof that the CPU has AVX2, BMI and POPCNT.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(ls_simd::avx2::Avx2);

#[repr(align(32))]
struct Shuffles([[u32; 8]; 256]);

/// For each set of lanes, the shuffle that moves them to the front.
static TO_FRONT: Shuffles = {
    let mut table = [[0; 8]; 256];
    let mut set = 0;
    while set < 256 {
        let mut lane = 0;
        let mut filled = 0;
        while lane < 8 {
            table[set][filled] = lane;
            filled += set >> lane & 1;
            lane += 1;
        }
        set += 1;
    }
    Shuffles(table)
};

impl Avx2 {
    pub fn new(kernel: Kernel) -> Option<Self> {
        ls_simd::avx2::Avx2::new(kernel).map(Self)
    }

    #[inline(always)]
    fn keep(self, from: &List, cell: u32, wanted: u32, open: u32, to: &mut List) -> bool {
        to.make_room(from.len);
        debug_assert!(from.has_room(from.len) && to.has_room(from.len));
        // SAFETY: `self` proves the instructions. Both lists have `from.len + LANES` slots, and
        // each load and store of 8 starts at `len <= at <= from.len`.
        unsafe {
            let tested = _mm256_set1_epi32((cell | PADDING_BIT) as i32);
            let wanted = _mm256_set1_epi32(wanted as i32);
            let open = _mm256_set1_epi32(open as i32);
            let source = from.slots.as_ptr();
            let target = to.slots.as_mut_ptr();
            let mut lacking = _mm256_setzero_si256();
            let mut closed = _mm256_setzero_si256();
            let mut at = 0;
            let mut len = 0;
            loop {
                debug_assert!(len <= at && at <= from.len);
                let trades = _mm256_loadu_si256(source.add(at).cast());
                let kept = _mm256_cmpeq_epi32(_mm256_and_si256(trades, tested), wanted);
                let lanes = _mm256_movemask_ps(_mm256_castsi256_ps(kept)) as u8;
                let shuffle = _mm256_loadu_si256(TO_FRONT.0[usize::from(lanes)].as_ptr().cast());
                _mm256_storeu_si256(
                    target.add(len).cast(),
                    _mm256_permutevar8x32_epi32(trades, shuffle),
                );
                len += lanes.count_ones() as usize;
                lacking = _mm256_or_si256(lacking, _mm256_andnot_si256(trades, kept));
                let shut =
                    _mm256_cmpeq_epi32(_mm256_and_si256(trades, open), _mm256_setzero_si256());
                closed = _mm256_or_si256(closed, _mm256_and_si256(shut, kept));
                at += 8;
                if at >= from.len {
                    break;
                }
            }
            to.close(len, !self.or_lanes(lacking));
            _mm256_movemask_ps(_mm256_castsi256_ps(closed)) != 0
        }
    }

    #[inline(always)]
    fn or_lanes(self, lanes: __m256i) -> u32 {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let four =
                _mm_or_si128(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256::<1>(lanes));
            let two = _mm_cvtsi128_si64(_mm_or_si128(four, _mm_unpackhi_epi64(four, four)));
            (two | two >> 32) as u32
        }
    }
}

impl Sieve for Avx2 {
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
        // SAFETY: `self` proves the instructions, and each load of 8 starts before `list.len`.
        unsafe {
            let ones = 0x0302_0201_0201_0100;
            let nibble = _mm256_set1_epi8(15);
            let more = ones + 0x0101_0101_0101_0101;
            let bit_counts = _mm256_set_epi64x(more, ones, more, ones);
            let open = _mm256_set1_epi32(open as i32);
            let mut places = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
            let mut best = _mm256_set1_epi32(PADDING as i32);
            for at in (0..list.len).step_by(8) {
                let trades = _mm256_loadu_si256(list.slots.as_ptr().add(at).cast());
                let cells = _mm256_and_si256(trades, open);
                let low = _mm256_shuffle_epi8(bit_counts, _mm256_and_si256(cells, nibble));
                let high = _mm256_and_si256(_mm256_srli_epi32::<4>(cells), nibble);
                let bytes = _mm256_add_epi8(low, _mm256_shuffle_epi8(bit_counts, high));
                let halves = _mm256_add_epi8(bytes, _mm256_slli_epi32::<8>(bytes));
                let sums = _mm256_add_epi8(halves, _mm256_slli_epi32::<16>(halves));
                // The count is in the top byte, and the place in the list below it.
                let keys =
                    _mm256_or_si256(_mm256_and_si256(sums, _mm256_set1_epi32(-1 << 24)), places);
                best = _mm256_min_epu32(best, keys);
                places = _mm256_add_epi32(places, _mm256_set1_epi32(8));
            }
            let four =
                _mm_min_epu32(_mm256_castsi256_si128(best), _mm256_extracti128_si256::<1>(best));
            let two = _mm_cvtsi128_si64(_mm_min_epu32(four, _mm_unpackhi_epi64(four, four)));
            let place = (two as u32).min((two >> 32) as u32) & 0xff_ffff;
            list.trades().get(place as usize).copied().unwrap_or(PADDING)
        }
    }

    #[inline(always)]
    fn pack(self, word: u64, mask: u64) -> u32 {
        // SAFETY: `self` proves the instructions.
        unsafe { _pext_u64(word, mask) as u32 }
    }
}
