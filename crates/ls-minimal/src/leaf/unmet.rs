//! The unmet edges of a leaf, one to each bit of a word.

use ls_simd::{Simd, Word};

use crate::list::List;

/// The most unmet edges that a leaf takes.
pub(crate) const MOST_EDGES: usize = 64;

/// The leaf numbers the open vertices anew, so that those in the most short edges come last. A
/// later vertex of a branch may be joined by the earlier ones, and so the large subtrees start
/// with the fewest unmet edges. At order 7 that spares an eighth of the tries.
///
/// The tables that are loaded as vectors come first, so that each starts on a cache line.
#[repr(C, align(64))]
pub(super) struct Unmet {
    /// For each vertex, the edges that hold it: first among the lower half, then the upper.
    holding: [[u32; 32]; 2],
    /// Each vertex as a set in the numbering of the lists.
    as_listed: [u32; 32],
    /// For each four edges and each subset of them, its union in the numbering of the lists.
    unions: [[u32; 16]; MOST_EDGES / 4],
    /// The edges that hold each vertex, in the numbering of the lists.
    holding_listed: [u64; 32],
    /// The vertices of each edge. The place after the last possible edge has all vertices.
    edges: [u32; MOST_EDGES + 1],
    /// For each vertex, its number in the lists.
    listed: [u8; 32],
    count: usize,
}

impl Unmet {
    pub fn new() -> Box<Self> {
        let (edges, unions) = ([u32::MAX; _], [[0; _]; _]);
        Box::new(Self {
            listed: [0; _],
            count: 0,
            holding: [[0; _]; _],
            as_listed: [0; _],
            holding_listed: [0; _],
            edges,
            unions,
        })
    }

    /// Takes in a list that is sorted by size and not empty, and the vertices of its edges.
    #[inline(always)]
    pub fn fill<S: Simd>(&mut self, simd: S, list: List, words: &[u32], open: u32) {
        let words = &words[list.start..][..MOST_EDGES];
        let halves = words.as_chunks().0;
        let planes = [simd.planes(&halves[0]), simd.planes(&halves[1])];
        let holding = &mut self.holding_listed;
        let mut by_weight = [0u32; 32];
        let first = |count: usize| u64::MAX >> (64 - count);
        let shorter = [1, 2, 4, 8].map(|parts| first(list.len.div_ceil(parts)));
        let open = Word(open.into());
        for (key, vertex) in by_weight.iter_mut().zip(open) {
            let [low, high] = [simd.column(&planes[0], vertex), simd.column(&planes[1], vertex)];
            let edges = (u64::from(low) | u64::from(high) << 32) & shorter[0];
            holding[usize::from(vertex % 32)] = edges;
            // An edge weighs twice as much as one that is twice as far down the list.
            let weights = shorter.iter().zip([1, 1, 2, 4]);
            let weight: u32 = weights.map(|(part, more)| more * (edges & part).count_ones()).sum();
            *key = weight << 8 | u32::from(vertex);
        }
        self.count = open.len();
        by_weight[..self.count].sort_unstable();

        self.holding = [[0; _]; _];
        for (vertex, &key) in by_weight[..self.count].iter().enumerate() {
            let edges = holding[key as usize % 32];
            self.listed[vertex] = key as u8;
            self.as_listed[vertex] = 1 << (key % 32);
            [self.holding[0][vertex], self.holding[1][vertex]] =
                [edges as u32, (edges >> 32) as u32];
        }
        let used = &self.holding[..list.len.div_ceil(32)];
        for (edges, half) in self.edges.as_chunks_mut::<32>().0.iter_mut().zip(used) {
            let planes = simd.planes(half);
            for (bit, edge) in edges.iter_mut().enumerate() {
                *edge = simd.column(&planes, bit as u8);
            }
        }
        for (unions, edges) in self.unions.iter_mut().zip(words.as_chunks().0) {
            fill_unions(simd, edges, unions);
        }
    }

    /// For each vertex, its number in the lists.
    #[inline(always)]
    pub fn vertices(&self) -> &[u8] {
        &self.listed[..self.count]
    }

