//! A few trades that show no small set to complete uniquely: a set cover.

use ls_core::{Budget, CellSet, GaveUp};
use ls_structure::Weighting;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

const MOST_PAIRS: u128 = 200_000_000;

/// Why there is no list of blocking trades.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CoverError {
    /// This set meets all the trades, so no choice of them rules it out.
    #[error("the cells {0:?} meet every one of the trades")]
    Uncovered(CellSet),
    /// The problem is too large.
    #[error("above the limit: order 8, and 200 million pairs of a subset and a trade")]
    TooLarge,
    /// The time ran out before the first cover.
    #[error(transparent)]
    GaveUp(#[from] GaveUp),
}

/// A search for few trades such that every set of some size misses one of them. It gives the best
/// that a seeded local search finds, which is not proved least.
///
/// ```
/// # use ls_interchange::{BlockingSearch, TradeSearch};
/// // Any two trades of this square meet, so it takes three to rule out each single cell.
/// let trades = TradeSearch::new(&"012/120/201".parse()?).minimal()?;
/// assert_eq!(BlockingSearch::new(3, &trades).run(1)?.len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct BlockingSearch<'a> {
    order: usize,
    trades: &'a [CellSet],
    seed: u64,
    budget: Budget,
    steps: Option<u64>,
}

impl<'a> BlockingSearch<'a> {
    /// The steps of a search whose budget has neither a deadline nor a limit on steps.
    pub const DEFAULT_STEPS: u64 = 2_000;

    /// A search among some trades of a square of this order.
    pub fn new(order: usize, trades: &'a [CellSet]) -> Self {
        Self { order, trades, seed: 0, budget: Budget::unlimited(), steps: None }
    }

    /// Seeds the random choices.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the time, the interrupt and the listener.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Ends the search after so many moves, once it has a first choice that will do.
    #[must_use]
    pub fn steps(self, steps: impl Into<Option<u64>>) -> Self {
        Self { steps: steps.into(), ..self }
    }

    /// Few of the trades, such that every set of `size` cells misses one of them.
    ///
    /// # Errors
    /// If some set meets all the trades, if the problem is too large, or if the time runs out
    /// before the first choice that will do.
    pub fn run(&self, size: usize) -> Result<Vec<CellSet>, CoverError> {
        let words = self.words().ok_or(CoverError::TooLarge)?;
        let subsets = self.subsets(size).ok_or(CoverError::TooLarge)?;
        if let Some(&set) = subsets.iter().find(|&set| words.iter().all(|trade| trade & set != 0)) {
            let cells = CellSet::from_word(self.order, set).expect("a subset of the square");
            return Err(CoverError::Uncovered(cells));
        }
        // The trades are the elements here, and those that miss one subset are an edge to be met.
        let edge = |subset: u64| (0..words.len()).filter(|&i| words[i] & subset == 0).collect();
        let mut best = None;
        Weighting::of_trades(words.len(), subsets.into_iter().map(edge)).run(
            self.budget.steps_or(self.steps, Self::DEFAULT_STEPS),
            &self.budget,
            &mut ChaCha8Rng::seed_from_u64(self.seed),
            |chosen, _| best = Some(chosen.clone()),
        );
        let best = best.ok_or(self.budget.cause())?;
        Ok(best.iter().map(|trade| self.trades[trade].clone()).collect())
    }

    fn words(&self) -> Option<Vec<u64>> {
        let word = |trade: &CellSet| trade.as_word().filter(|_| trade.order() == self.order);
        self.trades.iter().map(word).collect()
    }

    /// All sets of a size, unless they are too many.
    fn subsets(&self, size: usize) -> Option<Vec<u64>> {
        let board = CellSet::from_word(self.order, 0)?.complement();
        let size = size.min(board.len());
        let mut count = 1;
        for taken in 0..size as u128 {
            count = count * (board.len() as u128 - taken) / (taken + 1);
        }
        if count * self.trades.len().max(20) as u128 > MOST_PAIRS {
            return None;
        }
        let cells: Vec<_> = board.iter().map(|cell| 1u64 << cell.bit()).collect();
        let mut subsets = Vec::new();
        add_subsets(&cells, size, 0, &mut subsets);
        Some(subsets)
    }
}

fn add_subsets(cells: &[u64], size: usize, set: u64, subsets: &mut Vec<u64>) {
    if size == 0 {
        return subsets.push(set);
    }
    for last in size - 1..cells.len() {
        add_subsets(&cells[..last], size - 1, set | cells[last], subsets);
    }
}
