//! Tests on 128 candidate sets at once, one to each bit of a narrow vector.
//!
//! A leaf of the census of order 7 has 62 candidates on average, and nine in ten have at most 128.
//! A wider batch would be mostly empty, and its tables slower to fill and to read.

use ls_simd::{Mask, Simd, transpose, u32x4};

use crate::list::List;
use crate::table::MOST_VERTICES;

/// The sets in a batch.
pub(crate) const BATCH: usize = 128;

/// Some sets of a batch. Set 4b + l has bit b of lane l.
pub(crate) type Chosen = u32x4;

pub(crate) const NONE: Chosen = Chosen::from_array([0; 4]);
pub(crate) const ALL: Chosen = Chosen::from_array([u32::MAX; 4]);

/// The vertices are looked up in three groups: two of this many, and the rest.
const GROUP: usize = 5;

pub(crate) struct Batch {
    /// For each vertex, the sets that hold it.
    pub holding: [Chosen; MOST_VERTICES],
    /// For each subset of each group of vertices, the sets that meet it.
    low: [Chosen; 1 << GROUP],
    middle: [Chosen; 1 << GROUP],
    high: [Chosen; 1 << (MOST_VERTICES - 2 * GROUP)],
}

impl Batch {
    pub fn new() -> Box<Self> {
        Box::new(Self { holding: [NONE; _], low: [NONE; _], middle: [NONE; _], high: [NONE; _] })
    }

    /// Takes in the first [`BATCH`] words, as subsets of the first `vertices` vertices.
    #[inline(always)]
    pub fn fill(&mut self, sets: &[u32], vertices: usize) {
        let (first, second) = sets[..BATCH].as_chunks::<4>().0.split_at(MOST_VERTICES);
        let mut rows = [[0u64; 2]; MOST_VERTICES];
        for (index, row) in rows.iter_mut().enumerate() {
            // The words after the last set may be anything.
            let low = Chosen::from_array(first[index]) & Chosen::splat(0xffff);
            *row = bytemuck::cast(low | Chosen::from_array(second[index]) << 16u32);
        }
        transpose(&mut rows);
        let rows: [Chosen; MOST_VERTICES] = bytemuck::cast(rows);
        self.holding = rows;
        fill_unions(&rows[..GROUP], &mut self.low);
        fill_unions(&rows[GROUP..2 * GROUP], &mut self.middle);
        fill_unions(&rows[2 * GROUP..vertices.max(2 * GROUP + 3)], &mut self.high);
    }

    /// Those of `sets` that miss some edge of a list, which is not empty.
    #[inline(always)]
    pub fn missing_any<S: Simd>(
        &self,
        simd: S,
        sets: Chosen,
        list: List,
        edges: &[u32],
        open: &S::Places,
    ) -> Chosen {
        const UNROLLED: usize = 8;
        let mut meeting_all = sets;
        // The padding holds every vertex, so a set that meets any edge meets it too.
        for &edges in &edges[list.start..].as_chunks::<UNROLLED>().0[..list.len.div_ceil(UNROLLED)]
        {
            for edge in simd.pack_each(edges, open) {
                let edge = edge as usize;
                let low = self.low[edge % self.low.len()];
                let middle = self.middle[(edge >> GROUP) % self.middle.len()];
                let high = self.high[(edge >> (2 * GROUP)) % self.high.len()];
                meeting_all &= low | middle | high;
            }
            if meeting_all == NONE {
                break;
            }
        }
        sets & !meeting_all
    }
}

/// The first `len` sets of a batch.
#[inline(always)]
pub(crate) fn first_sets(len: usize) -> Chosen {
    Chosen::from_array(
        [3, 2, 1, 0].map(|later_lanes| !(u64::MAX << ((len + later_lanes) / 4)) as u32),
    )
}

/// Puts the union of each subset of `parts`, which are 3 or more, at the place that its bits name.
#[inline(always)]
fn fill_unions(parts: &[Chosen], unions: &mut [Chosen]) {
    let mut first = [NONE; 8];
    for subset in 1..first.len() {
        first[subset] = first[subset & (subset - 1)] | parts[subset.trailing_zeros() as usize];
    }
    let blocks = &mut unions.as_chunks_mut::<8>().0[..1 << (parts.len() - 3)];
    blocks[0] = first;
    for block in 1..blocks.len() {
        let more = blocks[block & (block - 1)][0] | parts[3 + block.trailing_zeros() as usize];
        for (union, first) in blocks[block].iter_mut().zip(first) {
            *union = first | more;
        }
    }
}

/// Which of the sixteen sets from 16 × `index` on are among `sets`.
#[inline(always)]
pub(crate) fn lanes_among<S: Simd>(simd: S, sets: Chosen, index: usize) -> Mask {
    const BITS: [u32; 16] = [1, 1, 1, 1, 2, 2, 2, 2, 4, 4, 4, 4, 8, 8, 8, 8];
    let shifted = (sets >> (4 * index as u32)).to_array();
    simd.meeting(simd.load([shifted; 4].as_flattened()), simd.load(&BITS))
}
