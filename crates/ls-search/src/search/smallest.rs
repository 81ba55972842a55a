//! Smallest critical sets, as minimum hitting sets of the trades.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use ls_check::{CriticalSet, bounds};
use ls_core::{Cell, CellSet, Entry, GaveUp, Kernel, LatinSquare};
use ls_hitting::{Answer, Bounds, MinimumSearch, Oracle, Stopped};
use ls_interchange::TradeSearch;
use ls_interchange::weighting::{STEPS_PER_NODE, steps_in_time_of};
use ls_solve::RowFinder;
use ls_symmetry::{Equivalence, Symmetry};

use super::anneal::{Annealing, Found};
use super::goal::{Goal, Incumbent, lock};
use super::settings::MAX_QUICK_ORDER;
use super::settings::Search;
use crate::{Greedy, Removal};

/// The trades of up to this many cells are listed, and the solver supplies the others. At order 8,
/// listing up to 14 saves a twentieth of the nodes and takes four times as long.
const LISTED_SIZE: usize = 11;
/// With fewer trades than the first number, those of one cell more are listed too, up to order
/// 7, where that is quick. More than the second number cost more than they save.
const LISTED_TRADES: [usize; 2] = [500, 900];

/// The smallest critical set that a search found, and how small any can be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Smallest {
    set: CriticalSet,
    /// What the search itself has proved.
    searched_bound: usize,
}

impl Smallest {
    pub(super) fn new(set: CriticalSet, searched_bound: usize) -> Self {
        Self { set, searched_bound }
    }

    /// The set, which is certainly critical.
    pub fn set(&self) -> &CriticalSet {
        &self.set
    }

    /// No critical set has fewer entries.
    pub fn lower_bound(&self) -> usize {
        self.searched_bound.max(bounds::bean_lower_bound(self.set.entries().order()))
    }

    /// Whether the set has just that many.
    pub fn is_proved(&self) -> bool {
        self.lower_bound() == self.set.size()
    }

    /// Whether the bound is not the search's own, but rests on
    /// [Bean's theorem](bounds::bean_lower_bound), which is a preprint.
    pub fn rests_on_preprint(&self) -> bool {
        self.searched_bound < self.lower_bound()
    }
}

impl Search<'_> {
    /// The largest order at which smallest sets are proved by search: its cells fit 128 bits.
    pub const MAX_PROOF_ORDER: usize = 11;

    /// Offers ever smaller sets, and returns a size that none is below.
    pub(super) fn close_in(&self, incumbent: &mut Incumbent, steps: u64) -> usize {
        let (Some(start), Ok(search)) = (&incumbent.best, self.hitting_search()) else { return 0 };
        let start = bits(&start.entries().shape());
        let trades = Trades::new(self, incumbent, start);
        let bounds = search.minimum(start, &trades, self.node_limit(steps));
        incumbent.offer(minimal_within(self.square, &cells(self.square.order(), bounds.set)));
        bounds.lower_bound
    }

    /// Offers a set of at most this size if it finds one, and says whether it proved that there is
    /// none.
    pub(super) fn rules_out(&self, incumbent: &mut Incumbent, size: usize, steps: u64) -> bool {
        let Ok(search) = self.hitting_search() else { return false };
        let trades = Trades::new(self, incumbent, 0);
        let answer = search.at_most_within(size, &trades, self.node_limit(steps)).answer;
        if let Answer::Found(set) = answer {
            incumbent.offer(minimal_within(self.square, &cells(self.square.order(), set)));
        }
        answer == Answer::Impossible
    }

    fn node_limit(&self, steps: u64) -> Option<u64> {
        let has_limit = self.square.order() > MAX_QUICK_ORDER && steps != u64::MAX;
        has_limit.then_some(steps / STEPS_PER_NODE)
    }

    fn hitting_search(&self) -> Result<MinimumSearch, GaveUp> {
        let square = self.square;
        let time = self.budget.clone().without_steps();
        time.check()?;
        let up_to = |size| TradeSearch::new(square).max_size(size).budget(time.clone()).minimal();
        let mut trades = up_to(LISTED_SIZE)?;
        if trades.len() < LISTED_TRADES[0] && square.order() <= MAX_QUICK_ORDER {
            trades = up_to(LISTED_SIZE + 1)?;
        }
        trades.truncate(LISTED_TRADES[1]);
        let symmetry = Symmetry::within(&square.to_partial(), Equivalence::Paratopy, &time)?;
        let number = |entry: Entry| (entry.row * square.order() + entry.col) as u8;
        let generators = symmetry.group().generators().iter();
        let generators: Vec<Vec<u8>> = generators
            .map(|map| square.entries().map(|e| number(map.apply(e))).collect())
            .collect();
        let search = MinimumSearch::new(bits(&square.all_cells()), trades.iter().map(bits));
        Ok(search.symmetries(&generators).expect("to order 11 the largest group has 64,512 maps"))
    }
}