    /// Vertices as sets in the numbering of the lists.
    #[inline(always)]
    pub fn as_listed<S: Simd>(&self, simd: S, vertices: S::Vector) -> S::Vector {
        simd.look_up(&self.as_listed, vertices)
    }

    /// The edges of one half that hold each of some vertices.
    #[inline(always)]
    pub fn holding<S: Simd>(&self, simd: S, half: usize, vertices: S::Vector) -> S::Vector {
        simd.look_up(&self.holding[half], vertices)
    }

    /// The vertices of some edges of one half, in the numbering of the lists.
    #[inline(always)]
    pub fn union<S: Simd>(&self, simd: S, half: usize, edges: S::Vector) -> S::Vector {
        let mut union = simd.splat(0);
        for (four, unions) in self.unions.as_chunks::<8>().0[half].iter().enumerate() {
            let subsets = simd.shift_right(edges, simd.splat(4 * four as u32));
            union = simd.or(union, simd.look_up(unions, subsets));
        }
        union
    }

    /// A vertex as a set in the numbering of the lists, and the edges that hold it.
    #[inline(always)]
    pub fn vertex(&self, vertex: usize) -> (u32, u64) {
        let listed = usize::from(self.listed[vertex] % 32);
        (1 << listed, self.holding_listed[listed])
    }

    /// Whether each of some vertices, in the numbering of the lists, lies in one of `edges`.
    #[inline(always)]
    pub fn covers(&self, edges: u64, mut vertices: u32) -> bool {
        let mut all = true;
        while vertices != 0 {
            all &= self.holding_listed[vertices.trailing_zeros() as usize] & edges != 0;
            vertices &= vertices - 1;
        }
        all
    }

    /// The open vertices of an edge that has few. At order 7, the best of the first three edges
    /// needs 11% fewer tries than the first, and the best of all would save only 3% more.
    #[inline(always)]
    pub fn short_branch(&self, mut edges: u64, open: u32) -> u32 {
        let mut best = self.edges[edges.trailing_zeros() as usize] & open;
        for _ in 1..3 {
            edges &= edges.wrapping_sub(1);
            let next = self.edges[edges.trailing_zeros() as usize] & open;
            best =
                std::hint::select_unpredictable(next.count_ones() < best.count_ones(), next, best);
        }
        best
    }
}

/// Puts the union of each subset of `edges` at the place that its bits name.
#[inline(always)]
fn fill_unions<S: Simd>(simd: S, edges: &[u32; 4], unions: &mut [u32; 16]) {
    let mut vector = simd.splat(0);
    for (bit, &edge) in edges.iter().enumerate() {
        let test = [simd.load(&ls_simd::LANE_NUMBERS), simd.splat(1 << bit)];
        vector = simd.if_disjoint(test, vector, simd.or(vector, simd.splat(edge)));
    }
    simd.store(vector, unions);
}

#[cfg(test)]
mod tests {
    use ls_simd::portable::Portable;

    use super::*;
    use crate::list::PADDING;

    fn filled(edges: &[u32]) -> Box<Unmet> {
        let mut words = edges.to_vec();
        words.resize(MOST_EDGES, PADDING);
        let open = edges.iter().fold(0, |all, edge| all | edge);
        let mut unmet = Unmet::new();
        unmet.fill(Portable, List { start: 0, len: edges.len() }, &words, open);
        unmet
    }

    #[test]
    fn the_vertices_in_the_first_edges_come_last() {
        let unmet = filled(&[0b1000_0001, 0b1_0001, 0b1_0110, 0b1_1010]);
        assert_eq!(unmet.vertices(), [2, 3, 1, 4, 7, 0]);
        assert_eq!(unmet.holding(Portable, 0, [3; _]), [0b1110; _]);
        assert_eq!(unmet.as_listed(Portable, [3; _]), [0b1_0000; _]);
    }

    #[test]
    fn the_branch_is_the_shortest_of_the_first_three_unmet_edges() {
        let unmet = filled(&[0x00f, 0x070, 0x180, 0x200]);
        let length = |edges| unmet.short_branch(edges, 0x3ff).count_ones();
        assert_eq!([0b0001, 0b0011, 0b1111, 0b1101].map(length), [4, 3, 2, 1]);
    }
}
