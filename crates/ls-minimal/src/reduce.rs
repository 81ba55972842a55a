//! Dropping the edges that hold another.
//!
//! A set that meets an edge meets every larger one, so only the inclusion-minimal unmet edges
//! matter. A set that misses a witness misses every smaller one, so the same goes for witnesses.
//! And a witness that holds an unmet edge is met by every hitting set, so it is of no use.

use crate::list::{Buffer, pad};
use ls_simd::{LANES, Simd, first_lanes};

/// The most vertices of the unmet edges, and of the witnesses, that thin out the witnesses. Longer
/// ones are many, and few witnesses hold them. At order 7, two more or less cost up to 3%.
const SHORT_UNMET: u32 = 9;
const SHORT_WITNESS: u32 = 11;

#[derive(Default)]
pub(crate) struct Reducer {
    sorted: Buffer,
    short: Buffer,
}

impl Reducer {
    /// The edges that hold no other, once they are cut down to `open`, from the smallest.
    #[inline(always)]
    pub fn minimal<S: Simd>(&mut self, simd: S, edges: &[u32], open: u32) -> &[u32] {
        minimal(simd, edges, open, &mut self.sorted)
    }

    /// Writes to `out` the witnesses that hold no short one and no short edge of `unmet`, which
    /// must be sorted by size. The short ones come first, from the smallest. Returns their number.
    #[inline(always)]
    pub fn thin_witnesses<S: Simd>(
        &mut self,
        simd: S,
        witnesses: &[u32],
        unmet: &[u32],
        out: &mut [u32],
    ) -> usize {
        let unmet = &unmet[..unmet.partition_point(|edge| edge.count_ones() <= SHORT_UNMET)];
        self.short.make_room(witnesses.len() + 2 * LANES);
        out[..witnesses.len()].copy_from_slice(witnesses);
        let len = strike(simd, out, witnesses.len(), unmet);
        let mut short = 0;
        for start in (0..len).step_by(LANES) {
            let edges = simd.load(&out[start..]);
            // A longer edge carries into the bit of 32.
            let sizes = simd.add(simd.count_ones(edges), simd.splat(31 - SHORT_WITNESS));
            let is_short = simd.disjoint(sizes, simd.splat(32)) & first_lanes(len - start);
            short += simd.compress(edges, is_short, &mut self.short[short..]);
        }
        let short = minimal(simd, &self.short[..short], u32::MAX, &mut self.sorted);
        // Each short witness strikes out itself too.
        let long = strike(simd, out, len, short);
        out.copy_within(..long, short.len());
        out[..short.len()].copy_from_slice(short);
        pad(simd, out, short.len() + long);
        short.len() + long
    }
}

#[inline(always)]
fn minimal<'a, S: Simd>(simd: S, edges: &[u32], open: u32, sorted: &'a mut Buffer) -> &'a [u32] {
    sorted.make_room(edges.len() + 4 * LANES);
    sort_by_size(edges, open, sorted);
    let mut kept = 0;
    let (mut start, mut left) = (0, edges.len());
    // An edge can hold only earlier ones. So a vector of edges is judged among itself, and those
    // that stay thin out all the rest.
    while left > 0 {
        let (done, rest) = sorted.split_at_mut(start + LANES);
        let edges = simd.load(&done[start..]);
        let outside = simd.xor(edges, simd.splat(u32::MAX));
        let mut stays = first_lanes(left);
        for (lane, &edge) in done[start..][..LANES - 1].iter().enumerate() {
            stays &= !(simd.disjoint(simd.splat(edge), outside) & !first_lanes(lane + 1));
        }
        let count = simd.compress(edges, stays, &mut done[kept..]);
        left = strike(simd, rest, left.saturating_sub(LANES), &done[kept..kept + count]);
        kept += count;
        start += LANES;
    }
    &sorted[..kept]
}

/// A stable counting sort of the edges, cut down to `open`.
#[inline(always)]
fn sort_by_size(edges: &[u32], open: u32, sorted: &mut [u32]) {
    let mut places = [0u32; 33];
    for edge in edges {
        places[(edge & open).count_ones() as usize] += 1;
    }
    let mut smaller = 0;
    for place in &mut places {
        smaller += std::mem::replace(place, smaller);
    }
    for edge in edges {
        let place = &mut places[(edge & open).count_ones() as usize];
        sorted[*place as usize] = edge & open;
        *place += 1;
    }
}

/// Drops those of the first `len` edges that hold one of `small`, and counts the others.
#[inline(always)]
fn strike<S: Simd>(simd: S, edges: &mut [u32], mut len: usize, small: &[u32]) -> usize {
    const WIDTH: usize = 2;
    // Closing the gaps costs about as much as trying four small edges.
    const TRIED_IN_A_PASS: usize = 32;
    for small in small.chunks(TRIED_IN_A_PASS) {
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
                let stays = live & simd.meeting(least_outside[index], least_outside[index]);
                kept += simd.compress(large[index], stays, &mut edges[kept..]);
            }
        }
        len = kept;
    }
    len
}
