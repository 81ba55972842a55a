//! The result of a census.

use std::collections::BTreeSet;

use ls_core::{LatinSquare, PartialSquare};
use ls_enumerate::StrengthCounts;
use serde::{Deserialize, Serialize};

use crate::Label;

/// The columns of [`Table::csv_rows`].
pub const CSV_HEADER: &str = "square,size,critical_sets,isotopy_classes,main_classes,near_strong,\
strong,totally_weak,bw_totally_weak,joint_near_strong,joint_bw_totally_weak";

/// The critical sets of one size in one square.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// The number of entries in each set.
    pub size: usize,
    /// The number of sets.
    pub critical_sets: u64,
    /// The number of their isotopy classes.
    pub isotopy_classes: u64,
    /// The number of their main classes.
    pub main_classes: u64,
    /// How many of the main classes have each strength.
    pub strengths: StrengthCounts,
    /// The numbers of sets that the isotopy classes have.
    pub sets_per_isotopy_class: BTreeSet<u64>,
    /// The numbers of isotopy classes that the main classes have.
    pub isotopy_classes_per_main_class: BTreeSet<u64>,
    /// The set whose last entry comes first, then its last but one, and so on.
    pub example: PartialSquare,
}

impl Row {
    /// The size and the counts, in the order of [`CSV_HEADER`].
    pub fn numbers(&self) -> Vec<u64> {
        let classes =
            [self.size as u64, self.critical_sets, self.isotopy_classes, self.main_classes];
        classes.into_iter().chain(self.strengths.to_array()).collect()
    }

    /// Whether the counts could be those of a census of `square`.
    pub(crate) fn is_plausible(&self, square: &LatinSquare) -> bool {
        let strongest = self.strengths.to_array().into_iter().max().unwrap_or(0);
        self.example.is_subset_of(square)
            && self.example.size() == self.size
            && [strongest.max(1), self.main_classes, self.isotopy_classes, self.critical_sets]
                .is_sorted()
    }
}

/// The whole census of one square. Reading one checks that it is consistent, not that it is true.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Table {
    pub(crate) square: LatinSquare,
    pub(crate) rows: Vec<Row>,
}

#[derive(Deserialize)]
struct Unchecked {
    square: LatinSquare,
    rows: Vec<Row>,
}

impl TryFrom<Unchecked> for Table {
    type Error = &'static str;

    fn try_from(Unchecked { square, rows }: Unchecked) -> Result<Self, Self::Error> {
        let fits = square.order() <= ls_enumerate::MAX_ENUMERATION_ORDER
            && !rows.is_empty()
            && rows.is_sorted_by(|a, b| a.size < b.size)
            && rows.iter().all(|row| row.is_plausible(&square));
        if fits {
            Ok(Self { square, rows })
        } else {
            Err("the rows do not fit the square or each other")
        }
    }
}

impl Table {
    /// The square that was searched.
    pub fn square(&self) -> &LatinSquare {
        &self.square
    }

    /// The square's main class. The counts are the same for all squares in it. At order 8 the
    /// label has no number.
    pub fn label(&self) -> Label {
        Label::of_census(&self.square)
    }

    /// One row for each size that occurs, from the smallest. There is at least one.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The number of critical sets of all sizes.
    pub fn total(&self) -> u64 {
        self.rows.iter().map(|row| row.critical_sets).fold(0, u64::saturating_add)
    }

    /// The rows as lines of CSV, to follow [`CSV_HEADER`].
    pub fn csv_rows(&self) -> String {
        let label = self.label();
        let line = |row: &Row| {
            row.numbers().iter().fold(label.to_string(), |line, n| format!("{line},{n}")) + "\n"
        };
        self.rows.iter().map(line).collect()
    }
}
