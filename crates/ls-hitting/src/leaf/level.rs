//! The sets of one size that wait to be extended.
//!
//! Whether a try succeeds cannot be predicted, so no loop here branches on it. Each writes its
//! result in any case, and moves on to the next slot only after a success.

use ls_simd::Simd;

use super::unmet::Unmet;
use super::witnesses::{MOST_VECTORS, NO_VERTEX, Witnesses, empty_lanes};

/// The sets that are extended together. Their witnesses then fill at most 8 kB of cache.
const BATCH: usize = 32;
/// More than the extensions of a batch.
pub(super) const MOST_GROWN: usize = 32 * BATCH;

/// A set in which each member has a witness, and which leaves some edge unmet.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Node {
    unmet: u64,
    /// The leaf's edges that meet the set just once: the witnesses of its new members.
    met_once: u64,
    /// The new members, in the numbering of the lists.
    set: u32,
    /// The vertices that may still join.
    open: u32,
    origin: Step,
}

/// A node, by its place in its batch, and a vertex that is added to it.
#[derive(Clone, Copy, Default)]
struct Step(u32);

impl Step {
    #[inline(always)]
    fn new(node: usize, vertex: usize) -> Self {
        Self((32 * node + vertex) as u32)
    }

    #[inline(always)]
    fn node(self) -> usize {
        self.0 as usize / 32 % BATCH
    }

    #[inline(always)]
    fn vertex(self) -> usize {
        self.0 as usize % 32
    }
}

/// The steps of a batch that leave each older member a witness.
pub(super) struct Steps {
    steps: [Step; MOST_GROWN],
    len: usize,
}

impl Steps {
    pub fn new() -> Box<Self> {
        Box::new(Self { steps: [Step::default(); _], len: 0 })
    }
}

pub(super) struct Level<S: Simd> {
    /// The extensions of one batch of the level above.
    nodes: [Node; MOST_GROWN],
    len: usize,
    /// The number of nodes whose batches have begun.
    begun: usize,
    /// For each node of the present batch in turn, the vectors of the witnesses that it misses.
    missed: [S::Vector; BATCH * MOST_VECTORS],
}

impl<S: Simd> Level<S> {
    pub fn new(simd: S) -> Box<Self> {
        let missed = [simd.splat(u32::MAX); _];
        Box::new(Self { nodes: [Node::default(); _], len: 0, begun: 0, missed })
    }

    /// Makes this the level of the empty set. The level above it must never have had a batch.
    #[inline(always)]
    pub fn start(&mut self, edges: usize, vertices: usize) {
        self.nodes[0] = Node {
            unmet: u64::MAX >> (64 - edges),
            open: (1 << vertices) - 1,
            origin: Step::new(0, NO_VERTEX),
            ..Node::default()
        };
        (self.len, self.begun) = (1, 0);
    }

    #[inline(always)]
    pub fn is_done(&self) -> bool {
        self.begun >= self.len
    }

    /// Begins the next batch. For each of its nodes, tries the vertices of one unmet edge against
    /// the witnesses of the older members.
    #[inline(always)]
    pub fn try_batch<const N: usize>(
        &mut self,
        simd: S,
        above: &Self,
        unmet: &Unmet,
        witnesses: &Witnesses,
        passed: &mut Steps,
    ) {
        let nodes = &mut self.nodes[self.begun..self.len.min(self.begun + BATCH)];
        self.begun += BATCH;
        // With the branches known in advance, a wrong guess at the end of one costs little.
        let mut branches = [0; BATCH];
        for (node, branch) in nodes.iter_mut().zip(&mut branches) {
            *branch = unmet.short_branch(node.unmet, node.open);
            node.open ^= *branch;
        }
        let shares = witnesses.shares;
        let all_missed = self.missed.as_chunks_mut::<N>().0;
        let mut len = 0;
        for (place, (node, &branch)) in nodes.iter().zip(&branches).enumerate() {
            let mut missed = witnesses.missing::<S, N>(simd, node.origin.vertex());
            let by_parent = &above.missed.as_chunks::<N>().0[node.origin.node()];
            for (missed, &by_parent) in missed.iter_mut().zip(by_parent) {
                *missed = simd.and(*missed, by_parent);
            }
            all_missed[place] = missed;
            let mut untried = branch;
            while untried != 0 {
                let vertex = untried.trailing_zeros() as usize;
                untried &= untried - 1;
                let empty = empty_lanes(simd, missed, witnesses.missing::<S, N>(simd, vertex));
                passed.steps[len % MOST_GROWN] = Step::new(place, vertex);
                len += usize::from(shares.all_have_one(empty));
            }
        }
        passed.len = len;
    }

    /// Takes those steps of the batch that leave each new member a witness too. The sets that meet
    /// every edge go to `answers`, and the others to the level `below`. Counts the answers.
    #[inline(always)]
    pub fn grow(
        &mut self,
        passed: &Steps,
        unmet: &Unmet,
        below: &mut Self,
        answers: &mut [u32; MOST_GROWN],
    ) -> usize {
        let nodes = &mut self.nodes.as_chunks_mut::<BATCH>().0[self.begun / BATCH - 1];
        let (mut found, mut len) = (0, 0);
        for &step in &passed.steps[..passed.len] {
            let node = &mut nodes[step.node()];
            let holding = unmet.holding(step.vertex());
            let still_once = node.met_once & !holding;
            let child = Node {
                unmet: node.unmet & !holding,
                met_once: still_once | node.unmet & holding,
                set: node.set | unmet.as_listed(step.vertex()),
                open: node.open,
                origin: step,
            };
            let is_irredundant = node.set & !unmet.union(still_once) == 0;
            let goes_on = is_irredundant & (child.unmet != 0);
            answers[found % MOST_GROWN] = child.set;
            found += usize::from(is_irredundant) - usize::from(goes_on);
            below.nodes[len % MOST_GROWN] = child;
            len += usize::from(goes_on);
            // A set belongs to the last vertex of the branch that it holds, so the later children
            // may take this one. But if it is done or redundant, so is every larger set.
            node.open |= u32::from(goes_on) << step.vertex();
        }
        (below.len, below.begun) = (len, 0);
        found
    }
}
