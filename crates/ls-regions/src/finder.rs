//! Second completions of the subsets of one square, and the removal of clues that they guide.

use std::ops::ControlFlow;

use ls_core::{Cell, CellSet, GaveUp, LatinSquare, Meter};
use ls_solve::TradeFinder;

use crate::Regions;
use crate::board::Placement;
use crate::cover::{Preference, Problem, square_of};

pub(crate) struct Finder<'a> {
    pub regions: &'a Regions,
    pub square: &'a LatinSquare,
    /// With no regions, this is far faster.
    plain: Option<TradeFinder>,
}

impl<'a> Finder<'a> {
    /// The square must keep to the regions.
    pub fn new(regions: &'a Regions, square: &'a LatinSquare) -> Self {
        Self { regions, square, plain: regions.is_empty().then(|| TradeFinder::new(square)) }
    }

    pub fn clues(&self, kept: &CellSet) -> Vec<Option<u8>> {
        let order = self.square.order();
        let mut clues = vec![None; order * order];
        for Cell { row, col } in kept.iter() {
            clues[row * order + col] = Some(self.square.get(row, col) as u8);
        }
        clues
    }

    /// Another square that agrees on `kept`, and not on `changed`, which must lie outside it.
    pub fn other_completion(
        &self,
        kept: &CellSet,
        changed: Option<Cell>,
        meter: &mut Meter,
    ) -> Result<Option<LatinSquare>, GaveUp> {
        if let Some(plain) = &self.plain {
            return plain.other_completion(kept, changed, meter);
        }
        meter.budget().check()?;
        let clues = self.clues(kept);
        let mut problem = Problem::new(self.regions, &clues);
        problem.preference = Preference::Near(self.square);
        problem.forbidden = changed.map(|Cell { row, col }| Placement {
            place: (row * self.square.order() + col) as u16,
            symbol: self.square.get(row, col) as u8,
        });
        let other = |symbols: &[u8]| match symbols == self.square.as_slice() {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(square_of(symbols)),
        };
        Ok(problem.for_each(meter, other)?.break_value())
    }

    /// The rest of a set that completes uniquely, if it does so without these cells too. Any other
    /// completion would have to differ in one of them.
    pub fn without(
        &self,
        set: &CellSet,
        cells: &[Cell],
        meter: &mut Meter,
    ) -> Result<Option<CellSet>, GaveUp> {
        let rest = remainder(set, cells);
        for &cell in cells {
            if self.other_completion(&rest, Some(cell), meter)?.is_some() {
                return Ok(None);
            }
        }
        Ok(Some(rest))
    }

    /// Takes each group of cells in turn out of a set that completes uniquely, if it can be spared.
    /// One pass is enough, since a group that is needed stays so as the set shrinks.
    pub fn thin<'c>(
        &self,
        mut set: CellSet,
        groups: impl IntoIterator<Item = &'c [Cell]>,
        meter: &mut Meter,
    ) -> Result<CellSet, GaveUp> {
        for cells in groups {
            set = self.without(&set, cells, meter)?.unwrap_or(set);
        }
        Ok(set)
    }

    /// Whether forced entries alone complete a set.
    pub fn is_strong(&self, set: &CellSet) -> bool {
        Problem::new(self.regions, &self.clues(set)).is_forced()
    }
}

pub(crate) fn remainder(set: &CellSet, cells: &[Cell]) -> CellSet {
    let mut rest = set.clone();
    for &cell in cells {
        rest.remove(cell);
    }
    rest
}
