//! All critical sets of a small square with regions, from its differences with all other squares.

use std::ops::ControlFlow;

use ls_core::{GaveUp, Meter, OrderTooLarge, PartialSquare};
use ls_hitting::{HittingSearch, Hypergraph, Symmetries};

use crate::cover::{Problem, first_row};
use crate::search::cells_of;
use crate::{RegionError, RegionSearch};

const MAX_LISTED_ORDER: usize = 6;
/// The unavoidable sets up to each of these sizes are found in one pass. Nearly every difference
/// holds one from the first pass, and so is not kept in the second.
const PASSES: [u32; 2] = [14, 64];

/// For each symbol of another square and each of the square's own, the cells that they share.
type Shared = [[u64; MAX_LISTED_ORDER]; MAX_LISTED_ORDER];

impl RegionSearch<'_> {
    /// The largest order whose critical sets can be listed.
    pub const MAX_LISTED_ORDER: usize = MAX_LISTED_ORDER;

    /// Visits each critical set once, until the visitor breaks.
    ///
    /// # Errors
    /// Above order 6, or if the time runs out.
    pub fn for_each<B>(
        &self,
        visit: impl FnMut(&PartialSquare) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, RegionError> {
        let graph = Hypergraph::new(self.unavoidable_sets()?);
        self.visit_orbits(&graph, &Symmetries::default(), visit)
    }

    /// Visits one critical set from each orbit of the square's symmetries that keep the regions.
    ///
    /// # Errors
    /// Above order 6, or if the time runs out.
    pub fn for_each_class<B>(
        &self,
        visit: impl FnMut(&PartialSquare) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, RegionError> {
        let graph = Hypergraph::new(self.unavoidable_sets()?);
        let group = Symmetries::generated_by(&self.symmetries()).expect("the group is small");
        self.visit_orbits(&graph, &group, visit)
    }

    fn visit_orbits<B>(
        &self,
        graph: &Hypergraph,
        group: &Symmetries,
        mut visit: impl FnMut(&PartialSquare) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, RegionError> {
        let entries = |set: u64| self.square.restrict(&cells_of(self.square.order(), set.into()));
        let flow = HittingSearch::new(graph).for_each_orbit(group, |found| {
            found.sets.iter().try_for_each(|&set| visit(&entries(set))).map_break(Ok)?;
            let stop = |gave_up| ControlFlow::Break(Err(gave_up));
            self.budget.check().map_or_else(stop, ControlFlow::Continue)
        });
        Ok(flow.break_value().transpose()?.map_or(ControlFlow::Continue(()), ControlFlow::Break))
    }

    /// Some unavoidable sets, and among them all the minimal ones.
    pub(crate) fn unavoidable_sets(&self) -> Result<Vec<u64>, RegionError> {
        OrderTooLarge::check(self.square.order(), MAX_LISTED_ORDER)?;
        let meter = &mut self.budget.clone().without_steps().meter();
        let mut minimal = Vec::<u64>::new();
        for largest in PASSES {
            let is_new = |known: &[u64], set: u64| known.iter().all(|smaller| smaller & !set != 0);
            let mut found = Vec::new();
            self.for_each_difference(meter, &mut |set| {
                if (1..=largest).contains(&set.count_ones()) && is_new(&minimal, set) {
                    found.push(set);
                }
            })?;
            found.sort_unstable_by_key(|&set| (set.count_ones(), set));
            found.dedup();
            for set in found {
                if largest == PASSES[1] || is_new(&minimal, set) {
                    minimal.push(set);
                }
            }
        }
        Ok(minimal)
    }

    /// Visits the cells in which each square that keeps to the regions differs from this one.
    fn for_each_difference(
        &self,
        meter: &mut Meter,
        visit: &mut impl FnMut(u64),
    ) -> Result<(), GaveUp> {
        let order = self.square.order();
        let _ = Problem::new(self.regions, &first_row(order)).for_each(meter, |other| {
            let mut shared = Shared::default();
            for (place, (&new, &old)) in other.iter().zip(self.square.as_slice()).enumerate() {
                shared[usize::from(new)][usize::from(old)] |= 1 << place;
            }
            rename(&shared[..order], (1 << order) - 1, (1 << (order * order)) - 1, visit);
            ControlFlow::<()>::Continue(())
        })?;
        Ok(())
    }
}

/// Gives the symbols that are left each order of the names that are left.
fn rename(
    shared: &[[u64; MAX_LISTED_ORDER]],
    names: u64,
    differing: u64,
    visit: &mut impl FnMut(u64),
) {
    let Some((next, rest)) = shared.split_first() else { return visit(differing) };
    for name in ls_core::Word(names) {
        rename(rest, names ^ 1 << name, differing & !next[usize::from(name)], visit);
    }
}
