//! Vectors of sixteen 32-bit words, on each kind of CPU.
//!
//! Every kernel has the same number of lanes, so all give their results in the same order. Code
//! that is generic over [`Simd`] is `inline(always)`, so that it is compiled for the kernel.
#![allow(missing_docs, reason = "an operation with no comment is what its name says, lane by lane")]

pub const LANES: usize = 16;

pub const LANE_NUMBERS: [u32; LANES] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// One bit for each lane.
pub type Mask = u16;

/// Thirty-two words, taken apart so that [`Simd::column`] is quick: their lowest bytes come first.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Planes(pub(crate) [[u8; 32]; 4]);

/// The first `count` lanes, or all if there are fewer.
#[inline(always)]
pub fn first_lanes(count: usize) -> Mask {
    !(u32::MAX << count.min(LANES)) as Mask
}

/// A value of this type proves that the CPU has the kernel's instructions.
pub trait Simd: Copy {
    type Vector: Copy;
    /// A prepared choice of bits.
    type Places: Copy;

    /// Whether [`look_up`](Self::look_up) and [`compress`](Self::compress) are single instructions.
    const PERMUTES_QUICKLY: bool = false;
    /// How many vectors of six words each a loop can keep in registers.
    const VECTORS_AT_ONCE: usize = 1;

