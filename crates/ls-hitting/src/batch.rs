//! Tests on 512 candidate sets at once, one to each bit of a vector.

use crate::list::List;
use crate::table::MOST_VERTICES;
use ls_simd::{LANE_NUMBERS, LANES, Mask, Simd, first_lanes};

/// The sets in a batch. Set 16v + l has bit v of lane l.
pub(crate) const BATCH: usize = 32 * LANES;

/// The vertices are looked up in three groups: two of this many, and the rest.
const GROUP: usize = 5;

pub(crate) struct Batch<S: Simd> {
    /// For each vertex, the sets that hold it.
    pub holding: [S::Vector; MOST_VERTICES],
    /// For each subset of each group of vertices, the sets that meet it.
    low: [S::Vector; 1 << GROUP],
    middle: [S::Vector; 1 << GROUP],
    high: [S::Vector; 1 << (MOST_VERTICES - 2 * GROUP)],
}

impl<S: Simd> Batch<S> {
    pub fn new(simd: S) -> Box<Self> {
        let zero = simd.splat(0);
        Box::new(Self { holding: [zero; _], low: [zero; _], middle: [zero; _], high: [zero; _] })
    }

    /// Takes in the first [`BATCH`] words, as subsets of the first `vertices` vertices.
    #[inline(always)]
    pub fn fill(&mut self, simd: S, sets: &[u32], vertices: usize) {
        let (first, second) = sets[..BATCH].as_chunks::<LANES>().0.split_at(MOST_VERTICES);
        let mut rows = [simd.splat(0); MOST_VERTICES];
        for (index, row) in rows.iter_mut().enumerate() {
            // The words after the last set may be anything.
            let low = simd.and(simd.load(&first[index]), simd.splat(0xffff));
            *row = simd.or(low, simd.shift_left(simd.load(&second[index]), simd.splat(16)));
        }
        swap_blocks::<S, 8>(simd, &mut rows);
        swap_blocks::<S, 4>(simd, &mut rows);
        swap_blocks::<S, 2>(simd, &mut rows);
        swap_blocks::<S, 1>(simd, &mut rows);
        self.holding = rows;
        fill_unions(simd, &rows[..GROUP], &mut self.low);
        fill_unions(simd, &rows[GROUP..2 * GROUP], &mut self.middle);
        fill_unions(simd, &rows[2 * GROUP..vertices.max(2 * GROUP + 3)], &mut self.high);
    }

    /// Those of `sets` that miss some edge of a list, which is not empty.
    #[inline(always)]
    pub fn missing_any(
        &self,
        simd: S,
        sets: S::Vector,
        list: List,
        edges: &[u32],
        open: &S::Places,
    ) -> S::Vector {
        const UNROLLED: usize = 8;
        let mut meeting_all = sets;
        // The padding holds every vertex, so a set that meets any edge meets it too.
        for edges in &edges[list.start..].as_chunks::<UNROLLED>().0[..list.len.div_ceil(UNROLLED)] {
            for &edge in edges {
                let edge = simd.pack(edge.into(), open) as usize;
                let low = self.low[edge % self.low.len()];
                let middle = self.middle[(edge >> GROUP) % self.middle.len()];
                let high = self.high[(edge >> (2 * GROUP)) % self.high.len()];
                meeting_all = simd.and(meeting_all, simd.or(low, simd.or(middle, high)));
            }
            if simd.meeting(meeting_all, meeting_all) == 0 {
                break;
            }
        }
        simd.without(sets, meeting_all)
    }
}

/// The first `len` sets of a batch.
#[inline(always)]
pub(crate) fn first_sets<S: Simd>(simd: S, len: usize) -> S::Vector {
    let rows = simd.splat(!(u64::MAX << (len / LANES)) as u32);
    let last_row = simd.splat((1u64 << (len / LANES)) as u32);
    let lane_bits = simd.shift_left(simd.splat(1), simd.load(&LANE_NUMBERS));
    let last_lanes = simd.splat(first_lanes(len % LANES).into());
    simd.if_disjoint([lane_bits, last_lanes], rows, simd.or(rows, last_row))
}

/// Puts the union of each subset of `parts`, which are 3 or more, at the place that its bits name.
#[inline(always)]
fn fill_unions<S: Simd>(simd: S, parts: &[S::Vector], unions: &mut [S::Vector]) {
    let mut first = [simd.splat(0); 8];
    for subset in 1..first.len() {
        first[subset] =
            simd.or(first[subset & (subset - 1)], parts[subset.trailing_zeros() as usize]);
    }
    let blocks = &mut unions.as_chunks_mut::<8>().0[..1 << (parts.len() - 3)];
    blocks[0] = first;
    for block in 1..blocks.len() {
        let more =
            simd.or(blocks[block & (block - 1)][0], parts[3 + block.trailing_zeros() as usize]);
        for (union, first) in blocks[block].iter_mut().zip(first) {
            *union = simd.or(first, more);
        }
    }
}

/// The lanes of vector `index` of a batch whose sets are among `sets`.
#[inline(always)]
pub(crate) fn lanes_among<S: Simd>(simd: S, sets: S::Vector, index: usize) -> Mask {
    simd.meeting(sets, simd.splat(1 << (index % 32)))
}

/// One round of the transposition of each lane's words.
#[inline(always)]
fn swap_blocks<S: Simd, const WIDTH: usize>(simd: S, rows: &mut [S::Vector; MOST_VERTICES]) {
    let low = simd.splat(u32::MAX / ((1 << WIDTH) + 1));
    let width = simd.splat(WIDTH as u32);
    for pair in 0..MOST_VERTICES / 2 {
        let first = pair / WIDTH * 2 * WIDTH + pair % WIDTH;
        let a = rows[first];
        let b = rows[first + WIDTH];
        rows[first] = simd.or(simd.and(a, low), simd.without(simd.shift_left(b, width), low));
        rows[first + WIDTH] =
            simd.or(simd.and(simd.shift_right(a, width), low), simd.without(b, low));
    }
}
