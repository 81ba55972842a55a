//! A user's grid, with its regions and its limits.

use std::ops::ControlFlow;

use ls_core::{Budget, LatinSquare, NotLatin, PartialSquare};
use ls_defining::Set;
use ls_enumerate::StrengthClass;
use ls_regions::{RegionSolver, Regions, Solved, Uniqueness};

use crate::{ProblemError, sudoku};

/// A full or partial square, with or without regions, and every question about it. It picks the
/// method, and refuses what it cannot honour. The questions about critical sets are about those
/// *within* the grid, which must have exactly one completion.
///
/// ```
/// use ls_critical::{Problem, Regions};
///
/// let boxes = Regions::new(4)?.with_boxes(2, 2)?;
/// let puzzle = Problem::new("0.../..1./.2../.0.3".parse()?).regions(&boxes)?;
/// assert_eq!(puzzle.check()?.redundant().len(), 1);
/// assert_eq!(puzzle.smallest()?.set().entries().to_string(), "0.....1..2.....3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) grid: PartialSquare,
    /// The grid keeps to them.
    pub(crate) regions: Regions,
    /// Whether the caller has said what the regions are, if only that there are none.
    pub(crate) is_stated: bool,
    pub(crate) drawn_boxes: Option<[usize; 2]>,
    pub(crate) vary_square: bool,
    /// The places of the entries that the sets must have, all of which are in the grid.
    pub(crate) required: Set,
    pub(crate) strength: Option<StrengthClass>,
    pub(crate) uses_stored: bool,
    pub(crate) seed: u64,
    pub(crate) budget: Budget,
    pub(crate) steps: Option<u64>,
    pub(crate) branchings: Option<u64>,
    pub(crate) solved: Option<Solved>,
}

impl Problem {
    /// A grid of whose regions nothing is said. It is taken for a plain Latin square, unless it is
    /// [evidently a Sudoku](ProblemError::Sudoku).
    pub fn new(grid: PartialSquare) -> Self {
        Self {
            regions: Regions::new(grid.order()).expect("it is the order of a square"),
            grid,
            is_stated: false,
            drawn_boxes: None,
            vary_square: false,
            required: Set::default(),
            strength: None,
            uses_stored: true,
            seed: 0,
            budget: Budget::unlimited(),
            steps: None,
            branchings: None,
            solved: None,
        }
    }

    /// For the searches among all squares of an order.
    ///
    /// # Errors
    /// If the order is not from 1 to 256.
    pub fn of_order(order: usize) -> Result<Self, NotLatin> {
        let cyclic = LatinSquare::from_fn(order, |row, col| (row + col) % order)?;
        Ok(Self::new(cyclic.to_partial()).vary_square(true))
    }

    /// Says what the regions are. An empty list of them means a plain square, whatever it looks
    /// like.
    ///
    /// # Errors
    /// If the grid does not keep to them.
    pub fn regions(self, regions: &Regions) -> Result<Self, ProblemError> {
        regions.admit(&self.grid)?;
        Ok(Self { regions: regions.clone(), is_stated: true, ..self })
    }

    /// Says which boxes the text of the grid draws. They are no rule, and only help to tell that it
    /// is a Sudoku.
    #[must_use]
    pub fn drawn_boxes(self, drawn_boxes: Option<[usize; 2]>) -> Self {
        Self { drawn_boxes, ..self }
    }

    /// Lets the searches for one set leave the grid, and move to other squares of its order. The
    /// grid is then only where they start: a critical set within it if a share of the budget
    /// finds one, and otherwise its completion.
    #[must_use]
    pub fn vary_square(self, vary_square: bool) -> Self {
        Self { vary_square, ..self }
    }

    /// Says whether the searches for one set may answer from the results in `ls-stored`, as they do
    /// by default for a full square without regions. A proved answer is given at once. So is a
    /// record, unless there is a limit: until a deadline the search tries to pass it, and a search
    /// of so many steps ignores it.
    #[must_use]
    pub fn stored(self, uses_stored: bool) -> Self {
        Self { uses_stored, ..self }
    }

    /// Seeds the random choices.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the time, the interrupt and the listener.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Ends a search for one set after so many steps, which repeats exactly. With neither steps nor
    /// a deadline, it ends after [10 seconds](crate::times::SEARCH).
    #[must_use]
    pub fn steps(self, steps: impl Into<Option<u64>>) -> Self {
        Self { steps: steps.into(), ..self }
    }

    /// Gives up completing or counting after so many branchings, which repeats exactly.
    #[must_use]
    pub fn branchings(self, branchings: impl Into<Option<u64>>) -> Self {
        Self { branchings: branchings.into(), ..self }
    }

    /// Does the work that is faster for many problems together: it solves the common Sudoku among
    /// them, one in each lane of a vector. That takes microseconds each, and changes no answer.
    pub fn prepare<'a>(problems: impl IntoIterator<Item = &'a mut Self>) {
        let problems = Vec::from_iter(problems);
        let grids = Vec::from_iter(problems.iter().map(|it| (&it.grid, &it.regions)));
        for (solved, problem) in Solved::together(&grids).into_iter().zip(problems) {
            problem.solved = solved;
        }
    }

    /// The grid.
    pub fn grid(&self) -> &PartialSquare {
        &self.grid
    }

    /// The regions that it is under, if any.
    pub fn rules(&self) -> &Regions {
        &self.regions
    }

    /// One completion, or `None` if it is proved that there is none.
    ///
    /// # Errors
    /// If it is a Sudoku without its boxes, or a limit is reached.
    pub fn complete(&self) -> Result<Option<LatinSquare>, ProblemError> {
        self.refuse_sudoku()?;
        Ok(self.solver().complete(&self.grid)?)
    }

    /// Visits each completion once, until the visitor breaks.
    ///
    /// # Errors
    /// As [`complete`](Self::complete).
    pub fn for_each_completion<B>(
        &self,
        visit: impl FnMut(&LatinSquare) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, ProblemError> {
        self.refuse_sudoku()?;
        Ok(self.solver().for_each_completion(&self.grid, visit)?)
    }

    /// The square that the grid stands for: itself if it is full, or else its one completion.
    ///
    /// # Errors
    /// If it has no completion or several, or a limit is reached.
    pub fn square(&self) -> Result<LatinSquare, ProblemError> {
        if let Ok(square) = self.grid.to_full() {
            return Ok(square);
        }
        let uniqueness = self.solver().uniqueness(&self.grid)?;
        if let Uniqueness::Several(_) = uniqueness {
            self.refuse_sudoku()?;
        }
        Ok(uniqueness.into_unique()?)
    }

    /// Refuses a grid that has several completions as a plain square, and just one under boxes,
    /// unless its regions were stated. The questions that this would mislead ask it themselves.
    ///
    /// # Errors
    /// If it is such a grid, or the time runs out.
    pub fn refuse_sudoku(&self) -> Result<(), ProblemError> {
        if self.is_stated {
            Ok(())
        } else {
            sudoku::refuse(&self.grid, self.drawn_boxes, &self.budget)
        }
    }

    pub(crate) fn refuse_regions(&self, what: &'static str) -> Result<(), ProblemError> {
        if self.regions.is_empty() { Ok(()) } else { Err(ProblemError::NotWithRegions(what)) }
    }

    pub(crate) fn solver(&self) -> RegionSolver<'_> {
        RegionSolver::new(&self.regions)
            .seed(self.seed)
            .budget(self.budget.clone())
            .branchings(self.branchings)
            .knowing(self.solved.as_ref())
    }
}
