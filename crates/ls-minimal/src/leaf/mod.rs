//! The end of a branch, once its edges are few enough to be the bits of some registers.
//!
//! The search goes on as in the [`Tree`](crate::tree::Tree), but nothing is copied: to take a
//! vertex is to mask the edges with its column. The *older* members were taken above the leaf, and
//! have their [`Witnesses`]. The *new* ones have theirs among the leaf's [`Unmet`] edges.

mod level;
mod orbits;
mod steps;
mod unmet;
mod witnesses;

use std::ops::ControlFlow;

use ls_simd::{Simd, Word};

use crate::Leader;
use crate::found::Visitor;
use crate::list::List;
use level::Level;
use orbits::Orbits;
use steps::{MOST_GROWN, Steps};
pub(crate) use unmet::MOST_EDGES;
use unmet::Unmet;
use witnesses::Witnesses;

/// Where a leaf is.
pub(crate) struct Place<'a, S: Simd> {
    pub taken: Word,
    pub open: Word,
    /// The open vertices in the numbering of the lists.
    pub listed: u32,
    /// The vertices that the lists number.
    pub places: &'a S::Places,
}

pub(crate) struct Leaf<S: Simd> {
    simd: S,
    unmet: Box<Unmet>,
    witnesses: Box<Witnesses>,
    /// One that has no sets, and then those of the sets with 0, 1, 2, … new members.
    levels: Vec<Box<Level<S>>>,
    steps: Box<Steps>,
    /// The minimal hitting sets that are still to be visited.
    answers: Box<[u32; 2 * MOST_GROWN]>,
    orbits: Orbits,
}

impl<S: Simd> Leaf<S> {
    pub fn new(simd: S) -> Self {
        Self {
            simd,
            unmet: Unmet::new(),
            witnesses: Witnesses::new(),
            levels: Vec::new(),
            steps: Steps::new(),
            answers: Box::new([0; _]),
            orbits: Orbits::default(),
        }
    }

    /// `lists` has the minimal unmet edges, at most [`MOST_EDGES`] and from the smallest, and then
    /// the witnesses of each member. `None` if the witnesses are too many.
    #[inline(always)]
    pub fn search(
        &mut self,
        lists: &[List],
        words: &[u32],
        place: Place<S>,
        leader: &Leader,
        visitor: &mut Visitor,
    ) -> Option<ControlFlow<()>> {
        let unmet = lists[0];
        if unmet.len == 0 {
            self.answers[0] = 0;
            return Some(self.visit(1, &place, leader, visitor));
        }
        let search = match self.witnesses.choose(self.simd, &lists[1..], words, place.listed) {
            0 | 1 => Self::search_in::<1>,
            2 => Self::search_in::<2>,
            3 => Self::search_in::<3>,
            4 => Self::search_in::<4>,
            _ => return None,
        };
        self.simd.run(
            #[inline(always)]
            || self.unmet.fill(self.simd, unmet, words, place.listed),
        );
        Some(search(self, unmet.len, words, &place, leader, visitor))
    }

    /// The search with witnesses that fill `N` vectors. It goes depth first from batch to batch.
    fn search_in<const N: usize>(
        &mut self,
        edges: usize,
        words: &[u32],
        place: &Place<S>,
        leader: &Leader,
        visitor: &mut Visitor,
    ) -> ControlFlow<()> {
        let simd = self.simd;
        simd.run(
            #[inline(always)]
            || self.witnesses.fill::<S, N>(simd, words, self.unmet.vertices()),
        );
        self.make_levels(2);
        self.levels[1].start(edges, place.open.len());
        let mut found = 0;
        let mut depth = 1;
        while depth > 0 {
            if self.levels[depth].is_done() {
                depth -= 1;
                continue;
            }
            self.make_levels(depth + 2);
            let [above, level, below] = &mut self.levels[depth - 1..depth + 2] else {
                unreachable!("the range has three levels")
            };
            let (unmet, witnesses, steps) = (&*self.unmet, &*self.witnesses, &mut *self.steps);
            simd.run(
                #[inline(always)]
                || level.try_batch::<N>(simd, above, unmet, witnesses, steps),
            );
            let answers = self.answers[found..].first_chunk_mut().expect("half of it is free");
            found += simd.run(
                #[inline(always)]
                || level.grow(simd, steps, unmet, below, answers),
            );
            if found > MOST_GROWN {
                self.visit(std::mem::take(&mut found), place, leader, visitor)?;
            }
            depth += 1;
        }
        self.visit(found, place, leader, visitor)
    }

    #[inline(always)]
    fn make_levels(&mut self, count: usize) {
        while self.levels.len() < count {
            self.levels.push(Level::new(self.simd));
        }
    }

    /// Visits those of the first `count` answers that lead their orbits.
    fn visit(
        &mut self,
        count: usize,
        place: &Place<S>,
        leader: &Leader,
        visitor: &mut Visitor,
    ) -> ControlFlow<()> {
        let simd = self.simd;
        simd.run(
            #[inline(always)]
            || self.orbits.visit(simd, &*self.answers, count, place, leader, visitor),
        )
    }
}
