//! The search within at most 31 open vertices, after Murakami and Uno's MMCS.
//!
//! A node keeps the edges that its set does not meet yet, and for each member its *witnesses*: the
//! edges that meet the set in that member alone. It takes an open vertex or leaves it out, until
//! the lists are short enough for a [`Leaf`].

use std::ops::ControlFlow;

use ls_simd::Word;

use crate::Leader;
use crate::found::Visitor;
use crate::leaf::{Leaf, MOST_EDGES, Place};
use crate::list::{Buffer, List, PADDING, best_branch, pad, sift};
use crate::reduce::Reducer;
use ls_simd::{LANES, Simd};

/// The most open vertices that the lists have bits for.
pub(crate) const MOST_OPEN: usize = 31;

/// With this few unmet edges, the minimal ones may be few enough for a leaf. At order 7, 160 and
/// 224 are as fast, 128 is 3% slower, and 96 is 8% slower.
const REDUCE_FROM: usize = 192;

#[derive(Clone, Copy)]
struct Node {
    taken: Word,
    /// In the numbering of the lists.
    open: u32,
    /// The places in [`Tree::lists`] of the unmet edges, and just after the last witnesses.
    first: usize,
    end: usize,
}

pub(crate) struct Tree<S: Simd> {
    simd: S,
    /// The vertices that were open at the root. The lists number them from 0.
    places: S::Places,
    by_member: Vec<Vec<u32>>,
    /// A stack with the lists of each node on the path, and their edges.
    lists: Vec<List>,
    edges: Buffer,
    weights: Buffer,
    reducer: Reducer,
    leaf: Leaf<S>,
}

impl<S: Simd> Tree<S> {
    pub fn new(simd: S) -> Self {
        Self {
            simd,
            places: simd.places(0),
            by_member: vec![Vec::new(); 65],
            lists: Vec::new(),
            edges: Buffer::default(),
            weights: Buffer::default(),
            reducer: Reducer::default(),
            leaf: Leaf::new(simd),
        }
    }

    /// Visits the leading minimal hitting sets that hold `taken`, and else only vertices of `open`.
    /// `edges` are those that meet `taken` at most once.
    pub fn search(
        &mut self,
        edges: &[u64],
        taken: Word,
        open: Word,
        leader: &mut Leader,
        visitor: &mut Visitor,
    ) -> ControlFlow<()> {
        debug_assert!(open.len() <= MOST_OPEN && !open.meets(taken));
        let simd = self.simd;
        self.places = simd.places(open.0);
        simd.run(
            #[inline(always)]
            || self.sort_out(edges, taken),
        );
        let root = simd.run(
            #[inline(always)]
            || self.root(taken, (1 << open.len()) - 1),
        );
        match root {
            Some(root) => self.descend(root, leader, visitor),
            None => ControlFlow::Continue(()),
        }
    }

    /// Puts the witnesses of each member in its place of `by_member`, and the unmet edges last.
    #[inline(always)]
    fn sort_out(&mut self, edges: &[u64], taken: Word) {
        self.edges.make_room(edges.len() + (taken.len() + 4) * LANES);
        for list in &mut self.by_member {
            list.clear();
        }
        for &edge in edges {
            let member = (edge & taken.0).trailing_zeros() as usize;
            self.by_member[member].push(self.simd.pack(edge, &self.places) as u32);
        }
    }

    /// `None` if some member has no witness.
    #[inline(always)]
    fn root(&mut self, taken: Word, mut open: u32) -> Option<Node> {
        let simd = self.simd;
        let minimal = self.reducer.minimal(simd, &self.by_member[64], open);
        let unmet = List { start: 0, len: minimal.len() };
        self.edges[..unmet.len].copy_from_slice(minimal);
        // The branching, and so the order of the answers, must not depend on the order of the
        // edges.
        self.edges[..unmet.len].sort_unstable_by_key(|edge| (edge.count_ones(), *edge));
        pad(simd, &mut self.edges, unmet.len);
        self.lists.clear();
        self.lists.push(unmet);
        let mut start = unmet.end();
        let mut doomed = 0;
        for member in taken {
            let (below, above) = self.edges.split_at_mut(start);
            let witnesses = &self.by_member[usize::from(member)];
            let len = self.reducer.thin_witnesses(simd, witnesses, unmet.edges(below), above);
            // A witness with no open vertex stays one for good, so its member needs no list.
            if *above[..len].first()? != 0 {
                doomed |= above[..len].iter().fold(PADDING, |common, edge| common & edge);
                self.lists.push(List { start, len });
                start = List { start, len }.end();
            }
        }
        open &= !doomed;
        Some(Node { taken, open, first: 0, end: self.lists.len() })
    }

