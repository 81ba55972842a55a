//! The witnesses of a leaf, one to each bit of a few vectors.
//!
//! Each member has whole lanes to itself, of 32 witnesses each. So a comparison of all lanes with
//! zero and one addition tell whether some member has lost its last witness.

use ls_simd::{LANES, Mask, Simd, transpose_to_lanes};

use crate::list::{List, PADDING};

/// The most vectors that the witnesses may fill: two words then have a bit for each lane.
pub(super) const MOST_VECTORS: usize = 4;
/// Only padding has this vertex. Taking it keeps every witness.
pub(super) const NO_VERTEX: usize = 31;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([u32; LANES]);

/// Which lanes belong to which member.
#[derive(Clone, Copy, Default)]
pub(super) struct Shares {
    firsts: u64,
    lasts: u64,
}

impl Shares {
    /// Takes the two words of [`empty_lanes`] for each of sixteen sets, and finds those in which
    /// each member has a lane that is not empty.
    #[inline(always)]
    pub fn all_have_one<S: Simd>(self, simd: S, empty: [S::Vector; 2]) -> Mask {
        // The 1 that is added to a member's first lane clears its last only if all are empty. Only
        // then does a carry reach the next member.
        let [mut lost, mut carry] = [simd.splat(0); 2];
        for (empty, shift) in empty.into_iter().zip([0, 32]) {
            let firsts = simd.add(simd.splat((self.firsts >> shift) as u32), carry);
            let cleared = simd.without(empty, simd.add(empty, firsts));
            lost = simd.or(lost, simd.and(cleared, simd.splat((self.lasts >> shift) as u32)));
            carry = simd.shift_right(cleared, simd.splat(31));
        }
        simd.disjoint(lost, lost)
    }
}

pub(super) struct Witnesses {
    /// The lists of the members that could lose their last witness.
    at_risk: Vec<List>,
    /// For each vertex in turn, the vectors of the witnesses that miss it.
    missing: [Lanes; 32 * MOST_VECTORS],
    pub shares: Shares,
}

impl Witnesses {
    pub fn new() -> Box<Self> {
        Box::new(Self {
            at_risk: Vec::new(),
            missing: [Lanes([0; _]); _],
            shares: Shares::default(),
        })
    }

    /// Picks the lists that matter, and returns the number of vectors that they need.
    #[inline(always)]
    pub fn choose<S: Simd>(&mut self, simd: S, lists: &[List], words: &[u32], open: u32) -> usize {
        self.at_risk.clear();
        let mut lanes = 0;
        for &list in lists {
            let mut least = simd.splat(u32::MAX);
            for edges in list.vectors(words) {
                least = simd.min(least, simd.and(simd.load(edges), simd.splat(open)));
            }
            // A witness with no open vertex stays one for good.
            if simd.disjoint(least, least) == 0 {
                self.at_risk.push(list);
                lanes += list.len.div_ceil(32);
            }
        }
        lanes.div_ceil(LANES)
    }

    /// Lays the chosen lists out in `N` vectors. `vertices` are numbered as in the lists.
    #[inline(always)]
    pub fn fill<S: Simd, const N: usize>(&mut self, simd: S, words: &[u32], vertices: &[u8]) {
        let missing = self.missing.as_chunks_mut::<N>().0;
        // Padding holds every vertex, so it never counts as a witness that a set misses.
        let mut halves = [[[&[PADDING; LANES]; LANES]; 2]; N];
        let mut count = 0;
        self.shares = Shares::default();
        for list in &self.at_risk {
            self.shares.firsts |= 1 << count;
            for pair in list.vectors(words).chunks(2) {
                let lane = lane_of_bit::<S, N>(simd, count);
                halves[lane / LANES][0][lane % LANES] = &pair[0];
                halves[lane / LANES][1][lane % LANES] = pair.get(1).unwrap_or(&[PADDING; LANES]);
                count += 1;
            }
            self.shares.lasts |= 1 << (count - 1);
        }
        let mut by_vertex = [simd.splat(0); 32];
        for (index, halves) in halves.iter().enumerate() {
            for (vector, words) in by_vertex.iter_mut().zip(halves.as_flattened()) {
                *vector = simd.without(simd.splat(PADDING), simd.load(*words));
            }
            transpose_to_lanes(simd, &mut by_vertex);
            for (missing, &vertex) in missing.iter_mut().zip(vertices) {
                simd.store(by_vertex[usize::from(vertex % 32)], &mut missing[index].0);
            }
            simd.store(by_vertex[NO_VERTEX], &mut missing[NO_VERTEX][index].0);
        }
    }

    /// The witnesses that miss a vertex.
    #[inline(always)]
    pub fn missing<S: Simd, const N: usize>(&self, simd: S, vertex: usize) -> [S::Vector; N] {
        let mut vectors = [simd.splat(0); N];
        for (vector, lanes) in vectors.iter_mut().zip(&self.missing.as_chunks::<N>().0[vertex]) {
            *vector = simd.load(&lanes.0);
        }
        vectors
    }
}

/// A bit for each lane, which says that `a` and `b` have no common witness there.
#[inline(always)]
pub(super) fn empty_lanes<S: Simd, const N: usize>(
    simd: S,
    a: [S::Vector; N],
    b: [S::Vector; N],
) -> [u32; 2] {
    let mut empty = [0; 2];
    for (index, (&a, &b)) in a.as_chunks().0.iter().zip(b.as_chunks().0).enumerate() {
        empty[index] = simd.disjoint_in_pair(a, b);
    }
    if N % 2 == 1 {
        empty[N / 2] = simd.disjoint(a[N - 1], b[N - 1]).into();
    }
    empty
}

/// The lane, counted through all vectors, behind a bit of [`empty_lanes`].
#[inline(always)]
fn lane_of_bit<S: Simd, const N: usize>(simd: S, bit: usize) -> usize {
    const PAIR: usize = 2 * LANES;
    if bit < N / 2 * PAIR { bit / PAIR * PAIR + simd.lane_in_pair(bit % PAIR) } else { bit }
}

#[cfg(test)]
mod tests {
    use ls_simd::portable::Portable;

    use super::*;

    #[test]
    fn a_member_needs_one_lane_that_is_not_empty() {
        let members = [0b1, 0b1110, 0b11_0000];
        for shift in 0..=58 {
            let shares = Shares { firsts: 0b01_0011 << shift, lasts: 0b10_1001 << shift };
            for empty in 0..64 {
                let expected = members.iter().all(|lanes| lanes & !empty != 0);
                let empty: u64 = empty << shift;
                let words = [[empty as u32; _], [(empty >> 32) as u32; _]];
                assert_eq!(shares.all_have_one(Portable, words) != 0, expected);
            }
        }
    }

    #[test]
    fn a_member_whose_witness_is_safe_takes_no_lanes() {
        let lists = [List { start: 0, len: 512 }, List { start: 512, len: 16 }];
        let words = [[0b011; 512].as_slice(), &[0b110; 16]].concat();
        let vectors = |open| Witnesses::new().choose(Portable, &lists, &words, open);
        assert_eq!([0b010, 0b001, 0b1000].map(vectors), [2, 1, 0]);
    }
}
