//! The test for a critical set.

use ls_core::{
    BadMap, Budget, Entry, GaveUp, Kernel, LatinSquare, Meter, Paratopism, PartialSquare,
};
use ls_interchange::{SquareStructure, cells_at};
use ls_solve::lanes::{self, Cube, Lines, Solutions};
use ls_solve::{Solver, Uniqueness};
use ls_structure::Reduction;
use serde::{Deserialize, Serialize};

/// A partial square that is known to be critical. It serialises as its rows, and is proved
/// critical again when it is read.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "PartialSquare", into = "PartialSquare")]
pub struct CriticalSet {
    entries: PartialSquare,
    completion: LatinSquare,
}

impl CriticalSet {
    /// For a set whose proof the caller has just seen.
    pub(crate) fn from_proved(entries: PartialSquare, completion: LatinSquare) -> Self {
        Self { entries, completion }
    }

    /// What is left of a set that completes uniquely, once its untried entries have been tried, row
    /// by row.
    ///
    /// # Errors
    /// If the meter runs out.
    pub fn reduced(mut set: Reduction<SquareStructure>, meter: &mut Meter) -> Result<Self, GaveUp> {
        let square = set.structure().square();
        let entries = square.restrict(&cells_at(square.order(), set.finish(meter)?));
        Ok(Self::from_proved(entries, square.clone()))
    }

    /// The set itself.
    pub fn entries(&self) -> &PartialSquare {
        &self.entries
    }

    /// The one square that contains it.
    pub fn completion(&self) -> &LatinSquare {
        &self.completion
    }

    /// The number of entries.
    pub fn size(&self) -> usize {
        self.entries.size()
    }

    /// The image under a relabelling, which is critical too.
    ///
    /// # Errors
    /// If the map has another order.
    pub fn transform(&self, map: &Paratopism) -> Result<Self, BadMap> {
        Ok(Self::from_proved(self.entries.transform(map)?, self.completion.transform(map)?))
    }
}

impl TryFrom<PartialSquare> for CriticalSet {
    type Error = NotCritical;

    fn try_from(entries: PartialSquare) -> Result<Self, NotCritical> {
        check(&entries)
    }
}

impl From<CriticalSet> for PartialSquare {
    fn from(set: CriticalSet) -> Self {
        set.entries
    }
}

/// Why a partial square is not a critical set. Each reason is proved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotCritical {
    /// No Latin square contains it.
    #[error("not a critical set: it has no completion")]
    NoCompletion,
    /// These two squares contain it.
    #[error("not a critical set: it has more than one completion")]
    SeveralCompletions(Box<[LatinSquare; 2]>),
    /// The completion is unique, and stays so when any one of some entries is taken away.
    #[error("not a critical set: {} of its entries can each be left out", .entries.len())]
    Redundant {
        /// The one completion.
        completion: LatinSquare,
        /// The entries that are not needed, row by row.
        entries: Vec<Entry>,
    },
}

/// Why a partial square was not shown to be a critical set.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CheckError {
    /// It is proved not to be one.
    #[error(transparent)]
    NotCritical(#[from] NotCritical),
    /// The budget ran out.
    #[error(transparent)]
    GaveUp(#[from] GaveUp),
}

/// Whether a partial square is a critical set.
pub fn is_critical(partial: &PartialSquare) -> bool {
    check(partial).is_ok()
}

/// Proves a partial square critical, or says why it is not.
///
/// # Errors
/// If it has no completion, several, or an entry to spare.
///
/// ```
/// # use ls_check::{NotCritical, check};
/// assert_eq!(check(&"0./..".parse()?).unwrap().completion().to_string(), "0110");
/// assert_eq!(check(&"0./.1".parse()?), Err(NotCritical::NoCompletion));
/// assert!(matches!(check(&"01/..".parse()?), Err(NotCritical::Redundant { .. })));
/// # Ok::<(), ls_core::NotLatin>(())
/// ```
pub fn check(partial: &PartialSquare) -> Result<CriticalSet, NotCritical> {
    check_within(partial, &Budget::unlimited()).map_err(|error| match error {
        CheckError::NotCritical(reason) => reason,
        CheckError::GaveUp(_) => unreachable!("there is no limit"),
    })
}

/// Proves a partial square critical, or says why it is not, within a budget.
///
/// # Errors
/// If it is not critical, or the budget runs out.
pub fn check_within(partial: &PartialSquare, budget: &Budget) -> Result<CriticalSet, CheckError> {
    let meter = &mut budget.meter();
    let (completion, entries) = match in_lanes(partial, meter)? {
        Some(answer) => answer,
        None => {
            let completion = match Solver::new().budget(budget.clone()).uniqueness(partial)? {
                Uniqueness::Impossible => Err(NotCritical::NoCompletion)?,
                Uniqueness::Several(two) => Err(NotCritical::SeveralCompletions(two.into()))?,
                Uniqueness::Unique(completion) => completion,
            };
            let mut entries = Vec::new();
            SquareStructure::new(&completion).for_each_witness(
                partial,
                meter,
                &mut |entry, mate| {
                    entries.extend(mate.is_none().then_some(entry));
                },
            )?;
            (completion, entries)
        }
    };
    if entries.is_empty() {
        return Ok(CriticalSet { entries: partial.clone(), completion });
    }
    Err(NotCritical::Redundant { completion, entries }.into())
}

/// The completion and the entries to spare, if the order is small and there is exactly one
/// completion. Each entry has a lane of its own.
fn in_lanes(
    partial: &PartialSquare,
    meter: &mut Meter,
) -> Result<Option<(LatinSquare, Vec<Entry>)>, GaveUp> {
    let (order, kernel) = (partial.order(), Kernel::best());
    if order > Lines::MAX_ORDER {
        return Ok(None);
    }
    let (rules, puzzle) = (Lines::new(order), Cube::new(order, partial.as_slice()));
    let [Solutions::One(only)] = lanes::solve_all(&rules, kernel, &[puzzle], meter)?[..] else {
        return Ok(None);
    };
    meter.budget().check()?;
    Ok(Some((only.square(order), lanes::redundant(&rules, kernel, partial, meter)?)))
}
