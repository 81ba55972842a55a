//! One node of the search: what can be told there without branching, and where to branch.

use std::sync::Arc;

use super::edges::Edges;
use super::endgame::Endgame;
use super::oracle::{Oracle, Stopped};
use super::relaxation::Relaxation;
use super::sets::{VERTICES, first, for_each_member, len, single};

/// The list of edges is made afresh once no more than this percentage of it is unmet. A shorter
/// list is quicker to scan, and making one costs a few scans.
const UNMET_PERCENT: usize = 65;
/// A list this short is scanned in one go, so shortening it saves nothing.
const SHORT_LIST: usize = 64;
/// What an edge counts for its vertices, by how much longer it is than the shortest. At order 7
/// this ratio of 1.7 takes a sixth fewer nodes than 2, and far fewer than 1.4.
const WEIGHTS: [u32; 6] = [71, 42, 24, 14, 8, 5];
/// The value must pass the room by this much, to cover the rounding in its check.
const MARGIN: f32 = 0.01;

#[derive(Clone)]
pub(super) struct Node {
    pub taken: u128,
    /// The vertices that may still be taken, and how many of them.
    pub open: u128,
    pub room: usize,
    /// Holds every known edge that is unmet. Most nodes share their parent's.
    edges: Arc<Edges>,
    relaxation: Relaxation,
}

pub(super) enum Verdict {
    /// The set meets every edge.
    Hitting,
    /// No set of this branch does.
    Dead,
    /// Every one that does has this vertex.
    Forced(u8),
    Branch(u8),
}

impl Node {
    pub fn root(vertices: u128, edges: &[u128], room: usize) -> Self {
        let edges = Arc::new(Edges::new(edges.to_vec(), vertices));
        Self { taken: 0, open: vertices, room, edges, relaxation: Relaxation::new(vertices) }
    }

    /// The room that the last bound left to spare.
    pub fn slack(&self) -> f32 {
        self.room as f32 - self.relaxation.value()
    }

    pub fn take(&mut self, vertex: u8) {
        self.taken |= single(vertex);
        self.open &= !single(vertex);
        self.room -= 1;
    }

    #[inline(always)]
    pub fn examine(&mut self, oracle: &dyn Oracle) -> Result<Verdict, Stopped> {
        let mut unmet = 0;
        let mut common = u128::MAX;
        for &edge in self.edges.list() {
            let is_unmet = edge & self.taken == 0;
            unmet += usize::from(is_unmet);
            common &= if is_unmet { edge } else { u128::MAX };
        }
        if unmet == 0 {
            let Some(edge) = oracle.missed_edge(self.taken)? else { return Ok(Verdict::Hitting) };
            common = if self.room > 1 { self.shortened(edge, oracle)? } else { edge };
            self.edges = Arc::new(Edges::new(vec![common], self.open));
        }
        if self.room <= 1 {
            // The last vertex must meet every unmet edge by itself.
            self.open &= if self.room == 0 { 0 } else { common };
            return Ok(if self.open == 0 {
                Verdict::Dead
            } else {
                Verdict::Branch(first(self.open))
            });
        }
        if Endgame::refutes(self.edges.list(), self.taken, self.open, self.room) || !self.bound() {
            return Ok(Verdict::Dead);
        }
        let list = self.edges.list();
        if list.len() > SHORT_LIST && 100 * unmet <= UNMET_PERCENT * list.len() {
            let mut shorter = Vec::with_capacity(unmet);
            shorter.extend(list.iter().filter(|&edge| edge & self.taken == 0));
            self.edges = Arc::new(Edges::new(shorter, self.open));
        }
        Ok(self.choose())
    }

    /// An unmet edge whose open vertices are among those of `edge`, and as few as can be.
    fn shortened(&self, mut edge: u128, oracle: &dyn Oracle) -> Result<u128, Stopped> {
        let mut untried = self.open;
        while edge & untried != 0 {
            let vertex = single(first(edge & untried));
            untried &= !vertex;
            edge = oracle.missed_edge(self.taken | self.open & !edge | vertex)?.unwrap_or(edge);
        }
        Ok(edge)
    }

    /// Leaves out the vertices that the relaxation rules out, and says whether it leaves any hope.
    #[inline(always)]
    fn bound(&mut self) -> bool {
        let enough = self.room as f32 + MARGIN;
        self.relaxation.follow(self.taken, self.open);
        self.relaxation.improve(&self.edges, self.taken, enough);
        // With a whole vertex to spare, the weights rule out none.
        if self.slack() >= 1.0 {
            return true;
        }
        let Some(usable) = self.relaxation.usable(self.taken, self.room) else { return false };
        self.open = usable;
        if self.relaxation.value() <= enough {
            self.relaxation.follow(self.taken, usable);
        } else {
            // The check has failed, so rounding errors have built up.
            self.relaxation = Relaxation::new(usable);
        }
        true
    }

    /// Chooses the vertex in the most short unmet edges: taking it meets many, and leaving it out
    /// makes many shorter still.
    #[inline(always)]
    fn choose(&self) -> Verdict {
        const MET: usize = 2 * VERTICES;
        let size = |edge: u128| if edge & self.taken == 0 { len(edge & self.open) } else { MET };
        let list = self.edges.list();
        let least = list.iter().fold(MET, |least, &edge| least.min(size(edge)));
        if least == 0 {
            return Verdict::Dead;
        }
        let mut scores = [0u32; VERTICES];
        for &edge in list {
            let excess = size(edge) - least;
            if least == 1 && excess == 0 {
                return Verdict::Forced(first(edge & self.open));
            } else if let Some(weight) = WEIGHTS.get(excess) {
                for_each_member(edge & self.open, |vertex| scores[usize::from(vertex)] += weight);
            }
        }
        let mut best = (0, 0);
        for_each_member(self.open, |vertex| best = best.max((scores[usize::from(vertex)], vertex)));
        Verdict::Branch(best.1)
    }
}
