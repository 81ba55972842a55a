//! One triple system from each isomorphism class, by switching cycles.
//!
//! The blocks through two points a and b link the other points in cycles, by a and by b in turn.
//! Exchanging a and b in the blocks of one cycle gives another system. Up to order 15 such switches
//! lead from any system to every class; the tests show that by counting all labelled systems.

use std::collections::BTreeSet;

use ls_core::{Budget, GaveUp, LatinSquare, OrderTooLarge, SearchError};
use ls_symmetry::{BigUint, Equivalence, Symmetry};
use rayon::prelude::*;

use crate::{Triple, TripleSystem, blocks_of};

/// The largest order whose systems can be listed. Order 19 has 11,084,874,829.
pub const MAX_CLASSES_ORDER: usize = 15;

impl TripleSystem {
    pub(crate) fn symmetry(&self) -> Symmetry {
        Symmetry::of(&self.square().to_partial(), Equivalence::Isomorphism)
    }

    /// The number of permutations of the points that keep the blocks.
    pub fn count_automorphisms(&self) -> BigUint {
        self.symmetry().group().order().clone()
    }

    /// A system on the points 1 to v that is the same for two systems exactly when they are
    /// isomorphic.
    pub fn canonical_form(&self) -> Self {
        let blocks =
            blocks_of(self.symmetry().canonical_form()).expect("isomorphisms keep it Steiner");
        let from_one = blocks.into_iter().map(|block| block.map(|point| point + 1));
        Self::new(from_one.collect()).expect("it has the same pairs")
    }
}

/// One system of each isomorphism class of an order, in canonical form: those with the most Pasch
/// configurations first. There is none unless the order is 1 or 3 modulo 6. It runs on the current
/// `rayon` pool; only the budget's time counts.
///
/// # Errors
/// If the order is above [`MAX_CLASSES_ORDER`], or the time runs out.
///
/// ```
/// assert_eq!(ls_steiner::systems_of_order(13, &Default::default())?.len(), 2);
/// # Ok::<(), ls_steiner::SearchError>(())
/// ```
pub fn systems_of_order(order: usize, budget: &Budget) -> Result<Vec<TripleSystem>, SearchError> {
    OrderTooLarge::check(order, MAX_CLASSES_ORDER)?;
    let mut systems =
        Vec::from_iter(TripleSystem::of_order(order).map(|first| first.canonical_form()));
    let mut seen = BTreeSet::from_iter(systems.iter().map(|system| system.triples().to_vec()));
    let mut next = 0;
    while let Some(system) = systems.get(next) {
        let canonical = |other: &TripleSystem| budget.check().map(|()| other.canonical_form());
        let forms: Result<Vec<_>, GaveUp> =
            switches(&system.square()).par_iter().map(canonical).collect();
        systems.extend(forms?.into_iter().filter(|form| seen.insert(form.triples().to_vec())));
        next += 1;
    }
    let rank = |system: &TripleSystem| {
        (std::cmp::Reverse(system.square().count_intercalates()), system.triples().to_vec())
    };
    systems.sort_by_cached_key(rank);
    Ok(systems)
}

/// The systems that are one switch away. To switch all cycles of two points only exchanges their
/// names, so a cycle that holds over half of the other points gives nothing new.
fn switches(square: &LatinSquare) -> Vec<TripleSystem> {
    let order = square.order();
    let blocks = blocks_of(&square.to_partial()).expect("it is the square of a system");
    let mut systems = Vec::new();
    for (a, b) in (0..order).flat_map(|b| (0..b).map(move |a| (a, b))) {
        let mut left =
            BTreeSet::from_iter((0..order).filter(|x| ![a, b, square.get(a, b)].contains(x)));
        while let Some(mut point) = left.first().copied() {
            let mut cycle = Vec::new();
            while left.remove(&point) {
                cycle.push(point as u8);
                point = square.get([a, b][cycle.len() % 2], point);
            }
            let [a, b] = [a, b].map(|point| point as u8);
            let exchanged =
                |point: u8| if point == a || point == b { a ^ b ^ point } else { point };
            let switched = |&block: &Triple| match block.iter().any(|point| cycle.contains(point)) {
                true => block.map(exchanged),
                false => block,
            };
            if 2 * cycle.len() <= order - 3 {
                let system = TripleSystem::new(blocks.iter().map(switched).collect());
                systems.push(system.expect("a switch keeps the pairs"));
            }
        }
    }
    systems
}
