//! Where a search starts, when it is given a grid that may not be full.

use ls_check::{CriticalSet, check_within};
use ls_core::{Budget, GaveUp, LatinSquare, PartialSquare};
use ls_solve::{NotUnique, Solver};

use super::settings::Search;

/// The square that a full or uniquely completable grid stands for, and the grid itself if it is a
/// critical set.
#[derive(Clone, Debug)]
pub struct Start {
    square: LatinSquare,
    set: Result<Option<CriticalSet>, GaveUp>,
}

impl Start {
    /// Completes and checks a grid, in a share of the budget of the search that is to follow.
    ///
    /// # Errors
    /// The outer error says that the budget ran out, and the inner one that the grid has no
    /// completion or several.
    pub fn within(
        grid: &PartialSquare,
        budget: &Budget,
    ) -> Result<Result<Self, NotUnique>, GaveUp> {
        if let Ok(square) = grid.to_full() {
            return Ok(Ok(Self { square, set: Ok(None) }));
        }
        let mut for_solver = Search::solver_budget(grid.order(), budget);
        let square = match Solver::new().budget(for_solver.clone()).uniqueness(grid)?.into_unique()
        {
            Ok(square) => square,
            Err(not_unique) => return Ok(Err(not_unique)),
        };
        // The search can do without a set to start from, but not without time.
        if let Some(left) = budget.time_left() {
            for_solver = for_solver.with_timeout(left / 2);
        }
        let set = check_within(grid, &for_solver).map(Result::ok);
        Ok(Ok(Self { square, set }))
    }

    /// Whether the grid could not be checked in time, so that only its square is used.
    pub fn is_unchecked(&self) -> bool {
        self.set.is_err()
    }

    /// A search within the square, which starts from the grid if that is critical.
    pub fn search(&self) -> Search<'_> {
        match &self.set {
            Ok(Some(set)) => Search::starting_from(set),
            _ => Search::new(&self.square),
        }
    }
}
