//! All critical sets of a square, one from each orbit of its autoparatopisms.

use std::ops::ControlFlow;

use ls_core::{Budget, GaveUp, Kernel, LatinSquare, OrderTooLarge, Word, WordSquare};
use ls_minimal::Hypergraph;
use ls_symmetry::{Equivalence, Symmetry};

use crate::listing::list_trades;
use crate::orbit::Orbit;
use crate::setup::{Setup, largest_small_trade};
use crate::worker::Worker;

/// The largest order whose critical sets can be enumerated. A square of order 7 has billions. At
/// order 8 the end is within reach only if the square has thousands of symmetries.
pub const MAX_ENUMERATION_ORDER: usize = 8;

/// What a square of order 8 must have for its trades to be listed. The group tables with 112, 80
/// and 48 intercalates have 9e5, 1e7 and 3e8 minimal trades, and the listing takes time in
/// proportion to the number of their orbits.
const LEAST_INTERCALATES_TO_LIST: usize = 48;
const LEAST_SYMMETRIES_TO_LIST: usize = 256;

/// How the search knows the trades. Each is exact, and gives the same orbits in each unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The faster method for the job: [`AllTrades`](Self::AllTrades) up to order 6, and above
    /// wherever enough units are to be searched to repay the listing.
    #[default]
    Automatic,
    /// List every minimal trade first. A square of order 7 has millions, which take up to a CPU
    /// minute, and the search is then several times as fast. At order 8 it takes only a square with
    /// at least 48 intercalates and 256 autoparatopisms.
    AllTrades,
    /// List the small trades, and ask the solver for the rest as they are needed.
    Witnesses,
}

/// The search for all critical sets of one square. It falls into *units*, which [`Worker`]s can
/// search in any order, on any thread or machine.
///
/// ```
/// # use {ls_enumerate::Enumeration, std::ops::ControlFlow};
/// let enumeration = Enumeration::new(&"0123/1032/2301/3210".parse()?)?;
/// let mut main_classes = 0;
/// let mut sets = 0;
/// let _ = enumeration.for_each_orbit(|orbit| {
///     main_classes += 1;
///     sets += orbit.count_sets();
///     ControlFlow::<()>::Continue(())
/// });
/// assert_eq!((main_classes, sets), (5, 576));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Enumeration {
    pub(crate) setup: Setup,
    method: Method,
    pub(crate) all_trades: Option<Hypergraph>,
}

impl Enumeration {
    /// Finds the square's symmetries, trades and units, on the current `rayon` pool.
    ///
    /// # Errors
    /// Above order 8.
    pub fn new(square: &LatinSquare) -> Result<Self, OrderTooLarge> {
        Self::with(square, Method::Automatic, Kernel::best())
    }

    /// Finds the square's symmetries, trades and units, for a chosen method and kernel. From order
    /// 7 [`Method::Automatic`] does not list all trades yet; see [`prepare`](Self::prepare).
    ///
    /// # Errors
    /// Above order 8, or at order 8 if the method does not take the square.
    pub fn with(
        square: &LatinSquare,
        method: Method,
        kernel: Kernel,
    ) -> Result<Self, OrderTooLarge> {
        let mut enumeration = Self::unprepared(square, method, kernel)?;
        enumeration.prepare(0, &Budget::unlimited()).expect("there is no limit");
        Ok(enumeration)
    }

    /// An enumeration that has only the small trades so far, whatever its method. The rest come
    /// from [`prepare`](Self::prepare) or [`adopt_trades`](Self::adopt_trades).
    ///
    /// # Errors
    /// As [`with`](Self::with).
    pub fn unprepared(
        square: &LatinSquare,
        method: Method,
        kernel: Kernel,
    ) -> Result<Self, OrderTooLarge> {
        OrderTooLarge::check(square.order(), MAX_ENUMERATION_ORDER)?;
        if method == Method::AllTrades && !Self::can_list_trades(square) {
            OrderTooLarge::check(square.order(), 7)?;
        }
        Ok(Self { setup: Setup::new(WordSquare::new(square)?, kernel), method, all_trades: None })
    }

    /// Whether [`Method::AllTrades`] takes a square.
    pub fn can_list_trades(square: &LatinSquare) -> bool {
        let symmetry = || Symmetry::of(&square.to_partial(), Equivalence::Paratopy);
        square.order() <= 7
            || square.order() == 8
                && square.count_intercalates() >= LEAST_INTERCALATES_TO_LIST
                && *symmetry().group().order() >= LEAST_SYMMETRIES_TO_LIST.into()
    }

    /// Gets ready to search this many units: lists all minimal trades, on the current `rayon` pool,
    /// if the method calls for that.
    ///
    /// # Errors
    /// If the budget's time runs out, or it is interrupted. The enumeration
    /// can still be searched.
    pub fn prepare(&mut self, units: usize, budget: &Budget) -> Result<(), GaveUp> {
        if self.wants_listing(units) {
            self.all_trades = Some(list_trades(&self.setup.square, self.kernel(), budget)?);
        }
        Ok(())
    }

