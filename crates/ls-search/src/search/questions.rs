//! What a search can be asked, and how the exact and the local searches share the work.

use ls_check::{CriticalSet, bounds, check_within};
use ls_core::GaveUp;
use serde::Serialize;

use super::goal::{Goal, Incumbent};
use super::settings::MAX_QUICK_ORDER;
use super::settings::Search;
use super::smallest::Smallest;

/// The steps of a local search that goes before the enumeration of order 7, which it may spare.
const WARM_UP_STEPS: u64 = 200_000;
/// Up to this order, a set of ⌊n²/4⌋ entries is proved smallest in about a second, so the answer
/// need not rest on a preprint.
const LARGEST_REPROVED_ORDER: usize = 9;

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

/// The steps of the local search before the search for a smallest set. They come within an
/// entry or two of it in the squares of order 7, and in the group tables of orders 8 and 9.
fn steps_before_proof(order: usize) -> u64 {
    match order {
        ..=6 => 0,
        7 => 20_000,
        8 => 100_000,
        _ => 1_000_000,
    }
}

impl Search<'_> {
    /// A smallest critical set, with a lower bound on the size of any.
    ///
    /// ```
    /// # use ls_search::Search;
    /// let smallest = Search::new(&ls_construct::dihedral(8)?).smallest_with_bound()?;
    /// assert_eq!((smallest.set().size(), smallest.lower_bound()), (22, 22));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the budget ends before any set is found, which can happen only above order 16.
    pub fn smallest_with_bound(&self) -> Result<Smallest, GaveUp> {
        let order = self.square.order();
        let theorem = bounds::bean_lower_bound(order);
        let mut incumbent = self.incumbent(Goal::Smallest);
        (self.bound_progress)(theorem);
        let is_searched = order <= Self::MAX_PROOF_ORDER && !self.vary_square;
        let is_reproved = if is_searched { order <= LARGEST_REPROVED_ORDER } else { order < 7 };
        let searched_bound = if incumbent.size() == Some(theorem) && !is_reproved {
            0
        } else if is_searched {
            let steps = self.search_before_proof(&mut incumbent, theorem)?;
            self.close_in(&mut incumbent, steps)
        } else {
            let is_proved = self.search_for_goal(&mut incumbent)?;
            incumbent.size().filter(|_| is_proved).unwrap_or(0)
        };
        Ok(Smallest::new(incumbent.into_set(), searched_bound))
    }

    /// A smallest critical set. It is `Proved` only by the search itself, and never by a preprint;
    /// [`smallest_with_bound`](Self::smallest_with_bound) tells more.
    ///
    /// # Errors
    /// If the budget ends before any set is found, which can happen only above order 16.
    pub fn smallest(&self) -> Result<Best, GaveUp> {
        let smallest = self.smallest_with_bound()?;
        Ok(answer(smallest.set().clone(), smallest.is_proved() && !smallest.rests_on_preprint()))
    }

    /// A largest critical set.
    ///
    /// # Errors
    /// If the budget ends before any set is found, which can happen only above order 16.
    pub fn largest(&self) -> Result<Best, GaveUp> {
        let mut incumbent = self.incumbent(Goal::Largest);
        let is_proved = self.search_for_goal(&mut incumbent)?;
        Ok(answer(incumbent.into_set(), is_proved))
    }

    /// A critical set of this size; `None` is a proof that there is none, which may
    /// [rest on a preprint](Self::is_below_preprint_bound).
    ///
    /// # Errors
    /// If the budget ends with neither a set nor a proof.
    pub fn find(&self, size: usize) -> Result<Option<CriticalSet>, GaveUp> {
        let order = self.square.order();
        // The upper bound is a theorem. A set below the lower has two empty rows, which could be
        // exchanged.
        let is_outside = size > bounds::lcs_upper_bound(order) || size + 1 < order;
        if is_outside || self.is_below_preprint_bound(size) {
            return Ok(None);
        }
        let mut incumbent = self.incumbent(Goal::Size(size));
        if !incumbent.is_met() && self.may_be_too_small(size) {
            let Some(small) = self.at_most(size)? else { return Ok(None) };
            incumbent.offer(small);
        }
        let is_proved = incumbent.is_met() || self.search_for_goal(&mut incumbent)?;
        if incumbent.is_met() {
            self.checked(incumbent.into_set()).map(Some)
        } else if is_proved {
            Ok(None)
        } else {
            Err(self.budget.check().err().unwrap_or(GaveUp::Steps))
        }
    }

    /// Whether [`find`](Self::find) rules this size out by
    /// [Bean's theorem](bounds::bean_lower_bound) alone, which is a preprint.
    pub fn is_below_preprint_bound(&self, size: usize) -> bool {
        let order = self.square.order();
        let is_searched = order + usize::from(self.vary_square) <= MAX_QUICK_ORDER;
        !is_searched && (order - 1..bounds::bean_lower_bound(order)).contains(&size)
    }

    /// Whether the exact search is worth asking. Of the squares to order 9 that were tried, none
    /// needs more than 0.4 n² entries. At orders 10 and 11 it settles only the first few sizes, and
    /// the local search makes better use of the time for the others.
    fn may_be_too_small(&self, size: usize) -> bool {
        let order = self.square.order();
        let share_of_cells = match order {
            MAX_QUICK_ORDER..=9 => 0.4,
            10..=Self::MAX_PROOF_ORDER => 0.3,
            _ => return false,
        };
        !self.vary_square && size as f64 <= share_of_cells * (order * order) as f64
    }

    /// The constructions are critical by theorems. Where it is quick, the solver confirms that.
    fn checked(&self, set: CriticalSet) -> Result<CriticalSet, GaveUp> {
        let order = self.square.order();
        if order > Self::MAX_SIZED_ORDER || !self.known_sets().contains(&set) {
            return Ok(set);
        }
        Ok(check_within(set.entries(), &self.setup_time())?.expect("a construction is critical"))
    }

    fn incumbent(&self, goal: Goal) -> Incumbent<'_> {
        let mut incumbent = Incumbent::new(goal, self.progress);
        self.offer_known_sets(&mut incumbent);
        incumbent
    }

    /// Leaves a small set in `incumbent`, and returns the steps that are left for a proof. It does
    /// not search if there is one of the size `enough`.
    fn search_before_proof(&self, incumbent: &mut Incumbent, enough: usize) -> Result<u64, GaveUp> {
        self.search_locally(incumbent, Some(0))?;
        let has_enough = incumbent.size().is_some_and(|size| size <= enough);
        let steps = if has_enough { 0 } else { steps_before_proof(self.square.order()) };
        self.search_locally(incumbent, Some(steps))?;
        Ok(match self.budget.steps_or(Self::DEFAULT_STEPS) {
            u64::MAX => u64::MAX,
            all => all.saturating_sub(steps),
        })
    }

    /// A small set, of at most this size if one is found; `None` is a proof that there is none.
    fn at_most(&self, size: usize) -> Result<Option<CriticalSet>, GaveUp> {
        let mut incumbent = Incumbent::new(Goal::Smallest, &|_| {});
        self.offer_known_sets(&mut incumbent);
        // No local search has found a set of the least size that is not a construction.
        let is_least = size <= bounds::bean_lower_bound(self.square.order());
        let steps =
            self.search_before_proof(&mut incumbent, if is_least { usize::MAX } else { size })?;
        let is_ruled_out =
            incumbent.size() > Some(size) && self.rules_out(&mut incumbent, size, steps);
        Ok((!is_ruled_out).then(|| incumbent.into_set()))
    }

    /// Leaves a set in `incumbent`, and says whether none is nearer to the goal.
    fn search_for_goal(&self, incumbent: &mut Incumbent) -> Result<bool, GaveUp> {
        let Some(squares) = self.squares_to_exhaust() else {
            self.search_locally(incumbent, None)?;
            return Ok(false);
        };
        let warm_up = if self.square.order() >= MAX_QUICK_ORDER { WARM_UP_STEPS } else { 0 };
        self.search_locally(incumbent, Some(warm_up))?;
        for square in &squares {
            if !incumbent.is_met() && self.exhaust(square, incumbent).is_err() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn answer(set: CriticalSet, is_proved: bool) -> Best {
    if is_proved { Best::Proved(set) } else { Best::Found(set) }
}
