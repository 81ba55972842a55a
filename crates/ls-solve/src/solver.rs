//! The questions that can be asked of a partial square.

use std::ops::ControlFlow;

use ls_core::{Budget, GaveUp, Kernel, LatinSquare, MAX_WORD_ORDER, Meter, PartialSquare};
use serde::Serialize;

use crate::cube::{self, Cube, Task};
use crate::portfolio::Problem;
use crate::{TradeFinder, layers};

/// Beyond this many completions it is worth listing the places of each symbol first.
const MAX_LISTED_TO_COUNT: u64 = 256;

/// The trial of the bit-parallel search at orders 9 to 16, in branchings, and the completions that
/// it must find in them to go on. Where they are rarer, Hall sets are worth their time.
const TRIAL_BRANCHINGS: u64 = 20_000;
const TRIAL_YIELD: u64 = 1000;

/// Whether a partial square has no completion, one, or more. Each answer is proved.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Uniqueness {
    /// There is no completion.
    Impossible,
    /// This is the only completion.
    Unique(LatinSquare),
    /// Two different completions; there may be more.
    Several([LatinSquare; 2]),
}

/// A partial square does not stand for one square.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "this needs a full square, or a partial one with exactly one completion, and this one has {}",
    if *.has_several { "more than one" } else { "no completion" }
)]
pub struct NotUnique {
    has_several: bool,
}

impl Uniqueness {
    /// The one completion.
    ///
    /// # Errors
    /// If there is none, or more than one.
    pub fn into_unique(self) -> Result<LatinSquare, NotUnique> {
        match self {
            Self::Unique(square) => Ok(square),
            Self::Impossible => Err(NotUnique { has_several: false }),
            Self::Several(_) => Err(NotUnique { has_several: true }),
        }
    }
}

/// A solver with limits. Its results depend on the seed, never on the kernel or the CPU.
///
/// ```
/// # use ls_core::{GaveUp, PartialSquare};
/// let solver = ls_solve::Solver::new().branchings(1000);
/// let empty = PartialSquare::empty(7)?;
/// assert!(matches!(solver.complete(&empty), Ok(Some(_))));
/// assert_eq!(solver.count(&empty, u64::MAX), Err(GaveUp::Steps));
/// # Ok::<(), ls_core::NotLatin>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Solver {
    budget: Budget,
    branchings: Option<u64>,
    kernel: Kernel,
    seed: u64,
}

impl Solver {
    /// No limits, the best kernel, and seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the time, the interrupt and the listener.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Gives up each call after so many branchings. In a local search, n moves count as one.
    #[must_use]
    pub fn branchings(self, branchings: impl Into<Option<u64>>) -> Self {
        Self { branchings: branchings.into(), ..self }
    }