/// The cell in row r and column c is bit nr + c.
fn bits(cells: &CellSet) -> u128 {
    cells.iter().map(|cell| 1 << (cell.row * cells.order() + cell.col)).sum()
}

fn cells(order: usize, bits: u128) -> CellSet {
    let numbers = (0..order * order).filter(|number| bits >> number & 1 == 1);
    CellSet::from_cells(order, numbers.map(|number| Cell::new(number / order, number % order)))
        .expect("they lie in the square")
}

/// A critical set within a set that completes uniquely.
pub(super) fn minimal_within(square: &LatinSquare, cells: &CellSet) -> CriticalSet {
    let set = Greedy::new(Removal::First).run_from(square, cells);
    set.ok().flatten().expect("the set completes uniquely")
}

/// The solver and the local search, as the search for hitting sets calls them.
struct Trades<'a> {
    search: &'a Search<'a>,
    finder: RowFinder,
    incumbent: &'a Incumbent<'a>,
    best: Mutex<u128>,
    /// The local searches so far.
    runs: AtomicU64,
}

impl<'a> Trades<'a> {
    fn new(search: &'a Search, incumbent: &'a Incumbent, best: u128) -> Self {
        let finder =
            RowFinder::new(search.square, Kernel::best()).expect("the order is at most 11");
        Self { search, finder, incumbent, best: Mutex::new(best), runs: AtomicU64::new(0) }
    }
}

impl Oracle for Trades<'_> {
    fn missed_edge(&self, set: u128) -> Result<Option<u128>, Stopped> {
        let n = self.search.square.order();
        let row = |row: usize| if row < n { (set >> (row * n)) as u16 % (1 << n) } else { 0 };
        let meter = &mut self.search.budget.clone().without_steps().meter();
        let trade = self.finder.trade(&std::array::from_fn(row), &[0; 16], meter);
        let trade = trade.map_err(|_| Stopped)?;
        Ok(trade.map(|rows| (0..n).map(|row| u128::from(rows[row]) << (row * n)).sum()))
    }

    fn should_stop(&self) -> bool {
        self.search.budget.check().is_err()
    }

    fn suggest(&self, nodes: u64) -> Option<u128> {
        let Search { square, seed, budget, .. } = self.search;
        let steps = steps_in_time_of(nodes)?;
        let set = cells(square.order(), *lock(&self.best)).iter().collect();
        let annealing = Annealing {
            start: Found { square: (*square).clone(), set },
            goal: Goal::Smallest,
            vary_square: false,
            seed: seed.wrapping_add(self.runs.fetch_add(1, Ordering::Relaxed) + 1),
            budget,
            report: &|size| self.incumbent.report(size),
        };
        let set = annealing.run(steps).map_or(set, |found| found.set);
        Some(set.map(|cell| 1 << (cell / 16 * square.order() + cell % 16)).sum())
    }

    fn report(&self, Bounds { set, lower_bound, .. }: Bounds) {
        let size = set.count_ones() as usize;
        *lock(&self.best) = set;
        self.incumbent.report(size);
        let theorem = bounds::bean_lower_bound(self.search.square.order());
        (self.search.bound_progress)(lower_bound.max(theorem));
    }
}
