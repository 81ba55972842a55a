//! Adding up orbits.

use std::collections::BTreeMap;

use ls_core::{CellSet, LatinSquare};
use ls_critical::{Enumeration, Orbit, StrengthCounts, StrengthMeter};
use serde::{Deserialize, Serialize};

use crate::{Row, Table};

/// The orbits of some units, by size. Adding tallies gives the same in any order.
///
/// This is stored in parts as it stands, so a change here is a new version of their format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tally(BTreeMap<u8, Totals>);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Totals {
    /// The orbits, by their number of sets and their number of sets in each isotopy class.
    orbits: BTreeMap<[u16; 2], u64>,
    strengths: [u64; 6],
    /// The least set, as a word.
    least: u64,
}

impl Tally {
    pub fn add(&mut self, other: &Self) {
        for (&size, more) in &other.0 {
            let empty = Totals { orbits: BTreeMap::new(), strengths: [0; 6], least: u64::MAX };
            let totals = self.0.entry(size).or_insert(empty);
            more.orbits
                .iter()
                .for_each(|(&kind, count)| *totals.orbits.entry(kind).or_default() += count);
            totals.strengths.iter_mut().zip(more.strengths).for_each(|(sum, count)| *sum += count);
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

/// One thread's running tally, laid out for speed.
pub(crate) struct Counter<'a> {
    enumeration: &'a Enumeration,
    strengths: StrengthMeter,
    sizes: Vec<Running>,
    pub orbits: u64,
}

#[derive(Clone)]
struct Running {
    /// The orbits that no symmetry fixes, which are nearly all, and their kind.
    free: (u64, [u16; 2]),
    others: BTreeMap<[u16; 2], u64>,
    least: u64,
    /// For each symmetry, the cells that it maps beyond the last cell of `least`. An image can be
    /// less only if the set has none of them.
    beyond: Vec<u64>,
}

impl<'a> Counter<'a> {
    pub fn new(enumeration: &'a Enumeration) -> Self {
        let strengths = StrengthMeter::new(enumeration.square(), enumeration.kernel());
        let fresh = Running {
            free: (0, [0; 2]),
            others: BTreeMap::new(),
            least: u64::MAX,
            beyond: Vec::new(),
        };
        let sizes = vec![fresh; enumeration.square().order().pow(2) + 1];
        Self { enumeration, strengths: strengths.expect("the order is small"), sizes, orbits: 0 }
    }

    #[inline]
    pub fn add(&mut self, orbit: Orbit) {
        let (set, group) = (orbit.word(), self.enumeration.group());
        self.orbits += 1;
        self.strengths.add(set);
        let running = &mut self.sizes[orbit.size()];
        let kind = [orbit.count_sets() as u16, orbit.sets_per_isotopy_class() as u16];
        if usize::from(kind[0]) == group.len() {
            running.free = (running.free.0 + 1, kind);
        } else {
            *running.others.entry(kind).or_default() += 1;
        }
        running.beyond.resize(group.len(), 0);
        let before = running.least;
        for (map, _) in group.iter().zip(&running.beyond).filter(|(_, beyond)| set & **beyond == 0)
        {
            running.least = running.least.min(map.apply(set));
        }
        if running.least.leading_zeros() != before.leading_zeros() {
            let first_beyond = 64 - running.least.leading_zeros() as u8;
            for (map, beyond) in group.iter().zip(&mut running.beyond) {
                *beyond = (0..64)
                    .fold(0, |cells, bit| cells | u64::from(map.image(bit) >= first_beyond) << bit);
            }
        }
    }

    /// The orbits since the last call. The least sets carry over, which does no harm to a sum.
    pub fn take(&mut self) -> Tally {
        let mut tally = Tally::default();
        for (size, (running, strengths)) in
            self.sizes.iter_mut().zip(self.strengths.take_counts()).enumerate()
        {
            let mut orbits = std::mem::take(&mut running.others);
            let (free, kind) = std::mem::take(&mut running.free);
            orbits.extend((free > 0).then_some((kind, free)));
            if !orbits.is_empty() {
                tally.0.insert(
                    size as u8,
                    Totals { orbits, strengths: strengths.to_array(), least: running.least },
                );
            }
        }
        self.orbits = 0;
        tally
    }
}
