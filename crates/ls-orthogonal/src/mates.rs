//! Orthogonal mates.

use std::ops::ControlFlow;

use ls_construct::{GroupTable, find_transversal};
use ls_core::{Budget, Conjugate, GaveUp, LatinSquare, OrderTooLarge, SearchError};
use ls_symmetry::cell_symmetries;

use crate::cover::Transversals;

/// A search for the orthogonal mates of a square, by exact cover with its transversals.
///
/// Order 10 takes a fraction of a second, and the time then grows very quickly. A group table,
/// however it is relabelled, gets its mate at any order.
///
/// ```
/// # use ls_orthogonal::{LatinSquare, MateSearch};
/// let cyclic = LatinSquare::from_fn(5, |row, col| (row + col) % 5)?;
/// assert_eq!(MateSearch::new(&cyclic).count()?, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct MateSearch<'a> {
    square: &'a LatinSquare,
    seed: u64,
    budget: Budget,
}

impl<'a> MateSearch<'a> {
    /// The largest order at which the transversals are listed for an exact cover.
    pub const MAX_ORDER: usize = 14;

    /// A search for the mates of `square`.
    pub fn new(square: &'a LatinSquare) -> Self {
        Self { square, seed: 0, budget: Budget::unlimited() }
    }

    /// Seeds the search for a transversal of a large group table.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the time, the interrupt and the listener.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// A mate, whose first row reads 0, 1, 2, …; `None` is a proof that there is none.
    ///
    /// # Errors
    /// If the time runs out; or above [`MAX_ORDER`](Self::MAX_ORDER), but for group tables.
    pub fn find(&self) -> Result<Option<LatinSquare>, SearchError> {
        if let Some(group) = GroupTable::of(self.square) {
            return Ok(self.by_translation(&group)?);
        }
        let transversals = self.transversals()?;
        let Some(partition) = transversals.first_partition(&self.budget)? else { return Ok(None) };
        let mut symbols = vec![0; self.square.order().pow(2)];
        for number in partition {
            let cells = transversals.cells_of(number);
            for &cell in cells {
                symbols[usize::from(cell)] = cells[0];
            }
        }
        let mate = LatinSquare::new(self.square.order(), symbols);
        Ok(Some(mate.expect("disjoint transversals make a square")))
    }

    /// The number of partitions into transversals, on the current `rayon` pool. Each gives n!
    /// mates, which differ only in the names of their symbols.
    ///
    /// # Errors
    /// If the time runs out; or above [`MAX_ORDER`](Self::MAX_ORDER), but for the group tables that
    /// have no transversal.
    pub fn count(&self) -> Result<u64, SearchError> {
        if GroupTable::of(self.square).is_some_and(|group| group.has_no_transversal()) {
            return Ok(0);
        }
        let transversals = self.transversals()?;
        let symmetries = cell_symmetries(self.square, &self.budget)?;
        Ok(transversals.count_partitions(&symmetries, &self.budget)?)
    }

    fn transversals(&self) -> Result<Transversals, SearchError> {
        let order = self.square.order();
        OrderTooLarge::check(order, Self::MAX_ORDER)?;
        let mut cells = Vec::new();
        let _ = self.square.for_each_transversal(self.budget.meter(), |columns| {
            cells.extend(columns.iter().enumerate().map(|(row, col)| (order * row + col) as u8));
            ControlFlow::<()>::Continue(())
        })?;
        Ok(Transversals { order, cells })
    }

    /// In a group, multiplying a transversal's columns by each element gives n disjoint ones.
    fn by_translation(&self, group: &GroupTable) -> Result<Option<LatinSquare>, GaveUp> {
        let table = group.table();
        let order = table.order();
        // For each element, the one that it is multiplied by. At odd order all squares differ.
        let mut partners = Vec::from_iter(0..order);
        if order.is_multiple_of(2) {
            let Some(found) = find_transversal(table, self.seed, &self.budget)? else {
                return Ok(None);
            };
            partners = found.into();
        }
        let quotients = table.conjugate(Conjugate::Rsc);
        let identity_column =
            self.square.row(0).iter().position(|&symbol| symbol == 0).unwrap_or(0);
        let factor = |row: usize, col: usize| {
            let partner = partners[self.square.get(row, identity_column)];
            quotients.get(partner, self.square.get(0, col))
        };
        let mut names = vec![0; order];
        for col in 0..order {
            names[factor(0, col)] = col;
        }
        let mate = LatinSquare::from_fn(order, |row, col| names[factor(row, col)]);
        Ok(Some(mate.expect("disjoint transversals make a square")))
    }
}
