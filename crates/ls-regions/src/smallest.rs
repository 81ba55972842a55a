//! The fewest clues for one square, as a minimum hitting set of its unavoidable sets.

use std::collections::BTreeSet;
use std::num::NonZeroU64;
use std::ops::ControlFlow;

use ls_core::{Axis, Budget, GaveUp, PartialSquare};
use ls_hitting::{Bounds, MinimumSearch, Oracle, Stopped};
use ls_interchange::weighting::{STEPS_PER_NODE, Suggestions};

use crate::RegionSearch;
use crate::cover::{Preference, Problem};
use crate::finder::Finder;
use crate::search::{bits_where, cells_of};

/// The greedy passes that give the first set. They take a few milliseconds at order 9.
const FIRST_PASSES: u64 = 32;
/// The other completions that are taken for each choice of freed cells, and the unavoidable sets
/// that are kept. The second is the bound that serves plain squares.
const COMPLETIONS_PER_CHOICE: usize = 300;
const LISTED_SETS: usize = 900;

/// The smallest critical set that a search found, and how small any can be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FewestClues {
    set: PartialSquare,
    lower_bound: usize,
}

impl FewestClues {
    /// The set, which is certainly critical.
    pub fn set(&self) -> &PartialSquare {
        &self.set
    }

    /// It is proved that no critical set has fewer entries.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Whether the set has just that many.
    pub fn is_proved(&self) -> bool {
        self.lower_bound == self.set.size()
    }
}

impl RegionSearch<'_> {
    /// The largest order at which smallest sets are proved by search: its cells fit 128 bits.
    pub const MAX_PROOF_ORDER: usize = 11;

    /// A smallest critical set, or the best so far when the budget runs out. For a Sudoku of order
    /// 9 the proof can take days, so set a limit there. Above order 11 it is the best of greedy
    /// passes: as many as the budget allows, or a few if it has no limit.
    ///
    /// # Errors
    /// If the time runs out before any set is found.
    pub fn smallest(&self) -> Result<FewestClues, GaveUp> {
        let order = self.square.order();
        let nodes = self.budget.steps().map(|steps| steps / STEPS_PER_NODE);
        let passes = match (nodes, self.budget.time_left()) {
            _ if order <= Self::MAX_PROOF_ORDER => FIRST_PASSES,
            // A cell of a greedy pass counts as a node.
            (Some(nodes), _) => nodes / (order * order) as u64,
            (None, Some(_)) => u64::MAX,
            (None, None) => FIRST_PASSES,
        };
        // The given clues may be fewer than any pass would leave.
        let given = self.square.restrict(&self.thin(self.given.clone(), None, &self.budget)?);
        let greedy = self.greedy_smallest(NonZeroU64::new(passes).unwrap_or(NonZeroU64::MIN));
        let set = greedy.ok().filter(|set| set.size() < given.size()).unwrap_or(given);
        // Two symbols that stand nowhere could be exchanged.
        let mut best = FewestClues { set, lower_bound: order - 1 };
        let finder = Finder::new(self.regions, &self.square);
        if order <= Self::MAX_PROOF_ORDER
            && let Ok(listed) = self.small_unavoidable_sets(&finder)
        {
            let search = MinimumSearch::new(bits_where(vec![true; order * order]), listed);
            let search = search.symmetries(&self.symmetries()).expect("the group is small");
            let start = bits_where(best.set.as_slice().iter().map(Option::is_some));
            let suggestions = Suggestions::new(order * order, self.seed);
            let oracle = Unavoidable { search: self, finder, suggestions };
            let bounds = search.minimum(start, &oracle, nodes);
            let set = self.thin(cells_of(order, bounds.set), None, &Budget::unlimited())?;
            best.set = self.square.restrict(&set);
            best.lower_bound = best.lower_bound.max(bounds.lower_bound);
        }
        Ok(best)
    }

    /// The smallest of the minimal unavoidable sets that turn up within three rows, three columns,
    /// three symbols or three regions.
    fn small_unavoidable_sets(&self, finder: &Finder) -> Result<Vec<u128>, GaveUp> {
        let (square, order) = (&self.square, self.square.order());
        let line = |axis, line| bits_where(square.entries().map(|entry| entry.along(axis) == line));
        let mut families =
            Axis::ALL.map(|axis| Vec::from_iter((0..order).map(|i| line(axis, i)))).to_vec();
        let region = |cells: &ls_core::CellSet| {
            bits_where(square.entries().map(|e| cells.contains(e.cell())))
        };
        families.push(self.regions.iter().take(2 * order).map(region).collect());
        let meter = &mut self.budget.clone().without_steps().meter();
        let mut found = BTreeSet::new();
        for freed in families.iter().flat_map(|family| unions_of_up_to_three(family)) {
            let clues = finder.clues(&cells_of(order, !freed));
            let mut problem = Problem::new(self.regions, &clues);
            problem.preference = Preference::Near(square);
            let mut left = COMPLETIONS_PER_CHOICE;
            let _ = problem.for_each(meter, |other| {
                let set = self.difference(other);
                found.extend((set != 0).then_some((set.count_ones(), set)));
                left -= 1;
                if left > 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
        }
        let mut minimal = Vec::<u128>::new();
        for (_, set) in found {
            if minimal.len() < LISTED_SETS && minimal.iter().all(|smaller| smaller & !set != 0) {
                minimal.push(set);
            }
        }
        Ok(minimal)
    }

    fn difference(&self, other: &[u8]) -> u128 {
        bits_where(self.square.as_slice().iter().zip(other).map(|(old, new)| old != new))
    }
}

fn unions_of_up_to_three(sets: &[u128]) -> BTreeSet<u128> {
    let with_one_more = |unions: BTreeSet<u128>| {
        unions.iter().flat_map(|union| sets.iter().map(move |set| union | set)).collect()
    };
    with_one_more(with_one_more(sets.iter().copied().collect()))
}

/// The solver, as the search for hitting sets calls it.
struct Unavoidable<'a> {
    search: &'a RegionSearch<'a>,
    finder: Finder<'a>,
    suggestions: Suggestions,
}

impl Oracle for Unavoidable<'_> {
    fn missed_edge(&self, set: u128) -> Result<Option<u128>, Stopped> {
        let meter = &mut self.search.budget.clone().without_steps().meter();
        let kept = cells_of(self.search.square.order(), set);
        let other = self.finder.other_completion(&kept, None, meter).map_err(|_| Stopped)?;
        Ok(other.map(|other| self.search.difference(other.as_slice())))
    }

    fn should_stop(&self) -> bool {
        self.search.budget.check().is_err()
    }

    fn suggest(&self, nodes: u64) -> Option<u128> {
        self.suggestions.next(self, nodes, &self.search.budget)
    }

    fn report(&self, bounds: Bounds) {
        (self.search.progress)([bounds.lower_bound, bounds.set.count_ones() as usize]);
    }
}
