//! Listing and counting transversals.

use std::collections::HashSet;
use std::ops::ControlFlow;

use ls_construct::{GroupTable, find_transversal};
use ls_core::{Budget, GaveUp, LatinSquare, OrderTooLarge, SearchError};

use crate::halves;

/// The steps in which the tree must find a first transversal. They take some hundredths of a
/// second, and are enough in a random square to about order 60.
const TRIAL_STEPS: u64 = 1 << 22;

/// Up to this order it is faster to count one by one.
const LARGEST_LISTED: usize = 7;

/// A search for all transversals of a square. Each is given as its column in each row, and they
/// come in increasing order, unless the square is too large for even the first to be found so.
///
/// ```
/// let square = "012/120/201".parse()?;
/// let all = ls_orthogonal::TransversalSearch::new(&square).first(usize::MAX)?;
/// assert_eq!(all, [[0, 1, 2], [1, 2, 0], [2, 0, 1]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TransversalSearch<'a> {
    square: &'a LatinSquare,
    budget: Budget,
}

impl<'a> TransversalSearch<'a> {
    /// The largest order at which transversals can be counted. From order 17, which takes seconds,
    /// each further one takes five to ten times as long.
    pub const MAX_COUNTED_ORDER: usize = 22;

    /// A search in `square`.
    pub fn new(square: &'a LatinSquare) -> Self {
        Self { square, budget: Budget::unlimited() }
    }

    /// Sets the time, the interrupt and the listener.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Visits each transversal once, until the visitor breaks.
    ///
    /// # Errors
    /// If the time runs out.
    pub fn for_each<B>(
        &self,
        visit: impl FnMut(&[usize]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, GaveUp> {
        if self.has_none_by_theorem() {
            return Ok(ControlFlow::Continue(()));
        }
        if self.square.order() > Self::MAX_COUNTED_ORDER {
            let trial = self.budget.meter_for(TRIAL_STEPS);
            let first = self.square.for_each_transversal(trial, |_| ControlFlow::Break(()));
            if first == Err(GaveUp::Steps) {
                return self.for_each_drawn(visit);
            }
        }
        self.square.for_each_transversal(self.budget.meter(), visit)
    }

    /// Where the tree is too slow to find even one, nobody will see its end. So the local search
    /// takes its place, with one seed after another.
    fn for_each_drawn<B>(
        &self,
        mut visit: impl FnMut(&[usize]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, GaveUp> {
        let mut seen = HashSet::new();
        let mut seed = 0;
        while let Some(columns) = find_transversal(self.square, seed, &self.budget)? {
            if seen.insert(columns.clone())
                && let stop @ ControlFlow::Break(_) = visit(&Vec::from(columns))
            {
                return Ok(stop);
            }
            seed += 1;
        }
        Ok(ControlFlow::Continue(()))
    }

    /// The first `limit` transversals, or all if there are fewer.
    ///
    /// # Errors
    /// If the time runs out.
    pub fn first(&self, limit: usize) -> Result<Vec<Vec<usize>>, GaveUp> {
        let mut found = Vec::new();
        if limit > 0 {
            let _ = self.for_each(|columns| {
                found.push(columns.to_vec());
                if found.len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
        }
        Ok(found)
    }

    /// The number of transversals, on the current `rayon` pool. This is far faster than a visit to
    /// each.
    ///
    /// # Errors
    /// If the time runs out; or above [`MAX_COUNTED_ORDER`](Self::MAX_COUNTED_ORDER), but for the
    /// group tables that have none.
    pub fn count(&self) -> Result<u64, SearchError> {
        if self.square.order() <= LARGEST_LISTED {
            return Ok(self.square.count_transversals(&self.budget)?);
        }
        if self.has_none_by_theorem() {
            return Ok(0);
        }
        OrderTooLarge::check(self.square.order(), Self::MAX_COUNTED_ORDER)?;
        Ok(halves::count(self.square, &self.budget)?)
    }

    fn has_none_by_theorem(&self) -> bool {
        GroupTable::of(self.square).is_some_and(|group| group.has_no_transversal())
    }
}
