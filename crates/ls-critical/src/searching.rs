//! One critical set within a grid: any, a smallest, a largest, or one of a size.

use std::num::NonZeroU64;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ls_check::{CriticalSet, bounds};
use ls_core::{Budget, GaveUp, LatinSquare, PartialSquare, Report};
use ls_defining::{Best, Goal, Reduction, Set};
use ls_interchange::{SquareStructure, cells_at, places_of};
use ls_regions::Regions;
use ls_search::{GreedySearch, Removal, Search};

use crate::{Problem, ProblemError, Reached, times};

/// The usual rule spreads the holes evenly, which makes the hardest questions for a solver. In a
/// random square a pass takes two seconds at this order, and over half a minute at the next. To
/// empty one row after another takes a thousandth of that.
const LARGEST_EVENLY_EMPTIED: usize = 23;

/// A set that is proved critical under some regions. Without them it need not be, so it keeps them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clues {
    pub(crate) entries: PartialSquare,
    pub(crate) completion: LatinSquare,
    pub(crate) regions: Regions,
    pub(crate) is_stored: bool,
}

impl Clues {
    /// The set itself.
    pub fn entries(&self) -> &PartialSquare {
        &self.entries
    }

    /// The one square that contains it and keeps to the regions.
    pub fn completion(&self) -> &LatinSquare {
        &self.completion
    }

    /// The regions, of which there may be none.
    pub fn regions(&self) -> &Regions {
        &self.regions
    }

    /// Whether it comes from [the stored results](Problem::stored), and not from a search.
    pub fn is_stored(&self) -> bool {
        self.is_stored
    }
}

/// The answer to a search for a set of a given size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// This is one.
    Found(Clues),
    /// It is proved that there is none.
    Impossible {
        /// Whether the proof is [Bean's theorem](bounds::bean_lower_bound), which is a preprint.
        rests_on_preprint: bool,
        /// Whether the proof is one of [the stored results](Problem::stored).
        is_stored: bool,
    },
}

impl Finding {
    /// Whether the set or the proof comes from [the stored results](Problem::stored).
    pub fn is_stored(&self) -> bool {
        match self {
            Self::Found(set) => set.is_stored,
            Self::Impossible { is_stored, .. } => *is_stored,
        }
    }
}

/// How [`Problem::greedy`] takes entries away. The default is one pass by the usual rule.
#[derive(Clone, Copy, Debug)]
pub struct Passes {
    /// By default it is [`Removal::HighestX`], from order 24 [`Removal::First`], and with regions
    /// [`Removal::Random`].
    pub rule: Option<Removal>,
    /// The passes are repeated with this many seeds.
    pub tries: NonZeroU64,
    /// Whether the rule is tried in all six conjugates.
    pub conjugates: bool,
    /// Whether each choice of a row, a column and a symbol is cleared first.
    pub clear: bool,
    /// Whether the smallest set of all passes is wanted, and not the largest.
    pub smallest: bool,
}

impl Default for Passes {
    fn default() -> Self {
        Self {
            rule: None,
            tries: NonZeroU64::MIN,
            conjugates: false,
            clear: false,
            smallest: false,
        }
    }
}

impl Problem {
    pub(crate) fn search_smallest(&self) -> Result<Best<Clues>, ProblemError> {
        let problem = self.for_search();
        if self.is_whole_and_plain() {
            return Ok(problem.in_square(|search| search.smallest())?.map(|set| self.plain(set)));
        }
        let square = problem.square()?;
        let best = problem.in_engine(&square, |engine| engine.smallest())?;
        let theorem = self.regions.is_empty().then(|| bounds::bean_lower_bound(square.order()));
        Ok(best.with_preprint_bound(theorem.unwrap_or(0)).map(|set| self.clues(&square, &set)))
    }

    pub(crate) fn search_largest(&self) -> Result<Best<Clues>, ProblemError> {
        let problem = self.for_search();
        if self.is_whole_and_plain() {
            return Ok(problem.in_square(|search| search.largest())?.map(|set| self.plain(set)));
        }
        let square = problem.square()?;
        let best = problem.in_engine(&square, |engine| engine.largest())?;
        Ok(best.map(|set| self.clues(&square, &set)))
    }

    /// The sizes below the wanted one fall on the way, which is worth telling if it gives up.
    pub(crate) fn search_for_size(&self, size: usize) -> Result<Finding, ProblemError> {
        let bound = Arc::new(AtomicUsize::new(0));
        let (heard, outer) = (Arc::clone(&bound), self.budget.clone());
        let listening = self.budget.clone().with_progress(move |report| {
            if let Report::LowerBound(size) = report {
                heard.fetch_max(size, Ordering::Relaxed);
            }
            outer.tell(report);
        });
        let finding = self.clone().budget(listening).settle_size(size);
        match (finding, bound.load(Ordering::Relaxed)) {
            (Err(ProblemError::GaveUp(cause)), bound @ 1..) => {
                Err(ProblemError::Unfinished(cause, Reached::LowerBound(bound)))
            }
            (finding, _) => finding,
        }
    }

