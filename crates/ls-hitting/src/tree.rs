//! The search within at most 31 open vertices, after Murakami and Uno's MMCS.
//!
//! A node keeps the edges that its set does not meet yet, and for each member its *witnesses*: the
//! edges that meet the set in that member alone. It takes an open vertex or leaves it out, until
//! few enough are open for a [`Leaf`].

use std::ops::ControlFlow;

use ls_simd::Word;

use crate::Leader;
use crate::found::Visitor;
use crate::leaf::{Leaf, Place};
use crate::list::{Buffer, List, PADDING, best_branch, pad, sift};
use crate::reduce::{Reducer, SHORT, reduce_short};
use crate::table::MOST_VERTICES;
use ls_simd::{LANES, Simd};

/// The most open vertices that the lists have bits for.
pub(crate) const MOST_OPEN: usize = 31;

/// With this few open vertices a leaf is near. It pays to look for unmet edges that hold another,
/// and no longer to branch for the sake of a symmetry. At order 7, 20 and 26 are within 2% of this.
const REDUCE_FROM: usize = 23;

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
        self.edges.make_room(edges.len() + (taken.len() + 2) * LANES);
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
        let len = self.reducer.reduce(simd, &self.by_member[64], open, &[], &mut self.edges);
        // The branching, and so the order of the answers, must not depend on the order of the
        // edges.
        let mut sorted = self.edges[..len].to_vec();
        sorted.sort_unstable_by_key(|edge| (edge.count_ones(), *edge));
        sorted.dedup();
        let unmet = List { start: 0, len: sorted.len() };
        self.edges[..unmet.len].copy_from_slice(&sorted);
        pad(simd, &mut self.edges, unmet.len);
        self.lists.clear();
        self.lists.push(unmet);
        let mut start = unmet.end();
        let mut doomed = 0;
        for member in taken {
            let (below, above) = self.edges.split_at_mut(start);
            let witnesses = &self.by_member[usize::from(member)];
            let len = self.reducer.reduce(simd, witnesses, open, unmet.edges(below), above);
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
            let unmet = &mut self.lists[node.first];
            if unmet.len <= SHORT && Word(node.open.into()).len() <= REDUCE_FROM || unmet.len == 0 {
                // A vertex in none of the minimal unmet edges would have no witness.
                node.open = reduce_short(simd, unmet, &mut self.edges, node.open);
            }
            let unmet = *unmet;
            let open = Word(simd.unpack(node.open.into(), &self.places));
            if open.len() <= MOST_VERTICES {
                let lists = &self.lists[node.first..node.end];
                let place = Place { taken: node.taken, open, listed: node.open };
                return self.leaf.search(lists, &self.edges, place, leader, visitor);
            }
            let (shortest, mut bit) =
                best_branch(simd, unmet.vectors(&self.edges), node.open, &mut self.weights);
            // An unmet edge with no open vertex stays unmet.
            if shortest == 0 {
                return ControlFlow::Continue(());
            }
            // Until a symmetry is judged, the sets that it would rule out are all generated.
            if open.len() > REDUCE_FROM
                && bit != shortest
                && let Some(vertex) = leader.most_needed(node.taken, open)
            {
                bit = simd.pack(Word::single(vertex).0, &self.places) as u32;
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

    /// Makes the lists for a set that has just gained `bit`; `None` if a member has no witness.
    #[inline(always)]
    fn child(&mut self, node: Node, bit: u32) -> Option<Node> {
        let simd = self.simd;
        self.lists.truncate(node.end);
        let unmet = self.lists[node.first];
        let top = self.lists[node.end - 1].end();
        self.edges.make_room(2 * top - unmet.start + 3 * LANES);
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
