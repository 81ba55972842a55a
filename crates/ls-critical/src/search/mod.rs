//! The smallest and the largest critical sets of a square, and sets of a given size.

mod anneal;
pub(crate) mod board;
mod bounded;
mod chain;

use std::ops::ControlFlow;
use std::sync::Mutex;

use ls_core::{Budget, CellSet, GaveUp, LatinSquare};
use ls_symmetry::{Equivalence, WordMap, classes};
use rayon::prelude::*;
use serde::Serialize;

use self::anneal::{Annealing, Found};
use self::bounded::Bounded;
use crate::bounds::lcs_upper_bound;
use crate::{CriticalSet, Enumeration, Greedy, MAX_ENUMERATION_ORDER, Removal};

/// The steps of a local search whose budget has neither a deadline nor a limit on steps.
const DEFAULT_STEPS: u64 = 10_000_000;

/// The answer to a search for an extreme set.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Best {
    /// No critical set does better.
    Proved(CriticalSet),
    /// The best that was found; there may be better ones.
    Found(CriticalSet),
}

impl Best {
    /// The set, which is certainly critical in either case.
    pub fn set(&self) -> &CriticalSet {
        let (Self::Proved(set) | Self::Found(set)) = self;
        set
    }

    /// Whether it is proved best.
    pub fn is_proved(&self) -> bool {
        matches!(self, Self::Proved(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Goal {
    Smallest,
    Largest,
    Size(usize),
}

impl Goal {
    /// Less is better.
    fn distance(self, size: usize) -> usize {
        match self {
            Self::Smallest => size,
            Self::Largest => (1 << 20) - size,
            Self::Size(wanted) => size.abs_diff(wanted),
        }
    }

    fn is_met(self, size: usize) -> bool {
        self == Self::Size(size)
    }
}

/// A search for one critical set of a square, on the current `rayon` pool.
///
/// It is exact where that can finish: always up to order 6, and at order 7 for the smallest sets
/// and for very symmetric squares. Otherwise it anneals, up to order 16, or repeats greedy removal.
/// The result depends on the seed and the limit on steps but not on the threads.
///
/// ```
/// # use ls_critical::Search;
/// let cyclic = ls_core::LatinSquare::from_fn(5, |row, col| (row + col) % 5)?;
/// let smallest = Search::new(&cyclic).smallest()?;
/// assert_eq!((smallest.set().size(), smallest.is_proved()), (6, true));
/// assert_eq!(Search::new(&cyclic).find(11)?, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Search<'a> {
    square: &'a LatinSquare,
    start: Option<&'a CriticalSet>,
    vary_square: bool,
    seed: u64,
    budget: Budget,
    progress: &'a (dyn Fn(usize) + Sync),
}

impl<'a> Search<'a> {
    /// A search within `square`, with seed 0.
    pub fn new(square: &'a LatinSquare) -> Self {
        Self {
            square,
            start: None,
            vary_square: false,
            seed: 0,
            budget: Budget::unlimited(),
            progress: &|_| {},
        }
    }

    /// A search within the completion of `set`, which starts from that set and so does no worse.
    pub fn starting_from(set: &'a CriticalSet) -> Self {
        Self { start: Some(set), ..Self::new(set.completion()) }
    }

    /// Lets the search move to other squares of the order. "Proved" then speaks of all of them.
    #[must_use]
    pub fn vary_square(self, vary_square: bool) -> Self {
        Self { vary_square, ..self }
    }

    /// Seeds the local search.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits. A step is one move of the local search; with no limit at all it makes ten
    /// million. The exact searches heed only the time.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Reports the size of the best set so far, each time that it improves.
    #[must_use]
    pub fn progress(self, progress: &'a (dyn Fn(usize) + Sync)) -> Self {
        Self { progress, ..self }
    }

    /// A smallest critical set. It gives up only if the budget ends before any set is found.
    pub fn smallest(&self) -> Result<Best, GaveUp> {
        if self.square.order() > MAX_ENUMERATION_ORDER || self.vary_square {
            return self.best(Goal::Smallest);
        }
        let mut best = self.locally(Goal::Smallest, Some(200_000))?;
        let bounded = Bounded::new(self.square).expect("the order is small");
        while let Some(fewer) = best.size().checked_sub(1) {
            match bounded.find(fewer, &self.budget) {
                Ok(Some(word)) => best = minimal_within(self.square, word),
                Ok(None) => break,
                Err(_) => return Ok(Best::Found(best)),
            }
            (self.progress)(best.size());
        }
        Ok(Best::Proved(best))
    }

    /// A largest critical set. It gives up only if the budget ends before any set is found.
    pub fn largest(&self) -> Result<Best, GaveUp> {
        self.best(Goal::Largest)
    }

    /// A critical set of this size; `None` is a proof that there is none. Finding none by local
    /// search is giving up.
    pub fn find(&self, size: usize) -> Result<Option<CriticalSet>, GaveUp> {
        let (goal, n) = (Goal::Size(size), self.square.order());
        // Two empty rows could be exchanged.
        if size > lcs_upper_bound(n) || size + 1 < n {
            return Ok(None);
        }
        let wanted = |set: CriticalSet| (set.size() == size).then_some(set);
        if n == MAX_ENUMERATION_ORDER && !self.vary_square {
            let near = self.locally(goal, Some(200_000))?;
            // No square of order 7 needs more than 17 entries.
            let may_be_too_small = size < near.size() && size <= 17;
            if near.size() == size {
                return Ok(Some(near));
            } else if may_be_too_small
                && Bounded::new(self.square)
                    .expect("the order is small")
                    .find(size, &self.budget)?
                    .is_none()
            {
                return Ok(None);
            }
        }
        match self.best(goal)? {
            Best::Proved(set) => Ok(wanted(set)),
            Best::Found(set) => {
                wanted(set).map(Some).ok_or(self.budget.check().err().unwrap_or(GaveUp::Steps))
            }
        }
    }

    fn best(&self, goal: Goal) -> Result<Best, GaveUp> {
        let Some(squares) = self.squares_to_exhaust() else {
            return self.locally(goal, None).map(Best::Found);
        };
        let fallback =
            self.locally(goal, Some(if self.square.order() == 7 { 200_000 } else { 0 }))?;
        let exact: Result<Vec<_>, _> =
            squares.iter().map(|square| self.exhaust(square, goal)).collect();
        let best = exact
            .ok()
            .and_then(|sets| sets.into_iter().min_by_key(|set| goal.distance(set.size())));
        Ok(best.map_or(Best::Found(fallback), Best::Proved))
    }

    /// The squares whose critical sets are all to be gone through, if that is likely to finish.
    fn squares_to_exhaust(&self) -> Option<Vec<LatinSquare>> {
        let n = self.square.order();
        if self.vary_square {
            return (n < MAX_ENUMERATION_ORDER).then(|| classes(n, Equivalence::Paratopy).ok())?;
        }
        let is_feasible = n < MAX_ENUMERATION_ORDER
            || n == MAX_ENUMERATION_ORDER && {
                // At most 2e10 sets, at a few microseconds for each orbit; the Steiner square has far fewer.
                let symmetries = WordMap::group_of(self.square)?.len();
                let seconds = 6e4 / symmetries as f64 / rayon::current_num_threads() as f64;
                let has_time = self.budget.steps().is_none()
                    && self
                        .budget
                        .time_left()
                        .is_some_and(|left| left.as_secs_f64() > 3.0 * seconds);
                has_time || symmetries > 1000 && self.square.count_intercalates() > 0
            };
        is_feasible.then(|| vec![self.square.clone()])
    }

    fn exhaust(&self, square: &LatinSquare, goal: Goal) -> Result<CriticalSet, GaveUp> {
        let enumeration = Enumeration::new(square).expect("the order is small");
        let best_of = |worker: &mut crate::Worker, unit| {
            let (mut best, mut meter) = (None, self.budget.clone().without_steps().meter());
            let stopped = worker.search(unit, |orbit| {
                let key = (goal.distance(orbit.size()), orbit.word());
                best = best.into_iter().chain([key]).min();
                meter.tick().map_or_else(ControlFlow::Break, ControlFlow::Continue)
            });
            stopped.break_value().map_or(Ok(best), Err)
        };
        let units = (0..enumeration.count_units())
            .into_par_iter()
            .map_init(|| enumeration.worker(), best_of);
        let best = units.try_reduce(|| None, |a, b| Ok(a.into_iter().chain(b).min()))?;
        Ok(minimal_within(square, best.expect("every square has a critical set").1))
    }

    /// The set nearest to the goal that a local search finds, in at most `cap` steps.
    fn locally(&self, goal: Goal, cap: Option<u64>) -> Result<CriticalSet, GaveUp> {
        let unbounded = if self.budget.time_left().is_some() { u64::MAX } else { DEFAULT_STEPS };
        let steps = self.budget.steps().unwrap_or(unbounded).min(cap.unwrap_or(u64::MAX));
        let n = self.square.order();
        // Up to order 8 the first set takes microseconds, so there is always an answer.
        let budget = if n <= 8 { Budget::unlimited() } else { self.budget.clone().without_steps() };
        let greedy =
            |rule, seed| Greedy::new(rule).seed(seed).budget(budget.clone()).run(self.square);
        let mut best = self.start.cloned().map_or_else(|| greedy(Removal::First, 0), Ok)?;
        let reported = Mutex::new(usize::MAX);
        let report = |size| {
            let mut distance = reported.lock().expect("no holder panics");
            if goal.distance(size) < *distance {
                *distance = goal.distance(size);
                (self.progress)(size);
            }
        };
        report(best.size());
        let first = best.clone();
        let offer = |set: CriticalSet| {
            report(set.size());
            if goal.distance(set.size()) < goal.distance(best.size()) {
                best = set;
            }
            best.clone()
        };

        if goal.is_met(first.size()) {
            return Ok(first);
        }
        if n > board::MAX_ORDER {
            let rules = [Removal::LowestX, Removal::HighestX, Removal::Random].into_iter().cycle();
            let tries = (0..steps / (n * n) as u64)
                .zip(rules)
                .map_while(|(turn, rule)| greedy(rule, self.seed.wrapping_add(turn)).ok());
            let _ = tries.map(offer).find(|set| goal.is_met(set.size()));
            return Ok(best);
        }
        let start =
            Found { square: self.square.clone(), set: first.entries().shape().iter().collect() };
        let annealing = Annealing {
            start,
            goal,
            vary_square: self.vary_square,
            seed: self.seed,
            budget: &self.budget,
            report: &report,
        };
        let proved = |Found { square, set }| {
            // A set that anyone may cite is checked by the general solver too.
            crate::check(&square.restrict(&set.to_cell_set(n)))
                .expect("the walk keeps a witness for each entry")
        };
        Ok(annealing.run(steps).map(proved).map_or(first, offer))
    }
}

/// A critical set within a set that completes uniquely.
fn minimal_within(square: &LatinSquare, word: u64) -> CriticalSet {
    let cells = CellSet::from_word(square.order(), word).expect("the set lies in the square");
    let set = Greedy::new(Removal::First).run_within(square, &cells);
    set.ok().flatten().expect("the set completes uniquely")
}
