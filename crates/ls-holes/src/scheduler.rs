//! Sharing the time among the symmetries, as the arms of a bandit.
//!
//! No one knows beforehand which symmetry will give the largest set. So each is an *arm*, with a
//! *cost weight* that grows with its distance behind the best arm, and each run goes to the arm
//! whose work, that run included, times its weight is smallest. Say that two arms have weights 1
//! and 4, and that every run is one unit of work. The first arm's runs then cost 1, 2, 3, 4, … and
//! the second's 4, 8, …, so the second gets one run in five.
//!
//! The invariant: work × weight stays about equal over the arms. A weight is always finite, so no
//! arm is dropped for good. Work is counted, not timed, so the plans are the same on every machine.

use std::cmp::Reverse;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::run::{Filled, Miss, Plan, Report};
use super::symmetry::{Symmetry, Triple, Turn};

// The first constants make up an arm's cost weight. At the orders that were measured, rotations did
// best, in groups of order about n²/60; a larger penalty bets more of the time on that.
/// The weight of a symmetry that does not rotate the axes.
const NO_ROTATION_PENALTY: f32 = 6.0;
/// The weight of one that fixes no row but the first, and so has nowhere for a hub.
const NO_HUB_PENALTY: f32 = 4.0;
/// The ideal group has one element for each so many cells, and no fewer than a rotation's three.
const CELLS_PER_GROUP_ELEMENT: f32 = 60.0;
const SMALLEST_IDEAL_GROUP: f32 = 3.0;
/// A group that is k times too large or too small weighs k², but none weighs less than this
/// squared.
const GROUP_TOLERANCE: f32 = 1.5;
/// An arm that trails the best by n entries has its time divided by (1 + this)².
const GAP_PENALTY: f32 = 5.0;
/// One run says little, so that penalty is at most this, plus one for each run so far.
const FIRST_GAP_PENALTY: f32 = 2.0;
/// The weight of an arm that starts from given holes, which is that of the best of the others.
const GIVEN_WEIGHT: f32 = GROUP_TOLERANCE * GROUP_TOLERANCE;
/// The work that a run is expected to take before there has been any, for each cell.
const PRIOR_WORK_PER_CELL: f32 = 20_000.0;

/// The steps without a better score that end a short run, for each row. More patience finishes more
/// of the good runs, and wastes more on the bad ones.
const PATIENCE_PER_ROW: u64 = 200;
/// No run takes more than this many times its patience.
const LONGEST_RUN: u64 = 6;
/// A size may be out of a symmetry's reach while the next few are not, so a run aims at one of so
/// many sizes.
const TARGET_SPREAD: u32 = 3;
/// The first target is this far below the size that a good symmetry soon reaches.
const INITIAL_MARGIN: usize = 5;
/// The share of the moves for the worse that a run accepts, or half of it. Most fresh runs go
/// nowhere, so they are short and hot; those that go on from good holes are longer and cooler.
const FRESH_ACCEPTANCE: f32 = 0.06;
const RESUMED_ACCEPTANCE: f32 = 0.03;
const MAX_HUBS: u8 = 2;

/// What a near miss loses in promise with each run of its arm, for each row, so that newer ones
/// replace those that lead nowhere.
const DECAY: f32 = 0.02;
/// More near misses give more varied starts, and each gets fewer runs.
const MISSES_KEPT: usize = 4;

struct Arm {
    symmetry: Symmetry,
    /// The latest of its largest sets.
    best: Option<Filled>,
    /// The most promising holes for a larger set, with the best first.
    misses: Vec<Miss>,
    /// The holes that the search was given to start from, if they have its symmetry.
    given: Option<Vec<Triple>>,
    runs: u64,
    work: u64,
}

pub(super) struct Scheduler {
    order: usize,
    /// The one size that is wanted, if it is not the largest.
    wanted: Option<usize>,
    arms: Vec<Arm>,
}

impl Arm {
    fn best_size(&self) -> Option<usize> {
        self.best.as_ref().map(|filled| filled.set.len())
    }

    /// The size that it has reached or seems about to, once it has run.
    fn prospect(&self) -> Option<f32> {
        let promise = self.misses.first().map(|miss| miss.promise);
        self.best_size().map(|size| size as f32).into_iter().chain(promise).reduce(f32::max)
    }
}

impl Scheduler {
    pub fn new(order: usize, wanted: Option<usize>, given: &[Triple]) -> Self {
        let new_arm = |symmetry: Symmetry| {
            let mut images = given.iter().flat_map(|&hole| symmetry.orbit(hole));
            let has_symmetry = !given.is_empty() && images.all(|image| given.contains(&image));
            let given = has_symmetry.then(|| given.to_vec());
            Arm { symmetry, best: None, misses: Vec::new(), given, runs: 0, work: 0 }
        };
        Self { order, wanted, arms: Symmetry::all(order).into_iter().map(new_arm).collect() }
    }

    /// A good symmetry soon reaches about n² − n^(3/2) − n/2.
    fn initial_target(&self) -> usize {
        self.order.pow(2) - self.order.pow(3).isqrt() - self.order / 2 - INITIAL_MARGIN
    }

    /// The largest set so far, or one of the wanted size.
    pub fn best(&self) -> Option<&Filled> {
        let sets = self.arms.iter().filter_map(|arm| arm.best.as_ref());
        sets.min_by_key(|filled| (Some(filled.set.len()) != self.wanted, Reverse(filled.set.len())))
    }

    /// The prospect that the symmetries are measured against.
    fn lead(&self) -> f32 {
        let lead = self.arms.iter().filter_map(Arm::prospect).reduce(f32::max);
        lead.unwrap_or(0.0).min(self.wanted.map_or(f32::MAX, |size| size as f32))
    }

