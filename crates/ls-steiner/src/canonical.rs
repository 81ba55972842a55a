//! Isomorphism, by way of the canonical form of a partial Latin square.

use ls_core::{Axis, Entry, PartialSquare};
use ls_symmetry::{Equivalence, Symmetry};

use crate::SteinerTrade;
use crate::triples::{Triple, points};

pub(crate) type Sides = [Vec<Triple>; 2];

/// The two lists with the points renamed 1, 2, … canonically; `None` if they are too long.
///
/// The square has a row for each point and a column for each triple, and a symbol of its own
/// wherever a triple holds a point. One more row marks the triples of the first list.
pub(crate) fn relabel(sides: [&[Triple]; 2]) -> Option<Sides> {
    let all = sides.concat();
    let points = points(&all);
    let row = |point: u8| points.partition_point(|&p| p < point);
    let held =
        all.iter().enumerate().flat_map(|(col, triple)| triple.map(|point| (row(point), col)));
    let cells: Vec<_> = held.chain((0..sides[0].len()).map(|col| (points.len(), col))).collect();
    let entries =
        cells.iter().enumerate().map(|(symbol, &(row, col))| Entry::new(row, col, symbol));
    let symmetry = Symmetry::of(
        &PartialSquare::from_entries(cells.len() + 1, entries).ok()?,
        Equivalence::Isotopy,
    );
    let rank = |point: u8| symmetry.canonical_map().isotopism().along(Axis::Row).apply(row(point));
    // The busiest points get the lowest numbers, as in the thesis.
    let mut ranked = points.clone();
    ranked.sort_by_key(|point| {
        (all.iter().filter(|triple| !triple.contains(point)).count(), rank(*point))
    });
    let renamed = |triple: &Triple| {
        let mut triple =
            triple.map(|point| 1 + ranked.iter().take_while(|&&p| p != point).count() as u8);
        triple.sort_unstable();
        triple
    };
    Some(sides.map(|side| {
        std::collections::BTreeSet::from_iter(side.iter().map(renamed)).into_iter().collect()
    }))
}

impl SteinerTrade {
    /// A trade on the points 1, 2, … that is the same for two trades exactly when a renaming of
    /// points carries T to T and T′ to T′. `None` above volume 36.
    pub fn ordered_canonical_form(&self) -> Option<Self> {
        let [t, t_prime] = relabel([self.t(), self.t_prime()])?;
        Self::new(t, t_prime).ok()
    }

    /// A trade on the points 1, 2, … that is the same for two trades exactly when a renaming of
    /// points carries one to the other, or to its reverse. `None` above volume 36.
    pub fn canonical_form(&self) -> Option<Self> {
        self.ordered_canonical_form().min(self.reversed().ordered_canonical_form())
    }
}
