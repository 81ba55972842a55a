//! All that can be said of a would-be critical set, in one value.

use ls_check::{CheckError, CriticalSet, NotCritical, Strength, check_within};
use ls_core::{Cell, Entry, LatinSquare};
use ls_solve::Uniqueness;
use serde::{Serialize, Serializer};

use crate::{Problem, ProblemError};

/// Whether a grid is a critical set under its regions, why not, and how strong it is. It serialises
/// as the object of `latin check --json`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    order: usize,
    size: usize,
    uniqueness: Uniqueness,
    redundant: Vec<Entry>,
    plain_set: Option<CriticalSet>,
    strength: Option<Strength>,
    is_strong: Option<bool>,
}

impl Problem {
    /// Decides whether the grid is a critical set.
    ///
    /// # Errors
    /// If it is a Sudoku without its boxes, or the time runs out.
    pub fn check(&self) -> Result<Verdict, ProblemError> {
        let verdict =
            if self.regions.is_empty() { self.check_plain()? } else { self.check_with_regions()? };
        if let Uniqueness::Several(_) = verdict.uniqueness {
            self.refuse_sudoku()?;
        }
        Ok(verdict)
    }

    fn check_plain(&self) -> Result<Verdict, ProblemError> {
        let mut verdict = match check_within(&self.grid, &self.budget) {
            Ok(set) => {
                let verdict = self.verdict(Uniqueness::Unique(set.completion().clone()));
                Verdict { plain_set: Some(set), ..verdict }
            }
            Err(CheckError::NotCritical(reason)) => match reason {
                NotCritical::NoCompletion => self.verdict(Uniqueness::Impossible),
                NotCritical::SeveralCompletions(two) => self.verdict(Uniqueness::Several(*two)),
                NotCritical::Redundant { completion, entries } => {
                    Verdict { redundant: entries, ..self.verdict(Uniqueness::Unique(completion)) }
                }
            },
            Err(CheckError::GaveUp(gave_up)) => return Err(gave_up.into()),
        };
        verdict.strength =
            verdict.completion().and_then(|square| Strength::of_subset(&self.grid, square));
        verdict.is_strong = verdict.strength.map(|strength| strength.strong);
        Ok(verdict)
    }

    fn check_with_regions(&self) -> Result<Verdict, ProblemError> {
        let mut verdict = self.verdict(self.solver().uniqueness(&self.grid)?);
        if let Uniqueness::Unique(square) = &verdict.uniqueness {
            verdict.redundant = self.solver().redundant(&self.grid, square)?;
            verdict.is_strong = Some(self.regions.is_strong(&self.grid)?);
        }
        Ok(verdict)
    }

    fn verdict(&self, uniqueness: Uniqueness) -> Verdict {
        Verdict {
            order: self.grid.order(),
            size: self.grid.size(),
            uniqueness,
            redundant: Vec::new(),
            plain_set: None,
            strength: None,
            is_strong: None,
        }
    }
}

impl Verdict {
    /// Whether there is exactly one completion, and every entry is needed for that.
    pub fn is_critical(&self) -> bool {
        self.completion().is_some() && self.redundant.is_empty()
    }

    /// The grid as a critical set, if it is one and has no regions.
    pub fn plain_set(&self) -> Option<&CriticalSet> {
        self.plain_set.as_ref()
    }

    /// The completion, or two of them, or that there is none.
    pub fn uniqueness(&self) -> &Uniqueness {
        &self.uniqueness
    }

    /// The completion, if there is exactly one.
    pub fn completion(&self) -> Option<&LatinSquare> {
        if let Uniqueness::Unique(square) = &self.uniqueness { Some(square) } else { None }
    }

    /// 0, 1, or 2 for more than one.
    pub fn count_completions(&self) -> usize {
        match self.uniqueness {
            Uniqueness::Impossible => 0,
            Uniqueness::Unique(_) => 1,
            Uniqueness::Several(_) => 2,
        }
    }

    /// The entries that can each be taken away while the completion stays unique.
    pub fn redundant(&self) -> &[Entry] {
        &self.redundant
    }

    /// The cells in which two completions differ, if there are two.
    pub fn differing(&self) -> Option<Vec<Cell>> {
        let Uniqueness::Several([first, second]) = &self.uniqueness else { return None };
        Some(first.difference(second).iter().collect())
    }

    /// Whether forced entries complete it, if there is exactly one completion.
    pub fn is_strong(&self) -> Option<bool> {
        self.is_strong
    }

    /// All its strengths, if there is exactly one completion and no region.
    pub fn strength(&self) -> Option<Strength> {
        self.strength
    }

    /// Such as "weak, near-strong", if there is exactly one completion.
    pub fn strength_in_words(&self) -> Option<String> {
        let is_strong = self.is_strong?;
        let finer = self.strength.into_iter().flat_map(|strength| {
            [
                (!is_strong && strength.near_strong, "near-strong"),
                (
                    !strength.near_strong && strength.joint_near_strong,
                    "near-strong under the joint rule only",
                ),
                (strength.totally_weak, "totally weak"),
                (strength.bw_totally_weak, "Bedford-Whitehouse totally weak"),
            ]
        });
        let mut words = vec![if is_strong { "strong" } else { "weak" }];
        words.extend(finer.filter_map(|(holds, word)| holds.then_some(word)));
        Some(words.join(", "))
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
    strong: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    differing: Option<Vec<Cell>>,
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        let fields = Fields {
            order: self.order,
            size: self.size,
            completions: self.count_completions(),
            critical: self.is_critical(),
            redundant: self.redundant.iter().map(|entry| entry.cell()).collect(),
            strength: self.strength,
            strong: self.is_strong.filter(|_| self.strength.is_none()),
            differing: self.differing(),
        };
        fields.serialize(output)
    }
}
