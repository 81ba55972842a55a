//! Full squares.

use serde::{Deserialize, Serialize};

use crate::error::{check_array, check_order, order_of_rows};
use crate::{Cell, CellSet, Entry, NotLatin, PartialSquare};

/// An n × n array in which every row and every column holds each of `0..n` once.
///
/// It serialises as a list of rows, and prints and parses as one line like a [`PartialSquare`].
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "Vec<Vec<usize>>", into = "Vec<Vec<usize>>")]
pub struct LatinSquare {
    order: usize,
    cells: Vec<u8>,
}

impl LatinSquare {
    /// Takes the symbols row by row, and reports the first fault.
    ///
    /// # Errors
    /// If the order is not from 1 to 256, the cells are not n², or a symbol is too large or
    /// clashes.
    pub fn new(order: usize, cells: Vec<u8>) -> Result<Self, NotLatin> {
        check_array(order, &cells, |symbol| Some(symbol.into()))?;
        Ok(Self { order, cells })
    }

    /// The square with `symbol(row, column)` in each cell.
    ///
    /// # Errors
    /// If the order is not from 1 to 256, or a symbol is too large or clashes.
    ///
    /// ```
    /// let cyclic = ls_core::LatinSquare::from_fn(3, |row, col| (row + col) % 3)?;
    /// assert_eq!(cyclic.to_string(), "012120201");
    /// # Ok::<(), ls_core::NotLatin>(())
    /// ```
    pub fn from_fn(
        order: usize,
        mut symbol: impl FnMut(usize, usize) -> usize,
    ) -> Result<Self, NotLatin> {
        check_order(order)?;
        let symbols: Vec<_> = (0..order * order).map(|i| symbol(i / order, i % order)).collect();
        check_array(order, &symbols, Some)?;
        Ok(Self { order, cells: symbols.iter().map(|&symbol| symbol as u8).collect() })
    }

    /// The square with these rows.
    ///
    /// # Errors
    /// If the rows are not a square of order 1 to 256, or a symbol is too large or clashes.
    pub fn from_rows(rows: &[impl AsRef<[usize]>]) -> Result<Self, NotLatin> {
        Self::from_fn(order_of_rows(rows)?, |row, col| rows[row].as_ref()[col])
    }

    /// For entries that are Latin by construction.
    pub(crate) fn from_trusted(order: usize, entries: impl Iterator<Item = Entry>) -> Self {
        let mut cells = vec![0; order * order];
        for entry in entries {
            cells[entry.row * order + entry.col] = entry.symbol as u8;
        }
        Self { order, cells }
    }

    /// The number of rows.
    #[inline]
    pub fn order(&self) -> usize {
        self.order
    }

    /// The symbol in a cell.
    #[inline]
    pub fn get(&self, row: usize, col: usize) -> usize {
        self.row(row)[col].into()
    }

    /// The entry in a cell.
    #[inline]
    pub fn entry(&self, cell: Cell) -> Entry {
        cell.with(self.get(cell.row, cell.col))
    }

    /// The symbols of one row.
    #[inline]
    pub fn row(&self, row: usize) -> &[u8] {
        &self.cells[row * self.order..][..self.order]
    }

    /// All symbols, row by row.
    #[inline]
    pub fn as_slice(&self) -> &[u8] {
        &self.cells
    }

    /// All entries, row by row.
    pub fn entries(&self) -> impl Iterator<Item = Entry> + Clone + '_ {
        self.cells.chunks(self.order).enumerate().flat_map(|(row, symbols)| {
            symbols.iter().enumerate().map(move |(col, &s)| Entry::new(row, col, s.into()))
        })
    }

    /// The empty set of this square's cells.
    pub fn no_cells(&self) -> CellSet {
        CellSet::from_trusted(self.order, [])
    }

    /// The set of all this square's cells.
    pub fn all_cells(&self) -> CellSet {
        self.no_cells().complement()
    }

    /// The partial square that keeps the entries in `cells`.
    ///
    /// # Panics
    /// If the set belongs to another order.
    pub fn restrict(&self, cells: &CellSet) -> PartialSquare {
        assert_eq!(self.order, cells.order(), "the cells belong to another order");
        PartialSquare::from_trusted(self.order, cells.iter().map(|cell| self.entry(cell)))
    }

    /// The cells in which two squares differ: empty, or a trade in each of them.
    ///
    /// # Panics
    /// If the orders differ.
    pub fn difference(&self, other: &Self) -> CellSet {
        assert_eq!(self.order, other.order, "the squares have different orders");
        let differing = self.entries().filter(|&entry| other.entry(entry.cell()) != entry);
        CellSet::from_trusted(self.order, differing.map(Entry::cell))
    }

    /// These entries as a partial square.
    pub fn to_partial(&self) -> PartialSquare {
        PartialSquare::from_trusted(self.order, self.entries())
    }
}

impl TryFrom<Vec<Vec<usize>>> for LatinSquare {
    type Error = NotLatin;

    fn try_from(rows: Vec<Vec<usize>>) -> Result<Self, NotLatin> {
        Self::from_rows(&rows)
    }
}

impl From<LatinSquare> for Vec<Vec<usize>> {
    fn from(square: LatinSquare) -> Self {
        let widen = |row: &[u8]| row.iter().map(|&symbol| symbol.into()).collect();
        square.cells.chunks(square.order).map(widen).collect()
    }
}

impl PartialSquare {
    /// Whether `square` is a completion of this one.
    pub fn is_subset_of(&self, square: &LatinSquare) -> bool {
        self.order() == square.order()
            && self.cells.iter().zip(square.as_slice()).all(|(a, &b)| a.is_none_or(|a| a == b))
    }

    /// These entries as a full square.
    ///
    /// # Errors
    /// If a cell is empty. The error names the first.
    pub fn to_full(&self) -> Result<LatinSquare, NotLatin> {
        match self.cells.iter().position(Option::is_none) {
            Some(i) => Err(NotLatin::Empty { cell: Cell::new(i / self.order(), i % self.order()) }),
            None => Ok(LatinSquare::from_trusted(self.order(), self.entries())),
        }
    }
}

impl From<&LatinSquare> for PartialSquare {
    fn from(square: &LatinSquare) -> Self {
        square.to_partial()
    }
}
