//! A smallest defining set, as a minimum hitting set of the trades.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use ls_core::{Budget, GaveUp, Report, random_stream};
use ls_hitting::{Answer, MinimumSearch, Oracle, Stopped};
use rayon::prelude::*;

use crate::small::FEW_ELEMENTS;
use crate::{Best, Goal, Reduction, Search, Set, Weighting};

/// A node of the search for a minimum takes about as long as this many steps of a local search.
const STEPS_PER_NODE: u64 = 64;
/// More listed trades than this cost more than they save, in squares of orders 7 to 9.
const LISTED_TRADES: usize = 900;
/// No local search is started for fewer steps than this.
const FEWEST_STEPS: u64 = 20_000;
/// With fewer elements, as in the triple systems of order 15, the exact search finds a smallest
/// set sooner without the local search with weights.
const LEAST_ELEMENTS_TO_WEIGH: usize = 36;
/// The steps with weights are shared among this many runs, whatever the threads. It is not tuned:
/// two is the fewest that use a second core.
const RUNS: u64 = 2;

/// A local search for small sets. It is given the best set so far, its steps and the number of the
/// call, and answers with the smallest defining set that it finds.
pub type Heuristic<'a> = &'a (dyn Fn(&Set, u64, u64) -> Set + Sync);

impl Search<'_> {
    /// The most elements among which a smallest set is proved by search.
    pub const MAX_PROOF_ELEMENTS: usize = 128;

    /// A smallest set, or the best so far when the budget or the steps run out, with a lower bound.
    /// Above [128 elements](Self::MAX_PROOF_ELEMENTS) it is the best that a local search finds.
    ///
    /// # Errors
    /// If the budget runs out before any set is found.
    pub fn smallest(&self) -> Result<Best<Set>, GaveUp> {
        let structure = self.structure();
        let (set, lower_bound) = if structure.count_elements() > Self::MAX_PROOF_ELEMENTS {
            let (set, is_proved) = self.approach(Goal::Smallest)?;
            let lower_bound = if is_proved { set.len() } else { 0 };
            (set, lower_bound)
        } else {
            self.close_in(self.first_set(Goal::Smallest)?)
        };
        Ok(Best::smallest(self.lift(&set), set.len(), lower_bound.max(structure.lower_bound())))
    }

    /// A minimal set of at most this size; `None` is a proof that there is none.
    ///
    /// # Errors
    /// If the budget or the steps run out, and above [128 elements](Self::MAX_PROOF_ELEMENTS).
    pub fn at_most(&self, size: usize) -> Result<Option<Set>, GaveUp> {
        let search = self.hitting_search()?;
        Ok(self.descend(&search, size, self.steps)?.map(|set| self.lift(&set)))
    }

    fn close_in(&self, start: Set) -> (Set, usize) {
        let Ok(search) = self.hitting_search() else { return (start, 0) };
        let nodes = self.steps.map(|steps| steps / STEPS_PER_NODE);
        let bounds = search.minimum(start.bits(), &Trades::new(self, start.bits()), nodes);
        let is_new = bounds.set != start.bits();
        (if is_new { self.minimal_within(bounds.set) } else { start }, bounds.lower_bound)
    }

    pub(crate) fn descend(
        &self,
        search: &MinimumSearch,
        size: usize,
        steps: Option<u64>,
    ) -> Result<Option<Set>, GaveUp> {
        let nodes = steps.map(|steps| steps / STEPS_PER_NODE);
        match search.at_most_within(size, &Trades::new(self, 0), nodes).answer {
            Answer::Found(set) => Ok(Some(self.minimal_within(set))),
            Answer::Impossible => Ok(None),
            Answer::GaveUp => Err(self.budget.cause()),
        }
    }

    pub(crate) fn hitting_search(&self) -> Result<MinimumSearch, GaveUp> {
        let structure = self.structure();
        if structure.count_elements() > Self::MAX_PROOF_ELEMENTS {
            return Err(GaveUp::Steps);
        }
        self.budget.check()?;
        let listed =
            structure.small_trades(&self.budget.without_shares())?.into_iter().take(LISTED_TRADES);
        let search = MinimumSearch::new(Set::below(structure.count_elements()).bits(), listed);
        // Among few elements the relaxation takes milliseconds, and runs of them do as parts.
        let lines =
            if structure.count_elements() > FEW_ELEMENTS { structure.lines() } else { vec![] };
        let search = lines.into_iter().fold(search, MinimumSearch::lines);
        // A group that is too large to list only goes unused.
        Ok(search.clone().symmetries(&structure.symmetries(&self.budget)?).unwrap_or(search))
    }

    /// A search that is cut short may leave a set with something to spare. With so few elements it
    /// is soon reduced, so this is done even after the time is up.
    fn minimal_within(&self, defining: u128) -> Set {
        let mut reduction = Reduction::of_defining(self.structure(), Set::from_bits(defining));
        reduction.finish(&mut Budget::unlimited().meter()).expect("there is no limit").clone()
    }
}

