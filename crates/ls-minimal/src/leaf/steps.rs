//! The ways to extend a batch of sets by one vertex.

use ls_simd::{LANES, Mask, Simd, first_lanes};

use super::witnesses::{Witnesses, empty_lanes};

/// The sets that are extended together. A table of this length is one [`Simd::look_up`], and their
/// witnesses fill at most 8 kB of cache.
pub(super) const BATCH: usize = 32;
/// The extensions of a batch are fewer by two vectors at least, as each set has 31 at most.
pub(super) const MOST_GROWN: usize = 32 * BATCH;

/// A word for each extension of a batch, and room for a vector that starts at the last.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Column(pub [u32; MOST_GROWN + 2 * LANES]);

impl Column {
    pub const ZEROS: Self = Self([0; _]);

    #[inline(always)]
    pub fn batch(&self, number: usize) -> &[u32; BATCH] {
        &self.0.as_chunks().0[number % (MOST_GROWN / BATCH)]
    }

    #[inline(always)]
    pub fn vector<S: Simd>(&self, simd: S, start: usize) -> S::Vector {
        simd.load(&self.0[start % MOST_GROWN..])
    }

    /// Writes some lanes of `words` from the place `start` on, and counts them.
    #[inline(always)]
    pub fn put<S: Simd>(&mut self, simd: S, start: usize, words: S::Vector, lanes: Mask) -> usize {
        simd.compress(words, lanes, &mut self.0[start % MOST_GROWN..])
    }
}

/// A long word for each extension, as its lower and its upper half.
pub(super) struct Halves(pub [Column; 2]);

impl Halves {
    pub const ZEROS: Self = Self([Column::ZEROS; _]);

    #[inline(always)]
    pub fn get(&self, place: usize) -> u64 {
        u64::from(self.0[0].0[place]) | u64::from(self.0[1].0[place]) << 32
    }

    #[inline(always)]
    pub fn set(&mut self, place: usize, word: u64) {
        [self.0[0].0[place], self.0[1].0[place]] = [word as u32, (word >> 32) as u32];
    }
}

/// A set, by its place in its batch, and a vertex that is added to it. The vertex is in the lowest
/// bits, so that a step can stand for it in a [`Simd::look_up`].
#[derive(Clone, Copy)]
pub(super) struct Step(pub u32);

impl Step {
    const VERTEX_BITS: u32 = 5;

    #[inline(always)]
    pub fn new(place: usize, vertex: usize) -> Self {
        Self((place << Self::VERTEX_BITS | vertex) as u32)
    }

    #[inline(always)]
    pub fn place(self) -> usize {
        (self.0 >> Self::VERTEX_BITS) as usize % BATCH
    }

    #[inline(always)]
    pub fn places<S: Simd>(simd: S, steps: S::Vector) -> S::Vector {
        simd.shift_right(steps, simd.splat(Self::VERTEX_BITS))
    }

    #[inline(always)]
    pub fn vertex(self) -> usize {
        self.0 as usize % (1 << Self::VERTEX_BITS)
    }
}

/// The steps of a batch that are still in question, in ascending order.
pub(super) struct Steps {
    pub steps: Column,
    pub len: usize,
    /// For each step, its [`empty_lanes`].
    empty: [Column; 2],
}

impl Steps {
    pub fn new() -> Box<Self> {
        Box::new(Self { steps: Column::ZEROS, len: 0, empty: [Column::ZEROS; _] })
    }

    /// Writes a step for each vertex of `branch` from the place `start` on, and counts them.
    #[inline(always)]
    pub fn put<S: Simd>(&mut self, simd: S, start: usize, place: usize, branch: u32) -> usize {
        simd.list_bits(branch, Step::new(place, 0).0, &mut self.steps.0[start % MOST_GROWN..])
    }

    /// Keeps those of the first `count` steps that leave each older member a witness. For each set
    /// of the batch, `missed` has the witnesses that it misses.
    #[inline(always)]
    pub fn keep_witnessed<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        count: usize,
        missed: &[[S::Vector; N]],
        witnesses: &Witnesses,
    ) {
        let [low, high] = &mut self.empty;
        for ((&step, low), high) in self.steps.0[..count].iter().zip(&mut low.0).zip(&mut high.0) {
            let missing = witnesses.missing::<S, N>(simd, Step(step).vertex());
            let empty = empty_lanes(simd, missed[Step(step).place()], missing);
            *low = empty[0];
            if N > 2 {
                *high = empty[1];
            }
        }
        let shares = witnesses.shares;
        let mut len = 0;
        for start in (0..count).step_by(LANES) {
            let high = if N > 2 { high.vector(simd, start) } else { simd.splat(0) };
            let passing = shares.all_have_one(simd, [low.vector(simd, start), high]);
            let steps = self.steps.vector(simd, start);
            len += self.steps.put(simd, len, steps, passing & first_lanes(count - start));
        }
        self.len = len;
    }
}
