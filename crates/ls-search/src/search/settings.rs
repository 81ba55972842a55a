//! A search, before it is asked anything.

use ls_check::CriticalSet;
use ls_core::{Budget, LatinSquare};

/// The largest order at which every exact search ends within hours, and so takes no limit on steps.
pub(super) const MAX_QUICK_ORDER: usize = 7;

/// The solver's steps that a search may always spend on one set, times n³, which is about what a
/// step costs.
const SOLVER_ALLOWANCE: u64 = 5_000_000_000;

/// A search for one critical set of a square, on the current `rayon` pool.
///
/// It is exact where that can finish: always up to order 6, at order 7 for very symmetric squares,
/// and for the smallest sets up to order 11 as far as the budget allows. Otherwise it searches
/// locally, up to order 16, or repeats greedy removal. It does no worse than any set of
/// `ls-construct` that lies in the square, however that is relabelled. The result depends on the
/// seed and the limit on steps but not on the threads, and more steps never give a worse one.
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
    pub(super) square: &'a LatinSquare,
    pub(super) start: Option<&'a CriticalSet>,
    pub(super) record: Option<&'a CriticalSet>,
    pub(super) vary_square: bool,
    pub(super) seed: u64,
    pub(super) budget: Budget,
    pub(super) steps: Option<u64>,
}

impl<'a> Search<'a> {
    /// The steps of a local search whose budget has neither a deadline nor a limit on steps.
    pub const DEFAULT_STEPS: u64 = 10_000_000;

    /// A search within `square`, with seed 0.
    pub fn new(square: &'a LatinSquare) -> Self {
        Self {
            square,
            start: None,
            record: None,
            vary_square: false,
            seed: 0,
            budget: Budget::unlimited(),
            steps: None,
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
        Self { vary_square, record: self.record.filter(|_| vary_square), ..self }
    }

    /// Gives [`find`](Self::find) a large set of any square of the order, such as `ls-stored` has,
    /// from which it reaches the sizes just below far sooner. This lets the square vary.
    #[must_use]
    pub fn below_record(self, record: &'a CriticalSet) -> Self {
        let fits = record.entries().order() == self.square.order();
        Self { record: fits.then_some(record), vary_square: true, ..self }
    }

    /// Seeds the local search.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the time, the interrupt and the listener. When the budget runs out, the answer is the
    /// best set so far.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Ends the search after so many moves of the local search. Up to order 7, steps do not limit
    /// the exact searches; only the time does. Above that, a node of the proof counts as 64 steps,
    /// and the proof keeps to one thread unless there is a deadline and no limit on steps.
    #[must_use]
    pub fn steps(self, steps: impl Into<Option<u64>>) -> Self {
        Self { steps: steps.into(), ..self }
    }

    /// The branchings that the solver may spend on one set of this order, in a search of so many
    /// steps: as many, and about a second's worth more.
    pub fn solver_allowance(order: usize, steps: u64) -> u64 {
        steps.saturating_add(SOLVER_ALLOWANCE / (order as u64).saturating_pow(3).max(1))
    }
}
