//! Making the next level from the steps of a batch.
//!
//! Where a look-up is one instruction, sixteen steps are taken at once. At order 7 that is about
//! four times as fast as one at a time. With AVX2 it would gain little, and without that it loses.

use ls_simd::{LANES, Simd, first_lanes};

use super::Level;
use crate::leaf::steps::{BATCH, MOST_GROWN, Step, Steps};
use crate::leaf::unmet::Unmet;

impl<S: Simd> Level<S> {
    /// Takes those steps of the batch that leave each new member a witness too. The sets that meet
    /// every edge go to `answers`, and the others to the level `below`. Counts the answers.
    #[inline(always)]
    pub fn grow(
        &self,
        simd: S,
        passed: &Steps,
        edges: &Unmet,
        below: &mut Self,
        answers: &mut [u32; MOST_GROWN],
    ) -> usize {
        if S::PERMUTES_QUICKLY {
            self.grow_by_vectors(simd, passed, edges, below, answers)
        } else {
            self.grow_one_by_one(passed, edges, below, answers)
        }
    }

    #[inline(always)]
    fn grow_one_by_one(
        &self,
        passed: &Steps,
        edges: &Unmet,
        below: &mut Self,
        answers: &mut [u32; MOST_GROWN],
    ) -> usize {
        let batch = self.begun / BATCH - 1;
        let (mut found, mut len) = (0, 0);
        for &step in &passed.steps.0[..passed.len] {
            let parent = batch * BATCH % MOST_GROWN + Step(step).place();
            let (vertex, holding) = edges.vertex(Step(step).vertex());
            let was_unmet = self.unmet.get(parent);
            let still_once = self.met_once.get(parent) & !holding;
            let before = self.members.0[parent];
            let is_irredundant = edges.covers(still_once, before);
            let goes_on = is_irredundant & (was_unmet & !holding != 0);

            answers[found % MOST_GROWN] = before | vertex;
            found += usize::from(is_irredundant) - usize::from(goes_on);
            let child = len % MOST_GROWN;
            below.unmet.set(child, was_unmet & !holding);
            below.met_once.set(child, still_once | was_unmet & holding);
            below.members.0[child] = before | vertex;
            below.open.0[child] = self.open.0[parent];
            below.origin.0[child] = step;
            len += usize::from(goes_on);
        }
        below.reset(len);
        found
    }

    #[inline(always)]
    fn grow_by_vectors(
        &self,
        simd: S,
        passed: &Steps,
        edges: &Unmet,
        below: &mut Self,
        answers: &mut [u32; MOST_GROWN],
    ) -> usize {
        let batch = self.begun / BATCH - 1;
        let (mut found, mut len) = (0, 0);
        for start in (0..passed.len).step_by(LANES) {
            let steps = passed.steps.vector(simd, start);
            let parents = Step::places(simd, steps);
            let [mut unmet, mut met_once] = [[simd.splat(0); 2]; 2];
            let mut witnessed = simd.splat(0);
            for half in 0..2 {
                let holding = edges.holding(simd, half, steps);
                let was_unmet = simd.look_up(self.unmet.0[half].batch(batch), parents);
                let was_once = simd.look_up(self.met_once.0[half].batch(batch), parents);
                let still_once = simd.without(was_once, holding);
                unmet[half] = simd.without(was_unmet, holding);
                met_once[half] = simd.or(still_once, simd.and(was_unmet, holding));
                witnessed = simd.or(witnessed, edges.union(simd, half, still_once));
            }
            let before = simd.look_up(self.members.batch(batch), parents);
            let members = simd.or(before, edges.as_listed(simd, steps));
            let redundant = simd.without(before, witnessed);
            let irredundant = simd.disjoint(redundant, redundant) & first_lanes(passed.len - start);
            let any_unmet = simd.or(unmet[0], unmet[1]);
            let going_on = irredundant & simd.meeting(any_unmet, any_unmet);

            found += simd.compress(members, irredundant ^ going_on, &mut answers[found..]);
            for half in 0..2 {
                below.unmet.0[half].put(simd, len, unmet[half], going_on);
                below.met_once.0[half].put(simd, len, met_once[half], going_on);
            }
            below.members.put(simd, len, members, going_on);
            below.open.put(simd, len, simd.look_up(self.open.batch(batch), parents), going_on);
            len += below.origin.put(simd, len, steps, going_on);
        }
        below.reset(len);
        found
    }
}

#[cfg(test)]
mod tests {
    use ls_simd::portable::Portable;

    use super::*;
    use crate::leaf::unmet::MOST_EDGES;
    use crate::leaf::witnesses::Witnesses;
    use crate::list::{List, PADDING};

    fn contents(level: &Level<Portable>) -> Vec<([u64; 2], [u32; 3])> {
        let of_set = |set| {
            let edges = [level.unmet.get(set), level.met_once.get(set)];
            (edges, [level.members.0[set], level.open.0[set], level.origin.0[set]])
        };
        (0..level.len).map(of_set).collect()
    }

    /// The vectors are thus tested on a CPU that would not choose them.
    #[test]
    fn both_ways_make_the_same_sets() {
        let mut answered = 0;
        for len in 1..=MOST_EDGES {
            let scramble = |number: usize| (number as u32).wrapping_mul(0x9e37_79b9) >> 12;
            let mut words = Vec::from_iter((0..len).map(|edge| scramble(len * len + edge) | 1));
            let open = words.iter().fold(0, |all, edge| all | edge);
            words.resize(MOST_EDGES, PADDING);
            let mut edges = Unmet::new();
            edges.fill(Portable, List { start: 0, len }, &words, open);
            let (witnesses, mut steps) = (Witnesses::new(), Steps::new());
            let [mut above, mut level] = [(); 2].map(|()| Level::new(Portable));
            level.start(len, edges.vertices().len());
            while !level.is_done() {
                level.try_batch::<1>(Portable, &above, &edges, &witnesses, &mut steps);
                let [mut below, mut other] = [(); 2].map(|()| Level::new(Portable));
                let [mut answers, mut others] = [[0; MOST_GROWN]; 2];
                let found = level.grow_one_by_one(&steps, &edges, &mut below, &mut answers);
                let too = level.grow_by_vectors(Portable, &steps, &edges, &mut other, &mut others);
                assert_eq!(answers[..found], others[..too]);
                assert_eq!(contents(&below), contents(&other));
                answered += found;
                (above, level) = (level, below);
            }
        }
        assert!(answered > 1000, "{answered}");
    }
}
