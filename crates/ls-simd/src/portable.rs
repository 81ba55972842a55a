//! The kernel for any CPU, on the 128-bit vectors of the `wide` crate: NEON, SSE2 or plain arrays.

use bytemuck::{Pod, cast};
use wide::{u8x16, u16x8, u32x4, u64x2};

use crate::vector::{LANES, Mask, Planes, Simd};
use crate::word::Word;

#[derive(Clone, Copy)]
pub struct Portable;

type Lanes = [u32; LANES];

#[inline(always)]
fn zip(mut a: Lanes, b: Lanes, operation: impl Fn(u32, u32) -> u32) -> Lanes {
    for lane in 0..LANES {
        a[lane] = operation(a[lane], b[lane]);
    }
    a
}

/// Applies an operation to each quarter of two vectors, seen as a `T`. Left to itself, the compiler
/// breaks long chains of operations into scalars.
#[inline(always)]
fn zip_quarters<T: Pod>(a: Lanes, b: Lanes, operation: impl Fn(T, T) -> T) -> Lanes {
    let [a, b]: [[T; 4]; 2] = [cast(a), cast(b)];
    cast([
        operation(a[0], b[0]),
        operation(a[1], b[1]),
        operation(a[2], b[2]),
        operation(a[3], b[3]),
    ])
}

/// Packing moves each chosen bit down by the number of other bits below it, in steps of 1, 2, 4 and
/// so on (H. S. Warren, *Hacker's Delight*, chapter 7).
#[derive(Clone, Copy)]
pub struct Places {
    bits: u64,
    /// The bits that move in each step, where they stand before it.
    moving: [u64; 6],
}

impl Simd for Portable {
    type Vector = Lanes;
    type Places = Places;

