//! The contest among the symmetries. Each climbs from size to size, and the nearer it is to the
//! best, the more time it gets.

use std::cmp::Reverse;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::run::{Filled, Miss, Plan, Report};
use super::symmetry::{Symmetry, Triple, Turn};

/// The steps without a better score that end a short run, for each row.
const STAMINA_PER_ROW: u64 = 200;
/// No run takes more than this many times its stamina.
const LONGEST_RUN: u64 = 6;

/// What a miss loses in worth with each run of its symmetry, for each row.
const FADING: f32 = 0.02;
const MISSES_KEPT: usize = 4;

struct Entrant {
    symmetry: Symmetry,
    /// The latest of its largest sets.
    best: Option<Filled>,
    /// The most promising holes for a larger set, with the best first.
    misses: Vec<Miss>,
    runs: u64,
    work: u64,
}

pub(super) struct Field {
    order: usize,
    /// The one size that is wanted, if it is not the largest.
    wanted: Option<usize>,
    entrants: Vec<Entrant>,
}

impl Entrant {
    fn size(&self) -> Option<usize> {
        self.best.as_ref().map(|filled| filled.set.len())
    }

    /// The size that it has reached or seems about to, once it has run.
    fn standing(&self) -> Option<f32> {
        let worth = self.misses.first().map(|miss| miss.worth);
        self.size().map(|size| size as f32).into_iter().chain(worth).reduce(f32::max)
    }
}

impl Field {
    pub fn new(order: usize, wanted: Option<usize>) -> Self {
        let enter =
            |symmetry| Entrant { symmetry, best: None, misses: Vec::new(), runs: 0, work: 0 };
        Self { order, wanted, entrants: Symmetry::all(order).into_iter().map(enter).collect() }
    }

    /// A size that a good symmetry soon reaches: about n² − n^(3/2) − n/2.
    fn first_rung(&self) -> usize {
        self.order.pow(2) - self.order.pow(3).isqrt() - self.order / 2 - 5
    }

    /// The largest set so far, or one of the wanted size.
    pub fn best(&self) -> Option<&Filled> {
        let sets = self.entrants.iter().filter_map(|entrant| entrant.best.as_ref());
        sets.min_by_key(|filled| (Some(filled.set.len()) != self.wanted, Reverse(filled.set.len())))
    }

    /// The standing that the symmetries are measured against.
    fn lead(&self) -> f32 {
        let lead = self.entrants.iter().filter_map(Entrant::standing).reduce(f32::max);
        lead.unwrap_or(0.0).min(self.wanted.map_or(f32::MAX, |size| size as f32))
    }

    /// The work that a symmetry gets is inversely proportional to this.
    fn handicap(&self, entrant: &Entrant, lead: f32) -> f32 {
        let order = self.order as f32;
        // At the orders that were measured, rotations did best, in groups of order about n²/60.
        let turn = if entrant.symmetry.turn == Turn::Rotate { 1.0 } else { 6.0 };
        let ratio = entrant.symmetry.len() as f32 / (order * order / 60.0).max(3.0);
        let misfit = ratio.max(1.0 / ratio).max(1.5);
        // One run says little, so the gap counts in full only after several.
        let gap = entrant.standing().map_or(order, |standing| (lead - standing).max(0.0));
        let behind = 1.0 + (5.0 * gap / order).min(2.0 + entrant.runs as f32);
        // Without fixed rows there is nowhere for a hub.
        let hubless = if entrant.symmetry.fixed == 1 { 4.0 } else { 1.0 };
        hubless * turn * misfit * misfit * behind * behind
    }

