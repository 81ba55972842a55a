//! All that can be said of a would-be critical set, in one value.

use ls_core::{Budget, Cell, GaveUp, LatinSquare, PartialSquare};
use serde::{Serialize, Serializer};

use crate::{CriticalSet, NotCritical, Strength, check_within};

/// Whether a partial square is a critical set, why not, and how strong it is. It serialises as the
/// object of `latin check --json`.
///
/// ```
/// # use ls_check::{Budget, Verdict};
/// let verdict = Verdict::within(&"01/..".parse()?, &Budget::unlimited())?;
/// assert_eq!((verdict.count_completions(), verdict.redundant().len()), (1, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    order: usize,
    size: usize,
    outcome: Result<CriticalSet, NotCritical>,
    strength: Option<Strength>,
}

impl Verdict {
    /// Examines a partial square within a budget, whose steps are the solver's branchings.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn within(partial: &PartialSquare, budget: &Budget) -> Result<Self, GaveUp> {
        let outcome = check_within(partial, budget)?;
        let mut verdict =
            Self { order: partial.order(), size: partial.size(), outcome, strength: None };
        verdict.strength =
            verdict.completion().and_then(|square| Strength::of_subset(partial, square));
        Ok(verdict)
    }

    /// The critical set.
    ///
    /// # Errors
    /// The reason why the partial square is not one.
    pub fn set(&self) -> Result<&CriticalSet, &NotCritical> {
        self.outcome.as_ref()
    }

    /// The completion, if there is exactly one.
    pub fn completion(&self) -> Option<&LatinSquare> {
        match &self.outcome {
            Ok(set) => Some(set.completion()),
            Err(NotCritical::Redundant { completion, .. }) => Some(completion),
            Err(_) => None,
        }
    }

    /// 0, 1, or 2 for more than one.
    pub fn count_completions(&self) -> usize {
        match &self.outcome {
            Err(NotCritical::NoCompletion) => 0,
            Err(NotCritical::SeveralCompletions(_)) => 2,
            _ => 1,
        }
    }

    /// The cells that can each be emptied while the completion stays unique.
    pub fn redundant(&self) -> Vec<Cell> {
        match &self.outcome {
            Err(NotCritical::Redundant { entries, .. }) => {
                entries.iter().map(|entry| entry.cell()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The cells in which two completions differ, if there are two.
    pub fn differing(&self) -> Option<Vec<Cell>> {
        let Err(NotCritical::SeveralCompletions(two)) = &self.outcome else { return None };
        Some(two[0].difference(&two[1]).iter().collect())
    }

    /// The strength, if there is exactly one completion.
    pub fn strength(&self) -> Option<Strength> {
        self.strength
    }
}

#[derive(Serialize)]
struct Fields {
    order: usize,
    size: usize,
    completions: usize,
    critical: bool,
    redundant: Vec<Cell>,
    #[serde(flatten)]
    strength: Option<Strength>,
    #[serde(skip_serializing_if = "Option::is_none")]
    differing: Option<Vec<Cell>>,
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        let fields = Fields {
            order: self.order,
            size: self.size,
            completions: self.count_completions(),
            critical: self.outcome.is_ok(),
            redundant: self.redundant(),
            strength: self.strength,
            differing: self.differing(),
        };
        fields.serialize(output)
    }
}
