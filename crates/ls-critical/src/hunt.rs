//! A smallest set, a largest, or one of a size, among those that meet some conditions.
//!
//! The sizes that might occur are struck out one after another: by a stored table, by the answer
//! without the conditions, and by listing. A local search supplies the sets that the listing cannot
//! reach. The best set is proved so once no better size is left.

use std::ops::ControlFlow;

use ls_check::bounds;
use ls_core::{GaveUp, LatinSquare, Meter, PartialSquare, Report};
use ls_defining::{Best, Filter, Goal, Search, Set, Standing};
use ls_interchange::places_of;

use crate::{Clues, Finding, Problem, ProblemError};

/// Among so many cells, as in a square of order 6, all sets are listed in a second or two.
const QUICK_CELLS: usize = 36;
/// Among more than those of order 7, no list of all sizes ends within days.
const MOST_CELLS_TO_EXHAUST: usize = 49;
/// The steps of the first turn of the local search, which takes milliseconds, and of the longest.
const FIRST_TURN: u64 = 1 << 16;
const LONGEST_TURN: u64 = 1 << 24;
/// The turns before the listing, which take a few tenths of a second at order 7. Where the best
/// size is known to occur, the walk usually reaches it sooner than the listing, and gets some
/// seconds.
const TURNS_BEFORE_LISTING: u64 = 4;
const TURNS_TO_A_CERTAIN_SIZE: u64 = 12;

pub(crate) struct Hunt {
    problem: Problem,
    square: LatinSquare,
    goal: Goal,
    /// The sizes that are not ruled out, the best first.
    sizes: Vec<usize>,
    /// Whether a stored table says that each of those sizes occurs.
    is_certain: bool,
    /// Whether a stored result has ruled sizes out.
    is_stored: bool,
    /// The sizes below this were ruled out by Bean's theorem.
    preprint_bound: usize,
    best: Option<Set>,
    /// A defining set, from which the local search goes on while there is no best.
    start: Set,
}

impl Hunt {
    pub fn run(problem: &Problem, goal: Goal) -> Result<Self, ProblemError> {
        if problem.vary_square {
            problem.refuse_conditions("a search among all squares")?;
        }
        problem.admit_strength()?;
        let mut hunt = Self::new(problem.for_search(), goal)?;
        let Problem { grid, required, steps, .. } = &hunt.problem;
        let (cells, has_steps) = (grid.size() - required.len(), steps.is_some());
        if cells <= QUICK_CELLS {
            hunt.walk(0..1)?;
            hunt.list(1, true)?;
            return Ok(hunt);
        }
        hunt.relax()?;
        let turns = if hunt.is_certain { TURNS_TO_A_CERTAIN_SIZE } else { TURNS_BEFORE_LISTING };
        hunt.walk(0..turns)?;
        if !has_steps && (goal != Goal::Largest || cells <= MOST_CELLS_TO_EXHAUST) {
            hunt.list(2, false)?;
        }
        hunt.walk(turns..u64::MAX)?;
        Ok(hunt)
    }

    fn new(problem: Problem, goal: Goal) -> Result<Self, ProblemError> {
        let square = problem.square()?;
        let mut sizes = Vec::from_iter(problem.required.len()..=problem.grid.size());
        let table = problem.stored_table(&square);
        if let Some(table) = &table {
            let occurs = |row: &&_| problem.strength.is_none_or(|class| class.count_in(row) > 0);
            sizes.retain(|&size| table.rows().iter().filter(occurs).any(|row| row.size == size));
        }
        sizes.retain(|&size| !matches!(goal, Goal::Size(wanted) if wanted != size));
        sizes.sort_by_key(|&size| goal.distance(size));
        let is_whole = problem.required.is_empty() && problem.is_whole_and_plain();
        Ok(Self {
            start: places_of(&problem.grid.shape()),
            is_certain: table.is_some() && is_whole,
            is_stored: table.is_some(),
            preprint_bound: 0,
            best: None,
            problem,
            square,
            goal,
            sizes,
        })
    }

