//! The regions of the squares of one order.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use ls_core::{Cell, CellSet, OrderTooLarge, PartialSquare};

use crate::{RegionError, sudoku};

/// The regions that the squares of one order must keep to, besides their rows and columns. They may
/// overlap, and need not cover the square.
///
/// ```
/// let sudoku_x = ls_regions::Regions::new(9)?.with_boxes(3, 3)?.with_diagonals()?;
/// assert_eq!(sudoku_x.iter().count(), 11);
/// # Ok::<(), ls_regions::RegionError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Regions {
    order: usize,
    /// Each with its name for messages.
    regions: Arc<Vec<(String, CellSet)>>,
    /// For each cell, row by row, the numbers of its *houses*: its row, n more than its column, and
    /// 2n more than each of its regions. Empty above `MAX_ORDER`.
    houses: Arc<[Vec<usize>]>,
    /// Whether they are just the nine boxes of 3 × 3, however those were named.
    pub(crate) is_sudoku: bool,
}

impl Regions {
    /// The largest order at which a square can have a region.
    pub const MAX_ORDER: usize = 25;

    /// No regions yet.
    ///
    /// # Errors
    /// If the order is not from 1 to 256.
    pub fn new(order: usize) -> Result<Self, RegionError> {
        CellSet::from_cells(order, [])?;
        // A stream of squares asks for these once a square.
        static LINES: [OnceLock<Arc<[Vec<usize>]>>; Regions::MAX_ORDER + 1] =
            [const { OnceLock::new() }; _];
        let lines = || (0..order * order).map(|place| vec![place / order, order + place % order]);
        let houses =
            LINES.get(order).map(|houses| houses.get_or_init(|| lines().collect()).clone());
        let houses = houses.unwrap_or_default();
        Ok(Self { order, regions: Arc::default(), houses, is_sudoku: false })
    }

    /// Adds one region. Messages call it by `name`.
    ///
    /// # Errors
    /// Above order 25, or unless these are n different cells of the square.
    pub fn with_region(
        mut self,
        name: impl Into<String>,
        cells: impl IntoIterator<Item = Cell>,
    ) -> Result<Self, RegionError> {
        let order = self.order;
        OrderTooLarge::check(order, Self::MAX_ORDER)?;
        let cells = CellSet::from_cells(order, cells)?;
        if cells.len() != order {
            return Err(RegionError::Size { region: name.into(), cells: cells.len(), order });
        }
        let house = self.count_houses();
        for cell in cells.iter() {
            Arc::make_mut(&mut self.houses)[cell.row * order + cell.col].push(house);
        }
        Arc::make_mut(&mut self.regions).push((name.into(), cells));
        let is_region = |number| {
            let is_inside = |cell: Cell| cell.row / 3 * 3 + cell.col / 3 == number;
            self.iter().any(|region| region.iter().all(is_inside))
        };
        self.is_sudoku = order == 9 && self.regions.len() == 9 && (0..9).all(is_region);
        Ok(self)
    }

    /// Adds the boxes that have so many rows and columns.
    ///
    /// # Errors
    /// Above order 25, or unless a box has n cells.
    pub fn with_boxes(self, rows: usize, columns: usize) -> Result<Self, RegionError> {
        let order = self.order;
        if rows.checked_mul(columns) != Some(order) {
            return Err(RegionError::Boxes { rows, columns, order });
        }
        (0..order).try_fold(self, |regions, number| {
            let (top, left) = (number / rows * rows, number % rows * columns);
            let cells = (0..order).map(|i| Cell::new(top + i / columns, left + i % columns));
            regions.with_region(format!("box {}", number + 1), cells)
        })
    }

    /// Adds both main diagonals.
    ///
    /// # Errors
    /// Above order 25.
    pub fn with_diagonals(self) -> Result<Self, RegionError> {
        let order = self.order;
        self.with_region("the main diagonal", (0..order).map(|i| Cell::new(i, i)))?
            .with_region("the antidiagonal", (0..order).map(|i| Cell::new(i, order - 1 - i)))
    }

    /// Adds the regions of a *map*: the cells row by row, where those of a region have the same
    /// name, and `None` is in no region.
    ///
    /// # Errors
    /// Above order 25, if the map has another order, or if a name does not stand n times.
    pub fn with_map(self, map: &[Option<impl AsRef<str>>]) -> Result<Self, RegionError> {
        let order = self.order;
        if map.len() != order * order {
            return Err(RegionError::OtherOrder { regions: map.len().isqrt(), square: order });
        }
        let mut named = BTreeMap::<_, Vec<_>>::new();
        for (place, name) in map.iter().enumerate() {
            if let Some(name) = name {
                named
                    .entry(name.as_ref())
                    .or_default()
                    .push(Cell::new(place / order, place % order));
            }
        }
        // In the order of their first cells, so that the names change no result.
        let mut named = Vec::from_iter(named);
        named.sort_by_key(|(_, cells)| cells[0]);
        named.into_iter().try_fold(self, |regions, (name, cells)| {
            regions.with_region(format!("the region {name:?}"), cells)
        })
    }

    /// The order of the squares.
    pub fn order(&self) -> usize {
        self.order
    }

    /// Whether there is no region, so that every Latin square will do.
    pub fn is_empty(&self) -> bool {
        self.regions.is_empty()
    }

    /// The cells of each region.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &CellSet> {
        self.regions.iter().map(|(_, cells)| cells)
    }

    /// What messages call each region, such as "box 2".
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.regions.iter().map(|(name, _)| name.as_str())
    }

    /// Checks that a partial square keeps to the regions.
    ///
    /// # Errors
    /// If it has another order, or a symbol twice in a region.
    pub fn admit(&self, partial: &PartialSquare) -> Result<(), RegionError> {
        if partial.order() != self.order {
            return Err(RegionError::OtherOrder { regions: self.order, square: partial.order() });
        }
        if self.is_empty() || self.is_sudoku && sudoku::keeps_to_boxes(partial) {
            return Ok(());
        }
        let mut seen = vec![0u32; self.regions.len()];
        for (houses, symbol) in self.houses.iter().zip(partial.as_slice()) {
            let Some(symbol) = *symbol else { continue };
            for region in houses[2..].iter().map(|house| house - 2 * self.order) {
                if seen[region] >> symbol & 1 == 1 {
                    return Err(self.clash(region, symbol.into(), partial));
                }
                seen[region] |= 1 << symbol;
            }
        }
        Ok(())
    }

    fn clash(&self, region: usize, symbol: usize, partial: &PartialSquare) -> RegionError {
        let (name, cells) = &self.regions[region];
        let holders = cells.iter().filter(|cell| partial.get(cell.row, cell.col) == Some(symbol));
        let holders = Vec::from_iter(holders);
        RegionError::Clash { region: name.clone(), cells: [holders[0], holders[1]] }
    }

    /// The number of rows, columns and regions.
    pub(crate) fn count_houses(&self) -> usize {
        2 * self.order + self.regions.len()
    }

    /// The numbers of those that hold the cell at this place, row by row.
    #[inline]
    pub(crate) fn houses_of(&self, place: usize) -> &[usize] {
        &self.houses[place]
    }
}
