//! Adding up orbits.

use std::collections::BTreeMap;

use ls_core::{CellSet, LatinSquare};
use ls_enumerate::StrengthCounts;
use serde::{Deserialize, Serialize};

use crate::{Row, Table};

/// The orbits of some units, by size. Adding tallies gives the same in any order.
///
/// This is stored in parts as it stands, so a change here is a new version of their format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tally(pub BTreeMap<u8, Totals>);

/// The number of sets in an orbit, and in each of its isotopy classes.
pub(crate) type Kind = [u16; 2];

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Totals {
    pub orbits: BTreeMap<Kind, u64>,
    pub strengths: [u64; 6],
    /// The example: the smallest set, read as a number.
    pub least: u64,
}

impl Tally {
    pub fn add(&mut self, other: &Self) {
        for (&size, more) in &other.0 {
            let empty = Totals { orbits: BTreeMap::new(), strengths: [0; 6], least: u64::MAX };
            let totals = self.0.entry(size).or_insert(empty);
            for (&kind, count) in &more.orbits {
                *totals.orbits.entry(kind).or_default() += count;
            }
            for (sum, count) in totals.strengths.iter_mut().zip(more.strengths) {
                *sum += count;
            }
            totals.least = totals.least.min(more.least);
        }
    }

    pub fn count_orbits(&self) -> u64 {
        self.0.values().flat_map(|totals| totals.orbits.values()).sum()
    }

    /// `None` if the tally cannot be one of this square.
    pub fn table(&self, square: &LatinSquare) -> Option<Table> {
        // Far above any true count, and low enough that no sum can overflow.
        const MOST: u64 = 1 << 36;
        let row = |(&size, totals): (&u8, &Totals)| {
            let mut row = Row {
                size: size.into(),
                critical_sets: 0,
                isotopy_classes: 0,
                main_classes: 0,
                strengths: StrengthCounts::from(totals.strengths),
                sets_per_isotopy_class: Default::default(),
                isotopy_classes_per_main_class: Default::default(),
                example: square.restrict(&CellSet::from_word(square.order(), totals.least)?),
            };
            for (kind, &orbits) in &totals.orbits {
                let [sets, per_class] = kind.map(u64::from);
                let classes =
                    sets.checked_div(per_class).filter(|&classes| classes <= 6 && orbits < MOST)?;
                row.critical_sets = row.critical_sets.checked_add(orbits * sets)?;
                row.isotopy_classes += orbits * classes;
                row.main_classes += orbits;
                row.sets_per_isotopy_class.insert(per_class);
                row.isotopy_classes_per_main_class.insert(classes);
            }
            row.is_plausible(square).then_some(row)
        };
        Some(Table { square: square.clone(), rows: self.0.iter().map(row).collect::<Option<_>>()? })
    }
}
