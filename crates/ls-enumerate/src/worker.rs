//! One thread's searches of units, by either method.

use std::ops::ControlFlow;

use ls_core::Word;
use ls_minimal::{HittingSearch, Hypergraph, Leader, Symmetries};

use crate::orbit::{Orbit, Orbits, Stabiliser};
use crate::setup::Setup;
use crate::units::Unit;
use crate::witnesses::WitnessSearch;

/// Units whose numbers are this close share most of their decisions.
const NEAR: usize = 4;

/// Searches units of an [`Enumeration`](crate::Enumeration), one after another. At order 7 it is
/// faster when they come in long runs of ascending numbers.
pub struct Worker<'a> {
    setup: &'a Setup,
    leader: Leader<'a>,
    engine: Engine<'a>,
    last_unit: Option<usize>,
    /// The cells that the recent units have in common.
    focus: Word,
}

enum Engine<'a> {
    AllTrades(HittingSearch<'a>),
    Witnesses(WitnessSearch),
}

impl<'a> Worker<'a> {
    /// Sets with fewer than `least` entries may be skipped.
    pub(crate) fn new(
        setup: &'a Setup,
        all_trades: Option<&'a Hypergraph>,
        group: &'a Symmetries,
        least: usize,
    ) -> Self {
        let engine = match all_trades {
            Some(trades) => {
                let search = HittingSearch::with_kernel(trades, setup.finder.kernel());
                let is_by_orbits = setup.lists_orbits_of_trades();
                Engine::AllTrades(match is_by_orbits {
                    true => search.with_images_under(&setup.symmetries),
                    false => search,
                })
            }
            None => Engine::Witnesses(WitnessSearch::new(least)),
        };
        Self { setup, leader: Leader::new(group), engine, last_unit: None, focus: Word::EMPTY }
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
    pub(crate) fn search_in_batches<B>(
        &mut self,
        number: usize,
        visit: impl FnMut(Orbits<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.search_numbered(number, &self.setup.units[number], visit)
    }

    /// The same for a unit that has this number in some list.
    pub(crate) fn search_numbered<B>(
        &mut self,
        number: usize,
        unit: &Unit,
        visit: impl FnMut(Orbits<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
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
        let still_serves = self.focus.is_subset(unit.set) && self.focus.len() + 1 >= shared.len();
        if !still_serves && self.setup.square.order() == 7 {
            self.focus = shared;
            search.focus_on(shared.0);
        }
    }

    pub(crate) fn search_unit<B>(
        &mut self,
        unit: &Unit,
        mut visit: impl FnMut(Orbits<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.pieces(unit).iter().try_for_each(|piece| self.search_piece(piece, &mut visit))
    }

    /// The parts of a unit that the method takes at once.
    pub(crate) fn pieces(&mut self, unit: &Unit) -> Vec<Unit> {
        match self.engine {
            Engine::AllTrades(_) => vec![*unit],
            Engine::Witnesses(_) => unit.pieces(&self.setup.small_trades, &mut self.leader),
        }
    }

    pub(crate) fn search_piece<B>(
        &mut self,
        unit: &Unit,
        mut visit: impl FnMut(Orbits<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let setup = self.setup;
        let start = self.leader.mark();
        unit.replay(&mut self.leader);
        let mut outcome = ControlFlow::Continue(());
        match &mut self.engine {
            Engine::AllTrades(search) => {
                outcome = search.for_each_leading(&mut self.leader, unit.set, unit.open, |found| {
                    let stabiliser = Stabiliser::of(setup, found.fixed_by.iter().copied());
                    visit(Orbits { setup, sets: found.sets, stabiliser })
                });
            }
            Engine::Witnesses(search) => {
                search.run(setup, unit, &mut self.leader, &mut |set, leader| {
                    let stabiliser = Stabiliser::of(setup, leader.fixing(set));
                    outcome = visit(Orbits { setup, sets: &[set.0], stabiliser });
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