    /// The work that a symmetry gets is inversely proportional to this.
    fn cost_weight(&self, arm: &Arm, lead: f32) -> f32 {
        if arm.given.is_some() {
            return GIVEN_WEIGHT;
        }
        let order = self.order as f32;
        let turn = if arm.symmetry.turn == Turn::Rotate { 1.0 } else { NO_ROTATION_PENALTY };
        let ideal = (order * order / CELLS_PER_GROUP_ELEMENT).max(SMALLEST_IDEAL_GROUP);
        let ratio = arm.symmetry.len() as f32 / ideal;
        let misfit = ratio.max(1.0 / ratio).max(GROUP_TOLERANCE);
        let gap = arm.prospect().map_or(order, |prospect| (lead - prospect).max(0.0));
        let behind = 1.0 + (GAP_PENALTY * gap / order).min(FIRST_GAP_PENALTY + arm.runs as f32);
        let hubless = if arm.symmetry.fixed == 1 { NO_HUB_PENALTY } else { 1.0 };
        hubless * turn * misfit * misfit * behind * behind
    }

    /// Plans a round of runs, and says whose each run is.
    pub fn plan(&self, runs: u64, rng: &mut ChaCha8Rng) -> Vec<(usize, Plan<'_>)> {
        let lead = self.lead();
        let usual_work = PRIOR_WORK_PER_CELL * self.order.pow(2) as f32;
        let mut booked = vec![0.0; self.arms.len()];
        let mut plans = Vec::new();
        for _ in 0..runs {
            let cost = |number: usize| {
                let arm = &self.arms[number];
                let per_run = (arm.work as f32 + usual_work) / (arm.runs + 1) as f32;
                let work = arm.work as f32 + (booked[number] + 1.0) * per_run;
                work * self.cost_weight(arm, lead)
            };
            let numbers = 0..self.arms.len();
            let number = numbers.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).expect("not empty");
            booked[number] += 1.0;
            plans.push((number, self.plan_for(&self.arms[number], rng)));
        }
        plans
    }

    fn plan_for<'a>(&'a self, arm: &'a Arm, rng: &mut ChaCha8Rng) -> Plan<'a> {
        let enough = self.wanted.unwrap_or(usize::MAX);
        let record = self.best().map_or(0, |best| best.set.len());
        let offset = rng.random_range(0..TARGET_SPREAD) as usize;
        let mut target = match arm.best_size() {
            None if rng.random() => self.initial_target() + offset,
            Some(size) if rng.random() => size + 1 + offset,
            _ => record.max(self.initial_target()) + 1 + offset,
        };
        let mut starts: Vec<&[Triple]> = Vec::new();
        let miss = arm.misses.get(rng.random_range(0..MISSES_KEPT as u32) as usize);
        // A die decides the start: the arm's best set, any arm's, a near miss, or fresh holes.
        match (rng.random_range(0..6u32), miss) {
            (0, _) => starts.extend(arm.best.iter().map(|best| &best.holes[..])),
            (1, _) => {
                // The holes of a larger group serve its subgroups too.
                let sets = self.arms.iter().filter_map(|other| other.best.as_ref());
                starts.extend(sets.map(|best| &best.holes[..]));
                starts.sort_by_key(|holes| holes.len());
            }
            (2 | 3, Some(miss)) => {
                starts.push(&miss.holes);
                // As it is, or at times with another orbit of holes.
                let more = if rng.random_ratio(1, 4) { arm.symmetry.len() } else { 0 };
                let size = self.order.pow(2) - miss.holes.len() - more;
                target = size.max(arm.best_size().map_or(0, |size| size + 1));
            }
            _ => {}
        }
        if let Some(given) = &arm.given {
            starts = vec![given];
            target = enough;
        }
        let is_fresh = starts.is_empty();
        let doublings = rng.random_range(0..if is_fresh { 2u32 } else { 3 });
        let patience = (PATIENCE_PER_ROW * self.order as u64) << doublings;
        let acceptance = if is_fresh { FRESH_ACCEPTANCE } else { RESUMED_ACCEPTANCE };
        Plan {
            order: self.order,
            symmetry: arm.symmetry,
            starts,
            hubs: rng.random_range(0..MAX_HUBS + 1),
            acceptance: if rng.random() { acceptance } else { 2.0 * acceptance },
            is_refined: !is_fresh && rng.random(),
            target: target.min(enough),
            enough,
            is_exact: arm.given.is_some() || arm.best_size().is_some_and(|size| size > enough),
            patience,
            steps: LONGEST_RUN * patience,
        }
    }

    pub fn record(&mut self, number: usize, report: Report) {
        let arm = &mut self.arms[number];
        arm.runs += 1;
        arm.work += report.work;
        for (_, found) in report.found {
            let size = Some(found.set.len());
            if size >= arm.best_size() || size == self.wanted {
                arm.best = Some(found);
            }
        }
        for miss in &mut arm.misses {
            miss.promise -= DECAY * self.order as f32;
        }
        let is_new = |new: &Miss| arm.misses.iter().all(|old| old.key != new.key);
        let new = report.miss.filter(is_new);
        arm.misses.extend(new);
        let most_holes = self.order.pow(2) - arm.best_size().unwrap_or(0);
        arm.misses.retain(|miss| miss.holes.len() < most_holes);
        arm.misses.sort_by(|a, b| b.promise.total_cmp(&a.promise));
        arm.misses.truncate(MISSES_KEPT);
    }
}