    /// Runs `work`, which should be `inline(always)`, compiled for this kernel.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    fn splat(self, word: u32) -> Self::Vector;
    /// The first sixteen words.
    fn load(self, words: &[u32]) -> Self::Vector;
    /// The same bits, in words twice as long.
    fn load_long(self, words: &[u64; LANES / 2]) -> Self::Vector;
    fn to_long(self, vector: Self::Vector) -> [u64; LANES / 2];
    fn to_array(self, vector: Self::Vector) -> [u32; LANES];
    /// Writes the lanes of `mask` to the start of `out`, and anything to the rest of its first
    /// sixteen words. Returns their number.
    fn compress(self, vector: Self::Vector, mask: Mask, out: &mut [u32]) -> usize;

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The bits of `a` that are not in `b`.
    fn without(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The wrapping sum.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Each count must be below 32.
    fn shift_left(self, a: Self::Vector, counts: Self::Vector) -> Self::Vector;
    /// Each count must be below 32.
    fn shift_right(self, a: Self::Vector, counts: Self::Vector) -> Self::Vector;
    /// The count must be below 32.
    #[inline(always)]
    fn shift_all_left(self, a: Self::Vector, count: u32) -> Self::Vector {
        self.shift_left(a, self.splat(count))
    }
    /// The count must be below 32.
    #[inline(always)]
    fn shift_all_right(self, a: Self::Vector, count: u32) -> Self::Vector {
        self.shift_right(a, self.splat(count))
    }
    /// Shifts each long word by fewer than 64 bits.
    fn shift_long_left(self, a: Self::Vector, count: u32) -> Self::Vector;
    /// Likewise.
    fn shift_long_right(self, a: Self::Vector, count: u32) -> Self::Vector;
    fn count_ones(self, a: Self::Vector) -> Self::Vector;

    /// The lanes in which `a` and `b` have no common bit.
    fn disjoint(self, a: Self::Vector, b: Self::Vector) -> Mask;
    /// `then` in the lanes in which `a` and `b` have no common bit, and `otherwise` in the others.
    fn if_disjoint(
        self,
        operands: [Self::Vector; 2],
        then: Self::Vector,
        otherwise: Self::Vector,
    ) -> Self::Vector;

    /// [`if_disjoint`](Self::if_disjoint) for the lanes in which both pairs have no common bit.
    #[inline(always)]
    fn if_both_disjoint(
        self,
        [a, b]: [Self::Vector; 2],
        [c, d]: [Self::Vector; 2],
        then: Self::Vector,
        otherwise: Self::Vector,
    ) -> Self::Vector {
        let common = self.or(self.and(a, b), self.and(c, d));
        self.if_disjoint([common, common], then, otherwise)
    }

    /// The lane, counted through both vectors, behind a bit of
    /// [`disjoint_in_pair`](Self::disjoint_in_pair). Each kernel has the order that is fastest.
    #[inline(always)]
    fn lane_in_pair(self, bit: usize) -> usize {
        bit
    }

    /// [`disjoint`](Self::disjoint) for two vectors at once.
    #[inline(always)]
    fn disjoint_in_pair(self, a: [Self::Vector; 2], b: [Self::Vector; 2]) -> u32 {
        u32::from(self.disjoint(a[0], b[0])) | u32::from(self.disjoint(a[1], b[1])) << LANES
    }

    fn planes(self, words: &[u32; 32]) -> Planes;
    /// The words that have this bit, which is below 32.
    fn column(self, planes: &Planes, bit: u8) -> u32;

    fn is_zero(self, a: Self::Vector) -> bool;
    /// All ones in each field of `BITS` bits that is zero, and zeros elsewhere. `BITS` is 8 or 16.
    fn zero_fields<const BITS: usize>(self, a: Self::Vector) -> Self::Vector;
    /// Clears the lowest set bit of each such field.
    fn clear_lowest_bits<const BITS: usize>(self, a: Self::Vector) -> Self::Vector;
    /// Exchanges neighbouring blocks of `bits` bits, a power of two from 8 to 256.
    fn swap_blocks(self, a: Self::Vector, bits: usize) -> Self::Vector;

    fn places(self, bits: u64) -> Self::Places;
    /// The bits of `word` at these places, side by side.
    fn pack(self, word: u64, places: &Self::Places) -> u64;
    /// Undoes [`pack`](Self::pack).
    fn unpack(self, word: u64, places: &Self::Places) -> u64;

    /// Writes the long words that have none of `bits` to the start of `out`, and anything to the
    /// rest of its first eight words. Returns their number.
    #[inline(always)]
    fn keep_disjoint(self, words: &[u64; LANES / 2], bits: u64, out: &mut [u64]) -> usize {
        let words = self.load_long(words);
        let halves = self.disjoint(words, self.load_long(&[bits; _]));
        let both = halves & halves >> 1 & 0x5555;
        self.compress(words, both | both << 1, bytemuck::cast_slice_mut(out)) / 2
    }

    /// Writes `first` plus the number of each set bit to the start of `out`, and anything to the
    /// rest of its first 32 words. Returns their number.
    #[inline(always)]
    fn list_bits(self, bits: u32, first: u32, out: &mut [u32]) -> usize {
        let out = &mut out[..2 * LANES];
        let low = self.add(self.load(&LANE_NUMBERS), self.splat(first));
        let high = self.add(low, self.splat(LANES as u32));
        let len = self.compress(low, bits as Mask, out);
        len + self.compress(high, (bits >> LANES) as Mask, &mut out[len..])
    }

    /// The words of a table at the places that the lanes name, modulo `LEN`, which is 16 or 32.
    #[inline(always)]
    fn look_up<const LEN: usize>(self, table: &[u32; LEN], places: Self::Vector) -> Self::Vector {
        let mut words = self.to_array(places);
        for word in &mut words {
            *word = table[*word as usize % LEN];
        }
        self.load(&words)
    }

    /// The lanes in which `a` and `b` have a common bit.
    #[inline(always)]
    fn meeting(self, a: Self::Vector, b: Self::Vector) -> Mask {
        !self.disjoint(a, b)
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector, out: &mut [u32]) {
        out[..LANES].copy_from_slice(&self.to_array(vector));
    }

    /// The bits that all lanes have.
    #[inline(always)]
    fn and_lanes(self, vector: Self::Vector) -> u32 {
        let mut all = u32::MAX;
        for lane in self.to_array(vector) {
            all &= lane;
        }
        all
    }

    #[inline(always)]
    fn min_lanes(self, vector: Self::Vector) -> u32 {
        let mut least = u32::MAX;
        for lane in self.to_array(vector) {
            least = least.min(lane);
        }
        least
    }

    /// The wrapping sum of the lanes.
    #[inline(always)]
    fn add_lanes(self, vector: Self::Vector) -> u32 {
        let mut sum = 0u32;
        for lane in self.to_array(vector) {
            sum = sum.wrapping_add(lane);
        }
        sum
    }
}
