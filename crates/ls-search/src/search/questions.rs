//! What a search can be asked, and how the exact and the local searches share the work.

use ls_check::{CriticalSet, bounds::lcs_upper_bound};
use ls_core::GaveUp;
use ls_enumerate::MAX_ENUMERATION_ORDER;
use serde::Serialize;

use super::goal::{Goal, Incumbent};
use super::settings::Search;

/// The steps of a local search that only goes before an exact one. A better first set prunes more.
const WARM_UP_STEPS: u64 = 200_000;
/// No square of order 7 needs more entries than this.
const MOST_NEEDED_AT_ORDER_7: usize = 17;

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

impl Search<'_> {
    /// A smallest critical set.
    ///
    /// # Errors
    /// If the budget ends before any set is found, which can happen only above order 16.
    pub fn smallest(&self) -> Result<Best, GaveUp> {
        let mut incumbent = self.incumbent(Goal::Smallest);
        let is_proved = if self.square.order() > MAX_ENUMERATION_ORDER || self.vary_square {
            self.search_for_goal(&mut incumbent)?
        } else {
            self.search_locally(&mut incumbent, Some(WARM_UP_STEPS))?;
            self.prove_smallest(&mut incumbent).is_ok()
        };
        Ok(answer(incumbent, is_proved))
    }

    /// A largest critical set.
    ///
    /// # Errors
    /// If the budget ends before any set is found, which can happen only above order 16.
    pub fn largest(&self) -> Result<Best, GaveUp> {
        let mut incumbent = self.incumbent(Goal::Largest);
        let is_proved = self.search_for_goal(&mut incumbent)?;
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
            self.search_locally(&mut incumbent, Some(WARM_UP_STEPS))?;
            if incumbent.size() > Some(size) {
                let Some(set) = self.at_most(size)? else { return Ok(None) };
                incumbent.offer(set);
            }
        }
        let is_proved = incumbent.is_met() || self.search_for_goal(&mut incumbent)?;
        if incumbent.is_met() {
            Ok(incumbent.best)
        } else if is_proved {
            Ok(None)
        } else {
            Err(self.budget.check().err().unwrap_or(GaveUp::Steps))
        }
    }

    fn incumbent(&self, goal: Goal) -> Incumbent<'_> {
        let mut incumbent = Incumbent::new(goal, self.progress);
        self.offer_known_sets(&mut incumbent);
        incumbent
    }

    /// Leaves a set in `incumbent`, and says whether none is nearer to the goal.
    fn search_for_goal(&self, incumbent: &mut Incumbent) -> Result<bool, GaveUp> {
        let Some(squares) = self.squares_to_exhaust() else {
            self.search_locally(incumbent, None)?;
            return Ok(false);
        };
        let warm_up = if self.square.order() == MAX_ENUMERATION_ORDER { WARM_UP_STEPS } else { 0 };
        self.search_locally(incumbent, Some(warm_up))?;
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
