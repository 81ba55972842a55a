//! All small hitting sets, by a split of the vertices into three or four *parts*.
//!
//! Sort the parts by the share of their vertices that a set has, and break ties by a fixed rule.
//! The search goes through each order of the parts, and chooses the vertices part by part. A
//! *stage* meets only the edges that lie within the parts so far, and its part may get only as many
//! vertices as leave enough for the later parts to be no sparser. So of 17 clues in a Sudoku, the
//! first band has at most 5 and the first two have at most 11. Few such sets meet the edges there,
//! and nearly all of those die at once in the last band.
//!
//! # Why it misses nothing
//!
//! Let S be a minimal hitting set within the size. It has one order, and the rooms of that order
//! allow for its counts, since they are the greatest over all counts with that order. Every choice
//! in the first part is tried. In each later stage, the edges lie within the parts so far, so the
//! vertices of S in those parts meet them. A node that agrees with S and misses an edge branches on
//! that edge, which S meets in the stage's part. A node that misses none is passed on, and also
//! branches on every open vertex, since S may need more of this part for a later edge. In the last
//! stage such a node is put to the oracle instead: either it gets an edge to branch on, or it is a
//! hitting set within S, and so is S.

mod cases;
mod layout;
mod nodes;
mod parts;
mod plan;
mod run;
mod stage;
mod worker;

use std::ops::ControlFlow;

use ls_minimal::{BadSymmetries, generate};
use ls_simd::Kernel;

pub use self::plan::Plan;
use crate::minimum::sets::{Permutation, VERTICES};
use crate::{Answer, Oracle, Stopped};

/// A task holds at most this many sets until it is its turn to have them visited.
const HELD: usize = 4096;

/// A search for all minimal hitting sets of at most some size, on up to 128 vertices and on the
/// current `rayon` pool. A set is the bits of a `u128`. The sets, their order and the count of
/// steps depend neither on the threads nor on the kernel.
///
/// It is made for sizes near the smallest, where each vertex more takes five to ten times as long.
/// The edges need not all be listed: an [`Oracle`] supplies the others, and they are kept for the
/// next size.
///
/// ```
/// use {ls_hitting::{AllListed, SplitSearch}, std::ops::ControlFlow};
///
/// // A pentagon has five vertex covers with three corners.
/// let mut search = SplitSearch::new(0b11111, [0b00011, 0b00110, 0b01100, 0b11000, 0b10001]);
/// let mut covers = Vec::new();
/// let flow = search.plan(3).for_each(&AllListed, |set| {
///     covers.push(set);
///     ControlFlow::<()>::Continue(())
/// });
/// assert!(flow?.is_continue() && covers.len() == 5);
/// # Ok::<(), ls_hitting::Stopped>(())
/// ```
#[derive(Clone, Debug)]
pub struct SplitSearch {
    vertices: u128,
    edges: Vec<u128>,
    /// How many of the shortest edges were listed, or asked for.
    shortest: usize,
    families: Vec<Vec<u128>>,
    group: Vec<Permutation>,
    kernel: Kernel,
}

impl SplitSearch {
    /// A search among the subsets of `vertices`, with no symmetry and on the fastest kernel.
    pub fn new(vertices: u128, edges: impl IntoIterator<Item = u128>) -> Self {
        let edges = Vec::from_iter(edges.into_iter().map(|edge| edge & vertices));
        let (families, group) = (Vec::new(), Vec::new());
        Self { vertices, shortest: edges.len(), edges, families, group, kernel: Kernel::best() }
    }

    /// Adds a family of *lines*, of which the search may make its parts. It gains the more, the
    /// more short edges lie within a few lines, as the trades of a square do within its rows. With
    /// no family, the parts are runs of vertices. The lines change no set, but may change their
    /// order.
    ///
    /// A vertex counts for the first line that has it, and those in none make one more.
    #[must_use]
    pub fn lines(mut self, lines: impl IntoIterator<Item = u128>) -> Self {
        let mut left = self.vertices;
        let mut family = Vec::new();
        for line in lines.into_iter().chain([u128::MAX]) {
            family.extend(Some(line & left).filter(|&line| line != 0));
            left &= !line;
        }
        self.families.push(family);
        self
    }

    /// Uses the group that some permutations generate, as
    /// [`MinimumSearch::symmetries`](crate::MinimumSearch::symmetries) does. Only those of its
    /// elements that keep each part save work, and all the sets are still visited.
    ///
    /// # Errors
    /// If a list is no permutation, or the group is too large to list.
    pub fn symmetries(self, generators: &[impl AsRef<[u8]>]) -> Result<Self, BadSymmetries> {
        Ok(self.with_group(generate::<VERTICES>(generators)?))
    }

    pub(crate) fn with_group(self, group: Vec<Permutation>) -> Self {
        Self { group, ..self }
    }

    /// Chooses the vector kernel.
    #[must_use]
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// Prepares to search up to this size, which takes a few milliseconds at most.
    pub fn plan(&mut self, size: usize) -> Plan<'_> {
        Plan::new(self, size.min(VERTICES))
    }
}

impl Plan<'_> {
    /// Visits each minimal hitting set within the size once, until the visitor breaks.
    ///
    /// # Errors
    /// If the oracle ends the search.
    pub fn for_each<B>(
        self,
        oracle: &dyn Oracle,
        visit: impl FnMut(u128) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Stopped> {
        self.carry_out(oracle, &mut { u64::MAX }, HELD, visit)
    }

    /// Looks for one such set, and takes its steps from those that are left.
    pub fn first(self, oracle: &dyn Oracle, steps: &mut u64) -> Answer {
        let size = self.size;
        match self.carry_out(oracle, steps, 1, ControlFlow::Break) {
            Ok(ControlFlow::Break(set)) => Answer::Found(set),
            Ok(ControlFlow::Continue(())) => {
                oracle.report_lower_bound(size + 1);
                Answer::Impossible
            }
            Err(Stopped) => Answer::GaveUp,
        }
    }
}
