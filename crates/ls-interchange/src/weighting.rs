//! A local search for a few cells that meet every trade, or a few orbits of cells.
//!
//! It knows only the trades that its sets have missed so far. It swaps orbits in and out, and each
//! trade that stays unmet gains weight, until meeting it is worth the cost. The caller supplies the
//! trades, so the cells may also be those of a Sudoku, or the blocks of a design.

use std::sync::atomic::{AtomicU64, Ordering};

use ls_core::Budget;
use ls_core::anneal::random_stream;
use ls_hitting::{Oracle, Stopped};
use ls_solve::Bits;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

/// The steps that a question to the solver counts for.
const STEPS_PER_QUESTION: u64 = 20;
/// A node of the search for a minimum hitting set takes about as long as this many steps.
pub const STEPS_PER_NODE: u64 = 64;
/// No search is started for fewer steps than this.
const FEWEST_STEPS: u64 = 20_000;
/// The steps of a suggestion are shared among this many runs, whatever the threads. It is not
/// tuned: two is the fewest that use a second core.
const RUNS: u64 = 2;

type Cells = Bits<4>;

/// Gives a trade that avoids a set, if there is one.
type UnmetTrade<'a> = &'a dyn Fn(Cells) -> Result<Option<Cells>, Stopped>;

/// The steps that take about as long as so many nodes, if they are enough for a search.
pub fn steps_in_time_of(nodes: u64) -> Option<u64> {
    Some(nodes.saturating_mul(STEPS_PER_NODE)).filter(|&steps| steps >= FEWEST_STEPS)
}

/// Serves [`Oracle::suggest`], with other random numbers at each call.
pub struct Suggestions {
    cells: Vec<Cells>,
    seed: u64,
    calls: AtomicU64,
}

impl Suggestions {
    /// For the subsets of the first `vertices` numbers.
    pub fn new(vertices: usize, seed: u64) -> Self {
        Self { cells: (0..vertices).map(Cells::one).collect(), seed, calls: AtomicU64::new(0) }
    }

    /// The smallest hitting set that turns up in about the time of so many nodes.
    pub fn next(&self, oracle: &dyn Oracle, nodes: u64, budget: &Budget) -> Option<u128> {
        let steps = steps_in_time_of(nodes)?;
        let call = self.calls.fetch_add(1, Ordering::Relaxed);
        let run = |number| {
            let unmet_trade = |set: Cells| Ok(oracle.missed_edge(set.low_half())?.map(Cells::from));
            let rng = &mut random_stream(self.seed, call * RUNS + number);
            let mut smallest = None;
            Weighting::new(&self.cells, &unmet_trade)
                .run(steps / RUNS, budget, rng, |set, _| smallest = Some(set.low_half()));
            smallest
        };
        (0..RUNS).into_par_iter().filter_map(run).min_by_key(|&set| (set.count_ones(), set))
    }
}

struct Trade {
    orbits: Vec<u8>,
    weight: i64,
    /// How many of its orbits are in the set, and the XOR of their numbers.
    hits: u8,
    hitters: u8,
    /// Its place among the unmet trades, while it is one.
    place: usize,
}

struct Orbit {
    cells: Cells,
    size: usize,
    is_in: bool,
    trades: Vec<u32>,
    /// The weight of the trades that it alone meets, or alone would meet.
    score: i64,
    /// The step at which it last came or went.
    moved: u64,
}

/// One run of the search.
pub struct Weighting<'a> {
    unmet_trade: UnmetTrade<'a>,
    all: Cells,
    orbits: Vec<Orbit>,
    trades: Vec<Trade>,
    unmet: Vec<u32>,
    set: Cells,
    steps: u64,
}

impl<'a> Weighting<'a> {
    /// A search among the unions of up to 256 disjoint orbits.
    pub fn new(orbits: &[Cells], unmet_trade: UnmetTrade<'a>) -> Self {
        let orbit = |&cells: &Cells| Orbit {
            cells,
            size: cells.len(),
            is_in: false,
            trades: Vec::new(),
            score: 0,
            moved: 0,
        };
        Self {
            unmet_trade,
            all: orbits.iter().fold(Cells::EMPTY, |all, &orbit| all | orbit),
            orbits: orbits.iter().map(orbit).collect(),
            trades: Vec::new(),
            unmet: Vec::new(),
            set: Cells::EMPTY,
            steps: 0,
        }
    }

