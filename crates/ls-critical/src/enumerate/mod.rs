//! All critical sets of a square, one from each orbit of its autoparatopisms.

mod hitting;
pub(crate) mod leader;
mod sieve;
mod units;

use std::ops::ControlFlow;

use ls_core::{CellSet, Kernel, LatinSquare};
use ls_interchange::TradeSearch;
use ls_solve::WordFinder;
use ls_symmetry::WordMap;

use self::hitting::{Level, Search, Sink};
use self::leader::Leader;
use self::sieve::{Portable, Sieve};
pub use self::units::UNITS_VERSION;
use self::units::{GUIDE_SIZE, Unit};

/// The largest order whose critical sets can be enumerated. A square of order 7 has billions.
pub const MAX_ENUMERATION_ORDER: usize = 7;

/// A square is too large for an exhaustive method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "order {order} is above the limit of {limit}: there are too many critical sets to go through"
)]
#[non_exhaustive]
pub struct OrderTooLarge {
    /// The order of the square.
    pub order: usize,
    /// The largest order that the method takes.
    pub limit: usize,
}

/// How the search knows the trades. Each is exact, and gives the same orbits in each unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The faster method for the square.
    #[default]
    Automatic,
    /// List every minimal trade first. A square of order 7 has millions.
    AllTrades,
    /// List the small trades, and ask the solver for the rest as they are needed.
    Witnesses,
}

/// The search for all critical sets of one square. It falls into *units*, which [`Worker`]s can
/// search in any order, on any thread or machine.
///
/// ```
/// # use {ls_critical::Enumeration, std::ops::ControlFlow};
/// let enumeration = Enumeration::new(&"0123/1032/2301/3210".parse()?)?;
/// let (mut main_classes, mut sets) = (0, 0);
/// let _ = enumeration.for_each_orbit(|orbit| {
///     (main_classes, sets) = (main_classes + 1, sets + orbit.count_sets());
///     ControlFlow::<()>::Continue(())
/// });
/// assert_eq!((main_classes, sets), (5, 576));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Enumeration {
    square: LatinSquare,
    kernel: Kernel,
    finder: WordFinder,
    group: Vec<WordMap>,
    autotopisms: usize,
    trades: Vec<u64>,
    has_all_trades: bool,
    units: Vec<Unit>,
}

impl Enumeration {
    /// Finds the square's symmetries, trades and units, on the current `rayon` pool.
    pub fn new(square: &LatinSquare) -> Result<Self, OrderTooLarge> {
        Self::with(square, Method::Automatic, Kernel::best())
    }

    /// The same, with a chosen method and kernel.
    pub fn with(
        square: &LatinSquare,
        method: Method,
        kernel: Kernel,
    ) -> Result<Self, OrderTooLarge> {
        let order = square.order();
        if order > MAX_ENUMERATION_ORDER {
            return Err(OrderTooLarge { order, limit: MAX_ENUMERATION_ORDER });
        }
        let small = "the order is at most 8";
        let group = WordMap::group_of(square).expect(small);
        // A large group leaves too few orbits to repay the listing of all trades.
        let repays = order <= 6 && group.len() < 400;
        let has_all_trades = method == Method::AllTrades || method == Method::Automatic && repays;
        let listed_size = if has_all_trades { order * order } else { GUIDE_SIZE.max(2 * order) };
        let search = TradeSearch::new(square).max_size(listed_size).kernel(kernel);
        let trades = search.minimal().expect("an unlimited search does not give up");
        let trades: Vec<_> = trades.iter().filter_map(CellSet::as_word).collect();

        Ok(Self {
            units: units::units(order, square.all_cells().as_word().expect(small), &trades, &group),
            square: square.clone(),
            kernel,
            finder: WordFinder::new(square, kernel).expect(small),
            autotopisms: group.iter().filter(|map| map.is_isotopism()).count(),
            group,
            trades,
            has_all_trades,
        })
    }

    /// The square.
    pub fn square(&self) -> &LatinSquare {
        &self.square
    }

    /// Its autoparatopisms.
    pub fn group(&self) -> &[WordMap] {
        &self.group
    }

    /// The kernel that the search runs on.
    pub fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// The number of units. They are numbered from 0; see [`UNITS_VERSION`].
    pub fn count_units(&self) -> usize {
        self.units.len()
    }

    /// The working memory for one thread.
    pub fn worker(&self) -> Worker<'_> {
        Worker {
            enumeration: self,
            leader: Leader::new(&self.group),
            levels: hitting::levels(),
            least: 0,
        }
    }

    /// Visits each orbit once, on this thread, in an order that is the same on every CPU.
    pub fn for_each_orbit<B>(
        &self,
        mut visit: impl FnMut(Orbit<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut worker = self.worker();
        (0..self.units.len()).try_for_each(|unit| worker.search(unit, &mut visit))
    }

    /// Visits each critical set that lies within `cells` and has at least `least` entries, once, on
    /// this thread. With a few lines left out, this is quick even at order 7.
    ///
    /// # Panics
    /// If the set belongs to another order.
    pub fn for_each_within<B>(
        &self,
        cells: &CellSet,
        least: usize,
        mut visit: impl FnMut(&CellSet) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        assert_eq!(cells.order(), self.square.order(), "the cells belong to another order");
        let (word, identity) = (cells.as_word().expect("the order is small"), &self.group[..1]);
        if self.finder.trade(word, 0).is_some() {
            return ControlFlow::Continue(());
        }
        let mut worker = Worker {
            enumeration: self,
            leader: Leader::new(identity),
            levels: hitting::levels(),
            least: least.min(64) as u32,
        };
        let mut large = |orbit: Orbit| {
            if orbit.size() >= least {
                visit(&orbit.representative())
            } else {
                ControlFlow::Continue(())
            }
        };
        units::units(cells.order(), word, &self.trades, identity)
            .iter()
            .try_for_each(|unit| worker.search_unit(unit, &mut large))
    }
}

