//! The critical sets of a square that meet some conditions, at the speed of its census.

use std::ops::{ControlFlow, Range, RangeInclusive};
use std::sync::atomic::{AtomicUsize, Ordering};

use ls_core::{Budget, CellSet, GaveUp, LatinSquare, Meter, OrderTooLarge, Word};
use ls_minimal::{Hypergraph, Symmetries};
use rayon::prelude::*;

use crate::listing::list_trades;
use crate::strength::Sifter;
use crate::units::{self, Unit};
use crate::{Enumeration, StrengthClass, Worker};

/// So many sets are gathered before their strengths are measured. About one in ten reaches the
/// later rules, and these then still fill their batches of 512.
const GATHERED: usize = 1 << 14;
/// Finding a set costs about as much as trying this many images of one.
const IMAGES_PER_SET: usize = 32;

/// Which sets a [`Selection`] has. By default it has them all.
#[derive(Clone, Debug)]
pub struct Conditions {
    /// Their numbers of entries.
    pub sizes: RangeInclusive<usize>,
    /// The cells that each must have, in the layout of [`CellSet::as_word`].
    pub containing: u64,
    /// Their strength.
    pub strength: Option<StrengthClass>,
    /// Whether just one is wanted from each main class that has any.
    pub classes: bool,
}

impl Default for Conditions {
    fn default() -> Self {
        Self { sizes: 0..=usize::MAX, containing: 0, strength: None, classes: false }
    }
}

/// Some critical sets of a square of order at most 8. They come in *bunches*: a word in the layout
/// of [`CellSet::as_word`], and the number of sets that it stands for. The bunches depend neither
/// on the threads nor on the kernel.
///
/// ```
/// # use ls_enumerate::{Budget, Conditions, Selection};
/// // Of the 576 critical sets of this square, 213 have its first entry.
/// let conditions = Conditions { containing: 1, ..Conditions::default() };
/// let selection = Selection::new(&"0123/1032/2301/3210".parse()?, conditions)?;
/// let sums = selection.fold(&Budget::unlimited(), || 0, |sum, _, sets| *sum += sets)?;
/// assert_eq!(sums.iter().sum::<u64>(), 213);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Selection {
    enumeration: Enumeration,
    conditions: Conditions,
    /// The branches that have the required cells, if those prune more than the symmetries do.
    own_units: Option<Vec<Unit>>,
    identity: Symmetries,
}

impl Selection {
    /// Finds the square's symmetries and small trades.
    ///
    /// # Errors
    /// Above order 8.
    pub fn new(square: &LatinSquare, conditions: Conditions) -> Result<Self, OrderTooLarge> {
        let enumeration = Enumeration::new(square)?;
        let (setup, required) = (&enumeration.setup, Word(conditions.containing));
        let board = setup.square.board();
        let own_units = match required {
            Word::EMPTY => None,
            _ if !required.is_subset(board) => Some(Vec::new()),
            _ => Some(units::containing(square.order(), required, board, &setup.small_trades)),
        };
        let by_orbits = setup.units.len() * (1 + setup.group.len() / IMAGES_PER_SET);
        let own_units = own_units.filter(|units| units.len() <= by_orbits);
        Ok(Self { enumeration, conditions, own_units, identity: Symmetries::default() })
    }

    /// The sets that a bunch stands for, in ascending order.
    pub fn sets(&self, bunch: u64) -> Vec<CellSet> {
        let setup = &self.enumeration.setup;
        let words = if self.has_orbits() { setup.symmetries.orbit_of(bunch) } else { vec![bunch] };
        words.into_iter().map(|set| setup.square.cell_set(Word(set))).collect()
    }

