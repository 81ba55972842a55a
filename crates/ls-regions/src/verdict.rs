//! Whether a partial square is a critical set under some regions.

use ls_core::{Cell, Entry, LatinSquare, OrderTooLarge, PartialSquare};
use ls_solve::Uniqueness;
use serde::{Serialize, Serializer};

use crate::finder::Finder;
use crate::{RegionError, RegionSolver, Regions};

/// Whether a partial square has one completion that keeps to the regions, and no entry to spare. It
/// serialises as the object of `latin check --json`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RegionVerdict {
    order: usize,
    size: usize,
    uniqueness: Uniqueness,
    redundant: Vec<Entry>,
    is_strong: Option<bool>,
}

impl RegionSolver<'_> {
    /// Decides whether a partial square is a critical set, and why not.
    ///
    /// # Errors
    /// As [all methods](Self), and above order 25.
    pub fn check(&self, partial: &PartialSquare) -> Result<RegionVerdict, RegionError> {
        OrderTooLarge::check(partial.order(), Regions::MAX_ORDER)?;
        let uniqueness = self.uniqueness(partial)?;
        let (mut redundant, mut is_strong) = (Vec::new(), None);
        if let Uniqueness::Unique(square) = &uniqueness {
            let (finder, set) = (Finder::new(self.regions, square), partial.shape());
            let meter = &mut self.budget.meter();
            for entry in partial.entries() {
                redundant.extend(finder.without(&set, &[entry.cell()], meter)?.map(|_| entry));
            }
            is_strong = Some(finder.is_strong(&set));
        }
        let (order, size) = (partial.order(), partial.size());
        Ok(RegionVerdict { order, size, uniqueness, redundant, is_strong })
    }
}

impl RegionVerdict {
    /// Whether there is exactly one completion, and every entry is needed for that.
    pub fn is_critical(&self) -> bool {
        self.completion().is_some() && self.redundant.is_empty()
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

    /// Whether forced entries complete it, if there is exactly one completion. An entry is *forced*
    /// if it is the last symbol that fits its cell, or its cell is the last place for that symbol
    /// in a row, a column or a region.
    pub fn is_strong(&self) -> Option<bool> {
        self.is_strong
    }
}

#[derive(Serialize)]
struct Fields {
    order: usize,
    size: usize,
    completions: usize,
    critical: bool,
    redundant: Vec<Cell>,
    #[serde(skip_serializing_if = "Option::is_none")]
    strong: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    differing: Option<Vec<Cell>>,
}

impl Serialize for RegionVerdict {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        let fields = Fields {
            order: self.order,
            size: self.size,
            completions: self.count_completions(),
            critical: self.is_critical(),
            redundant: self.redundant.iter().map(|entry| entry.cell()).collect(),
            strong: self.is_strong,
            differing: self.differing(),
        };
        fields.serialize(output)
    }
}