    #[inline(never)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn splat(self, word: u32) -> Lanes {
        [word; LANES]
    }

    #[inline(always)]
    fn load(self, words: &[u32]) -> Lanes {
        *words.first_chunk().expect("lists are padded")
    }

    #[inline(always)]
    fn load_long(self, words: &[u64; LANES / 2]) -> Lanes {
        cast(*words)
    }

    #[inline(always)]
    fn to_long(self, vector: Lanes) -> [u64; LANES / 2] {
        cast(vector)
    }

    #[inline(always)]
    fn to_array(self, vector: Lanes) -> Lanes {
        vector
    }

    #[inline(always)]
    fn compress(self, vector: Lanes, mask: Mask, out: &mut [u32]) -> usize {
        let out = &mut out[..LANES];
        let mut len = 0;
        for (lane, word) in vector.into_iter().enumerate() {
            out[len % LANES] = word;
            len += usize::from(mask >> lane & 1);
        }
        len
    }

    #[inline(always)]
    fn keep_disjoint(self, words: &[u64; LANES / 2], bits: u64, out: &mut [u64]) -> usize {
        let out = &mut out[..words.len()];
        let mut len = 0;
        for &word in words {
            out[len % words.len()] = word;
            len += usize::from(word & bits == 0);
        }
        len
    }

    #[inline(always)]
    fn list_bits(self, bits: u32, first: u32, out: &mut [u32]) -> usize {
        let mut len = 0;
        for bit in Word(bits.into()) {
            out[len] = first + u32::from(bit);
            len += 1;
        }
        len
    }

    #[inline(always)]
    fn and(self, a: Lanes, b: Lanes) -> Lanes {
        zip_quarters::<u32x4>(a, b, |a, b| a & b)
    }

    #[inline(always)]
    fn or(self, a: Lanes, b: Lanes) -> Lanes {
        zip_quarters::<u32x4>(a, b, |a, b| a | b)
    }

    #[inline(always)]
    fn xor(self, a: Lanes, b: Lanes) -> Lanes {
        zip_quarters::<u32x4>(a, b, |a, b| a ^ b)
    }

    #[inline(always)]
    fn without(self, a: Lanes, b: Lanes) -> Lanes {
        zip_quarters::<u32x4>(a, b, |a, b| a & !b)
    }

    #[inline(always)]
    fn add(self, a: Lanes, b: Lanes) -> Lanes {
        zip_quarters::<u32x4>(a, b, |a, b| a + b)
    }

    #[inline(always)]
    fn min(self, a: Lanes, b: Lanes) -> Lanes {
        zip_quarters(a, b, u32x4::min)
    }

    #[inline(always)]
    fn shift_left(self, a: Lanes, counts: Lanes) -> Lanes {
        zip(a, counts, u32::wrapping_shl)
    }

    #[inline(always)]
    fn shift_right(self, a: Lanes, counts: Lanes) -> Lanes {
        zip(a, counts, u32::wrapping_shr)
    }

    #[inline(always)]
    fn shift_all_left(self, a: Lanes, count: u32) -> Lanes {
        zip_quarters::<u32x4>(a, a, |a, _| a << count)
    }

    #[inline(always)]
    fn shift_all_right(self, a: Lanes, count: u32) -> Lanes {
        zip_quarters::<u32x4>(a, a, |a, _| a >> count)
    }

    #[inline(always)]
    fn shift_long_left(self, a: Lanes, count: u32) -> Lanes {
        zip_quarters::<u64x2>(a, a, |a, _| a << count)
    }

    #[inline(always)]
    fn shift_long_right(self, a: Lanes, count: u32) -> Lanes {
        zip_quarters::<u64x2>(a, a, |a, _| a >> count)
    }

    #[inline(always)]
    fn count_ones(self, a: Lanes) -> Lanes {
        zip(a, a, |a, _| a.count_ones())
    }

    #[inline(always)]
    fn disjoint(self, a: Lanes, b: Lanes) -> Mask {
        let quarters: [u32x4; 4] = cast(self.and(a, b));
        let mut mask = 0;
        for (place, quarter) in quarters.into_iter().enumerate() {
            mask |= quarter.simd_eq(u32x4::ZERO).to_bitmask() << (4 * place);
        }
        mask as Mask
    }

    #[inline(always)]
    fn if_disjoint(self, [a, b]: [Lanes; 2], then: Lanes, otherwise: Lanes) -> Lanes {
        let chosen = zip_quarters::<u32x4>(a, b, |a, b| (a & b).simd_eq(u32x4::ZERO));
        self.or(self.and(then, chosen), self.without(otherwise, chosen))
    }

    fn places(self, bits: u64) -> Places {
        let mut moving = [0; 6];
        let mut chosen = bits;
        // Marks each place just above a gap. Every step keeps every second mark.
        let mut marks = !bits << 1;
        for (step, moving) in moving.iter_mut().enumerate() {
            let mut has_odd_marks_below = marks;
            for distance in [1, 2, 4, 8, 16, 32] {
                has_odd_marks_below ^= has_odd_marks_below << distance;
            }
            *moving = chosen & has_odd_marks_below;
            chosen = chosen ^ *moving | *moving >> (1 << step);
            marks &= !has_odd_marks_below;
        }
        Places { bits, moving }
    }

    #[inline(always)]
    fn planes(self, words: &[u32; 32]) -> Planes {
        let mut planes = Planes::default();
        for (byte, plane) in planes.0.iter_mut().enumerate() {
            for (slot, word) in plane.iter_mut().zip(words) {
                *slot = (word >> (8 * byte)) as u8;
            }
        }
        planes
    }

    #[inline(always)]
    fn column(self, planes: &Planes, bit: u8) -> u32 {
        let [low, high]: [u16x8; 2] = cast(planes.0[usize::from(bit / 8 % 4)]);
        let signs = |half: u16x8| cast::<_, u8x16>(half << u32::from(7 - bit % 8)).to_bitmask();
        signs(low) | signs(high) << 16
    }

    #[inline(always)]
    fn is_zero(self, a: Lanes) -> bool {
        let [a, b, c, d]: [u32x4; 4] = cast(a);
        a | b | c | d == u32x4::ZERO
    }

    #[inline(always)]
    fn zero_fields<const BITS: usize>(self, a: Lanes) -> Lanes {
        match BITS {
            8 => zip_quarters::<u8x16>(a, self.splat(0), |a, zero| a.simd_eq(zero)),
            _ => zip_quarters::<u16x8>(a, self.splat(0), |a, zero| a.simd_eq(zero)),
        }
    }

    #[inline(always)]
    fn clear_lowest_bits<const BITS: usize>(self, a: Lanes) -> Lanes {
        match BITS {
            8 => zip_quarters::<u8x16>(a, self.splat(u32::MAX), |a, minus_one| a & (a + minus_one)),
            _ => zip_quarters::<u16x8>(a, self.splat(u32::MAX), |a, minus_one| a & (a + minus_one)),
        }
    }

    #[inline(always)]
    fn swap_blocks(self, a: Lanes, bits: usize) -> Lanes {
        match bits {
            8 => zip_quarters::<u16x8>(a, a, |a, _| a << 8 | a >> 8),
            16 => zip_quarters::<u32x4>(a, a, |a, _| a << 16 | a >> 16),
            _ => {
                let mut swapped = a;
                for lane in 0..LANES {
                    swapped[lane] = a[lane ^ (bits / 32)];
                }
                swapped
            }
        }
    }

    #[inline(always)]
    fn pack(self, word: u64, places: &Places) -> u64 {
        let mut word = word & places.bits;
        for (step, moving) in places.moving.into_iter().enumerate() {
            word = word & !moving | (word & moving) >> (1 << step);
        }
        word
    }

    #[inline(always)]
    fn unpack(self, mut word: u64, places: &Places) -> u64 {
        for (step, moving) in places.moving.into_iter().enumerate().rev() {
            word = word & !moving | word << (1 << step) & moving;
        }
        word & places.bits
    }
}