    /// The sizes that are left and would do better than the best set.
    fn better_sizes(&self) -> &[usize] {
        let best = self.best.as_ref().map_or(usize::MAX, |set| self.goal.distance(set.len()));
        &self.sizes[..self.sizes.partition_point(|&size| self.goal.distance(size) < best)]
    }

    fn is_settled(&self) -> bool {
        self.better_sizes().is_empty()
    }

    /// Takes a set that is known to meet the conditions.
    fn offer(&mut self, set: Set) {
        let distance = |set: &Set| self.goal.distance(set.len());
        if self.best.as_ref().is_none_or(|best| distance(&set) < distance(best)) {
            self.problem.budget.tell(Report::Best(set.len()));
            self.best = Some(set);
        }
    }

    /// The problem with one part in so many of the time that is left.
    fn with_share(&self, parts: u32) -> Problem {
        let budget = self.problem.budget.without_shares();
        let time = budget.time_left().map(|left| left / parts);
        self.problem.clone().budget(time.into_iter().fold(budget, ls_core::Budget::with_timeout))
    }

    /// Asks without the conditions, for a bound and for a good start.
    fn relax(&mut self) -> Result<(), ProblemError> {
        if self.is_settled() {
            return Ok(());
        }
        let share = self.with_share(3);
        let silent = share.budget.clone().with_progress(|_| {});
        let share = share.budget(silent);
        let given = share.required.len();
        let relaxed = Problem { required: Set::default(), strength: None, ..share.clone() };
        let places = |set: &Clues| places_of(&set.entries().shape());
        let best = match self.goal {
            Goal::Smallest if given > 0 => share.in_remainder(&self.square, |engine, _| {
                let added = engine.smallest()?;
                let bound = given + added.lower_bound().unwrap_or(0);
                let plain = share.regions.is_empty().then(|| self.square.order());
                Ok(Best::smallest(added.set().clone(), given + added.size(), bound)
                    .with_preprint_bound(plain.map_or(0, bounds::bean_lower_bound)))
            }),
            Goal::Smallest => relaxed.smallest().map(|best| self.noted(best).map(|s| places(&s))),
            Goal::Largest => relaxed.largest().map(|best| self.noted(best).map(|s| places(&s))),
            Goal::Size(size) => match relaxed.find(size) {
                Ok(Finding::Found(set)) => Ok(Best::largest(places(&set), size, Standing::Found)),
                Ok(Finding::Impossible { rests_on_preprint, is_stored }) => {
                    self.preprint_bound = if rests_on_preprint { size + 1 } else { 0 };
                    self.is_stored = is_stored;
                    self.sizes.clear();
                    return Ok(());
                }
                Err(fault) => Err(fault),
            },
        };
        let Some(best) = unless_given_up(best)? else { return Ok(()) };
        let least = best.lower_bound().unwrap_or(0);
        let is_most = best.lower_bound().is_none() && best.is_proved();
        if best.rests_on_preprint() && self.sizes[0] < least {
            self.preprint_bound = least;
        }
        self.sizes.retain(|&size| size >= least && !(is_most && size > best.size()));
        self.start = best.set().clone();
        Ok(())
    }

    fn noted(&mut self, best: Best<Clues>) -> Best<Clues> {
        self.is_stored |= best.set().is_stored();
        best
    }

    /// Takes some turns of the local search, as far as the steps and the time go.
    fn walk(&mut self, turns: std::ops::Range<u64>) -> Result<(), ProblemError> {
        let length = |turn: u64| LONGEST_TURN.min(FIRST_TURN << (2 * turn.min(8)));
        let problem = self.problem.clone();
        let required = &problem.required;
        let before: u64 = (0..turns.start).map(length).sum();
        let all = problem.budget.steps_or(problem.steps, Search::DEFAULT_STEPS);
        let mut left = all.saturating_sub(before);
        let square = self.square.clone();
        let walked = problem.in_remainder(&square, |engine, remainder| {
            for turn in turns {
                let is_over = turn > 0 && left == 0 || problem.budget.check().is_err();
                if is_over || self.is_settled() {
                    break;
                }
                let steps = left.min(length(turn));
                left -= steps;
                // Light defects let the walk roam, and heavy ones keep it among the sets it needs.
                let weight = 1 + turn as usize % if self.best.is_some() { 2 } else { 4 };
                let defect = |set: &Set, meter: &mut Meter| {
                    Ok(weight * remainder.defect(set, false, meter)?)
                };
                let enough = self.sizes[0] - required.len();
                let goal =
                    if let Goal::Size(_) = self.goal { Goal::Size(enough) } else { self.goal };
                // An extreme set may lie in a well that the walk never leaves, as in a cyclic
                // square.
                let afresh = (turn % 3 == 2).then(|| places_of(&problem.grid.shape()));
                let start = afresh.as_ref().or(self.best.as_ref()).unwrap_or(&self.start);
                let start = start.difference(required);
                if let Some(added) =
                    engine.walk_towards(&start, (goal, enough), &defect, steps, turn)
                {
                    self.offer(added.union(required));
                }
            }
            Ok(())
        });
        unless_given_up(walked).map(drop)
    }

