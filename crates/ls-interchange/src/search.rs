//! Lists of the trades in a square.

use ls_core::{Budget, CellSet, GaveUp, Kernel, LatinSquare, PartialSquare, WordSquare};

use crate::grow;
use crate::words::{sorted, trade_words};

/// A search for the trades in a square, given as sets of cells. Lists are sorted by size and then
/// by cells. [`Trade::on_cells`](crate::Trade::on_cells) adds a mate.
///
/// A square of order 6 has some 20,000 minimal trades and one of order 7 has millions, which take
/// up to a CPU minute. From order 8 on set a [`max_size`](Self::max_size).
#[derive(Clone, Debug)]
pub struct TradeSearch<'a> {
    square: &'a LatinSquare,
    max_size: usize,
    budget: Budget,
    kernel: Kernel,
}

impl<'a> TradeSearch<'a> {
    /// A search with no limits.
    pub fn new(square: &'a LatinSquare) -> Self {
        let max_size = square.order() * square.order();
        Self { square, max_size, budget: Budget::unlimited(), kernel: Kernel::best() }
    }

    /// Leaves out the trades with more cells than this.
    #[must_use]
    pub fn max_size(self, cells: usize) -> Self {
        Self { max_size: cells.min(self.square.order().pow(2)), ..self }
    }

    /// Sets the limits. A step is one entry added to a mate, or one cell decided; up to order 8 the
    /// search falls into parts, and each part counts its own.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Chooses the vector kernel.
    #[must_use]
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// The minimal trades in the layout of [`CellSet::as_word`], which takes far less memory;
    /// `None` above order 8.
    #[doc(hidden)]
    pub fn minimal_words(&self, progress: impl Fn(f64) + Sync) -> Result<Option<Vec<u64>>, GaveUp> {
        let Ok(square) = WordSquare::new(self.square) else { return Ok(None) };
        Ok(Some(sorted(trade_words(&square, self.max_size, self.kernel, &self.budget, &progress)?)))
    }

    /// The trades that contain no smaller trade. Runs on the current `rayon` pool.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn minimal(&self) -> Result<Vec<CellSet>, GaveUp> {
        self.minimal_with_progress(|_| {})
    }

    /// The trades that contain no smaller trade. A long search at order 7 tells `progress` the
    /// share that is done, from any thread of the current `rayon` pool.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn minimal_with_progress(
        &self,
        progress: impl Fn(f64) + Sync,
    ) -> Result<Vec<CellSet>, GaveUp> {
        let n = self.square.order();
        if let Some(words) = self.minimal_words(progress)? {
            return Ok(words.into_iter().filter_map(|word| CellSet::from_word(n, word)).collect());
        }
        let mut minimal: Vec<CellSet> = Vec::new();
        let mut starting_at = vec![Vec::<usize>::new(); n * n];
        for trade in grown(&self.square.to_partial(), self.max_size, true, &self.budget)? {
            self.budget.check()?;
            let mut places = trade.iter().map(|cell| cell.row * n + cell.col);
            let within = |&index: &usize| minimal[index].iter().all(|cell| trade.contains(cell));
            if !places.clone().any(|place| starting_at[place].iter().any(within)) {
                if let Some(first) = places.next() {
                    starting_at[first].push(minimal.len());
                }
                minimal.push(trade.clone());
            }
        }
        Ok(minimal)
    }

    /// The number of trades that [`minimal_with_progress`](Self::minimal_with_progress) gives.
    /// Above order 8 it keeps none of them, and up to there one word for each.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn count_minimal(&self, progress: impl Fn(f64) + Sync) -> Result<u64, GaveUp> {
        match WordSquare::new(self.square) {
            Ok(square) => {
                let Self { max_size, kernel, ref budget, .. } = *self;
                Ok(trade_words(&square, max_size, kernel, budget, &progress)?.len() as u64)
            }
            Err(_) => grow::count(&self.square.to_partial(), self.max_size, true, &self.budget),
        }
    }

    /// The number of trades that [`all`](Self::all) gives. It keeps none of them.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn count_all(&self) -> Result<u64, GaveUp> {
        grow::count(&self.square.to_partial(), self.max_size, false, &self.budget)
    }

    /// All trades, minimal or not, unions of disjoint ones included.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn all(&self) -> Result<Vec<CellSet>, GaveUp> {
        trades_in_partial(&self.square.to_partial(), self.max_size, &self.budget)
    }
}

/// All sets of at most `max_size` entries of a partial square that have a mate, sorted by size and
/// then by cells. A step of the budget is one entry added to a mate.
///
/// # Errors
/// If the budget runs out.
pub fn trades_in_partial(
    host: &PartialSquare,
    max_size: usize,
    budget: &Budget,
) -> Result<Vec<CellSet>, GaveUp> {
    grown(host, max_size.min(host.size()), false, budget)
}

fn grown(
    host: &PartialSquare,
    max_size: usize,
    connected: bool,
    budget: &Budget,
) -> Result<Vec<CellSet>, GaveUp> {
    let mut trades = Vec::from_iter(grow::shapes(host, max_size, connected, &mut budget.meter())?);
    trades.sort_by_key(CellSet::len);
    Ok(trades)
}
