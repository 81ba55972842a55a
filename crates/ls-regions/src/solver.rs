//! The questions that can be asked of a partial square with regions.

use std::ops::ControlFlow;

use ls_core::{Budget, Entry, LatinSquare, PartialSquare, Word};
use ls_interchange::{cells_at, places_of};
use ls_solve::lanes::Cube;
use ls_solve::{Solver, Uniqueness};

use crate::cover::{Problem, first_row, square_of};
use crate::{RegionError, Regions, Solved, sudoku};

/// Completes partial squares so that they keep to some regions. With no regions it is the plain
/// [`Solver`].
///
/// Each method fails if the partial square does not [keep to the regions](Regions::admit) itself,
/// or if the budget runs out.
#[derive(Clone, Debug)]
pub struct RegionSolver<'a> {
    pub(crate) regions: &'a Regions,
    pub(crate) budget: Budget,
    branchings: Option<u64>,
    seed: u64,
    solved: Option<&'a Solved>,
}

impl<'a> RegionSolver<'a> {
    /// A solver with no limits.
    pub fn new(regions: &'a Regions) -> Self {
        Self { regions, budget: Budget::unlimited(), branchings: None, seed: 0, solved: None }
    }

    /// Sets the time, the interrupt and the listener.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Gives up each call after so many branchings.
    #[must_use]
    pub fn branchings(self, branchings: impl Into<Option<u64>>) -> Self {
        Self { branchings: branchings.into(), ..self }
    }

    /// Seeds the plain solver. With regions nothing is random.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Has the solver answer from this, if it is asked about that puzzle.
    #[doc(hidden)]
    #[must_use]
    pub fn knowing(self, solved: Option<&'a Solved>) -> Self {
        Self { solved, ..self }
    }

    /// The only completion or that there is none, if that is known. A limit on branchings must end
    /// the same searches however the puzzles were grouped.
    fn known(&self, partial: &PartialSquare) -> Option<Option<&Cube<3>>> {
        let may_use = self.regions.is_sudoku && partial.order() == 9 && self.branchings.is_none();
        self.solved.filter(|_| may_use)?.of(partial.as_slice())
    }

    /// The plain solver, if there are no regions.
    fn plain(&self, partial: &PartialSquare) -> Result<Option<Solver>, RegionError> {
        self.regions.admit(partial)?;
        let solver = || {
            Solver::new().seed(self.seed).budget(self.budget.clone()).branchings(self.branchings)
        };
        Ok(self.regions.is_empty().then(solver))
    }

    /// One completion, or `None` if it is proved that there is none.
    ///
    /// # Errors
    /// As [all methods](Self).
    pub fn complete(&self, partial: &PartialSquare) -> Result<Option<LatinSquare>, RegionError> {
        if let Some(only) = self.known(partial) {
            return Ok(only.map(|only| only.square(9)));
        }
        Ok(match self.plain(partial)? {
            Some(solver) => solver.complete(partial),
            None => Problem::new(self.regions, partial.as_slice())
                .first(&mut self.budget.meter_for(self.branchings)),
        }?)
    }

    /// Whether any square at all keeps to the regions.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn is_satisfiable(&self) -> Result<bool, RegionError> {
        let order = self.regions.order();
        Ok(self.complete(&PartialSquare::new(order, first_row(order))?)?.is_some())
    }

    /// Visits each completion once, until the visitor breaks.
    ///
    /// # Errors
    /// As [all methods](Self).
    pub fn for_each_completion<B>(
        &self,
        partial: &PartialSquare,
        mut visit: impl FnMut(&LatinSquare) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, RegionError> {
        Ok(match self.plain(partial)? {
            Some(solver) => solver.for_each_completion(partial, visit),
            None => Problem::new(self.regions, partial.as_slice())
                .for_each(&mut self.budget.meter_for(self.branchings), |symbols| {
                    visit(&square_of(symbols))
                }),
        }?)
    }

    /// Decides whether there is exactly one completion.
    ///
    /// # Errors
    /// As [all methods](Self).
    pub fn uniqueness(&self, partial: &PartialSquare) -> Result<Uniqueness, RegionError> {
        if let Some(only) = self.known(partial) {
            return Ok(only.map_or(Uniqueness::Impossible, |it| Uniqueness::Unique(it.square(9))));
        }
        if let Some(solver) = self.plain(partial)? {
            return Ok(solver.uniqueness(partial)?);
        }
        let mut first = None;
        let problem = Problem::new(self.regions, partial.as_slice());
        let flow =
            problem.for_each(&mut self.budget.meter_for(self.branchings), |symbols| match first
                .take()
            {
                Some(first) => ControlFlow::Break([first, square_of(symbols)]),
                None => {
                    first = Some(square_of(symbols));
                    ControlFlow::Continue(())
                }
            })?;
        let at_most_one = first.map_or(Uniqueness::Impossible, Uniqueness::Unique);
        Ok(flow.break_value().map_or(at_most_one, Uniqueness::Several))
    }

    /// The number of completions, or `limit` if that is smaller.
    ///
    /// # Errors
    /// As [all methods](Self).
    pub fn count(&self, partial: &PartialSquare, limit: u64) -> Result<u64, RegionError> {
        if let Some(only) = self.known(partial) {
            return Ok(limit.min(only.is_some().into()));
        }
        if let Some(solver) = self.plain(partial)? {
            return Ok(solver.count(partial, limit)?);
        }
        let (clues, renamings) = with_unused_symbols_placed(partial);
        let mut count = 0u64;
        let _ = Problem::new(self.regions, &clues).for_each(
            &mut self.budget.meter_for(self.branchings),
            |_| {
                count = count.saturating_add(renamings);
                if count < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            },
        )?;
        Ok(count.min(limit))
    }

    /// The entries, row by row, that a partial square can each spare. `square` must be its only
    /// completion.
    #[doc(hidden)]
    pub fn redundant(
        &self,
        partial: &PartialSquare,
        square: &LatinSquare,
    ) -> Result<Vec<Entry>, RegionError> {
        let meter = &mut self.budget.meter();
        if self.regions.is_sudoku {
            return Ok(sudoku::redundant(partial, meter)?);
        }
        let structure = self.regions.structure(square)?;
        let spare = ls_defining::redundant(&*structure, &places_of(&partial.shape()), meter)?;
        Ok(square.restrict(&cells_at(square.order(), &spare)).entries().collect())
    }
}

/// The symbols that stand nowhere can be renamed freely. If they must fill the rest of some row, it
/// is enough to count the completions that have them there in order. This gives those clues, and
/// the number of renamings.
fn with_unused_symbols_placed(partial: &PartialSquare) -> (Vec<Option<u8>>, u64) {
    let order = partial.order();
    let mut clues = partial.as_slice().to_vec();
    let unused = Word((1 << order) - 1) - clues.iter().flatten().copied().collect();
    let lacks_only_those = |row: &&mut [Option<u8>]| {
        unused.len() > 1 && row.iter().filter(|clue| clue.is_none()).count() == unused.len()
    };
    let Some(row) = clues.chunks_mut(order).find(lacks_only_those) else { return (clues, 1) };
    for (clue, symbol) in row.iter_mut().filter(|clue| clue.is_none()).zip(unused) {
        *clue = Some(symbol);
    }
    (clues, (1..=unused.len() as u64).fold(1, u64::saturating_mul))
}