/// Searches units of an [`Enumeration`], one after another.
pub struct Worker<'a> {
    enumeration: &'a Enumeration,
    leader: Leader<'a>,
    levels: Vec<Level>,
    least: u32,
}

impl Worker<'_> {
    /// Visits the orbits of one unit.
    ///
    /// # Panics
    /// If there is no unit with this number.
    pub fn search<B>(
        &mut self,
        unit: usize,
        visit: impl FnMut(Orbit<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.search_unit(&self.enumeration.units[unit], visit)
    }

    fn search_unit<B>(
        &mut self,
        unit: &Unit,
        visit: impl FnMut(Orbit<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let enumeration = self.enumeration;
        let mut sink = Visitor { enumeration, visit, outcome: ControlFlow::Continue(()) };
        let start = self.leader.mark();
        unit.replay(&mut self.leader);
        self.dispatch(unit, &mut sink);
        self.leader.rewind(start);
        sink.outcome
    }

    fn dispatch(&mut self, unit: &Unit, sink: &mut dyn Sink) {
        #[cfg(target_arch = "x86_64")]
        if let Some(sieve) = sieve::avx512::Avx512::new(self.enumeration.kernel) {
            return self.search_with(sieve, unit, sink);
        } else if let Some(sieve) = sieve::avx2::Avx2::new(self.enumeration.kernel) {
            return self.search_with(sieve, unit, sink);
        }
        self.search_with(Portable, unit, sink);
    }

    fn search_with<K: Sieve>(&mut self, sieve: K, unit: &Unit, sink: &mut dyn Sink) {
        let Enumeration { finder, trades, has_all_trades, .. } = self.enumeration;
        let (leader, levels, cells) = (&mut self.leader, &mut self.levels[..], unit.open);
        let (cell_of, path, least) = ([0; _], [0; _], self.least);
        let _ = if *has_all_trades {
            Search::<K, false> { sieve, finder, leader, levels, sink, cells, cell_of, least, path }
                .run(unit, trades)
        } else {
            Search::<K, true> { sieve, finder, leader, levels, sink, cells, cell_of, least, path }
                .run(unit, trades)
        };
    }
}

struct Visitor<'a, F, B> {
    enumeration: &'a Enumeration,
    visit: F,
    outcome: ControlFlow<B>,
}

impl<F: FnMut(Orbit<'_>) -> ControlFlow<B>, B> Sink for Visitor<'_, F, B> {
    fn found(&mut self, set: u64, stabiliser: [u16; 2]) -> ControlFlow<()> {
        self.outcome = (self.visit)(Orbit { enumeration: self.enumeration, set, stabiliser });
        if self.outcome.is_break() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// The critical sets of one main class that lie in the square: an orbit of its autoparatopisms.
#[derive(Clone, Copy, Debug)]
pub struct Orbit<'a> {
    enumeration: &'a Enumeration,
    set: u64,
    /// The autoparatopisms that fix the set, and the autotopisms among them.
    stabiliser: [u16; 2],
}

impl Orbit<'_> {
    /// The cells of one of the sets. Which one may change with the method and the release.
    #[inline]
    pub fn representative(&self) -> CellSet {
        self.cells(self.set)
    }

    /// The same, in the layout of [`CellSet::as_word`].
    #[inline]
    pub fn word(&self) -> u64 {
        self.set
    }

    /// The number of entries in each set.
    #[inline]
    pub fn size(&self) -> usize {
        self.set.count_ones() as usize
    }

    /// The number of sets.
    #[inline]
    pub fn count_sets(&self) -> u64 {
        divide(self.enumeration.group.len(), self.stabiliser[0])
    }

    /// The number of sets in each isotopy class that the orbit falls into.
    #[inline]
    pub fn sets_per_isotopy_class(&self) -> u64 {
        divide(self.enumeration.autotopisms, self.stabiliser[1])
    }

    /// The cells of all the sets.
    pub fn sets(&self) -> impl Iterator<Item = CellSet> {
        let mut images: Vec<_> =
            self.enumeration.group.iter().map(|map| map.apply(self.set)).collect();
        images.sort_unstable();
        images.dedup();
        images.into_iter().map(|set| self.cells(set))
    }

    #[inline]
    fn cells(&self, set: u64) -> CellSet {
        CellSet::from_word(self.enumeration.square.order(), set)
            .expect("the set lies in the square")
    }
}

/// Nearly every stabiliser is trivial, and a division is slow.
#[inline]
fn divide(group: usize, stabiliser: u16) -> u64 {
    if stabiliser <= 1 { group as u64 } else { u64::from(group as u32 / u32::from(stabiliser)) }
}

/// Visits the cells of each critical set of a square once, until the visitor breaks.
/// [`LatinSquare::restrict`] gives the entries.
pub fn for_each_critical_set<B>(
    square: &LatinSquare,
    mut visit: impl FnMut(&CellSet) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, OrderTooLarge> {
    Ok(Enumeration::new(square)?
        .for_each_orbit(|orbit| orbit.sets().try_for_each(|set| visit(&set))))
}