    /// Hands ever smaller sets that complete uniquely to `visit`.
    pub fn run(
        &mut self,
        steps: u64,
        budget: &Budget,
        rng: &mut ChaCha8Rng,
        mut visit: impl FnMut(Cells, &mut ChaCha8Rng),
    ) {
        let mut bound = usize::MAX;
        while self.steps < steps && budget.check().is_ok() {
            self.steps += 1;
            let mut newcomer = None;
            if self.unmet.is_empty() {
                self.steps += STEPS_PER_QUESTION;
                match (self.unmet_trade)(self.set) {
                    Ok(Some(trade)) => self.learn(trade),
                    Ok(None) => {
                        bound = self.set.len();
                        visit(self.set, rng);
                    }
                    // Too hard to tell: the set is treated as if all the rest were a trade.
                    Err(_) => self.add_trade(self.all & !self.set),
                }
            } else {
                let trade = self.unmet[rng.random_range(0..self.unmet.len() as u32) as usize];
                let orbit = self.best_to_add(trade);
                self.flip(orbit);
                newcomer = Some(orbit);
            }
            while self.set.len() >= bound {
                let Some(orbit) = self.best_to_drop(newcomer).or(newcomer) else { return };
                self.flip(orbit);
            }
            for &trade in &self.unmet {
                let trade = &mut self.trades[trade as usize];
                trade.weight += 1;
                for &orbit in &trade.orbits {
                    self.orbits[usize::from(orbit)].score += 1;
                }
            }
        }
    }

    /// Compares two orbits by their score for each cell.
    fn compare(&self, a: usize, b: usize) -> std::cmp::Ordering {
        let [a, b] = [a, b].map(|orbit| &self.orbits[orbit]);
        (a.score * b.size as i64).cmp(&(b.score * a.size as i64))
    }

    fn best_to_add(&self, trade: u32) -> usize {
        let orbits = self.trades[trade as usize].orbits.iter().map(|&orbit| usize::from(orbit));
        // An orbit that has just gone comes back only if there is no other.
        let is_not_tabu = |orbit: usize| self.orbits[orbit].moved + 1 < self.steps;
        let age = |a: usize, b: usize| self.orbits[b].moved.cmp(&self.orbits[a].moved);
        let rank = |&a: &usize, &b: &usize| {
            is_not_tabu(a).cmp(&is_not_tabu(b)).then(self.compare(a, b)).then(age(a, b))
        };
        orbits.max_by(rank).expect("a trade has a cell")
    }

    fn best_to_drop(&self, newcomer: Option<usize>) -> Option<usize> {
        let may_go = |&orbit: &usize| self.orbits[orbit].is_in && Some(orbit) != newcomer;
        let age = |a: usize, b: usize| self.orbits[a].moved.cmp(&self.orbits[b].moved);
        (0..self.orbits.len()).filter(may_go).min_by(|&a, &b| self.compare(a, b).then(age(a, b)))
    }

    /// Puts an orbit in, or takes it out. Its own score stays the same.
    fn flip(&mut self, number: usize) {
        let orbit = &mut self.orbits[number];
        orbit.is_in = !orbit.is_in;
        orbit.moved = self.steps;
        let is_in = orbit.is_in;
        self.set = if is_in { self.set | orbit.cells } else { self.set & !orbit.cells };
        let trades = std::mem::take(&mut orbit.trades);
        for &index in &trades {
            let trade = &mut self.trades[index as usize];
            let other_hits = trade.hits - u8::from(!is_in);
            let other_hitters = if is_in { trade.hitters } else { trade.hitters ^ number as u8 };
            trade.hits = other_hits + u8::from(is_in);
            trade.hitters ^= number as u8;
            let change = if is_in { -trade.weight } else { trade.weight };
            if other_hits == 1 {
                self.orbits[usize::from(other_hitters)].score += change;
            } else if other_hits == 0 {
                for &other in trade.orbits.iter().filter(|&&other| usize::from(other) != number) {
                    self.orbits[usize::from(other)].score += change;
                }
                self.mark(index, is_in);
            }
        }
        self.orbits[number].trades = trades;
    }

    fn mark(&mut self, index: u32, is_met: bool) {
        if is_met {
            let place = self.trades[index as usize].place;
            self.unmet.swap_remove(place);
            if let Some(&moved) = self.unmet.get(place) {
                self.trades[moved as usize].place = place;
            }
        } else {
            self.trades[index as usize].place = self.unmet.len();
            self.unmet.push(index);
        }
    }

    /// The orbits that meet some cells.
    fn closure(&self, cells: Cells) -> Cells {
        let met = self.orbits.iter().filter(|orbit| !(orbit.cells & cells).is_empty());
        met.fold(Cells::EMPTY, |all, orbit| all | orbit.cells)
    }

    /// Adds a trade within the orbits of this one, on as few of them as it can.
    fn learn(&mut self, trade: Cells) {
        let mut cells = self.closure(trade);
        for number in 0..self.orbits.len() {
            let orbit = self.orbits[number].cells;
            if (orbit & cells).is_empty() {
                continue;
            }
            self.steps += 1;
            if let Ok(Some(smaller)) = (self.unmet_trade)(self.all & !cells | orbit) {
                cells = self.closure(smaller);
            }
        }
        self.add_trade(cells);
    }

    /// The cells must lie outside the set.
    fn add_trade(&mut self, cells: Cells) {
        let index = self.trades.len() as u32;
        let mut orbits = Vec::new();
        for (number, orbit) in (0..=u8::MAX).zip(&mut self.orbits) {
            if !(orbit.cells & cells).is_empty() {
                orbit.trades.push(index);
                orbit.score += 1;
                orbits.push(number);
            }
        }
        self.trades.push(Trade { orbits, weight: 1, hits: 0, hitters: 0, place: 0 });
        self.mark(index, false);
    }
}
