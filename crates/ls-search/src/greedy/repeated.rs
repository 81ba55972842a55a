//! The best of many greedy passes.

use std::cmp::Ordering;
use std::num::NonZeroU64;

use ls_check::CriticalSet;
use ls_core::{Budget, Conjugate, Entry, GaveUp, LatinSquare, Progress};

use super::pass::{Greedy, Removal};

/// Many passes of [`Greedy`] over one square, with different seeds, conjugates or cleared lines. It
/// proves nothing about the best set.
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
    progress: Progress<'a, usize>,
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
            progress: &|_| {},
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

    /// Sets the limits. The steps apply to each pass apart. When a pass gives up, the answer is
    /// the best set so far.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Reports the size of the best set so far, each time that it improves.
    #[must_use]
    pub fn progress(self, progress: Progress<'a, usize>) -> Self {
        Self { progress, ..self }
    }

    /// The largest set of all passes; `None` if every choice of cleared lines leaves a second
    /// completion.
    ///
    /// # Errors
    /// If the budget ends before there is any set.
    pub fn largest(&self) -> Result<Option<CriticalSet>, GaveUp> {
        self.best(Ordering::Greater)
    }

    /// The smallest set of all passes; `None` if every choice of cleared lines leaves a second
    /// completion.
    ///
    /// # Errors
    /// If the budget ends before there is any set.
    pub fn smallest(&self) -> Result<Option<CriticalSet>, GaveUp> {
        self.best(Ordering::Less)
    }

    fn best(&self, better: Ordering) -> Result<Option<CriticalSet>, GaveUp> {
        let conjugates = if self.conjugates { &Conjugate::ALL[..] } else { &[Conjugate::Rcs] };
        let choices = if self.clear_lines { self.square.order().pow(3) } else { 1 };
        let mut best: Option<CriticalSet> = None;
        let passes = self.tries.get().saturating_mul((choices * conjugates.len()) as u64);
        let mut done = 0;
        for attempt in 0..self.tries.get() {
            for choice in 0..choices {
                for &conjugate in conjugates {
                    done += 1;
                    let set = match self.pass(attempt, choice, conjugate, [done - 1, passes]) {
                        Ok(Some(set)) => set,
                        Ok(None) => continue,
                        Err(gave_up) => return best.map(Some).ok_or(gave_up),
                    };
                    if best.as_ref().is_none_or(|best| set.size().cmp(&best.size()) == better) {
                        (self.progress)(set.size());
                        best = Some(set);
                    }
                }
            }
        }
        Ok(best)
    }

    /// `choice` numbers the lines to clear.
    fn pass(
        &self,
        attempt: u64,
        choice: usize,
        conjugate: Conjugate,
        passes: [u64; 2],
    ) -> Result<Option<CriticalSet>, GaveUp> {
        self.budget.check()?;
        let seed = self.seed.wrapping_add(attempt);
        let greedy =
            Greedy::new(self.rule).conjugate(conjugate).seed(seed).budget(self.budget.clone());
        let greedy = greedy.one_of_many(passes);
        if !self.clear_lines {
            return greedy.run(self.square).map(Some);
        }
        let n = self.square.order();
        greedy.run_cleared(self.square, Entry::new(choice / n / n, choice / n % n, choice % n))
    }
}
