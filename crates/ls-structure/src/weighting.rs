//! A local search for a few elements that meet every trade, or a few orbits of elements.

use ls_core::{Budget, GaveUp};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::Set;

/// The steps that a question to the solver counts for.
const STEPS_PER_QUESTION: u64 = 20;

/// Gives a trade that avoids a set, if there is one.
type UnmetTrade<'a> = &'a dyn Fn(&Set) -> Result<Option<Set>, GaveUp>;

struct Trade {
    orbits: Vec<u32>,
    weight: i64,
    /// How many of its orbits are in the set, and the XOR of their numbers.
    hits: u32,
    hitters: u32,
    /// Its place among the unmet trades, while it is one.
    place: usize,
}

struct Orbit {
    elements: Set,
    size: usize,
    is_in: bool,
    trades: Vec<u32>,
    /// The weight of the trades that it alone meets, or alone would meet.
    score: i64,
    /// The step at which it last came or went.
    moved: u64,
}

/// One run of a local search for a small defining set. It knows only the trades that its sets have
/// missed so far. It swaps elements in and out, and each trade that stays unmet gains weight, until
/// meeting it is worth the cost.
pub struct Weighting<'a> {
    unmet_trade: UnmetTrade<'a>,
    /// Whether all trades are known, so that a question costs nothing.
    is_complete: bool,
    all: Set,
    orbits: Vec<Orbit>,
    trades: Vec<Trade>,
    unmet: Vec<u32>,
    set: Set,
    steps: u64,
}

impl<'a> Weighting<'a> {
    /// A search among all sets of so many elements.
    pub fn of_elements(count: usize, unmet_trade: UnmetTrade<'a>) -> Self {
        Self::of_orbits((0..count).map(|element| Set::from_iter([element])), unmet_trade)
    }

    /// A search among the unions of some disjoint orbits.
    pub fn of_orbits(orbits: impl IntoIterator<Item = Set>, unmet_trade: UnmetTrade<'a>) -> Self {
        let orbit = |elements: Set| Orbit {
            size: elements.len(),
            elements,
            is_in: false,
            trades: Vec::new(),
            score: 0,
            moved: 0,
        };
        let orbits = Vec::from_iter(orbits.into_iter().map(orbit));
        Self {
            unmet_trade,
            is_complete: false,
            all: orbits.iter().flat_map(|orbit| orbit.elements.iter()).collect(),
            orbits,
            trades: Vec::new(),
            unmet: Vec::new(),
            set: Set::default(),
            steps: 0,
        }
    }

    /// A search among all sets of so many elements, whose trades are all given. It goes on past its
    /// steps until it has a first set.
    pub fn of_trades(count: usize, trades: impl IntoIterator<Item = Set>) -> Self {
        let mut search = Self { is_complete: true, ..Self::of_elements(count, &|_| Ok(None)) };
        for trade in trades {
            search.add_trade(&trade);
        }
        search
    }

    /// Hands ever smaller defining sets to `visit`. They need not be minimal.
    pub fn run(
        &mut self,
        steps: u64,
        budget: &Budget,
        rng: &mut ChaCha8Rng,
        mut visit: impl FnMut(&Set, &mut ChaCha8Rng),
    ) {
        let mut bound = usize::MAX;
        while (self.steps < steps || self.is_complete && bound == usize::MAX)
            && budget.check().is_ok()
        {
            self.steps += 1;
            let mut newcomer = None;
            if self.unmet.is_empty() {
                self.steps += if self.is_complete { 0 } else { STEPS_PER_QUESTION };
                match (self.unmet_trade)(&self.set) {
                    Ok(Some(trade)) => self.learn(&trade),
                    Ok(None) => {
                        bound = self.set.len();
                        visit(&self.set, rng);
                    }
                    // Too hard to tell: the set is treated as if all the rest were a trade.
                    Err(_) => self.add_trade(&self.all.difference(&self.set)),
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
                    self.orbits[orbit as usize].score += 1;
                }
            }
        }
    }

    /// Compares two orbits by their score for each element.
    fn compare(&self, a: usize, b: usize) -> std::cmp::Ordering {
        let [a, b] = [a, b].map(|orbit| &self.orbits[orbit]);
        (a.score * b.size as i64).cmp(&(b.score * a.size as i64))
    }

    fn best_to_add(&self, trade: u32) -> usize {
        let orbits = self.trades[trade as usize].orbits.iter().map(|&orbit| orbit as usize);
        // An orbit that has just gone comes back only if there is no other.
        let is_not_tabu = |orbit: usize| self.orbits[orbit].moved + 1 < self.steps;
        let age = |a: usize, b: usize| self.orbits[b].moved.cmp(&self.orbits[a].moved);
        let rank = |&a: &usize, &b: &usize| {
            is_not_tabu(a).cmp(&is_not_tabu(b)).then(self.compare(a, b)).then(age(a, b))
        };
        orbits.max_by(rank).expect("a trade has an element")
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
        for element in orbit.elements.iter() {
            if is_in { self.set.insert(element) } else { self.set.remove(element) }
        }
        let trades = std::mem::take(&mut orbit.trades);
        for &index in &trades {
            let trade = &mut self.trades[index as usize];
            let other_hits = trade.hits - u32::from(!is_in);
            let other_hitters = if is_in { trade.hitters } else { trade.hitters ^ number as u32 };
            trade.hits = other_hits + u32::from(is_in);
            trade.hitters ^= number as u32;
            let change = if is_in { -trade.weight } else { trade.weight };
            if other_hits == 1 {
                self.orbits[other_hitters as usize].score += change;
            } else if other_hits == 0 {
                for &other in trade.orbits.iter().filter(|&&other| other as usize != number) {
                    self.orbits[other as usize].score += change;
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

    /// The orbits that meet a trade.
    fn closure(&self, trade: &Set) -> Set {
        let met = self.orbits.iter().filter(|orbit| !orbit.elements.is_disjoint(trade));
        met.flat_map(|orbit| orbit.elements.iter()).collect()
    }

    /// Adds a trade within the orbits of this one, on as few of them as it can.
    fn learn(&mut self, trade: &Set) {
        let mut trade = self.closure(trade);
        for number in 0..self.orbits.len() {
            let orbit = &self.orbits[number].elements;
            if orbit.is_disjoint(&trade) {
                continue;
            }
            self.steps += 1;
            if let Ok(Some(smaller)) = (self.unmet_trade)(&self.all.difference(&trade).union(orbit))
            {
                trade = self.closure(&smaller);
            }
        }
        self.add_trade(&trade);
    }

    /// The trade must lie outside the set.
    fn add_trade(&mut self, trade: &Set) {
        let index = self.trades.len() as u32;
        let mut orbits = Vec::new();
        for (number, orbit) in (0..).zip(&mut self.orbits) {
            if !orbit.elements.is_disjoint(trade) {
                orbit.trades.push(index);
                orbit.score += 1;
                orbits.push(number);
            }
        }
        self.trades.push(Trade { orbits, weight: 1, hits: 0, hitters: 0, place: 0 });
        self.mark(index, false);
    }
}
