//! The edges, laid out so that the few which matter to a branch are quick to find.

use ls_simd::portable::Portable;
use ls_simd::{LANE_NUMBERS, LANES, Simd, Word, transpose};

use crate::bitmap::BitLanes;

/// The edges whose bits make one [`Block`].
pub(crate) const BLOCK: usize = 32 * LANES;
/// The blocks that are scanned before their edges are fetched.
const STRIDE: usize = 32;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Block([u32; LANES]);

/// A family of *edges*: sets of the vertices 0 to 63, each given as the bits of a word. It takes
/// 16 bytes for each edge at most.
#[derive(Clone, Debug)]
pub struct Hypergraph {
    /// Sorted, so that the edges which matter to one branch lie close together.
    edges: Vec<u64>,
    /// For each vertex, one bit for each edge; empty if no edge has the vertex.
    columns: Vec<Vec<Block>>,
    vertices: Word,
}

impl Hypergraph {
    /// Takes the edges in any order. An edge may be repeated, hold another, or be empty, in which
    /// case no set hits them all.
    pub fn new(edges: impl IntoIterator<Item = u64>) -> Self {
        let mut edges = Vec::from_iter(edges);
        edges.sort_unstable();
        edges.dedup();
        Self::of_distinct(Portable, edges)
    }

    #[inline(always)]
    pub(crate) fn of_distinct<S: Simd>(simd: S, edges: Vec<u64>) -> Self {
        let vertices = Word(edges.iter().fold(0, |all, edge| all | edge));
        let mut columns = vec![Vec::new(); 64];
        for vertex in vertices {
            columns[usize::from(vertex)].reserve_exact(edges.len().div_ceil(BLOCK));
        }
        for edges in edges.chunks(BLOCK) {
            let rows = columns_of(simd, edges);
            for vertex in vertices.into_iter().map(usize::from) {
                let half = |lane: usize| (rows[vertex][lane / 2] >> (lane % 2 * 32)) as u32;
                columns[vertex].push(Block(std::array::from_fn(half)));
            }
        }
        Self { edges, columns, vertices }
    }

    /// The distinct edges, in ascending order.
    pub fn edges(&self) -> &[u64] {
        &self.edges
    }

    /// The vertices that lie in some edge.
    pub fn vertices(&self) -> u64 {
        self.vertices.0
    }

    /// The edges that have at most one vertex of `taken`. The others are met twice by every set
    /// that holds `taken`, so they say nothing about any.
    #[inline(always)]
    pub(crate) fn met_at_most_once<S: Simd>(&self, simd: S, taken: Word, found: &mut Selection) {
        let members = taken & self.vertices;
        found.edges.clear();
        // Two members are what rules out the spare places of the last block.
        if members.len() < 2 {
            return found.edges.extend_from_slice(&self.edges);
        }
        let mut columns = [&[][..]; 64];
        for (column, vertex) in columns.iter_mut().zip(members) {
            *column = &self.columns[usize::from(vertex)];
        }
        let columns = &columns[..members.len()];
        let blocks = self.edges.len().div_ceil(BLOCK);
        for first in (0..blocks).step_by(STRIDE) {
            let mut lanes = found.lanes.filler();
            let mut numbers = simd.shift_left(simd.load(&LANE_NUMBERS), simd.splat(5));
            for block in first..blocks.min(first + STRIDE) {
                let mut once = simd.splat(0);
                let mut wanted = simd.splat(u32::MAX);
                for column in columns {
                    let holding = simd.load(&column[block].0);
                    wanted = simd.without(wanted, simd.and(once, holding));
                    once = simd.or(once, holding);
                }
                lanes.add(simd, wanted, numbers);
                numbers = simd.add(numbers, simd.splat(BLOCK as u32));
            }
            let words = lanes.len;
            let len = found.lanes.drain(simd, words, &mut found.numbers);
            // In a loop of their own, many of these reads from main memory overlap.
            let edges = &self.edges[first * BLOCK..];
            let numbers = found.numbers[..len].iter();
            found.edges.extend(numbers.map(|&number| edges[number as usize]));
        }
    }
}

/// For each vertex, which of up to [`BLOCK`] edges have it. The spare places have every vertex.
#[inline(always)]
pub(crate) fn columns_of<S: Simd>(simd: S, edges: &[u64]) -> [[u64; BLOCK / 64]; 64] {
    let mut rows = [[u64::MAX; BLOCK / 64]; 64];
    for (place, &edge) in edges.iter().enumerate() {
        rows[place % 64][place / 64 % (BLOCK / 64)] = edge;
    }
    transpose(simd, &mut rows);
    rows
}

/// Some edges of a [`Hypergraph`], and the memory that it takes to pick them.
pub(crate) struct Selection {
    pub edges: Vec<u64>,
    lanes: BitLanes,
    numbers: Vec<u32>,
}

impl Default for Selection {
    fn default() -> Self {
        let numbers = vec![0; STRIDE * BLOCK + LANES];
        Self { edges: Vec::new(), lanes: BitLanes::with_room(STRIDE * LANES), numbers }
    }
}
