//! The minimal hitting sets of a leaf on their way to the visitor, which gets only those that lead
//! their orbits. The symmetries that are still undecided are tried on 64 sets at once.

use std::ops::ControlFlow;

use ls_simd::{Simd, Word};

use super::Place;
use crate::Leader;
use crate::found::{Found, Visitor};
use crate::leader::Live;

/// The sets that are judged together.
const BATCH: usize = 64;

#[derive(Default)]
pub(super) struct Orbits {
    /// The symmetries that fix some sets of the batch, and those sets.
    fixing: Vec<(u16, u64)>,
    stabiliser: Vec<u16>,
    /// The leading sets that no symmetry fixes.
    free: Vec<u64>,
}

impl Orbits {
    /// The sets are the first `len` words, as their new members in the numbering of the lists. The
    /// words must go on to a whole number of batches.
    #[inline(always)]
    pub fn visit<S: Simd>(
        &mut self,
        simd: S,
        words: &[u32],
        len: usize,
        place: &Place<S>,
        leader: &Leader,
        visitor: &mut Visitor,
    ) -> ControlFlow<()> {
        let (taken, places) = (place.taken.0, *place.places);
        self.free.clear();
        if leader.undecided(place.taken | place.open).next().is_none() {
            self.free.resize(len, 0);
            for (whole, &set) in self.free.iter_mut().zip(words) {
                *whole = taken | simd.unpack(set.into(), &places);
            }
        } else {
            for (sets, start) in words.as_chunks::<BATCH>().0.iter().zip((0..len).step_by(BATCH)) {
                let present = u64::MAX >> (start + BATCH).saturating_sub(len);
                let leading = self.leading(&holding(simd, sets, place), present, place, leader);
                let fixed = self.fixing.iter().fold(0, |all, (_, sets)| all | sets);
                for index in Word(leading) {
                    let set = taken | simd.unpack(sets[usize::from(index % 64)].into(), &places);
                    if Word(fixed).contains(index) {
                        self.visit_fixed(index, set, visitor)?;
                    } else {
                        self.free.push(set);
                    }
                }
            }
        }
        if self.free.is_empty() {
            return ControlFlow::Continue(());
        }
        visitor(Found { sets: &self.free, fixed_by: &[] })
    }

    /// The sets that have no earlier image, when the open vertices are decided in ascending order.
    /// Also notes the symmetries that fix some.
    #[inline(always)]
    fn leading<S: Simd>(
        &mut self,
        holding: &[u64; 64],
        mut sets: u64,
        place: &Place<S>,
        leader: &Leader,
    ) -> u64 {
        self.fixing.clear();
        let mut order = [0; 64];
        let mut len = 0;
        for vertex in leader.decided().chain(place.open) {
            order[len] = usize::from(vertex);
            len += 1;
        }
        'symmetries: for &Live { needs, map, next, .. } in
            leader.undecided(place.taken | place.open)
        {
            if sets == 0 {
                break;
            }
            let mut tied = sets;
            for vertex in needs - place.taken {
                tied &= holding[usize::from(vertex % 64)];
            }
            if tied == 0 {
                continue;
            }
            let images = leader.group().images(map);
            for vertices in order[next.into()..len].chunks(4) {
                for &vertex in vertices {
                    let own = holding[vertex % 64];
                    let image = holding[usize::from(images[vertex % 64] % 64)];
                    sets &= !(tied & image & !own);
                    tied &= !(own ^ image);
                }
                if tied == 0 {
                    continue 'symmetries;
                }
            }
            self.fixing.push((map, tied));
        }
        sets
    }

    fn visit_fixed(&mut self, index: u8, set: u64, visitor: &mut Visitor) -> ControlFlow<()> {
        let fixing = self.fixing.iter().filter(|&&(_, sets)| Word(sets).contains(index));
        self.stabiliser.clear();
        self.stabiliser.extend(fixing.map(|&(map, _)| map));
        visitor(Found { sets: &[set], fixed_by: &self.stabiliser })
    }
}

/// For each vertex of the graph, the sets of a batch that hold it.
#[inline(always)]
fn holding<S: Simd>(simd: S, sets: &[u32; BATCH], place: &Place<S>) -> [u64; 64] {
    let halves = sets.as_chunks().0;
    let planes = [simd.planes(&halves[0]), simd.planes(&halves[1])];
    let mut holding = [0; 64];
    for vertex in place.taken {
        holding[usize::from(vertex % 64)] = u64::MAX;
    }
    for (vertex, listed) in place.open.into_iter().zip(Word(place.listed.into())) {
        let [low, high] = [simd.column(&planes[0], listed), simd.column(&planes[1], listed)];
        holding[usize::from(vertex % 64)] = u64::from(low) | u64::from(high) << 32;
    }
    holding
}
