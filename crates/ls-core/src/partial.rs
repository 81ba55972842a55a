//! Partial squares.

use serde::{Deserialize, Serialize};

use crate::error::{check_array, check_inside, check_order, order_of_rows};
use crate::{Cell, CellSet, Entry, NotLatin};

/// An n × n array in which no row and no column holds one of `0..n` twice. Cells may be empty,
/// and there need not be a completion.
///
/// It serialises as a list of rows, with `null` for an empty cell. It prints as one line, row by
/// row: `.` for an empty cell and `0-9a-zA-Z` for the symbols, or numbers apart by commas above
/// order 62. Parsing takes that line, with or without `/` between the rows; the `ls-format` crate
/// reads every other form.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "Vec<Vec<Option<usize>>>", into = "Vec<Vec<Option<usize>>>")]
pub struct PartialSquare {
    order: usize,
    pub(crate) cells: Vec<Option<u8>>,
}

impl PartialSquare {
    /// Takes the cells row by row, and reports the first fault.
    ///
    /// # Errors
    /// If the order is not from 1 to 256, the cells are not n², or a symbol is too large or
    /// clashes.
    pub fn new(order: usize, cells: Vec<Option<u8>>) -> Result<Self, NotLatin> {
        check_array(order, &cells, |cell| cell.map(usize::from))?;
        Ok(Self { order, cells })
    }

    /// The square with no entries.
    ///
    /// # Errors
    /// If the order is not from 1 to 256.
    pub fn empty(order: usize) -> Result<Self, NotLatin> {
        check_order(order)?;
        Ok(Self { order, cells: vec![None; order * order] })
    }

    /// The square with `symbol(row, column)` in each cell.
    ///
    /// # Errors
    /// If the order is not from 1 to 256, or a symbol is too large or clashes.
    pub fn from_fn(
        order: usize,
        mut symbol: impl FnMut(usize, usize) -> Option<usize>,
    ) -> Result<Self, NotLatin> {
        check_order(order)?;
        let symbols: Vec<_> = (0..order * order).map(|i| symbol(i / order, i % order)).collect();
        check_array(order, &symbols, |symbol| symbol)?;
        Ok(Self { order, cells: symbols.iter().map(|cell| cell.map(|s| s as u8)).collect() })
    }

    /// The square with these rows.
    ///
    /// # Errors
    /// If the rows are not a square of order 1 to 256, or a symbol is too large or clashes.
    pub fn from_rows(rows: &[impl AsRef<[Option<usize>]>]) -> Result<Self, NotLatin> {
        Self::from_fn(order_of_rows(rows)?, |row, col| rows[row].as_ref()[col])
    }

    /// The square with these entries, in any order. An entry may be repeated.
    ///
    /// # Errors
    /// If the order is not from 1 to 256, or an entry lies outside or clashes.
    pub fn from_entries(
        order: usize,
        entries: impl IntoIterator<Item = Entry>,
    ) -> Result<Self, NotLatin> {
        let mut square = Self::empty(order)?;
        for entry in entries {
            square.insert(entry)?;
        }
        Ok(square)
    }

    /// For entries that are Latin by construction.
    pub(crate) fn from_trusted(order: usize, entries: impl Iterator<Item = Entry>) -> Self {
        let mut cells = vec![None; order * order];
        for entry in entries {
            cells[entry.row * order + entry.col] = Some(entry.symbol as u8);
        }
        Self { order, cells }
    }

    /// The number of rows.
    #[inline]
    pub fn order(&self) -> usize {
        self.order
    }

    /// The number of entries.
    pub fn size(&self) -> usize {
        self.cells.iter().flatten().count()
    }

    /// The symbol in a cell, if it has one.
    #[inline]
    pub fn get(&self, row: usize, col: usize) -> Option<usize> {
        self.row(row)[col].map(usize::from)
    }

    /// The cells of one row.
    #[inline]
    pub fn row(&self, row: usize) -> &[Option<u8>] {
        &self.cells[row * self.order..][..self.order]
    }

    /// All cells, row by row.
    #[inline]
    pub fn as_slice(&self) -> &[Option<u8>] {
        &self.cells
    }

    /// The entries, row by row.
    pub fn entries(&self) -> impl Iterator<Item = Entry> + Clone + '_ {
        self.cells.chunks(self.order).enumerate().flat_map(|(row, cells)| {
            let entry = move |(col, cell): (usize, &Option<u8>)| {
                cell.map(|symbol| Entry::new(row, col, symbol.into()))
            };
            cells.iter().enumerate().filter_map(entry)
        })
    }

    /// The cells that are filled.
    pub fn shape(&self) -> CellSet {
        CellSet::from_trusted(self.order, self.entries().map(Entry::cell))
    }

    /// Adds an entry, or says why it does not fit and changes nothing. Takes time O(n).
    ///
    /// # Errors
    /// If the entry lies outside the square, its cell holds another symbol, or it clashes.
    pub fn insert(&mut self, entry: Entry) -> Result<(), NotLatin> {
        let cell = entry.cell();
        let symbol = entry.symbol;
        let order = self.order;
        check_inside(cell, order)?;
        if symbol >= order {
            return Err(NotLatin::Range { cell, symbol, order });
        }
        match self.get(cell.row, cell.col) {
            Some(held) if held == symbol => return Ok(()),
            Some(held) => return Err(NotLatin::Occupied { cell, symbol, held }),
            None => {}
        }
        let mut peers = (0..order).flat_map(|i| [Cell::new(cell.row, i), Cell::new(i, cell.col)]);
        if let Some(first) = peers.find(|peer| self.get(peer.row, peer.col) == Some(symbol)) {
            return Err(NotLatin::Clash { cell, symbol, first });
        }
        self.cells[cell.row * order + cell.col] = Some(symbol as u8);
        Ok(())
    }

    /// Empties a cell, and returns the symbol that it held.
    pub fn remove(&mut self, cell: Cell) -> Option<usize> {
        self.cells[cell.row * self.order..][..self.order][cell.col].take().map(usize::from)
    }

    /// A copy with one cell emptied.
    pub fn without(&self, cell: Cell) -> Self {
        let mut rest = self.clone();
        rest.remove(cell);
        rest
    }
}

impl TryFrom<Vec<Vec<Option<usize>>>> for PartialSquare {
    type Error = NotLatin;

    fn try_from(rows: Vec<Vec<Option<usize>>>) -> Result<Self, NotLatin> {
        Self::from_rows(&rows)
    }
}

impl From<PartialSquare> for Vec<Vec<Option<usize>>> {
    fn from(square: PartialSquare) -> Self {
        let widen = |row: &[Option<u8>]| row.iter().map(|cell| cell.map(usize::from)).collect();
        square.cells.chunks(square.order).map(widen).collect()
    }
}
