//! Two AVX2 registers for each vector.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::sync::LazyLock;

use crate::kernel::{InstructionSet, Kernel};
use crate::portable::{self, Portable};
use crate::vector::{LANES, Mask, Planes, Simd};

#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    pub fn new(kernel: Kernel) -> Option<Self> {
        (kernel.instruction_set() == InstructionSet::Avx2).then_some(Self(()))
    }
}

#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn with_features<R>(work: impl FnOnce() -> R) -> R {
    work()
}

type Pair = [__m256i; 2];

/// How bits are packed.
#[derive(Clone, Copy)]
pub enum Places {
    Instruction(u64),
    Shifts(portable::Places),
}

/// Before Zen 3, which is family 25, AMD's CPUs and Hygon's run PEXT and PDEP in microcode, at up
/// to hundreds of cycles each.
static IS_PEXT_SLOW: LazyLock<bool> = LazyLock::new(|| {
    let vendor = __cpuid(0).ebx.to_le_bytes();
    let version = __cpuid(1).eax;
    let family = (version >> 8 & 0xf) + (version >> 20 & 0xff);
    [b"Auth", b"Hygo"].contains(&&vendor) && family < 25
});

/// For each mask of eight lanes, the numbers of its lanes in order.
static CHOSEN_LANES: [[u32; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut mask = 0;
    while mask < table.len() {
        let mut rest = mask;
        let mut len = 0;
        while rest != 0 {
            table[mask][len] = rest.trailing_zeros();
            rest &= rest - 1;
            len += 1;
        }
        mask += 1;
    }
    table
};

#[inline]
#[target_feature(enable = "avx2")]
fn count_ones(a: __m256i) -> __m256i {
    let ones = 0x0302_0201_0201_0100;
    let more = ones + 0x0101_0101_0101_0101;
    let counts = _mm256_set_epi64x(more, ones, more, ones);
    let nibble = _mm256_set1_epi8(15);
    let low = _mm256_shuffle_epi8(counts, _mm256_and_si256(a, nibble));
    let high = _mm256_and_si256(_mm256_srli_epi32::<4>(a), nibble);
    let bytes = _mm256_add_epi8(low, _mm256_shuffle_epi8(counts, high));
    let halves = _mm256_maddubs_epi16(bytes, _mm256_set1_epi8(1));
    _mm256_madd_epi16(halves, _mm256_set1_epi16(1))
}

/// All ones in the lanes in which `a` and `b` have no common bit.
#[inline]
#[target_feature(enable = "avx2")]
fn disjoint(a: __m256i, b: __m256i) -> __m256i {
    _mm256_cmpeq_epi32(_mm256_and_si256(a, b), _mm256_setzero_si256())
}

/// [`Simd::planes`], which AVX-512 does in the same way.
#[inline]
#[target_feature(enable = "avx2")]
pub(crate) fn planes(words: &[u32; 32]) -> Planes {
    let quarters: &[__m128i; 8] = &bytemuck::cast(*words);
    let by_byte = _mm_setr_epi8(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
    // The low half of each register serves the first sixteen words, and the high half the others.
    let mut rows = [_mm256_setzero_si256(); 4];
    for (index, row) in rows.iter_mut().enumerate() {
        let words = _mm256_set_m128i(quarters[index + 4], quarters[index]);
        *row = _mm256_shuffle_epi8(words, _mm256_set_m128i(by_byte, by_byte));
    }
    let low = [_mm256_unpacklo_epi32(rows[0], rows[1]), _mm256_unpacklo_epi32(rows[2], rows[3])];
    let high = [_mm256_unpackhi_epi32(rows[0], rows[1]), _mm256_unpackhi_epi32(rows[2], rows[3])];
    Planes(bytemuck::cast([
        _mm256_unpacklo_epi64(low[0], low[1]),
        _mm256_unpackhi_epi64(low[0], low[1]),
        _mm256_unpacklo_epi64(high[0], high[1]),
        _mm256_unpackhi_epi64(high[0], high[1]),
    ]))
}

/// [`Simd::column`], likewise.
#[inline]
#[target_feature(enable = "avx2")]
pub(crate) fn column(planes: &Planes, bit: u8) -> u32 {
    let plane = bytemuck::cast(planes.0[usize::from(bit / 8 % 4)]);
    let to_sign = _mm_cvtsi32_si128((7 - bit % 8).into());
    _mm256_movemask_epi8(_mm256_sll_epi16(plane, to_sign)) as u32
}

/// The numbers of sixteen bytes, once neighbouring blocks of up to 64 bits are exchanged.
#[inline(always)]
pub(crate) fn swapped_bytes(bits: usize) -> [i64; 2] {
    let flip = 0x0101_0101_0101_0101 * (bits / 8) as i64;
    [0x0706_0504_0302_0100 ^ flip, 0x0f0e_0d0c_0b0a_0908 ^ flip]
}

impl Simd for Avx2 {
    type Vector = Pair;
    type Places = Places;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        // SAFETY: `self` proves the instructions.
        unsafe { with_features(work) }
    }

    #[inline(always)]
    fn places(self, bits: u64) -> Places {
        if *IS_PEXT_SLOW {
            Places::Shifts(Portable.places(bits))
        } else {
            Places::Instruction(bits)
        }
    }

    #[inline(always)]
    fn lane_in_pair(self, bit: usize) -> usize {
        // Packing takes the low halves of all four registers first.
        bit % 16 / 4 * 8 + bit / 16 * 4 + bit % 4
    }

    #[inline(always)]
    fn disjoint_in_pair(self, a: [Pair; 2], b: [Pair; 2]) -> u32 {
        let [first, second] = [self.and(a[0], b[0]), self.and(a[1], b[1])];
        // SAFETY: `self` proves the instructions.
        unsafe {
            // Signed saturation takes only zero to zero.
            let first = _mm256_packs_epi32(first[0], first[1]);
            let bytes = _mm256_packs_epi16(first, _mm256_packs_epi32(second[0], second[1]));
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_setzero_si256())) as u32
        }
    }

    #[inline(always)]
    fn planes(self, words: &[u32; 32]) -> Planes {
        // SAFETY: `self` proves the instructions.
        unsafe { planes(words) }
    }

    #[inline(always)]
    fn column(self, planes: &Planes, bit: u8) -> u32 {
        // SAFETY: `self` proves the instructions.
        unsafe { column(planes, bit) }
    }

    #[inline(always)]
    fn is_zero(self, a: Pair) -> bool {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let both = _mm256_or_si256(a[0], a[1]);
            _mm256_testz_si256(both, both) == 1
        }
    }

    #[inline(always)]
    fn zero_fields<const BITS: usize>(self, a: Pair) -> Pair {
        let [zero, _] = self.splat(0);
        // SAFETY: `self` proves the instructions.
        unsafe {
            match BITS {
                8 => [_mm256_cmpeq_epi8(a[0], zero), _mm256_cmpeq_epi8(a[1], zero)],
                _ => [_mm256_cmpeq_epi16(a[0], zero), _mm256_cmpeq_epi16(a[1], zero)],
            }
        }
    }

    #[inline(always)]
    fn clear_lowest_bits<const BITS: usize>(self, a: Pair) -> Pair {
        let [minus_one, _] = self.splat(u32::MAX);
        // SAFETY: `self` proves the instructions.
        self.and(a, unsafe {
            match BITS {
                8 => [_mm256_add_epi8(a[0], minus_one), _mm256_add_epi8(a[1], minus_one)],
                _ => [_mm256_add_epi16(a[0], minus_one), _mm256_add_epi16(a[1], minus_one)],
            }
        })
    }

    #[inline(always)]
    fn swap_blocks(self, [a, b]: Pair, bits: usize) -> Pair {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let [low, high] = swapped_bytes(bits);
            let bytes = _mm256_set_epi64x(high, low, high, low);
            match bits {
                256 => [b, a],
                128 => [_mm256_permute2x128_si256::<1>(a, a), _mm256_permute2x128_si256::<1>(b, b)],
                _ => [_mm256_shuffle_epi8(a, bytes), _mm256_shuffle_epi8(b, bytes)],
            }
        }
    }

    #[inline(always)]
    fn pack(self, word: u64, places: &Places) -> u64 {
        match places {
            // SAFETY: `self` proves the instructions.
            Places::Instruction(bits) => unsafe { _pext_u64(word, *bits) },
            Places::Shifts(places) => Portable.pack(word, places),
        }
    }

    #[inline(always)]
    fn unpack(self, word: u64, places: &Places) -> u64 {
        match places {
            // SAFETY: `self` proves the instructions.
            Places::Instruction(bits) => unsafe { _pdep_u64(word, *bits) },
            Places::Shifts(places) => Portable.unpack(word, places),
        }
    }

    #[inline(always)]
    fn load_long(self, words: &[u64; LANES / 2]) -> Pair {
        // SAFETY: the two types have one size, and any bits are valid in both.
        unsafe { std::mem::transmute(*words) }
    }

    #[inline(always)]
    fn to_long(self, vector: Pair) -> [u64; LANES / 2] {
        // SAFETY: as above.
        unsafe { std::mem::transmute(vector) }
    }

    #[inline(always)]
    fn to_array(self, vector: Pair) -> [u32; LANES] {
        // SAFETY: the two types have one size, and any bits are valid in both.
        unsafe { std::mem::transmute(vector) }
    }

    #[inline(always)]
    fn splat(self, word: u32) -> Pair {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_set1_epi32(word as i32); 2] }
    }

    #[inline(always)]
    fn load(self, words: &[u32]) -> Pair {
        // SAFETY: the slice has sixteen words, and any bits make a vector.
        unsafe { words[..LANES].as_ptr().cast::<Pair>().read_unaligned() }
    }

    #[inline(always)]
    fn compress(self, vector: Pair, mask: Mask, out: &mut [u32]) -> usize {
        let out = &mut out[..LANES];
        let mut len = 0;
        for (half, mask) in vector.into_iter().zip(mask.to_le_bytes()) {
            debug_assert!(len + 8 <= out.len());
            // SAFETY: `self` proves the instructions. A row of the table has eight words, and `len`
            // is at most 8, so eight words fit in `out`.
            unsafe {
                let lanes = _mm256_loadu_si256(CHOSEN_LANES[usize::from(mask)].as_ptr().cast());
                let chosen = _mm256_permutevar8x32_epi32(half, lanes);
                _mm256_storeu_si256(out.as_mut_ptr().add(len).cast(), chosen);
            }
            len += mask.count_ones() as usize;
        }
        len
    }

    #[inline(always)]
    fn and(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_and_si256(a[0], b[0]), _mm256_and_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn or(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_or_si256(a[0], b[0]), _mm256_or_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn xor(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_xor_si256(a[0], b[0]), _mm256_xor_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn without(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_andnot_si256(b[0], a[0]), _mm256_andnot_si256(b[1], a[1])] }
    }

    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_add_epi32(a[0], b[0]), _mm256_add_epi32(a[1], b[1])] }
    }

    #[inline(always)]
    fn min(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_min_epu32(a[0], b[0]), _mm256_min_epu32(a[1], b[1])] }
    }

    #[inline(always)]
    fn shift_left(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_sllv_epi32(a[0], b[0]), _mm256_sllv_epi32(a[1], b[1])] }
    }

    #[inline(always)]
    fn shift_right(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves the instructions.
        unsafe { [_mm256_srlv_epi32(a[0], b[0]), _mm256_srlv_epi32(a[1], b[1])] }
    }

    #[inline(always)]
    fn shift_long_left(self, a: Pair, count: u32) -> Pair {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let count = _mm_cvtsi32_si128(count as i32);
            [_mm256_sll_epi64(a[0], count), _mm256_sll_epi64(a[1], count)]
        }
    }

    #[inline(always)]
    fn shift_long_right(self, a: Pair, count: u32) -> Pair {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let count = _mm_cvtsi32_si128(count as i32);
            [_mm256_srl_epi64(a[0], count), _mm256_srl_epi64(a[1], count)]
        }
    }

    #[inline(always)]
    fn count_ones(self, a: Pair) -> Pair {
        // SAFETY: `self` proves the instructions.
        unsafe { [count_ones(a[0]), count_ones(a[1])] }
    }

    #[inline(always)]
    fn disjoint(self, a: Pair, b: Pair) -> Mask {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let low = _mm256_movemask_ps(_mm256_castsi256_ps(disjoint(a[0], b[0])));
            let high = _mm256_movemask_ps(_mm256_castsi256_ps(disjoint(a[1], b[1])));
            (low | high << 8) as Mask
        }
    }

    #[inline(always)]
    fn if_disjoint(self, [a, b]: [Pair; 2], then: Pair, otherwise: Pair) -> Pair {
        // SAFETY: `self` proves the instructions.
        let chosen = unsafe { [disjoint(a[0], b[0]), disjoint(a[1], b[1])] };
        self.or(self.and(then, chosen), self.without(otherwise, chosen))
    }
}
