//! Branch and bound: take a vertex, or leave it out.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use ls_minimal::{BadSymmetries, generate};
use ls_simd::Kernel;

use super::bans::{Bans, Choice};
use super::node::{Node, Verdict};
use super::oracle::{Oracle, Stopped};
use super::prover::Prover;
use super::sets::{Permutation, VERTICES};
use crate::SplitSearch;

/// The two branches of a node are offered to two threads if its bound leaves this many vertices to
/// spare. Below that, they take about as long as handing one over.
const SLACK_TO_SHARE: f32 = 1.0;
/// A ban is kept if it has at most this many vertices left to take, and the second number more for
/// each vertex that the bound leaves to spare. For Z₃², keeping all takes as many nodes and over
/// twice as long.
const BAN_REACH: f32 = 2.0;
const BAN_REACH_PER_SLACK: f32 = 1.5;

/// A search for small hitting sets on up to 128 vertices, on the current `rayon` pool. A set is the
/// bits of a `u128`. The answers depend neither on the threads nor on the kernel.
///
/// The edges need not all be listed: an [`Oracle`] supplies the others. The listed ones should be
/// the few hundred shortest, since the bound comes from them.
///
/// ```
/// use ls_hitting::{AllListed, Answer, MinimumSearch};
///
/// // Three corners of a pentagon meet all its sides, and two do not.
/// let sides = [0b00011, 0b00110, 0b01100, 0b11000, 0b10001];
/// let search = MinimumSearch::new(0b11111, sides).symmetries(&[[1, 2, 3, 4, 0]])?;
/// assert!(matches!(search.at_most(3, &AllListed).answer, Answer::Found(_)));
/// assert_eq!(search.at_most(2, &AllListed).answer, Answer::Impossible);
/// # Ok::<(), ls_hitting::BadSymmetries>(())
/// ```
#[derive(Clone, Debug)]
pub struct MinimumSearch {
    vertices: u128,
    pub(super) edges: Vec<u128>,
    pub(super) families: Vec<Vec<u128>>,
    pub(super) group: Vec<Permutation>,
    kernel: Kernel,
}

/// Whether there is a hitting set of at most some size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// This is one. It may have a vertex to spare.
    Found(u128),
    /// It is proved that there is none.
    Impossible,
    /// The oracle or the limit on nodes ended the search.
    GaveUp,
}

/// An [`Answer`], and what it took.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The answer.
    pub answer: Answer,
    /// The nodes of the search. Their number is always the same for [`Answer::Impossible`], and
    /// under a limit on nodes. Otherwise it includes what threads began in vain.
    pub nodes: u64,
}

impl MinimumSearch {
    /// The most vertices.
    pub const MAX_VERTICES: usize = 128;

    /// A search among the subsets of `vertices`, with no symmetry and on the fastest kernel.
    pub fn new(vertices: u128, edges: impl IntoIterator<Item = u128>) -> Self {
        let edges = edges.into_iter().collect();
        Self { vertices, edges, families: Vec::new(), group: Vec::new(), kernel: Kernel::best() }
    }

    /// Uses the group that some permutations generate. Each lists the images of the vertices from
    /// 0, and fixes those beyond its length. It must map the vertices onto themselves, and the
    /// edges too, listed or not; otherwise a set may be missed.
    ///
    /// # Errors
    /// If a list is no permutation, or the group has more than
    /// [`Symmetries::MAX_LEN`](crate::Symmetries::MAX_LEN) elements.
    pub fn symmetries(self, generators: &[impl AsRef<[u8]>]) -> Result<Self, BadSymmetries> {
        Ok(Self { group: generate::<VERTICES>(generators)?, ..self })
    }

    /// Adds a family of [lines](SplitSearch::lines). With one or more, each size is settled by the
    /// linear relaxation or by a [`SplitSearch`], whichever is likely to be quicker.
    #[must_use]
    pub fn lines(mut self, lines: impl IntoIterator<Item = u128>) -> Self {
        self.families.push(lines.into_iter().collect());
        self
    }

    /// A search for all small hitting sets, with the same edges, lines, symmetries and kernel.
    pub fn split(&self) -> SplitSearch {
        let search = SplitSearch::new(self.vertices, self.edges.iter().copied());
        let search = search.kernel(self.kernel).with_group(self.group.clone());
        self.families.iter().fold(search, |search, lines| search.lines(lines.iter().copied()))
    }

    /// Chooses the vector kernel.
    #[must_use]
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// Looks for a hitting set of at most this size. Near the smallest size, each vertex more takes
    /// about five times as long.
    pub fn at_most(&self, size: usize, oracle: &dyn Oracle) -> Outcome {
        self.at_most_within(size, oracle, None)
    }

