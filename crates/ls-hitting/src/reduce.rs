//! Dropping the edges that hold another.
//!
//! A set that meets an edge meets every larger one, so only the inclusion-minimal unmet edges
//! matter. A set that misses a witness misses every smaller one, so the same goes for witnesses.
//! And a witness that holds an unmet edge is met by every hitting set, so it is of no use.

use crate::list::{Buffer, List, PADDING, pad, vectors};
use ls_simd::{LANE_NUMBERS, LANES, Mask, Simd, first_lanes};

#[derive(Default)]
pub(crate) struct Reducer {
    rest: Buffer,
    level: Buffer,
}

impl Reducer {
    /// Cuts the edges down to `open`, and writes those that hold no other and none of `unmet` to
    /// `out`, from the smallest. `unmet` must be sorted by size. Returns their number.
    #[inline(always)]
    pub fn reduce<S: Simd>(
        &mut self,
        simd: S,
        edges: &[u32],
        open: u32,
        mut unmet: &[u32],
        out: &mut [u32],
    ) -> usize {
        self.rest.make_room(edges.len() + 4 * LANES);
        self.level.make_room(edges.len() + LANES);
        let rest = &mut *self.rest;
        let level = &mut *self.level;
        for (slot, edge) in rest.iter_mut().zip(edges) {
            *slot = edge & open;
        }
        let mut left = edges.len();
        let mut kept = 0;
        let mut size = 0;
        while left > 0 {
            if !unmet.is_empty() {
                let (small, larger) =
                    unmet.split_at(unmet.partition_point(|e| e.count_ones() <= size));
                left = strike(simd, rest, left, small);
                unmet = larger;
            }
            let mut count = 0;
            for (index, words) in vectors(rest, left).iter().enumerate() {
                let edges = simd.load(words);
                let excess = simd.xor(simd.count_ones(edges), simd.splat(size));
                let chosen = simd.disjoint(excess, excess) & first_lanes(left - index * LANES);
                count += simd.compress(edges, chosen, &mut level[count..]);
            }
            let first = kept;
            kept += distinct(&level[..count], &mut out[kept..]);
            left = strike(simd, rest, left, &out[first..kept]);
            size += 1;
        }
        pad(simd, out, kept);
        kept
    }
}

/// Copies the edges without most of their repeats. One that slips through costs only time.
#[inline(always)]
fn distinct(edges: &[u32], out: &mut [u32]) -> usize {
    let mut seen = [u32::MAX; 256];
    let mut len = 0;
    for &edge in edges {
        let slot = &mut seen[(edge.wrapping_mul(0x9e37_79b1) >> 24) as usize];
        out[len] = edge;
        len += usize::from(*slot != edge);
        *slot = edge;
    }
    len
}

/// Drops those of the first `len` edges that hold one of `small`, and counts the others.
#[inline(always)]
fn strike<S: Simd>(simd: S, edges: &mut [u32], len: usize, small: &[u32]) -> usize {
    const WIDTH: usize = 2;
    if small.is_empty() {
        return len;
    }
    let mut kept = 0;
    for start in (0..len).step_by(WIDTH * LANES) {
        let mut large = [simd.splat(0); WIDTH];
        for (index, large) in large.iter_mut().enumerate() {
            *large = simd.load(&edges[start + index * LANES..]);
        }
        let mut least_outside = [simd.splat(u32::MAX); WIDTH];
        for &edge in small {
            for (least, large) in least_outside.iter_mut().zip(large) {
                *least = simd.min(*least, simd.without(simd.splat(edge), large));
            }
        }
        for index in 0..WIDTH {
            let live = first_lanes(len.saturating_sub(start + index * LANES));
            let stays = live & !simd.disjoint(least_outside[index], least_outside[index]);
            kept += simd.compress(large[index], stays, &mut edges[kept..]);
        }
    }
    kept
}

/// The longest list that [`reduce_short`] takes.
pub(crate) const SHORT: usize = 4 * LANES;

/// Cuts a short list down to `open`, and drops the edges that hold another, in place and in their
/// order. Returns the vertices that are left in any.
#[inline(always)]
pub(crate) fn reduce_short<S: Simd>(simd: S, list: &mut List, words: &mut [u32], open: u32) -> u32 {
    let words = &mut words[list.start..];
    let (len, used) = match list.len.div_ceil(LANES) {
        0 => (0, 0),
        1 => reduce_vectors::<S, 1>(simd, words, list.len, open),
        2 => reduce_vectors::<S, 2>(simd, words, list.len, open),
        3 => reduce_vectors::<S, 3>(simd, words, list.len, open),
        _ => reduce_vectors::<S, 4>(simd, words, list.len, open),
    };
    list.len = len;
    used
}

#[inline(always)]
fn reduce_vectors<S: Simd, const N: usize>(
    simd: S,
    words: &mut [u32],
    len: usize,
    open: u32,
) -> (usize, u32) {
    let mut edges = [simd.splat(0); N];
    let mut outside = edges;
    for index in 0..N {
        edges[index] = simd.and(simd.load(&words[index * LANES..]), simd.splat(open));
        outside[index] = simd.xor(edges[index], simd.splat(open));
    }
    let mut minimal = u64::MAX >> (64 - len);
    for (place, &edge) in words[..len].iter().enumerate() {
        let mut holding = 0;
        for (index, &outside) in outside.iter().enumerate() {
            holding |= u64::from(simd.disjoint(simd.splat(edge), outside)) << (index * LANES);
        }
        // An edge that has been dropped drops no other, so the first of equal ones stays.
        let stays = 0u64.wrapping_sub(minimal >> place & 1);
        minimal &= !(stays & (holding ^ 1 << place));
    }
    // The padding must not reach into the next list, so the vectors are put together aside.
    let mut kept = [PADDING; SHORT + LANES];
    let mut len = 0;
    let mut unused = simd.splat(open);
    let lane_bits = simd.shift_left(simd.splat(1), simd.load(&LANE_NUMBERS));
    for (index, &edges) in edges.iter().enumerate() {
        let lanes = (minimal >> (index * LANES)) as Mask;
        len += simd.compress(edges, lanes, &mut kept[len..]);
        let test = [lane_bits, simd.splat(lanes.into())];
        unused = simd.if_disjoint(test, unused, simd.without(unused, edges));
    }
    pad(simd, &mut kept, len);
    words[..N * LANES].copy_from_slice(&kept[..N * LANES]);
    (len, open & !simd.and_lanes(unused))
}
