//! The sets of one size that wait to be extended.
//!
//! Whether a try succeeds cannot be predicted, so no loop here branches on it. The tries of a batch
//! go through one test after another, and the gaps are closed after each.

mod grow;

use std::hint::select_unpredictable;

use ls_simd::Simd;

use super::steps::{BATCH, Column, Halves, MOST_GROWN, Step, Steps};
use super::unmet::Unmet;
use super::witnesses::{MOST_VECTORS, NO_VERTEX, Witnesses};

/// The extensions of one batch of the level above. In each of these sets, every member has a
/// witness, and some edge is unmet.
pub(super) struct Level<S: Simd> {
    unmet: Halves,
    /// The leaf's edges that meet the set just once: the witnesses of its new members.
    met_once: Halves,
    /// The new members, in the numbering of the lists.
    members: Column,
    /// The vertices that may still join. Until its batch begins, a set has those of its parent.
    open: Column,
    /// The step that made the set.
    origin: Column,
    len: usize,
    /// The number of sets whose batches have begun.
    begun: usize,
    siblings: Siblings,
    /// For each set of the present batch in turn, the vectors of the witnesses that it misses.
    missed: [S::Vector; BATCH * MOST_VECTORS],
}

/// The latest sets of a level that have the same parent.
#[derive(Clone, Copy, Default)]
struct Siblings {
    parent: usize,
    vertices: u32,
}

impl Siblings {
    /// Goes on to the next set, and returns the vertices of its earlier siblings.
    #[inline(always)]
    fn next(&mut self, origin: Step) -> u32 {
        let earlier = select_unpredictable(origin.place() == self.parent, self.vertices, 0);
        *self = Self { parent: origin.place(), vertices: earlier | 1 << origin.vertex() };
        earlier
    }
}

impl<S: Simd> Level<S> {
    pub fn new(simd: S) -> Box<Self> {
        Box::new(Self {
            unmet: Halves::ZEROS,
            met_once: Halves::ZEROS,
            members: Column::ZEROS,
            open: Column::ZEROS,
            origin: Column::ZEROS,
            len: 0,
            begun: 0,
            siblings: Siblings::default(),
            missed: [simd.splat(u32::MAX); _],
        })
    }

    /// Makes this the level of the empty set. It must never have been the level below another, and
    /// the level above it must never have had a batch.
    #[inline(always)]
    pub fn start(&mut self, edges: usize, vertices: usize) {
        self.unmet.set(0, u64::MAX >> (64 - edges));
        self.open.0[0] = (1 << vertices) - 1;
        self.origin.0[0] = Step::new(0, NO_VERTEX).0;
        self.reset(1);
    }

    #[inline(always)]
    fn reset(&mut self, len: usize) {
        (self.len, self.begun, self.siblings) = (len, 0, Siblings::default());
    }

    #[inline(always)]
    pub fn is_done(&self) -> bool {
        self.begun >= self.len
    }

    /// Begins the next batch. For each of its sets, tries the vertices of one unmet edge against
    /// the witnesses of the older members.
    #[inline(always)]
    pub fn try_batch<const N: usize>(
        &mut self,
        simd: S,
        above: &Self,
        edges: &Unmet,
        witnesses: &Witnesses,
        steps: &mut Steps,
    ) {
        let batch = self.begun / BATCH;
        let sets = BATCH.min(self.len - self.begun);
        self.begun += BATCH;
        let all_open = &mut self.open.0.as_chunks_mut::<BATCH>().0[batch];
        let all_missed = self.missed.as_chunks_mut::<N>().0;
        let mut siblings = self.siblings;
        let mut count = 0;
        for (place, &origin) in self.origin.batch(batch)[..sets].iter().enumerate() {
            let origin = Step(origin);
            // A set belongs to the last vertex of the branch that it holds, so it may take the
            // earlier ones. But one that was done or redundant made no sibling, and so would be
            // every larger set.
            let open = all_open[place] | siblings.next(origin);
            let unmet = self.unmet.get(batch * BATCH % MOST_GROWN + place);
            let branch = edges.short_branch(unmet, open);
            all_open[place] = open ^ branch;
            count += steps.put(simd, count, place, branch);

            let mut missed = witnesses.missing::<S, N>(simd, origin.vertex());
            let by_parent = &above.missed.as_chunks::<N>().0[origin.place()];
            for (missed, &by_parent) in missed.iter_mut().zip(by_parent) {
                *missed = simd.and(*missed, by_parent);
            }
            all_missed[place] = missed;
        }
        self.siblings = siblings;
        steps.keep_witnessed(simd, count, all_missed, witnesses);
    }
}