    /// Plans a round of runs, and says whose each run is.
    pub fn plan(&self, runs: u64, rng: &mut ChaCha8Rng) -> Vec<(usize, Plan<'_>)> {
        let lead = self.lead();
        let usual_work = 20_000.0 * self.order.pow(2) as f32;
        let mut booked = vec![0.0; self.entrants.len()];
        let mut plans = Vec::new();
        for _ in 0..runs {
            let debt = |number: usize| {
                let entrant = &self.entrants[number];
                let per_run = (entrant.work as f32 + usual_work) / (entrant.runs + 1) as f32;
                let work = entrant.work as f32 + (booked[number] + 1.0) * per_run;
                work * self.handicap(entrant, lead)
            };
            let numbers = 0..self.entrants.len();
            let number = numbers.min_by(|&a, &b| debt(a).total_cmp(&debt(b))).expect("not empty");
            booked[number] += 1.0;
            plans.push((number, self.plan_for(&self.entrants[number], rng)));
        }
        plans
    }

    fn plan_for<'a>(&'a self, entrant: &'a Entrant, rng: &mut ChaCha8Rng) -> Plan<'a> {
        let enough = self.wanted.unwrap_or(usize::MAX);
        let record = self.best().map_or(0, |best| best.set.len());
        // A size may be out of a symmetry's reach while the next few are not.
        let leap = rng.random_range(0..3u32) as usize;
        let mut aim = match entrant.size() {
            None if rng.random() => self.first_rung() + leap,
            Some(size) if rng.random() => size + 1 + leap,
            _ => record.max(self.first_rung()) + 1 + leap,
        };
        let mut starts: Vec<&[Triple]> = Vec::new();
        let miss = entrant.misses.get(rng.random_range(0..MISSES_KEPT as u32) as usize);
        match (rng.random_range(0..6u32), miss) {
            (0, _) => starts.extend(entrant.best.iter().map(|best| &best.holes[..])),
            (1, _) => {
                // The holes of a larger group serve its subgroups too.
                let sets = self.entrants.iter().filter_map(|other| other.best.as_ref());
                starts.extend(sets.map(|best| &best.holes[..]));
                starts.sort_by_key(|holes| holes.len());
            }
            (2 | 3, Some(miss)) => {
                starts.push(&miss.holes);
                // As it is, or at times with another orbit of holes.
                let more = if rng.random_ratio(1, 4) { entrant.symmetry.len() } else { 0 };
                let size = self.order.pow(2) - miss.holes.len() - more;
                aim = size.max(entrant.size().map_or(0, |size| size + 1));
            }
            _ => {}
        }
        // Most fresh runs go nowhere, so they are short and hot, and the best get more time later.
        let is_fresh = starts.is_empty();
        let doublings = rng.random_range(0..if is_fresh { 2u32 } else { 3 });
        let stamina = (STAMINA_PER_ROW * self.order as u64) << doublings;
        let acceptance = if is_fresh { 0.06 } else { 0.03 };
        Plan {
            order: self.order,
            symmetry: entrant.symmetry,
            starts,
            hubs: rng.random_range(0..3),
            acceptance: if rng.random() { acceptance } else { 2.0 * acceptance },
            is_refined: !is_fresh && rng.random(),
            aim: aim.min(enough),
            enough,
            is_exact: entrant.size().is_some_and(|size| size > enough),
            stamina,
            steps: LONGEST_RUN * stamina,
        }
    }

    pub fn record(&mut self, number: usize, report: Report) {
        let entrant = &mut self.entrants[number];
        entrant.runs += 1;
        entrant.work += report.work;
        for (_, found) in report.found {
            let size = Some(found.set.len());
            if size >= entrant.size() || size == self.wanted {
                entrant.best = Some(found);
            }
        }
        for miss in &mut entrant.misses {
            miss.worth -= FADING * self.order as f32;
        }
        let is_new = |new: &Miss| entrant.misses.iter().all(|old| old.key != new.key);
        let new = report.miss.filter(is_new);
        entrant.misses.extend(new);
        let most_holes = self.order.pow(2) - entrant.size().unwrap_or(0);
        entrant.misses.retain(|miss| miss.holes.len() < most_holes);
        entrant.misses.sort_by(|a, b| b.worth.total_cmp(&a.worth));
        entrant.misses.truncate(MISSES_KEPT);
    }
}
