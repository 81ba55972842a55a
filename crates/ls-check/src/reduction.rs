//! From a set that completes uniquely to a critical set within it, in any order of removal.

use std::sync::Arc;

use ls_core::{Cell, CellSet, GaveUp, LatinSquare, Meter};
use ls_solve::TradeFinder;

use crate::CriticalSet;
use crate::witness::Witnesses;

/// A subset of a square that completes uniquely, and loses its redundant entries one by one.
#[derive(Clone)]
pub struct Reduction<'a> {
    square: &'a LatinSquare,
    witnesses: Witnesses,
    /// An entry that is needed stays so as the set shrinks, so none is tried twice.
    untried: CellSet,
    /// For a set that may also grow: the witnesses that were found, each after its entry.
    found: Option<Vec<(Cell, Arc<CellSet>)>>,
    /// The entries that are needed, by witnesses which are not in that list.
    unexplained: CellSet,
}

impl<'a> Reduction<'a> {
    /// Starts from the whole square.
    pub fn of_square(square: &'a LatinSquare) -> Self {
        Self::of_unique(square, square.all_cells())
    }

    fn of_unique(square: &'a LatinSquare, cells: CellSet) -> Self {
        let witnesses = Witnesses::new(square, cells.clone());
        Self { square, witnesses, untried: cells, found: None, unexplained: square.no_cells() }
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
        Ok(Some(Self::of_unique(square, cells.clone())))
    }

    /// Starts from a critical set, which is to [gain](Self::add) entries.
    pub fn of_critical(set: &'a CriticalSet) -> Self {
        let square = set.completion();
        let cells = set.entries().shape();
        let start = Self::of_unique(square, cells.clone());
        Self { untried: square.no_cells(), found: Some(Vec::new()), unexplained: cells, ..start }
    }

    /// The square that the set lies in.
    pub fn square(&self) -> &'a LatinSquare {
        self.square
    }

    /// Adds a cell. The entries whose witnesses may hold it are to be tried again.
    pub fn add(&mut self, cell: Cell) {
        self.witnesses.set.insert(cell);
        self.untried = self.untried.union(&self.unexplained);
        self.untried.insert(cell);
        self.unexplained = self.square.no_cells();
        if let Some(found) = &mut self.found {
            let spoiled = found.extract_if(.., |(_, witness)| witness.contains(cell));
            self.untried.extend(spoiled.map(|(needed, _)| needed));
        }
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
        if !self.untried.contains(cell) {
            return Ok(false);
        }
        let mate = self.witnesses.find(self.square.entry(cell), meter)?;
        self.untried.remove(cell);
        match (&mate, &mut self.found) {
            (None, _) => _ = self.witnesses.set.remove(cell),
            (Some(_), None) => _ = self.unexplained.insert(cell),
            (Some(mate), Some(found)) => {
                let mut witness = self.square.no_cells();
                witness.extend(mate.iter().map(|entry| entry.cell()));
                found.push((cell, witness.into()));
            }
        }
        Ok(mate.is_none())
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