    /// The same, within a limit on nodes if one is given. So that the limit repeats exactly, the
    /// relaxation then keeps to one thread. The steps of a split count as the nodes that would take
    /// as long.
    pub fn at_most_within(&self, size: usize, oracle: &dyn Oracle, nodes: Option<u64>) -> Outcome {
        Prover::new(self).at_most(size.min(Self::MAX_VERTICES), oracle, nodes)
    }

    /// The same by the linear relaxation, whatever the lines.
    pub fn by_relaxation(&self, size: usize, oracle: &dyn Oracle, nodes: Option<u64>) -> Outcome {
        let run = Run { search: self, oracle, limit: nodes, nodes: AtomicU64::new(0) };
        let root = Node::root(self.vertices, &self.edges, size.min(Self::MAX_VERTICES));
        let answer = match run.explore(root, Bans::at_root(&self.group), None) {
            Ok(Some(set)) => Answer::Found(set),
            Ok(None) => {
                oracle.report_lower_bound(size.saturating_add(1));
                Answer::Impossible
            }
            Err(Stopped) => Answer::GaveUp,
        };
        Outcome { answer, nodes: run.nodes.into_inner() }
    }
}

struct Run<'a> {
    search: &'a MinimumSearch,
    oracle: &'a dyn Oracle,
    limit: Option<u64>,
    nodes: AtomicU64,
}

/// The second branch of a shared node. It is of no use once the first has ended the search.
struct Speculation<'a> {
    is_cancelled: AtomicBool,
    within: Option<&'a Speculation<'a>>,
}

impl Run<'_> {
    /// The first set in the order of the search. Branches share nothing that they learn, so that
    /// order is the same on any threads.
    fn explore(
        &self,
        mut node: Node,
        mut bans: Bans,
        within: Option<&Speculation>,
    ) -> Result<Option<u128>, Stopped> {
        let MinimumSearch { kernel, group, .. } = self.search;
        loop {
            self.count_node(within)?;
            let verdict = kernel.run(
                #[inline(always)]
                || node.examine(self.oracle),
            )?;
            let (vertex, is_forced) = match verdict {
                Verdict::Hitting => return Ok(Some(node.taken)),
                Verdict::Dead => return Ok(None),
                Verdict::Forced(vertex) => (vertex, true),
                Verdict::Branch(vertex) => (vertex, false),
            };
            let reach = node.room.min((BAN_REACH + BAN_REACH_PER_SLACK * node.slack()) as usize);
            let choice = Choice { taken: node.taken, open: node.open, vertex, reach };
            let (child_bans, barred) = kernel.run(
                #[inline(always)]
                || bans.after(choice, group),
            );
            if is_forced {
                node.take(vertex);
                node.open &= !barred;
                bans = child_bans;
                continue;
            }
            let mut child = node.clone();
            child.take(vertex);
            child.open &= !barred;
            // If the first branch has a set, that is the answer whatever the second assumes.
            node.open &= !kernel.run(
                #[inline(always)]
                || bans.refute(choice, &child_bans),
            );
            let first = || self.explore(child, child_bans, within);
            if self.limit.is_none() && node.room > 1 && node.slack() >= SLACK_TO_SHARE {
                return share(first, within, |second| self.explore(node, bans, Some(second)));
            } else if let Some(set) = first()? {
                return Ok(Some(set));
            }
        }
    }

    fn count_node(&self, within: Option<&Speculation>) -> Result<(), Stopped> {
        let before = self.nodes.fetch_add(1, Ordering::Relaxed);
        let mut speculations = std::iter::successors(within, |inner| inner.within);
        let should_stop = self.limit.is_some_and(|limit| before >= limit)
            || speculations.any(|branch| branch.is_cancelled.load(Ordering::Relaxed))
            || self.oracle.should_stop();
        if should_stop { Err(Stopped) } else { Ok(()) }
    }
}

/// The answer of the first branch, or of the second if the first has no set.
fn share(
    first: impl FnOnce() -> Result<Option<u128>, Stopped> + Send,
    within: Option<&Speculation>,
    second: impl FnOnce(&Speculation) -> Result<Option<u128>, Stopped> + Send,
) -> Result<Option<u128>, Stopped> {
    let speculation = Speculation { is_cancelled: AtomicBool::new(false), within };
    let cancelling = || {
        let answer = first();
        speculation.is_cancelled.store(answer != Ok(None), Ordering::Relaxed);
        answer
    };
    match rayon::join(cancelling, || second(&speculation)) {
        (Ok(None), answer) | (answer, _) => answer,
    }
}
