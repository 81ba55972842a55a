//! The best of many greedy passes.

use std::num::NonZeroU64;
use std::sync::OnceLock;

use ls_check::CriticalSet;
use ls_core::{Budget, Conjugate, Entry, GaveUp, LatinSquare};
use ls_defining::{Goal, Reduction, Set, Structure};
use ls_interchange::SquareStructure;

use super::pass::{Greedy, Removal, cleared};

/// Many passes of [`Greedy`] over one square, with different seeds, conjugates or cleared lines, on
/// the current `rayon` pool. It proves nothing about the best set.
///
/// ```
/// # use ls_search::{GreedySearch, Removal};
/// let klein = "0123/1032/2301/3210".parse()?;
/// let set = GreedySearch::new(&klein, Removal::First).clear_lines(true).largest()?;
/// assert_eq!(set.unwrap().size(), 7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct GreedySearch<'a> {
    square: &'a LatinSquare,
    rule: Removal,
    tries: NonZeroU64,
    conjugates: bool,
    clear_lines: bool,
    seed: u64,
    budget: Budget,
}

impl<'a> GreedySearch<'a> {
    /// One pass by this rule.
    pub fn new(square: &'a LatinSquare, rule: Removal) -> Self {
        Self {
            square,
            rule,
            tries: NonZeroU64::MIN,
            conjugates: false,
            clear_lines: false,
            seed: 0,
            budget: Budget::unlimited(),
        }
    }

    /// Repeats the passes with this many seeds.
    #[must_use]
    pub fn tries(self, tries: NonZeroU64) -> Self {
        Self { tries, ..self }
    }

    /// Tries the rule in all six conjugates.
    #[must_use]
    pub fn conjugates(self, conjugates: bool) -> Self {
        Self { conjugates, ..self }
    }

    /// Clears a row, a column and a symbol first, and tries every choice of them.
    #[must_use]
    pub fn clear_lines(self, clear_lines: bool) -> Self {
        Self { clear_lines, ..self }
    }

    /// Sets the first seed.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the time, the interrupt and the listener. When the budget runs out, the answer is
    /// the best set so far.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// The largest set of all passes; `None` if every choice of cleared lines leaves a second
    /// completion.
    ///
    /// # Errors
    /// If the budget ends before there is any set.
    pub fn largest(&self) -> Result<Option<CriticalSet>, GaveUp> {
        self.best(Goal::Largest)
    }

    /// The smallest set of all passes; `None` if every choice of cleared lines leaves a second
    /// completion.
    ///
    /// # Errors
    /// If the budget ends before there is any set.
    pub fn smallest(&self) -> Result<Option<CriticalSet>, GaveUp> {
        self.best(Goal::Smallest)
    }

    fn best(&self, goal: Goal) -> Result<Option<CriticalSet>, GaveUp> {
        let structure = SquareStructure::new(self.square);
        let best =
            self.best_from(&Reduction::of_all(&structure), goal).map_err(|(cause, _)| cause)?;
        best.map(|best| CriticalSet::reduced(best, &mut self.budget.meter())).transpose()
    }

    /// The set that is nearest to a goal, of those that the passes leave of `start`. That must be
    /// some cells of this square, with or without regions.
    ///
    /// # Errors
    /// If the budget ends before there is any set. With the cause come the cells that the first
    /// pass had left, which still complete uniquely.
    pub fn best_from<'s, S: Structure + ?Sized>(
        &self,
        start: &Reduction<'s, S>,
        goal: Goal,
    ) -> Result<Option<Reduction<'s, S>>, (GaveUp, Set)> {
        let n = self.square.order();
        let conjugates = if self.conjugates { &Conjugate::ALL[..] } else { &[Conjugate::Rcs] };
        let in_a_try = (conjugates.len() * if self.clear_lines { n.pow(3) } else { 1 }) as u64;
        let passes = self.tries.get().saturating_mul(in_a_try);
        let budget = if passes == 1 { self.budget.clone() } else { self.budget.without_shares() };
        let left = OnceLock::new();
        let best = Reduction::best_of(passes, goal, &self.budget, |number| {
            let within_try = (number % in_a_try) as usize;
            let greedy = Greedy::new(self.rule)
                .conjugate(conjugates[within_try % conjugates.len()])
                .seed(self.seed.wrapping_add(number / in_a_try))
                .budget(budget.clone());
            let start = if self.clear_lines {
                let choice = within_try / conjugates.len();
                let lines = Entry::new(choice / n / n, choice / n % n, choice % n);
                let rest = cleared(self.square, start.set(), lines);
                Reduction::of(start.structure(), rest, &mut budget.meter())?
            } else {
                Some(start.clone())
            };
            let Some(mut set) = start else { return Ok(None) };
            let outcome = greedy.reduce(self.square, &mut set);
            if number == 0 && outcome.is_err() {
                left.get_or_init(|| set.set().clone());
            }
            outcome.map(|()| Some(set))
        });
        best.map_err(|cause| (cause, left.get().unwrap_or(start.set()).clone()))
    }
}
