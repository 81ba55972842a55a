//! A square with regions, as the engine for defining sets sees it.

use std::ops::ControlFlow;

use ls_core::{Axis, Budget, CellSet, Conjugate, GaveUp, LatinSquare, Meter, PartialSquare};
use ls_defining::{Set, Structure};
use ls_interchange::{SquareStructure, TradeSearch, lines_along, places_of};
use ls_symmetry::{Equivalence, Symmetry};

use crate::board::Placement;
use crate::cover::{Preference, Problem};
use crate::{RegionError, Regions, differences};

/// About as many as serve the linear relaxation in a plain square. A Sudoku's take 2 ms.
const SMALL_TRADES: usize = 400;
/// A split into two bands is ten times as slow as one into runs of rows.
const FEWEST_BANDS: usize = 3;

/// The elements are the cells, row by row. The square keeps to the regions.
struct RegionStructure<'a> {
    regions: &'a Regions,
    square: &'a LatinSquare,
}

impl Regions {
    /// A square whose defining sets are its critical sets under these regions. Its elements are the
    /// cells, row by row.
    ///
    /// # Errors
    /// If the square does not keep to the regions.
    pub fn structure<'a>(
        &'a self,
        square: &'a LatinSquare,
    ) -> Result<Box<dyn Structure + 'a>, RegionError> {
        self.admit(&square.to_partial())?;
        Ok(match self.is_empty() {
            true => Box::new(SquareStructure::new(square)),
            false => Box::new(RegionStructure { regions: self, square }),
        })
    }

    /// Whether forced entries complete a partial square. An entry is *forced* if it is the last
    /// symbol that fits its cell, or its cell is the last place for that symbol in a row, a column
    /// or a region.
    ///
    /// # Errors
    /// Above order 25, or if it does not keep to the regions.
    pub fn is_strong(&self, partial: &PartialSquare) -> Result<bool, RegionError> {
        ls_core::OrderTooLarge::check(partial.order(), Self::MAX_ORDER)?;
        self.admit(partial)?;
        Ok(Problem::new(self, partial.as_slice()).is_forced())
    }
}

/// The symbols of a square at some places.
pub(crate) fn clues(square: &LatinSquare, kept: &Set) -> Vec<Option<u8>> {
    let mut clues = vec![None; square.as_slice().len()];
    for place in kept.iter() {
        clues[place] = Some(square.as_slice()[place]);
    }
    clues
}

impl RegionStructure<'_> {
    /// The trade of another square that agrees on `kept`, and is near to this one.
    fn find_trade(
        &self,
        kept: &Set,
        changed: Option<usize>,
        meter: &mut Meter,
    ) -> Result<Option<Set>, GaveUp> {
        let own = self.square.as_slice();
        let clues = clues(self.square, kept);
        let mut problem = Problem::new(self.regions, &clues);
        // Any witness will do, and that search is fastest with no guide.
        if changed.is_none() || !self.regions.is_sudoku {
            problem.preference = Preference::Near(self.square);
        }
        problem.forbidden =
            changed.map(|place| Placement { place: place as u16, symbol: own[place] });
        let flow = problem.for_each(meter, |other| match other == own {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(
                (0..own.len()).filter(|&place| other[place] != own[place]).collect(),
            ),
        })?;
        Ok(flow.break_value())
    }
}

impl Structure for RegionStructure<'_> {
    fn count_elements(&self) -> usize {
        self.square.as_slice().len()
    }

    fn trade(&self, kept: &Set, meter: &mut Meter) -> Result<Option<Set>, GaveUp> {
        self.find_trade(kept, None, meter)
    }

    fn witness(&self, set: &Set, place: usize, meter: &mut Meter) -> Result<Option<Set>, GaveUp> {
        self.find_trade(&set.without(place), Some(place), meter)
    }

    fn small_trades(&self, budget: &Budget) -> Result<Vec<u128>, GaveUp> {
        self.shortest_trades(SMALL_TRADES, budget)
    }

    fn shortest_trades(&self, count: usize, budget: &Budget) -> Result<Vec<u128>, GaveUp> {
        let search = TradeSearch::new(self.square).regions(self.regions.iter());
        search.expect("the square keeps to them").budget(budget.clone()).shortest(count)
    }

    /// The bands and the stacks, or failing those the lines of a plain square.
    fn lines(&self) -> Vec<Vec<u128>> {
        let plain = Axis::ALL.map(|axis| lines_along(self.square, axis));
        let regions = Vec::from_iter(self.regions.iter().map(|region| places_of(region).bits()));
        let bands = plain[..2].iter().map(|lines| joined_by(&regions, lines));
        let bands = Vec::from_iter(bands.filter(|bands| bands.len() >= FEWEST_BANDS));
        if bands.is_empty() { plain.into() } else { bands }
    }

    fn all_trades(&self, budget: &Budget) -> Result<Option<Vec<u64>>, GaveUp> {
        differences::all_trades(self.regions, self.square, budget)
    }

    /// The symmetries of the square that map each region to a region. One that exchanges the
    /// symbols with the rows or the columns would make a region into another kind of rule, so it is
    /// left out.
    fn symmetries(&self, budget: &Budget) -> Result<Vec<Vec<u8>>, GaveUp> {
        let order = self.square.order();
        let symmetry = Symmetry::within(&self.square.to_partial(), Equivalence::Paratopy, budget)?;
        let mut kept = Vec::new();
        for map in symmetry.group().elements(usize::MAX).into_iter().flatten() {
            let image = |cell| map.apply(self.square.entry(cell)).cell();
            let is_region = |region: &CellSet| {
                let mut others = self.regions.iter();
                others.any(|other| region.iter().all(|cell| other.contains(image(cell))))
            };
            let keeps_symbols = [Conjugate::Rcs, Conjugate::Crs].contains(&map.conjugate());
            if keeps_symbols && self.regions.iter().all(is_region) {
                let cells = self.square.entries().map(|entry| image(entry.cell()));
                kept.push(cells.map(|cell| (cell.row * order + cell.col) as u8).collect());
            }
        }
        Ok(kept)
    }

    /// Two symbols that stand nowhere could be exchanged.
    fn lower_bound(&self) -> usize {
        self.square.order() - 1
    }
}

/// Joins the lines that a region links, unless it runs through most of them as a diagonal does.
fn joined_by(regions: &[u128], lines: &[u128]) -> Vec<u128> {
    let mut bands = lines.to_vec();
    for region in regions {
        if 2 * lines.iter().filter(|&line| line & region != 0).count() <= lines.len() {
            let band = bands.extract_if(.., |band| *band & region != 0).sum();
            bands.push(band);
        }
    }
    bands.sort_unstable();
    bands
}