/// The structure and the local search, as the search for hitting sets calls them.
pub(crate) struct Trades<'a> {
    search: &'a Search<'a>,
    best: Mutex<u128>,
    /// The local searches so far.
    calls: AtomicU64,
    /// Whether one split is the whole search, so that its progress is worth telling.
    tells_shares: bool,
}

impl<'a> Trades<'a> {
    pub fn new(search: &'a Search, best: u128) -> Self {
        Self { search, best: Mutex::new(best), calls: AtomicU64::new(0), tells_shares: false }
    }

    pub fn with_shares(self) -> Self {
        Self { tells_shares: true, ..self }
    }

    fn trade(&self, kept: &Set) -> Result<Option<Set>, GaveUp> {
        self.search.structure().trade(kept, &mut self.search.budget.meter())
    }

    fn weigh(&self, steps: u64, call: u64) -> Option<u128> {
        let Search { seed, budget, .. } = self.search;
        let elements = self.search.structure().count_elements();
        let run = |number| {
            let rng = &mut random_stream(*seed, call * RUNS + number);
            let mut smallest = None;
            Weighting::of_elements(elements, &|kept| self.trade(kept)).run(
                steps / RUNS,
                budget,
                rng,
                |set, _| smallest = Some(set.bits()),
            );
            smallest
        };
        let runs = if elements < LEAST_ELEMENTS_TO_WEIGH { 0 } else { RUNS };
        (0..runs).into_par_iter().filter_map(run).min_by_key(|&set| (set.count_ones(), set))
    }
}

impl Oracle for Trades<'_> {
    fn missed_edge(&self, set: u128) -> Result<Option<u128>, Stopped> {
        Ok(self.trade(&Set::from_bits(set)).map_err(|_| Stopped)?.map(|trade| trade.bits()))
    }

    fn should_stop(&self) -> bool {
        self.search.budget.check().is_err()
    }

    fn shortest_edges(&self, count: usize) -> Result<Vec<u128>, Stopped> {
        let budget = &self.search.budget.without_shares();
        self.search.structure().shortest_trades(count, budget).map_err(|_| Stopped)
    }

    fn report_share(&self, share: f64) {
        if self.tells_shares {
            self.search.budget.tell(Report::Share(share));
        }
    }

    fn suggest(&self, nodes: u64) -> Option<u128> {
        let steps =
            Some(nodes.saturating_mul(STEPS_PER_NODE)).filter(|&all| all >= FEWEST_STEPS)?;
        let call = self.calls.fetch_add(1, Ordering::Relaxed);
        let Some(heuristic) = self.search.heuristic else { return self.weigh(steps, call) };
        let best = self.search.lift(&Set::from_bits(*self.best.lock().ok()?));
        Some(self.search.project(heuristic(&best, steps, call)).bits())
    }

    fn report_set(&self, set: u128) {
        if let Ok(mut best) = self.best.lock() {
            *best = set;
        }
        self.search.budget.tell(Report::Best(set.count_ones() as usize));
    }

    fn report_lower_bound(&self, size: usize) {
        self.search.budget.tell(Report::LowerBound(size));
    }
}
