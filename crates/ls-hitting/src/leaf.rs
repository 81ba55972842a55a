//! The end of a branch: all minimal hitting sets of its unmet edges are *candidates*, and those
//! that leave each member a witness and lead their orbit are the answers.

use std::ops::ControlFlow;

use ls_simd::Word;

use crate::Leader;
use crate::batch::{ALL, BATCH, Batch, Chosen, NONE, first_sets, lanes_among};
use crate::found::{Found, Visitor};
use crate::leader::Live;
use crate::list::{Buffer, List};
use crate::table::Table;
use ls_simd::{LANES, Simd};

/// Where a leaf is.
pub(crate) struct Place {
    pub taken: Word,
    pub open: Word,
    /// The open vertices in the numbering of the lists.
    pub listed: u32,
}

pub(crate) struct Leaf<S: Simd> {
    simd: S,
    table: Box<Table<S>>,
    /// With the open vertices numbered from 0.
    candidates: Buffer,
    batch: Box<Batch>,
    /// The symmetries that fix some candidates of the batch, and those candidates.
    fixing: Vec<(u16, Chosen)>,
    stabiliser: Vec<u16>,
    chosen: Box<[u32; BATCH + LANES]>,
    sets: Box<[u64; BATCH]>,
}

impl<S: Simd> Leaf<S> {
    pub fn new(simd: S) -> Self {
        Self {
            simd,
            table: Table::new(simd),
            candidates: Buffer::default(),
            batch: Batch::new(),
            fixing: Vec::new(),
            stabiliser: Vec::new(),
            chosen: Box::new([0; _]),
            sets: Box::new([0; _]),
        }
    }

    /// `lists` has the unmet edges, and then the witnesses of each member.
    #[inline(always)]
    pub fn search(
        &mut self,
        lists: &[List],
        edges: &[u32],
        place: Place,
        leader: &Leader,
        visitor: &mut Visitor,
    ) -> ControlFlow<()> {
        let simd = self.simd;
        let unmet = lists[0].edges(edges);
        let count = simd.run(
            #[inline(always)]
            || self.table.solve(simd, unmet, place.listed, &mut self.candidates),
        );
        self.candidates.make_room(count.next_multiple_of(BATCH));
        for start in (0..count).step_by(BATCH) {
            let len = BATCH.min(count - start);
            simd.run(
                #[inline(always)]
                || {
                    self.batch.fill(&self.candidates[start..], place.open.len());
                    let mut answers = first_sets(len);
                    let open = simd.places(place.listed.into());
                    for &witnesses in lists[1..].iter().rev() {
                        answers = self.batch.missing_any(simd, answers, witnesses, edges, &open);
                    }
                    self.fixing.clear();
                    if leader.group().len() > 1 {
                        answers = self.leading(answers, &place, leader);
                    }
                    answers = self.visit_fixed(start, len, answers, &place, visitor)?;
                    self.visit_free(start, len, answers, &place, visitor)
                },
            )?;
        }
        ControlFlow::Continue(())
    }

    /// The candidates that have no earlier image, when the open vertices are decided in ascending
    /// order. Also notes the symmetries that fix some.
    #[inline(always)]
    fn leading(&mut self, mut candidates: Chosen, place: &Place, leader: &Leader) -> Chosen {
        let open = place.open;
        let possible = place.taken | open;
        let mut undecided =
            leader.live().iter().filter(|live| live.needs.is_subset(possible)).peekable();
        if candidates == NONE || undecided.peek().is_none() {
            return candidates;
        }
        let mut holding = [NONE; 64];
        for vertex in place.taken {
            holding[usize::from(vertex)] = ALL;
        }
        for (vertex, sets) in open.into_iter().zip(self.batch.holding) {
            holding[usize::from(vertex)] = sets;
        }
        let mut order = [0; 64];
        let mut len = 0;
        for vertex in leader.decided().chain(open) {
            order[len] = usize::from(vertex);
            len += 1;
        }
        'symmetries: for &Live { needs, map, next, .. } in undecided {
            if candidates == NONE {
                break;
            }
            let mut tied = candidates;
            for vertex in needs - place.taken {
                tied &= holding[usize::from(vertex % 64)];
            }
            if tied == NONE {
                continue;
            }
            let images = leader.group().images(map);
            for vertices in order[next.into()..len].chunks(4) {
                for &vertex in vertices {
                    let own = holding[vertex % 64];
                    let image = holding[usize::from(images[vertex % 64] % 64)];
                    candidates &= !(tied & image & !own);
                    tied &= !(own ^ image);
                }
                if tied == NONE {
                    continue 'symmetries;
                }
            }
            self.fixing.push((map, tied));
        }
        candidates
    }

    /// Visits the answers that some symmetry fixes, and returns the others.
    #[inline(always)]
    fn visit_fixed(
        &mut self,
        start: usize,
        len: usize,
        answers: Chosen,
        place: &Place,
        visitor: &mut Visitor,
    ) -> ControlFlow<(), Chosen> {
        let simd = self.simd;
        if self.fixing.is_empty() {
            return ControlFlow::Continue(answers);
        }
        let mut fixed = NONE;
        for &(_, sets) in &self.fixing {
            fixed |= sets;
        }
        let open = simd.places(place.open.0);
        fixed &= answers;
        for index in 0..len.div_ceil(LANES) {
            let lanes = lanes_among(simd, fixed, index);
            for lane in Word(lanes.into()) {
                self.stabiliser.clear();
                for &(map, sets) in &self.fixing {
                    if lanes_among(simd, sets, index) >> lane & 1 == 1 {
                        self.stabiliser.push(map);
                    }
                }
                let set = self.candidates[start + index * LANES + usize::from(lane)];
                let sets = &[place.taken.0 | simd.unpack(set.into(), &open)];
                visitor(Found { sets, fixed_by: &self.stabiliser })?;
            }
        }
        ControlFlow::Continue(answers & !fixed)
    }

    /// Visits answers that no symmetry fixes.
    #[inline(always)]
    fn visit_free(
        &mut self,
        start: usize,
        len: usize,
        answers: Chosen,
        place: &Place,
        visitor: &mut Visitor,
    ) -> ControlFlow<()> {
        let simd = self.simd;
        let mut count = 0;
        for (index, words) in (List { start, len }).vectors(&self.candidates).iter().enumerate() {
            let lanes = lanes_among(simd, answers, index);
            count += simd.compress(simd.load(words), lanes, &mut self.chosen[count..]);
        }
        if count == 0 {
            return ControlFlow::Continue(());
        }
        let open = simd.places(place.open.0);
        for (set, &chosen) in self.sets.iter_mut().zip(&self.chosen[..count]) {
            *set = place.taken.0 | simd.unpack(chosen.into(), &open);
        }
        visitor(Found { sets: &self.sets[..count], fixed_by: &[] })
    }
}
