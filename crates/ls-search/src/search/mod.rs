//! The smallest and the largest critical sets of a square, and sets of a given size.

mod anneal;
pub(crate) mod board;
mod bounded;
mod chain;
mod exact;
mod goal;
mod known;
mod local;
mod start;
mod weighting;

use ls_check::{CriticalSet, bounds::lcs_upper_bound};
use ls_core::{Budget, GaveUp, LatinSquare};
use ls_enumerate::MAX_ENUMERATION_ORDER;
use ls_holes::HoleSearch;
use serde::Serialize;

use self::goal::{Goal, Incumbent};
pub use self::start::Start;

/// The steps of a local search that only goes before an exact one.
const WARM_UP: u64 = 200_000;
/// No square of order 7 needs more entries than this.
const MOST_NEEDED_AT_ORDER_7: usize = 17;
/// The solver's steps that a search may always spend on one set, times n³, which is about what a
/// step costs.
const SOLVER_ALLOWANCE: u64 = 5_000_000_000;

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

/// A search for one critical set of a square, on the current `rayon` pool.
///
/// It is exact where that can finish: always up to order 6, and at order 7 for the smallest sets
/// and for very symmetric squares. Otherwise it searches locally, up to order 16, or repeats greedy
/// removal. It does no worse than any set of `ls-construct` that lies in the square, however that
/// is relabelled. The result depends on the seed and the limit on steps but not on the threads, and
/// more steps never give a worse one.
///
/// ```
/// # use ls_search::Search;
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
    /// The steps of a local search whose budget has neither a deadline nor a limit on steps.
    pub const DEFAULT_STEPS: u64 = 10_000_000;
    /// The steps of a search for a large set among all squares, whose budget has neither.
    pub const DEFAULT_HOLE_STEPS: u64 = HoleSearch::DEFAULT_STEPS;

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
    /// At orders 7 to 64, large sets then come from a search for the entries that they leave out.
    #[must_use]
    pub fn vary_square(self, vary_square: bool) -> Self {
        Self { vary_square, ..self }
    }

    /// Seeds the local search.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits. A step is one move of the local search, and the exact searches heed only
    /// the time. When the time runs out or the search is interrupted, the answer is the best set
    /// so far.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Reports the size of the best set so far, each time that it improves.
    #[must_use]
    pub fn progress(self, progress: &'a (dyn Fn(usize) + Sync)) -> Self {
        Self { progress, ..self }
    }

    /// The limits on the solver for one set of this order, in a search with this budget: the same
    /// time, and if steps are limited, those and about a second's worth more.
    #[doc(hidden)]
    pub fn solver_budget(order: usize, budget: &Budget) -> Budget {
        let allowance = SOLVER_ALLOWANCE / (order as u64).saturating_pow(3).max(1);
        match budget.steps() {
            Some(steps) => budget.clone().with_steps(steps.saturating_add(allowance)),
            None => budget.clone(),
        }
    }

    /// A smallest critical set.
    ///
    /// # Errors
    /// If the budget ends before any set is found, which can happen only above order 16.
    pub fn smallest(&self) -> Result<Best, GaveUp> {
        let mut incumbent = self.incumbent(Goal::Smallest);
        let is_proved = if self.square.order() > MAX_ENUMERATION_ORDER || self.vary_square {
            self.pursue(&mut incumbent)?
        } else {
            self.locally(&mut incumbent, Some(WARM_UP))?;
            self.descend(&mut incumbent).is_ok()
        };
        Ok(answer(incumbent, is_proved))
    }

    /// A largest critical set.
    ///
    /// # Errors
    /// If the budget ends before any set is found, which can happen only above order 16.
    pub fn largest(&self) -> Result<Best, GaveUp> {
        let mut incumbent = self.incumbent(Goal::Largest);
        let is_proved = self.pursue(&mut incumbent)?;
        Ok(answer(incumbent, is_proved))
    }

    /// A critical set of this size; `None` is a proof that there is none.
    ///
    /// # Errors
    /// If the budget ends with neither a set nor a proof.
    pub fn find(&self, size: usize) -> Result<Option<CriticalSet>, GaveUp> {
        let order = self.square.order();
        // The upper bound is a theorem. A set below the lower has two empty rows, which could be
        // exchanged.
        if size > lcs_upper_bound(order) || size + 1 < order {
            return Ok(None);
        }
        let mut incumbent = self.incumbent(Goal::Size(size));
        if order == MAX_ENUMERATION_ORDER && !self.vary_square && size <= MOST_NEEDED_AT_ORDER_7 {
            self.locally(&mut incumbent, Some(WARM_UP))?;
            if incumbent.size() > Some(size) {
                let Some(set) = self.at_most(size)? else { return Ok(None) };
                incumbent.offer(set);
            }
        }
        let is_proved = incumbent.is_met() || self.pursue(&mut incumbent)?;
        if incumbent.is_met() {
            Ok(incumbent.best)
        } else if is_proved {
            Ok(None)
        } else {
            Err(self.budget.check().err().unwrap_or(GaveUp::Steps))
        }
    }

    fn incumbent(&self, goal: Goal) -> Incumbent<'a> {
        let mut incumbent = Incumbent::new(goal, self.progress);
        self.recall(&mut incumbent);
        incumbent
    }

    /// Leaves a set in `incumbent`, and says whether none is nearer to the goal.
    fn pursue(&self, incumbent: &mut Incumbent) -> Result<bool, GaveUp> {
        let Some(squares) = self.squares_to_exhaust() else {
            self.locally(incumbent, None)?;
            return Ok(false);
        };
        let warm_up = if self.square.order() == MAX_ENUMERATION_ORDER { WARM_UP } else { 0 };
        self.locally(incumbent, Some(warm_up))?;
        for square in &squares {
            if !incumbent.is_met() && self.exhaust(square, incumbent).is_err() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn answer(incumbent: Incumbent, is_proved: bool) -> Best {
    let set = incumbent.best.expect("a local search leaves a set, or gives up");
    if is_proved { Best::Proved(set) } else { Best::Found(set) }
}
