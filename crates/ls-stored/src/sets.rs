//! The single sets: the records, and the smallest sets of squares that have no table.

use ls_check::CriticalSet;
use ls_core::{Budget, LatinSquare, PartialSquare};
use ls_symmetry::{Equivalence, find_map_within};

/// A line for each set: the set, the number of intercalates in its completion, and then either
/// `largest`, or `smallest` and the lower bound that our searches have proved.
const SETS: &str = include_str!("../data/sets.txt");

pub(crate) struct Line {
    set: PartialSquare,
    intercalates: usize,
    /// `None` for the largest set of its order.
    pub lower_bound: Option<usize>,
}

fn all() -> impl Iterator<Item = Line> {
    let read = |line: &str| {
        let mut words = line.split(' ');
        let (set, intercalates) = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
        let lower_bound = match words.next()? {
            "largest" => None,
            _ => Some(words.next()?.parse().ok()?),
        };
        Some(Line { set, intercalates, lower_bound })
    };
    SETS.lines().map(move |line| read(line).expect("a stored line is well formed"))
}

pub(crate) fn of_order(order: usize) -> impl Iterator<Item = Line> {
    all().filter(move |line| line.set.order() == order)
}

impl Line {
    /// The image of the set in a square of its main class, if there is time to find one.
    pub fn carried_to(&self, square: &LatinSquare, budget: &Budget) -> Option<PartialSquare> {
        if self.set.is_subset_of(square) {
            return Some(self.set.clone());
        }
        // Paratopic squares have equally many intercalates, and those are quick to count.
        if square.count_intercalates() != self.intercalates {
            return None;
        }
        let [from, to] =
            [crate::proved(&self.set).completion(), square].map(LatinSquare::to_partial);
        let map = find_map_within(&from, &to, Equivalence::Paratopy, budget).ok()??;
        self.set.transform(&map).ok()
    }
}

/// The entries of a [`record`], without the time that it takes to prove them critical again.
pub fn unchecked_record(order: usize) -> Option<PartialSquare> {
    of_order(order).find(|line| line.lower_bound.is_none()).map(|line| line.set)
}

/// The largest critical set that is known in any square of an order.
pub fn record(order: usize) -> Option<CriticalSet> {
    unchecked_record(order).map(|set| crate::proved(&set))
}

/// The orders that have a [`record`], in ascending order.
pub fn record_orders() -> Vec<usize> {
    all().filter(|line| line.lower_bound.is_none()).map(|line| line.set.order()).collect()
}