    /// The number of sets that have each cell. `by_bunch` has, for each bit of a word, the number
    /// of sets whose bunch has that bit.
    pub fn count_by_cell(&self, by_bunch: [u64; 64]) -> [u64; 64] {
        if !self.has_orbits() {
            return by_bunch;
        }
        // The images of a set under the group cover its orbit evenly.
        let group = &self.enumeration.setup.group;
        std::array::from_fn(|bit| {
            let images = group.iter().map(|map| by_bunch[usize::from(map.image(bit as u8))]);
            (images.map(u128::from).sum::<u128>() / group.len() as u128) as u64
        })
    }

    /// Visits each bunch once, on this thread, until the visitor breaks.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn for_each<B>(
        &self,
        budget: &Budget,
        mut visit: impl FnMut(u64, u64) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, GaveUp> {
        let flow = self.in_stages(budget, |units, trades| {
            let mut lane = Lane::new(self, trades, budget);
            for unit in units {
                budget.report(unit as u64, self.units().len() as u64);
                lane.search(unit, &mut visit)?;
                lane.pass_on(&mut visit).map_break(Ok)?;
            }
            ControlFlow::Continue(())
        });
        Ok(flow.break_value().transpose()?.map_or(ControlFlow::Continue(()), ControlFlow::Break))
    }

    /// Adds each bunch to one of several sums, on the current `rayon` pool.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn fold<T: Send>(
        &self,
        budget: &Budget,
        empty: impl Fn() -> T + Sync,
        add: impl Fn(&mut T, u64, u64) + Sync,
    ) -> Result<Vec<T>, GaveUp> {
        let threads = rayon::current_num_threads();
        let mut sums = Vec::from_iter((0..threads).map(|_| empty()));
        let done = AtomicUsize::new(0);
        let flow = self.in_stages(budget, |units, trades| {
            let run = (units.len() / (32 * threads)).clamp(1, self.enumeration.longest_run());
            let next = AtomicUsize::new(units.start);
            let work = |sum: &mut T| {
                let mut lane = Lane::new(self, trades, budget);
                let mut visit = |set, sets| {
                    add(sum, set, sets);
                    ControlFlow::<()>::Continue(())
                };
                let firsts = std::iter::repeat_with(|| next.fetch_add(run, Ordering::Relaxed));
                for first in firsts.take_while(|&first| first < units.end) {
                    for unit in first..units.end.min(first + run) {
                        lane.search(unit, &mut visit)?;
                        let done = 1 + done.fetch_add(1, Ordering::Relaxed);
                        budget.report(done as u64, self.units().len() as u64);
                    }
                }
                lane.pass_on(&mut visit).map_break(Ok)
            };
            sums.par_iter_mut().with_max_len(1).try_for_each(work)
        });
        flow.break_value().transpose().map(|_| sums)
    }

    /// Whether a bunch stands for its whole orbit, and not for itself alone.
    fn has_orbits(&self) -> bool {
        self.conditions.containing == 0 && !self.conditions.classes
    }

    fn units(&self) -> &[Unit] {
        self.own_units.as_ref().unwrap_or(&self.enumeration.setup.units)
    }

    /// The first units go without the list of all trades, so that the first sets come at once.
    fn in_stages<B>(
        &self,
        budget: &Budget,
        mut search: impl FnMut(Range<usize>, Option<&Hypergraph>) -> ControlFlow<Result<B, GaveUp>>,
    ) -> ControlFlow<Result<B, GaveUp>> {
        let (enumeration, count) = (&self.enumeration, self.units().len());
        let Some(trial) = enumeration.units_before_listing(count) else {
            return search(0..count, enumeration.all_trades.as_ref());
        };
        search(0..trial, None)?;
        let square = &enumeration.setup.square;
        match list_trades(square, enumeration.kernel(), &budget.without_shares()) {
            Ok(trades) => search(trial..count, Some(&trades)),
            Err(gave_up) => ControlFlow::Break(Err(gave_up)),
        }
    }

    /// Visits the bunches that a set from the search gives, whose orbit has this length.
    #[inline]
    fn bunch<B>(
        &self,
        set: u64,
        orbit: u64,
        visit: &mut impl FnMut(u64, u64) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let Conditions { containing, classes, .. } = self.conditions;
        if containing == 0 {
            return visit(set, if classes { 1 } else { orbit });
        }
        let images = self.enumeration.setup.group.iter().map(|map| map.apply(set));
        let mut wanted = images.filter(|image| image & containing == containing);
        match (self.own_units.is_some(), classes) {
            (true, true) if wanted.any(|image| image < set) => ControlFlow::Continue(()),
            (true, _) => visit(set, 1),
            (false, true) => wanted.min().into_iter().try_for_each(|image| visit(image, 1)),
            (false, false) => {
                let mut wanted = Vec::from_iter(wanted);
                wanted.sort_unstable();
                wanted.dedup();
                wanted.into_iter().try_for_each(|image| visit(image, 1))
            }
        }
    }
}

