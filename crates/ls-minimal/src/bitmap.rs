//! The positions of the set bits of a sparse bitmap, sixteen at a time.

use ls_simd::{LANES, Simd};

use crate::list::Buffer;

/// Numbers in a bitmap that is mostly zeros: its other words, each with the number of its bit 0.
pub(crate) struct BitLanes {
    bits: Buffer,
    firsts: Buffer,
}

pub(crate) struct Filler<'a> {
    bits: &'a mut [u32],
    firsts: &'a mut [u32],
    pub len: usize,
}

impl Filler<'_> {
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, bits: S::Vector, firsts: S::Vector) {
        let any = simd.meeting(bits, bits);
        simd.compress(firsts, any, &mut self.firsts[self.len..]);
        self.len += simd.compress(bits, any, &mut self.bits[self.len..]);
    }
}

impl BitLanes {
    pub fn with_room(words: usize) -> Self {
        let mut lanes = Self { bits: Buffer::default(), firsts: Buffer::default() };
        lanes.bits.make_room(words + LANES);
        lanes.firsts.make_room(words + LANES);
        lanes
    }

    /// Starts afresh.
    #[inline(always)]
    pub fn filler(&mut self) -> Filler<'_> {
        let bits = &mut *self.bits;
        Filler { firsts: &mut self.firsts[..bits.len() - LANES], bits, len: 0 }
    }

    /// Writes the numbers in the first `words` words, none of which may be 0, and counts them.
    #[inline(always)]
    pub fn drain<S: Simd>(&mut self, simd: S, mut words: usize, numbers: &mut [u32]) -> usize {
        let mut rest = self.filler();
        let mut len = 0;
        // Each round takes the lowest bit of every word, and drops the words that it empties.
        while words > 0 {
            simd.store(simd.splat(0), &mut rest.bits[words..]);
            rest.len = 0;
            for start in (0..words).step_by(LANES) {
                let bits = simd.load(&rest.bits[start..]);
                let firsts = simd.load(&rest.firsts[start..]);
                let less_one = simd.add(bits, simd.splat(u32::MAX));
                let lowest = simd.count_ones(simd.without(less_one, bits));
                simd.store(simd.add(firsts, lowest), &mut numbers[len + start..]);
                rest.add(simd, simd.and(bits, less_one), firsts);
            }
            len += words;
            words = rest.len;
        }
        len
    }
}
