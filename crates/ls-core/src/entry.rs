//! Positions in a square.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A position, from 0. Cells sort row by row, and serialise as `[row, column]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "[usize; 2]", into = "[usize; 2]")]
pub struct Cell {
    /// The row.
    pub row: usize,
    /// The column.
    pub col: usize,
}

impl Cell {
    /// The cell in `row` and `col`.
    pub const fn new(row: usize, col: usize) -> Self {
        Self { row, col }
    }

    /// The entry that puts `symbol` here.
    pub const fn with(self, symbol: usize) -> Entry {
        Entry::new(self.row, self.col, symbol)
    }

    /// Up to order 8, its bit in [`CellSet::as_word`](crate::CellSet::as_word).
    #[doc(hidden)]
    #[inline]
    pub const fn bit(self) -> u8 {
        (8 * self.row + self.col) as u8
    }
}

impl From<[usize; 2]> for Cell {
    fn from([row, col]: [usize; 2]) -> Self {
        Self { row, col }
    }
}

impl From<Cell> for [usize; 2] {
    fn from(cell: Cell) -> Self {
        [cell.row, cell.col]
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "row {}, column {}", self.row, self.col)
    }
}

/// A symbol in a cell. It prints as `(row,column;symbol)` and serialises as a list of the three.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "[usize; 3]", into = "[usize; 3]")]
pub struct Entry {
    /// The row.
    pub row: usize,
    /// The column.
    pub col: usize,
    /// The symbol.
    pub symbol: usize,
}

impl Entry {
    /// The entry `(row,col;symbol)`.
    pub const fn new(row: usize, col: usize, symbol: usize) -> Self {
        Self { row, col, symbol }
    }

    /// Where the entry stands.
    pub const fn cell(self) -> Cell {
        Cell::new(self.row, self.col)
    }

    /// The entry's row, column or symbol.
    pub const fn along(self, axis: Axis) -> usize {
        [self.row, self.col, self.symbol][axis as usize]
    }
}

impl From<[usize; 3]> for Entry {
    fn from([row, col, symbol]: [usize; 3]) -> Self {
        Self { row, col, symbol }
    }
}

impl From<Entry> for [usize; 3] {
    fn from(entry: Entry) -> Self {
        [entry.row, entry.col, entry.symbol]
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{};{})", self.row, self.col, self.symbol)
    }
}

/// One of the three coordinates of an entry. A row, a column or a symbol is called a *line*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Axis {
    /// The first coordinate.
    Row = 0,
    /// The second coordinate.
    Column = 1,
    /// The third coordinate.
    Symbol = 2,
}

impl Axis {
    /// Row, column, symbol.
    pub const ALL: [Self; 3] = [Self::Row, Self::Column, Self::Symbol];
}
