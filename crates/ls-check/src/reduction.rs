//! From a set that completes uniquely to a critical set within it, in any order of removal.

use ls_core::{Cell, CellSet, GaveUp, LatinSquare, Meter};
use ls_solve::TradeFinder;

use crate::CriticalSet;
use crate::witness::Witnesses;

/// A subset of a square that completes uniquely, and loses its redundant entries one by one.
pub struct Reduction<'a> {
    square: &'a LatinSquare,
    witnesses: Witnesses,
    /// An entry that is needed stays so as the set shrinks, so none is tried twice.
    untried: CellSet,
}

impl<'a> Reduction<'a> {
    /// Starts from the whole square.
    pub fn of_square(square: &'a LatinSquare) -> Self {
        let witnesses = Witnesses::new(square, square.all_cells());
        Self { square, witnesses, untried: square.all_cells() }
    }

    /// Starts from some cells; `None` if they do not complete uniquely.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn of_cells(
        square: &'a LatinSquare,
        cells: &CellSet,
        meter: &mut Meter,
    ) -> Result<Option<Self>, GaveUp> {
        if TradeFinder::new(square).other_completion(cells, None, meter)?.is_some() {
            return Ok(None);
        }
        let witnesses = Witnesses::new(square, cells.clone());
        Ok(Some(Self { square, witnesses, untried: cells.clone() }))
    }

    /// Charges this many steps for each call of the solver, apart from its branchings.
    pub fn charge_per_call(&mut self, steps: u64) {
        self.witnesses.steps_per_call = steps;
    }

    /// The cells that are still in the set.
    pub fn cells(&self) -> &CellSet {
        &self.witnesses.set
    }

    /// Removes a cell if it is redundant, and tells whether it was.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn try_remove(&mut self, cell: Cell, meter: &mut Meter) -> Result<bool, GaveUp> {
        let is_redundant = self.untried.contains(cell)
            && self.witnesses.find(self.square.entry(cell), meter)?.is_none();
        self.untried.remove(cell);
        if is_redundant {
            self.witnesses.set.remove(cell);
        }
        Ok(is_redundant)
    }

    /// Tries the cells that are left, row by row.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn finish(mut self, meter: &mut Meter) -> Result<CriticalSet, GaveUp> {
        for cell in self.untried.clone().iter() {
            self.try_remove(cell, meter)?;
        }
        Ok(CriticalSet::from_proved(self.square.restrict(self.cells()), self.square.clone()))
    }
}