/// One thread's share of a selection.
struct Lane<'a> {
    selection: &'a Selection,
    worker: Worker<'a>,
    meter: Meter,
    gathered: Gathered,
}

/// The sets that wait for their strengths, and the lengths of their orbits.
struct Gathered {
    sifter: Option<Sifter>,
    sets: Vec<u64>,
    orbits: Vec<u64>,
}

impl<'a> Lane<'a> {
    fn new(selection: &'a Selection, trades: Option<&'a Hypergraph>, budget: &Budget) -> Self {
        let Selection { enumeration, conditions, own_units, identity } = selection;
        let setup = &enumeration.setup;
        let group = if own_units.is_some() { identity } else { &setup.symmetries };
        let sifter = |class| Sifter::new(&setup.square, enumeration.kernel(), class);
        let sifter = conditions.strength.map(sifter);
        Self {
            selection,
            worker: Worker::new(setup, trades, group, *conditions.sizes.start()),
            meter: budget.meter(),
            gathered: Gathered { sifter, sets: Vec::new(), orbits: Vec::new() },
        }
    }

    fn search<B>(
        &mut self,
        number: usize,
        visit: &mut impl FnMut(u64, u64) -> ControlFlow<B>,
    ) -> ControlFlow<Result<B, GaveUp>> {
        let Self { selection, worker, meter, gathered } = self;
        let stop = |gave_up| ControlFlow::Break(Err(gave_up));
        meter.budget().check().map_or_else(stop, ControlFlow::Continue)?;
        let (unit, sizes) = (&selection.units()[number], &selection.conditions.sizes);
        if unit.set.len() > *sizes.end() || (unit.set | unit.open).len() < *sizes.start() {
            return ControlFlow::Continue(());
        }
        worker.search_numbered(number, unit, |orbits| {
            let length = orbits.iter().next().map_or(0, |orbit| orbit.count_sets());
            let fits = |set: &&u64| sizes.contains(&Word(**set).len());
            gathered.sets.extend(orbits.sets.iter().filter(fits));
            gathered.orbits.resize(gathered.sets.len(), length);
            if gathered.sifter.is_none() || gathered.sets.len() >= GATHERED {
                gathered.pass_on(selection, visit).map_break(Ok)?;
            }
            meter.tick().map_or_else(stop, ControlFlow::Continue)
        })
    }

    fn pass_on<B>(&mut self, visit: &mut impl FnMut(u64, u64) -> ControlFlow<B>) -> ControlFlow<B> {
        self.gathered.pass_on(self.selection, visit)
    }
}

impl Gathered {
    #[inline]
    fn pass_on<B>(
        &mut self,
        selection: &Selection,
        visit: &mut impl FnMut(u64, u64) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let passes = self.sifter.as_mut().map(|sifter| sifter.sift(&self.sets));
        for (place, (set, orbit)) in self.sets.drain(..).zip(self.orbits.drain(..)).enumerate() {
            if passes.is_none_or(|passes| passes[place]) {
                selection.bunch(set, orbit, visit)?;
            }
        }
        ControlFlow::Continue(())
    }
}