    fn settle_size(&self, size: usize) -> Result<Finding, ProblemError> {
        let problem = self.for_search();
        let (found, rests_on_preprint) = if self.is_whole_and_plain() {
            let record = self.record_to_start_from();
            let ask = |search: Search| {
                let search = record.iter().fold(search, Search::below_record);
                Ok((search.find(size)?, search.is_below_preprint_bound(size)))
            };
            let (set, is_below) = problem.in_square(ask)?;
            (set.map(|set| self.plain(set)), is_below)
        } else {
            let square = problem.square()?;
            if self.regions.is_empty() && Search::new(&square).is_below_preprint_bound(size) {
                return Ok(Finding::Impossible { rests_on_preprint: true, is_stored: false });
            }
            let set = problem.in_engine(&square, |engine| engine.find(size))?;
            (set.map(|set| self.clues(&square, &set)), false)
        };
        Ok(found
            .map_or(Finding::Impossible { rests_on_preprint, is_stored: false }, Finding::Found))
    }

    /// The critical set that is left when entries are taken away for as long as the completion
    /// stays unique. `None` says that every choice of lines to clear leaves a second completion.
    ///
    /// # Errors
    /// If the grid has no completion or several, or a limit is reached before any pass ends. The
    /// error then has [what is left](Reached::Completable) in the first pass.
    pub fn greedy(&self, passes: Passes) -> Result<Option<Clues>, ProblemError> {
        self.refuse_conditions("a greedy pass")?;
        let usual = match self.grid.order() {
            _ if !self.regions.is_empty() => Removal::Random,
            ..=LARGEST_EVENLY_EMPTIED => Removal::HighestX,
            _ => Removal::First,
        };
        let square = self.square()?;
        let search = GreedySearch::new(&square, passes.rule.unwrap_or(usual))
            .tries(passes.tries)
            .conjugates(passes.conjugates)
            .clear_lines(passes.clear)
            .seed(self.seed)
            .budget(self.budget.clone());
        let goal = if passes.smallest { Goal::Smallest } else { Goal::Largest };
        self.with_given(&square, |given| match search.best_from(given, goal) {
            Ok(best) => Ok(best.map(|best| self.clues(&square, best.set()))),
            Err((cause, left)) => {
                let left = square.restrict(&cells_at(square.order(), &left));
                Err(ProblemError::Unfinished(cause, Reached::Completable(left)))
            }
        })
    }
}

impl Problem {
    /// Plain squares have searches of their own, which are stronger than the engine's but take no
    /// part of a square.
    pub(crate) fn is_whole_and_plain(&self) -> bool {
        self.vary_square || self.regions.is_empty() && self.grid.size() == self.grid.order().pow(2)
    }

    pub(crate) fn for_search(&self) -> Self {
        let allowance = self.steps.map(|steps| Search::solver_allowance(self.grid.order(), steps));
        let budget = times::for_search(self.budget.clone(), self.steps);
        self.clone().budget(budget).branchings(allowance)
    }

    fn in_square<T>(
        &self,
        ask: impl FnOnce(Search) -> Result<T, GaveUp>,
    ) -> Result<T, ProblemError> {
        self.refuse_regions("a search among all squares")?;
        let square = self.square()?;
        let start = self.as_start(&square);
        let search = start.as_ref().map_or(Search::new(&square), Search::starting_from);
        let search = search.vary_square(self.vary_square).seed(self.seed).steps(self.steps);
        Ok(ask(search.budget(self.budget.clone()))?)
    }

    /// The search can do without a set to start from, but not without time.
    fn as_start(&self, square: &LatinSquare) -> Option<CriticalSet> {
        let half = self.budget.time_left().map(|left| left / 2);
        let budget = half.into_iter().fold(self.budget.clone(), Budget::with_timeout);
        let meter = &mut budget.meter_for(self.branchings);
        let structure = self.grid.to_full().is_err().then(|| SquareStructure::new(square))?;
        let given = Reduction::of(&structure, places_of(&self.grid.shape()), meter).ok()??;
        CriticalSet::reduced(given, meter).ok()
    }

    pub(crate) fn in_engine<T, E: Into<ProblemError>>(
        &self,
        square: &LatinSquare,
        ask: impl FnOnce(ls_defining::Search) -> Result<T, E>,
    ) -> Result<T, ProblemError> {
        self.with_given(square, |given| {
            let engine = ls_defining::Search::among(given).seed(self.seed).steps(self.steps);
            ask(engine.branchings(self.branchings).budget(self.budget.clone())).map_err(Into::into)
        })
    }

    /// `square` must be the one completion of the grid.
    fn with_given<T>(
        &self,
        square: &LatinSquare,
        work: impl FnOnce(&Reduction) -> Result<T, ProblemError>,
    ) -> Result<T, ProblemError> {
        let structure = self.regions.structure(square)?;
        let places = places_of(&self.grid.shape());
        let given = Reduction::of(&*structure, places, &mut self.budget.meter())?;
        work(&given.expect("it has one completion"))
    }

    pub(crate) fn clues(&self, square: &LatinSquare, set: &Set) -> Clues {
        let entries = square.restrict(&cells_at(square.order(), set));
        Clues {
            entries,
            completion: square.clone(),
            regions: self.regions.clone(),
            is_stored: false,
        }
    }

    pub(crate) fn plain(&self, set: CriticalSet) -> Clues {
        let (completion, regions) = (set.completion().clone(), self.regions.clone());
        Clues { entries: set.into(), completion, regions, is_stored: false }
    }
}
