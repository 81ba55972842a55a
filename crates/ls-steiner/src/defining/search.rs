//! The questions that can be asked about the defining sets of a system.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use ls_core::{Budget, Kernel, OrderTooLarge, Progress, SearchError, Word};
use ls_hitting::{Bounds, HittingSearch, Hypergraph, MinimumSearch, Oracle, Stopped, Symmetries};
use ls_interchange::weighting::Suggestions;

use super::listing::minimal_trades;
use super::trades::Trades;
use crate::{Triple, TripleSystem};

/// The random orders that give the trades to start from, and the most of those that are kept.
const SAMPLES: u64 = 2000;
const LISTED_TRADES: usize = 900;
/// Below this order the exact search finds a smallest set sooner without a local search.
const LEAST_ORDER_TO_SUGGEST: usize = 19;

/// A search for the defining sets of a triple system, on the current `rayon` pool. A *defining set*
/// is a set of its blocks that lies in no other system on the same points, and is *minimal* if it
/// has no block to spare.
///
/// ```
/// use ls_steiner::{DefiningSearch, TripleSystem};
///
/// let plane = TripleSystem::of_order(9)?;
/// let search = DefiningSearch::new(&plane);
/// assert_eq!(search.count()?, [(4, 54), (5, 216)].into());
/// assert_eq!(search.smallest()?.blocks().len(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct DefiningSearch<'a> {
    system: &'a TripleSystem,
    budget: Budget,
    progress: Progress<'a, [usize; 2]>,
}

/// The smallest defining set that a search found, and how small any can be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SmallestDefiningSet {
    blocks: Vec<Triple>,
    lower_bound: usize,
}

impl SmallestDefiningSet {
    /// The set, which certainly defines the system.
    pub fn blocks(&self) -> &[Triple] {
        &self.blocks
    }

    /// It is proved that no defining set has fewer blocks.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Whether the set has just that many.
    pub fn is_proved(&self) -> bool {
        self.lower_bound == self.blocks.len()
    }
}

impl<'a> DefiningSearch<'a> {
    /// The largest order for a smallest set.
    pub const MAX_ORDER: usize = 19;
    /// The largest order for listing and counting.
    pub const MAX_LISTED_ORDER: usize = 15;

    /// A search with no limit.
    pub fn new(system: &'a TripleSystem) -> Self {
        Self { system, budget: Budget::unlimited(), progress: &|_| {} }
    }

    /// Sets the limits. Only the time counts.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget: budget.without_steps(), ..self }
    }

    /// Reports the lower bound and the best size of the search for a smallest set, as they close
    /// in.
    #[must_use]
    pub fn progress(self, progress: Progress<'a, [usize; 2]>) -> Self {
        Self { progress, ..self }
    }

    /// A smallest defining set, or the best so far when the time runs out. At order 19 the proof
    /// can take days, so set a deadline there.
    ///
    /// # Errors
    /// If the order is above [`MAX_ORDER`](Self::MAX_ORDER).
    pub fn smallest(&self) -> Result<SmallestDefiningSet, OrderTooLarge> {
        OrderTooLarge::check(self.system.order(), Self::MAX_ORDER)?;
        let trades = Trades::new(self.system);
        // A set is needed whenever the time runs out, so the first is found before anything else.
        let mut start = trades.all();
        for block in trades.all() {
            if trades.avoiding(start.without(block), &Budget::unlimited()) == Ok(None) {
                start.remove(block);
            }
        }
        let listed = trades.sample(SAMPLES, &self.budget).into_iter().take(LISTED_TRADES);
        let search = MinimumSearch::new(trades.all().0.into(), listed.map(|trade| trade.0.into()));
        let search = search.symmetries(&trades.generators).expect(SMALL_GROUP);
        let suggestions = (self.system.order() >= LEAST_ORDER_TO_SUGGEST)
            .then(|| Suggestions::new(trades.blocks.len(), 0));
        let oracle = Solver { trades: &trades, search: self, suggestions };
        let bounds = search.minimum(start.0.into(), &oracle, None);
        Ok(SmallestDefiningSet {
            blocks: self.blocks(Word(bounds.set as u64)),
            lower_bound: bounds.lower_bound,
        })
    }

    /// The number of minimal defining sets of each size. At order 15 it takes about a minute.
    ///
    /// # Errors
    /// If the order is above [`MAX_LISTED_ORDER`](Self::MAX_LISTED_ORDER), or the time runs out.
    pub fn count(&self) -> Result<BTreeMap<usize, u64>, SearchError> {
        let (graph, group) = self.all_trades()?;
        let mut counts = BTreeMap::new();
        let flow = HittingSearch::new(&graph).for_each_orbit(&group, |found| {
            let orbit = group.len() / (found.fixed_by.len() + 1);
            for &set in found.sets {
                *counts.entry(Word(set).len()).or_insert(0) += orbit as u64;
            }
            self.budget.check().map_or_else(ControlFlow::Break, ControlFlow::Continue)
        });
        flow.break_value().map_or(Ok(counts), |gave_up| Err(gave_up.into()))
    }

    /// Visits each minimal defining set, until the visitor breaks. The first comes only once all
    /// trades are known, which is most of the time that [`count`](Self::count) takes.
    ///
    /// # Errors
    /// As `count`.
    pub fn for_each<B>(
        &self,
        mut visit: impl FnMut(&[Triple]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, SearchError> {
        let (graph, _) = self.all_trades()?;
        let flow = HittingSearch::new(&graph).for_each_between(0, u64::MAX, |found| {
            found.sets.iter().try_for_each(|&set| visit(&self.blocks(Word(set)))).map_break(Ok)?;
            self.budget
                .check()
                .map_or_else(|gave_up| ControlFlow::Break(Err(gave_up)), ControlFlow::Continue)
        });
        Ok(flow.break_value().transpose()?.map_or(ControlFlow::Continue(()), ControlFlow::Break))
    }

    fn blocks(&self, set: Word) -> Vec<Triple> {
        set.into_iter().map(|block| self.system.triples()[usize::from(block)]).collect()
    }

    /// All minimal trades, and the automorphisms.
    fn all_trades(&self) -> Result<(Hypergraph, Symmetries), SearchError> {
        OrderTooLarge::check(self.system.order(), Self::MAX_LISTED_ORDER)?;
        let Trades { blocks, generators, .. } = Trades::new(self.system);
        let trades = minimal_trades(&blocks, Kernel::best(), &self.budget)?;
        Ok((Hypergraph::new(trades), Symmetries::generated_by(&generators).expect(SMALL_GROUP)))
    }
}

const SMALL_GROUP: &str = "to order 19 the largest group has 20,160 elements";

/// The exact cover, as the search for hitting sets calls it.
struct Solver<'a> {
    trades: &'a Trades,
    search: &'a DefiningSearch<'a>,
    suggestions: Option<Suggestions>,
}

impl Oracle for Solver<'_> {
    fn missed_edge(&self, set: u128) -> Result<Option<u128>, Stopped> {
        let trade =
            self.trades.avoiding(Word(set as u64), &self.search.budget).map_err(|_| Stopped)?;
        Ok(trade.map(|trade| trade.0.into()))
    }

    fn should_stop(&self) -> bool {
        self.search.budget.check().is_err()
    }

    fn suggest(&self, nodes: u64) -> Option<u128> {
        self.suggestions.as_ref()?.next(self, nodes, &self.search.budget)
    }

    fn report(&self, bounds: Bounds) {
        (self.search.progress)([bounds.lower_bound, bounds.set.count_ones() as usize]);
    }
}
