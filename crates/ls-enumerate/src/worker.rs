//! One thread's searches of units, by either method.

use std::ops::ControlFlow;

use ls_hitting::{HittingSearch, Hypergraph, Leader, Symmetries};

use crate::Enumeration;
use crate::orbit::{Orbit, Orbits, Stabiliser};
use crate::units::Unit;
use crate::witnesses::WitnessSearch;

/// Units whose numbers are this close share most of their decisions.
const NEAR: usize = 4;

/// Searches units of an [`Enumeration`], one after another. At order 7 it is faster when they come
/// in long runs of rising numbers.
pub struct Worker<'a> {
    enumeration: &'a Enumeration,
    leader: Leader<'a>,
    engine: Engine<'a>,
    last_unit: Option<usize>,
    /// The cells that the recent units have in common.
    focus: u64,
}

enum Engine<'a> {
    AllTrades(HittingSearch<'a>),
    Witnesses(WitnessSearch),
}

impl<'a> Worker<'a> {
    /// Sets with fewer than `least` entries may be passed over.
    pub(crate) fn new(
        enumeration: &'a Enumeration,
        all_trades: Option<&'a Hypergraph>,
        group: &'a Symmetries,
        least: usize,
    ) -> Self {
        let engine = match all_trades {
            Some(trades) => {
                Engine::AllTrades(HittingSearch::with_kernel(trades, enumeration.kernel()))
            }
            None => Engine::Witnesses(WitnessSearch::new(least)),
        };
        Self { enumeration, leader: Leader::new(group), engine, last_unit: None, focus: 0 }
    }

    /// Visits the orbits of one unit.
    ///
    /// # Panics
    /// If there is no unit with this number.
    pub fn search<B>(
        &mut self,
        unit: usize,
        mut visit: impl FnMut(Orbit<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.search_in_batches(unit, |orbits| {
            for orbit in orbits.iter() {
                visit(orbit)?;
            }
            ControlFlow::Continue(())
        })
    }

    /// Visits the orbits of one unit, several at a time.
    #[doc(hidden)]
    pub fn search_in_batches<B>(
        &mut self,
        number: usize,
        visit: impl FnMut(Orbits<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let unit = &self.enumeration.units[number];
        if self.last_unit.replace(number).is_some_and(|last| last.abs_diff(number) <= NEAR) {
            self.refocus(unit);
        }
        self.search_unit(unit, visit)
    }

    /// Picking a unit's trades out of millions waits on main memory. The few dozen units that
    /// differ in their last three cells can share that wait.
    fn refocus(&mut self, unit: &Unit) {
        let Engine::AllTrades(search) = &mut self.engine else { return };
        let shared = unit.set_without_last(3);
        let still_serves =
            self.focus & !unit.set == 0 && self.focus.count_ones() + 1 >= shared.count_ones();
        if !still_serves && self.enumeration.square.order() == 7 {
            self.focus = shared;
            search.focus_on(shared);
        }
    }

    pub(crate) fn search_unit<B>(
        &mut self,
        unit: &Unit,
        mut visit: impl FnMut(Orbits<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let enumeration = self.enumeration;
        let start = self.leader.mark();
        unit.replay(&mut self.leader);
        let mut outcome = ControlFlow::Continue(());
        match &mut self.engine {
            Engine::AllTrades(search) => {
                outcome = search.for_each_leading(&mut self.leader, unit.set, unit.open, |found| {
                    let stabiliser = Stabiliser::of(enumeration, found.fixed_by.iter().copied());
                    visit(Orbits { enumeration, sets: found.sets, stabiliser })
                });
            }
            Engine::Witnesses(search) => {
                search.run(enumeration, unit, &mut self.leader, &mut |set, leader| {
                    let stabiliser = Stabiliser::of(enumeration, leader.ties());
                    outcome = visit(Orbits { enumeration, sets: &[set], stabiliser });
                    if outcome.is_break() {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(())
                    }
                })
            }
        }
        self.leader.rewind(start);
        outcome
    }
}