    fn descend(
        &mut self,
        node: Node,
        leader: &mut Leader,
        visitor: &mut Visitor,
    ) -> ControlFlow<()> {
        self.simd.run(
            #[inline(always)]
            || self.branch(node, leader, visitor),
        )
    }

    #[inline(always)]
    fn branch(
        &mut self,
        mut node: Node,
        leader: &mut Leader,
        visitor: &mut Visitor,
    ) -> ControlFlow<()> {
        let simd = self.simd;
        loop {
            if self.lists[node.first].len <= REDUCE_FROM {
                // A vertex in none of the minimal unmet edges would have no witness.
                node.open = self.reduce_unmet(node);
            }
            let unmet = self.lists[node.first];
            let open = Word(simd.unpack(node.open.into(), &self.places));
            if unmet.len <= MOST_EDGES {
                let lists = &self.lists[node.first..node.end];
                let place =
                    Place { taken: node.taken, open, listed: node.open, places: &self.places };
                if let Some(flow) = self.leaf.search(lists, &self.edges, place, leader, visitor) {
                    return flow;
                }
            }
            let (shortest, bit) =
                best_branch(simd, unmet.vectors(&self.edges), node.open, &mut self.weights);
            // An unmet edge with no open vertex stays unmet.
            if shortest == 0 {
                return ControlFlow::Continue(());
            }
            node.open ^= bit;
            let vertex = simd.unpack(bit.into(), &self.places).trailing_zeros() as u8;
            let taken = node.taken.with(vertex);
            let mark = leader.mark();
            let barred = leader.take(vertex, taken, open.without(vertex));
            if !barred.meets(taken) {
                let open = node.open & !simd.pack(barred.0, &self.places) as u32;
                if let Some(child) = self.child(Node { taken, open, ..node }, bit) {
                    self.descend(child, leader, visitor)?;
                }
            }
            leader.rewind(mark);
            leader.leave_out(vertex);
            // The shortest edge had no other vertex to be met in.
            if bit == shortest {
                return ControlFlow::Continue(());
            }
        }
    }

    /// Drops the unmet edges that hold another, and returns the open vertices of the rest.
    #[inline(always)]
    fn reduce_unmet(&mut self, node: Node) -> u32 {
        let unmet = &mut self.lists[node.first];
        let minimal = self.reducer.minimal(self.simd, unmet.edges(&self.edges), node.open);
        unmet.len = minimal.len();
        let (edges, padding) = self.edges[unmet.start..unmet.end()].split_at_mut(unmet.len);
        edges.copy_from_slice(minimal);
        padding.fill(PADDING);
        minimal.iter().fold(0, |all, edge| all | edge)
    }

    /// Makes the lists for a set that has just gained `bit`; `None` if a member has no witness.
    #[inline(always)]
    fn child(&mut self, node: Node, bit: u32) -> Option<Node> {
        let simd = self.simd;
        self.lists.truncate(node.end);
        let unmet = self.lists[node.first];
        let top = self.lists[node.end - 1].end();
        self.edges.make_room(2 * top - unmet.start + 5 * LANES);
        let (below, above) = self.edges.split_at_mut(top);

        let (len, _) = sift::<S, false>(simd, unmet.vectors(below), bit, above);
        let mut last = List { start: top, len };
        self.lists.push(last);
        // A vertex in all witnesses of a member would make that member redundant.
        let (len, mut doomed) =
            sift::<S, true>(simd, unmet.vectors(below), bit, &mut above[last.end() - top..]);
        last = List { start: last.end(), len };
        self.lists.push(last);
        for index in node.first + 1..node.end {
            let witnesses = self.lists[index].vectors(below);
            let (len, common) =
                sift::<S, false>(simd, witnesses, bit, &mut above[last.end() - top..]);
            doomed |= common;
            last = List { start: last.end(), len };
            self.lists.push(last);
        }
        // Only an empty list has the padding's bit in common.
        let open = node.open & !doomed;
        (doomed != PADDING).then_some(Node { open, first: node.end, end: self.lists.len(), ..node })
    }
}

#[cfg(test)]
mod tests {
    use ls_simd::portable::Portable;

    use super::*;

    #[test]
    fn a_vertex_in_all_witnesses_of_a_member_is_closed() {
        let witnesses_of_7 = [0b1000_0011, 0b1000_0101];
        let unmet = [0b011_1000, 0b101_1000, 0b010_0010, 0b100_0010];
        let mut tree = Tree::new(Portable);
        tree.places = Portable.places(0b111_1111);
        tree.sort_out(&[&witnesses_of_7[..], &unmet].concat(), Word::single(7));
        let root = tree.root(Word::single(7), 0b111_1111).unwrap();
        assert_eq!(root.open, 0b111_1110);
        for (bit, open) in [(0b1000, 0b110_0110), (0b10, 0b111_1000)] {
            assert_eq!(tree.child(root, bit).unwrap().open, open);
        }
    }
}