    /// Lists the better sizes within a share of the time: all at once, or one by one.
    fn list(&mut self, parts: u32, at_once: bool) -> Result<(), ProblemError> {
        let problem = self.with_share(parts);
        let at_once = at_once || self.goal == Goal::Largest && !self.is_certain;
        while let Some(&first) = self.better_sizes().first() {
            let size = (!at_once || self.better_sizes().len() == 1).then_some(first);
            let filter = Filter { size, classes: false };
            // The census's path has one set from each class for less than all of them.
            let by_census = unless_given_up(problem.is_listed_by_census(&self.square, filter))?;
            let classes = by_census.unwrap_or(false);
            if size.is_some_and(|size| problem.is_below_preprint_bound(size)) {
                self.preprint_bound = first + 1;
            }
            let filter = Filter { classes, ..filter };
            let visit = |set: PartialSquare| {
                self.offer(places_of(&set.shape()));
                if self.is_settled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            match problem.for_each(filter, visit) {
                Ok(ControlFlow::Break(())) => {}
                Ok(_) if size.is_some() => _ = self.sizes.remove(0),
                Ok(_) => _ = self.sizes.drain(..self.better_sizes().len()),
                Err(ProblemError::GaveUp(_) | ProblemError::TooLargeToList { .. }) => break,
                Err(fault) => return Err(fault),
            }
        }
        Ok(())
    }

    /// The set that was found, or why there is none.
    fn found(&self) -> Result<(Clues, usize), ProblemError> {
        match self.best.as_ref().filter(|set| self.sizes.contains(&set.len())) {
            Some(set) => Ok((self.problem.clues(&self.square, set), set.len())),
            None if self.sizes.is_empty() => {
                Err(ProblemError::NoSuchSet { is_stored: self.is_stored })
            }
            None => Err(self.cause().into()),
        }
    }

    fn cause(&self) -> GaveUp {
        self.problem.budget.cause()
    }

    pub fn best(&self) -> Result<Best<Clues>, ProblemError> {
        let (set, size) = self.found()?;
        // A proof that rests on a stored table must say so, although the set is new.
        let set = Clues { is_stored: self.is_stored, ..set };
        let first = self.sizes[0];
        Ok(match self.goal {
            Goal::Smallest if self.preprint_bound > 0 => {
                Best::smallest(set, size, 0).with_preprint_bound(first)
            }
            Goal::Smallest => Best::smallest(set, size, first),
            _ if self.is_settled() => Best::largest(set, size, Standing::Proved),
            _ => Best::largest(set, size, Standing::Found),
        })
    }

    pub fn finding(&self) -> Result<Finding, ProblemError> {
        let rests_on_preprint = self.preprint_bound > 0;
        match self.found() {
            Err(ProblemError::NoSuchSet { is_stored }) => {
                Ok(Finding::Impossible { rests_on_preprint, is_stored })
            }
            other => other.map(|(set, _)| Finding::Found(set)),
        }
    }
}

/// A stage that runs out of time leaves the rest to the next.
fn unless_given_up<T>(outcome: Result<T, ProblemError>) -> Result<Option<T>, ProblemError> {
    match outcome {
        Err(error) if error.gave_up().is_some() => Ok(None),
        other => other.map(Some),
    }
}