    /// Chooses the vector kernel.
    #[must_use]
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// Seeds the random choices of the searches above order 8.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// One completion, or `None` if it is proved that there is none.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn complete(&self, partial: &PartialSquare) -> Result<Option<LatinSquare>, GaveUp> {
        self.first(partial, &mut self.budget.meter_for(self.branchings))
    }

    /// Decides whether there is exactly one completion.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn uniqueness(&self, partial: &PartialSquare) -> Result<Uniqueness, GaveUp> {
        if let Ok(square) = partial.to_full() {
            return Ok(Uniqueness::Unique(square));
        }
        let meter = &mut self.budget.meter_for(self.branchings);
        let Some(first) = self.first(partial, meter)? else { return Ok(Uniqueness::Impossible) };
        let finder = TradeFinder::with_kernel(&first, self.kernel);
        Ok(match finder.other_completion(&partial.shape(), None, meter)? {
            None => Uniqueness::Unique(first),
            Some(second) => Uniqueness::Several([first, second]),
        })
    }

    /// The number of completions, or `limit` if that is smaller.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn count(&self, partial: &PartialSquare, limit: u64) -> Result<u64, GaveUp> {
        let meter = &mut self.budget.meter_for(self.branchings);
        if (MAX_WORD_ORDER + 1..=cube::MAX_ORDER).contains(&partial.order())
            && let Some(count) = self.count_if_plentiful(partial, limit, meter)?
        {
            return Ok(count);
        }
        let listed =
            if partial.order() <= MAX_WORD_ORDER { limit.min(MAX_LISTED_TO_COUNT) } else { limit };
        let mut count = 0;
        if listed > 0 {
            let _ = self.list(partial, meter, |_| {
                count += 1;
                if count < listed { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
        }
        if count == listed && listed < limit {
            layers::count(partial, limit, self.kernel, meter)
        } else {
            Ok(count)
        }
    }

    /// The first `limit` completions, or all if there are fewer.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn completions(
        &self,
        partial: &PartialSquare,
        limit: usize,
    ) -> Result<Vec<LatinSquare>, GaveUp> {
        let mut squares = Vec::new();
        if limit > 0 {
            let _ = self.for_each_completion(partial, |square| {
                squares.push(square.clone());
                if squares.len() < limit {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            })?;
        }
        Ok(squares)
    }

    /// Visits each completion once, until the visitor breaks.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn for_each_completion<B>(
        &self,
        partial: &PartialSquare,
        visit: impl FnMut(&LatinSquare) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, GaveUp> {
        self.list(partial, &mut self.budget.meter_for(self.branchings), visit)
    }

    /// Counts by the bit-parallel search, unless a trial shows that it seldom meets a completion.
    fn count_if_plentiful(
        &self,
        partial: &PartialSquare,
        limit: u64,
        meter: &mut Meter,
    ) -> Result<Option<u64>, GaveUp> {
        let trial = &mut meter.budget().meter_for(TRIAL_BRANCHINGS.min(meter.left() / 2));
        let mut count = 0;
        let outcome = self.count_in_cube(partial, limit, trial, &mut count);
        meter.spend(trial.spent())?;
        if outcome.is_err() {
            if count < TRIAL_YIELD {
                return Ok(None);
            }
            count = 0;
            self.count_in_cube(partial, limit, meter, &mut count)?;
        }
        Ok(Some(count.min(limit)))
    }

    fn count_in_cube(
        &self,
        partial: &PartialSquare,
        limit: u64,
        meter: &mut Meter,
        count: &mut u64,
    ) -> Result<(), GaveUp> {
        let order = partial.order();
        let inside = Cube::inside(order);
        let start = &Cube::of_partial(partial, &inside).words;
        let visit = &mut |_: &[u64]| {
            *count += 1;
            if *count < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let all = &inside.words;
        Task { order, inside: all, start, guide: all, meter, visit }.run(self.kernel).map(drop)
    }

    fn first(
        &self,
        partial: &PartialSquare,
        meter: &mut Meter,
    ) -> Result<Option<LatinSquare>, GaveUp> {
        if partial.order() <= MAX_WORD_ORDER {
            let flow = self.list(partial, meter, |square| ControlFlow::Break(square.clone()))?;
            Ok(flow.break_value())
        } else {
            Problem { partial, forbidden: None, guide: None, seed: self.seed }.solve(meter)
        }
    }

    fn list<B>(
        &self,
        partial: &PartialSquare,
        meter: &mut Meter,
        mut visit: impl FnMut(&LatinSquare) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, GaveUp> {
        let order = partial.order();
        if order > MAX_WORD_ORDER {
            // The exhaustive search is poor at finding a first completion, so it is led to one.
            let Some(first) = self.first(partial, meter)? else {
                return Ok(ControlFlow::Continue(()));
            };
            let problem =
                Problem { partial, forbidden: None, guide: Some(&first), seed: self.seed };
            return problem.list(meter, visit);
        }
        let inside = Cube::inside(order);
        let start = Cube::of_partial(partial, &inside);
        let mut outcome = ControlFlow::Continue(());
        let visit = &mut |solution: &[u64]| {
            outcome = visit(&inside.decode(solution));
            if outcome.is_break() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let all = &inside.words;
        let _ = Task { order, inside: all, start: &start.words, guide: all, meter, visit }
            .run(self.kernel)?;
        Ok(outcome)
    }
}

const NO_LIMIT: &str = "an unlimited search does not give up";

/// One completion, if there is any.
pub fn complete(partial: &PartialSquare) -> Option<LatinSquare> {
    Solver::new().complete(partial).expect(NO_LIMIT)
}

/// Decides whether there is exactly one completion.
pub fn uniqueness(partial: &PartialSquare) -> Uniqueness {
    Solver::new().uniqueness(partial).expect(NO_LIMIT)
}

/// The number of completions, or `limit` if that is smaller.
pub fn count(partial: &PartialSquare, limit: u64) -> u64 {
    Solver::new().count(partial, limit).expect(NO_LIMIT)
}

/// Visits each completion once, until the visitor breaks.
pub fn for_each_completion<B>(
    partial: &PartialSquare,
    visit: impl FnMut(&LatinSquare) -> ControlFlow<B>,
) -> ControlFlow<B> {
    Solver::new().for_each_completion(partial, visit).expect(NO_LIMIT)
}
