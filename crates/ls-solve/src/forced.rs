//! Entries that follow from a partial square without guessing.

use std::collections::BTreeSet;

use ls_core::{Entry, PartialSquare};
use serde::{Deserialize, Serialize};

use crate::portfolio::matching::Matchings;
use crate::portfolio::options::{Conflict, Options};

/// A rule that adds entries. Each finds all that the one before it does.
///
/// They work on the *array of alternatives*, which lists for each empty cell the symbols that are
/// not yet in its row or its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Deduction {
    /// A cell has one symbol left.
    CellSingle,
    /// A cell has one symbol left, or a symbol has one place left in a row or a column.
    Forced,
    /// Forced, once Hall sets have struck out alternatives: if k cells of a row or a column have k
    /// symbols between them, no other cell of it can take those. The array of each conjugate is
    /// reduced apart, as in chapter 3 of Bean's thesis and in its tables.
    SemiForced,
    /// Semi-forced, with one array that is reduced by the Hall sets of rows, columns and symbols
    /// together, as in the definition of chapter 2.
    JointSemiForced,
}

/// A deduction ran into a contradiction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the partial square has no completion")]
#[non_exhaustive]
pub struct NoCompletion;

/// The new entries that one use of `rule` gives, row by row.
///
/// # Errors
/// If the rule shows that there is no completion.
///
/// ```
/// # use {ls_core::Entry, ls_solve::{Deduction, deducible_entries}};
/// // No cell is down to one symbol, but 0 has one place left in the last row.
/// let partial = "0../.0./...".parse()?;
/// assert_eq!(deducible_entries(&partial, Deduction::CellSingle), Ok(vec![]));
/// assert_eq!(deducible_entries(&partial, Deduction::Forced), Ok(vec![Entry::new(2, 2, 0)]));
/// # Ok::<(), ls_core::NotLatin>(())
/// ```
pub fn deducible_entries(
    partial: &PartialSquare,
    rule: Deduction,
) -> Result<Vec<Entry>, NoCompletion> {
    let found = if partial.order() <= 64 {
        singles::<1>(partial, rule)
    } else {
        singles::<4>(partial, rule)
    };
    found.map_err(|_| NoCompletion)
}

/// The partial square after `rule` has been used until it adds nothing.
///
/// # Errors
/// If the rule shows that there is no completion.
pub fn deduce_all(partial: &PartialSquare, rule: Deduction) -> Result<PartialSquare, NoCompletion> {
    let mut known = partial.clone();
    while known.size() < known.order().pow(2) {
        // The end is the same in any order, so the cheap rule goes first.
        let cheap = if rule == Deduction::CellSingle { rule } else { Deduction::Forced };
        let mut entries = deducible_entries(&known, cheap)?;
        if entries.is_empty() && rule != cheap {
            entries = deducible_entries(&known, rule)?;
        }
        if entries.is_empty() {
            break;
        }
        for entry in entries {
            known.insert(entry).map_err(|_| NoCompletion)?;
        }
    }
    Ok(known)
}

fn singles<const W: usize>(
    partial: &PartialSquare,
    rule: Deduction,
) -> Result<Vec<Entry>, Conflict> {
    let reductions: &[&[usize]] = match rule {
        Deduction::CellSingle | Deduction::Forced => &[&[]],
        Deduction::SemiForced => &[&[0, 1], &[0, 2], &[1, 2]],
        Deduction::JointSemiForced => &[&[0, 1, 2]],
    };
    let mut entries = BTreeSet::new();
    for &axes in reductions {
        let mut options = Options::<W>::new(partial)?;
        if !axes.is_empty() {
            Matchings::new(partial.order()).reduce(&mut options, axes, false)?;
        }
        let cells = options.cells();
        let items = if rule == Deduction::CellSingle { cells } else { 0..cells.end };
        let last_options =
            items.filter(|&i| options.counts[i] == 1).flat_map(|i| options.options_of(i));
        let last_entries = last_options.map(|at| Entry::from(at.map(usize::from)));
        entries.extend(last_entries.filter(|entry| partial.get(entry.row, entry.col).is_none()));
    }
    Ok(entries.into_iter().collect())
}