    /// Whether all trades should be listed before this many units are searched.
    pub fn wants_listing(&self, units: usize) -> bool {
        self.all_trades.is_none()
            && match self.method {
                Method::Automatic => units >= self.units_that_repay_listing(),
                Method::AllTrades => true,
                Method::Witnesses => false,
            }
    }

    /// After how many of so many units a search that may be cut short should list all trades.
    pub(crate) fn units_before_listing(&self, count: usize) -> Option<usize> {
        let trial = self.units_that_repay_listing().min(count);
        self.wants_listing(count - trial).then_some(trial)
    }

    /// How many neighbouring units a worker should take at a time, since they share their trades.
    /// At order 8 they do not, and each is large.
    pub fn longest_run(&self) -> usize {
        if self.square().order() <= 7 { 256 } else { 1 }
    }

    /// The costs are rough CPU seconds at order 7, and only their ratios matter. At order 8 the
    /// listing takes as long as a fiftieth of the units by the witness method.
    pub(crate) fn units_that_repay_listing(&self) -> usize {
        match self.setup.square.order() {
            ..=6 => return 0,
            7 => {}
            _ if Self::can_list_trades(self.square()) => return self.count_units() / 50,
            _ => return usize::MAX,
        }
        let symmetries = self.setup.group.len();
        let listing = 2 + 30 / symmetries;
        let saved_in_all_units = 4000 / symmetries;
        (self.setup.units.len() * listing).div_ceil(saved_in_all_units.max(1))
    }

    /// All minimal trades as words, in ascending order, if they have been listed. At order 8 it has
    /// only the least word of each orbit.
    pub fn all_trades(&self) -> Option<&[u64]> {
        self.all_trades.as_ref().map(Hypergraph::edges)
    }

    /// Some trades, as they would stand in that list.
    pub(crate) fn as_listed(&self, trades: impl IntoIterator<Item = Word>) -> Vec<u64> {
        let words = trades.into_iter().map(|trade| trade.0);
        if self.setup.lists_orbits_of_trades() {
            return self.setup.symmetries.least_images(words);
        }
        let mut words = Vec::from_iter(words);
        words.sort_unstable();
        words
    }

    /// Takes what [`all_trades`](Self::all_trades) once gave for this square, in place of a
    /// listing. Refuses a list whose cells or small trades are not this square's.
    pub fn adopt_trades(&mut self, trades: Vec<u64>) -> bool {
        let largest = largest_small_trade(self.setup.square.order());
        let is_small = |trade: &u64| Word(*trade).len() <= largest;
        let small = self.as_listed(self.setup.small_trades.iter().copied());
        let fits = trades.iter().copied().filter(is_small).eq(small)
            && trades.iter().all(|&trade| Word(trade).is_subset(self.setup.square.board()));
        if fits {
            self.all_trades = Some(Hypergraph::new(trades));
        }
        fits
    }

    /// The square.
    pub fn square(&self) -> &LatinSquare {
        &self.setup.square
    }

    /// The number of its autoparatopisms.
    pub fn count_symmetries(&self) -> usize {
        self.setup.group.len()
    }

    /// The kernel that the search runs on.
    pub fn kernel(&self) -> Kernel {
        self.setup.finder.kernel()
    }

    /// The number of units. They are numbered from 0.
    pub fn count_units(&self) -> usize {
        self.setup.units.len()
    }

    /// The unit in which the orbit of a critical set is visited. The set is in the layout of
    /// [`CellSet::as_word`](crate::CellSet::as_word).
    pub fn unit_of(&self, set: u64) -> Option<usize> {
        let images = Vec::from_iter(self.setup.symmetries.images_of(set).map(Word));
        self.setup
            .units
            .iter()
            .position(|unit| images.iter().any(|&image| image - unit.open == unit.set))
    }

    /// The working memory for one thread.
    pub fn worker(&self) -> Worker<'_> {
        Worker::new(&self.setup, self.all_trades.as_ref(), &self.setup.symmetries, 0)
    }

    /// Visits each orbit once, on this thread, in an order that is the same on every CPU. From
    /// order 7, [`Method::Automatic`] pauses to list all trades once the visitor has let it run for
    /// about as long as that takes.
    pub fn for_each_orbit<B>(
        &self,
        visit: impl FnMut(Orbit<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.for_each_orbit_within(&Budget::unlimited(), visit).expect("there is no limit")
    }

    /// The same within a budget, which is looked at between units and while the trades are listed.
    ///
    /// # Errors
    /// If it runs out.
    pub fn for_each_orbit_within<B>(
        &self,
        budget: &Budget,
        mut visit: impl FnMut(Orbit<'_>) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, GaveUp> {
        let count = self.setup.units.len();
        let trial = self.units_before_listing(count);
        let listed = std::cell::OnceCell::new();
        let mut worker = self.worker();
        for unit in 0..count {
            budget.check()?;
            budget.report(unit as u64, count as u64);
            if Some(unit) == trial {
                let trades =
                    list_trades(&self.setup.square, self.kernel(), &budget.without_shares())?;
                worker = Worker::new(
                    &self.setup,
                    Some(listed.get_or_init(|| trades)),
                    &self.setup.symmetries,
                    0,
                );
            }
            if let ControlFlow::Break(value) = worker.search(unit, &mut visit) {
                return Ok(ControlFlow::Break(value));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
