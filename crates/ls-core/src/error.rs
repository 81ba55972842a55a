//! Why a value was refused. Positions count from 0.

use crate::{Cell, GaveUp, MAX_ORDER};

/// Why an array is not a Latin square, or not a partial one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum NotLatin {
    #[error("order {order} is outside the limits of 1 to {MAX_ORDER}")]
    Order { order: usize },
    #[error("a square of order {order} has {} cells, but there are {cells}", order * order)]
    Shape { order: usize, cells: usize },
    #[error("row {row} has {length} cells, but there are {order} rows")]
    RowLength { row: usize, length: usize, order: usize },
    #[error("{cell} lies outside a square of order {order}")]
    Outside { cell: Cell, order: usize },
    #[error("{cell}: symbol {symbol} is too large for order {order} (symbols count from 0)")]
    Range { cell: Cell, symbol: usize, order: usize },
    #[error("{cell}: symbol {symbol} is already in {first}")]
    Clash { cell: Cell, symbol: usize, first: Cell },
    #[error("{cell} cannot take symbol {symbol}: it already holds {held}")]
    Occupied { cell: Cell, symbol: usize, held: usize },
    #[error("{cell} is empty, but a full square is needed")]
    Empty { cell: Cell },
    #[error("{text:?}, at position {index} of the line, is neither a symbol nor '.'")]
    Token { index: usize, text: String },
}

/// Why a list is not a permutation, or a map does not fit what it is applied to.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum BadMap {
    #[error("a permutation of {degree} points is outside the limits of 1 to {MAX_ORDER}")]
    Degree { degree: usize },
    #[error("position {index}: {image} is too large for a permutation of {degree} points")]
    Range { index: usize, image: usize, degree: usize },
    #[error("position {index}: {image} is the image of an earlier point too")]
    Repeat { index: usize, image: usize },
    #[error("a map of order {map} does not fit order {other}")]
    Mismatch { map: usize, other: usize },
}

/// A square is too large for a method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("order {order} is above this method's limit of order {limit}")]
#[non_exhaustive]
pub struct OrderTooLarge {
    /// The order of the square.
    pub order: usize,
    /// The largest order that the method takes.
    pub limit: usize,
}

impl OrderTooLarge {
    /// Compares an order with a method's limit.
    ///
    /// # Errors
    /// If the order is above the limit.
    pub fn check(order: usize, limit: usize) -> Result<(), Self> {
        if order <= limit { Ok(()) } else { Err(Self { order, limit }) }
    }
}

/// Why a search has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError {
    /// No method applies to a square of this order.
    #[error(transparent)]
    Order(#[from] OrderTooLarge),
    /// The budget ran out.
    #[error(transparent)]
    GaveUp(#[from] GaveUp),
}

pub(crate) fn check_order(order: usize) -> Result<(), NotLatin> {
    if (1..=MAX_ORDER).contains(&order) { Ok(()) } else { Err(NotLatin::Order { order }) }
}

pub(crate) fn check_inside(cell: Cell, order: usize) -> Result<(), NotLatin> {
    if cell.row.max(cell.col) < order { Ok(()) } else { Err(NotLatin::Outside { cell, order }) }
}

pub(crate) fn check_same_order(map: usize, other: usize) -> Result<(), BadMap> {
    if map == other { Ok(()) } else { Err(BadMap::Mismatch { map, other }) }
}

/// Reports the first fault of an array that is given row by row.
pub(crate) fn check_array<T: Copy>(
    order: usize,
    cells: &[T],
    symbol_of: impl Fn(T) -> Option<usize>,
) -> Result<(), NotLatin> {
    check_order(order)?;
    if cells.len() != order * order {
        return Err(NotLatin::Shape { order, cells: cells.len() });
    }
    if order <= 62 && is_latin(order, cells, &symbol_of) {
        return Ok(());
    }
    let symbol_at = |place: usize| symbol_of(cells[place]);
    let mut in_column = vec![[0u64; 4]; order];
    for row in 0..order {
        let mut in_row = [0u64; 4];
        for (col, in_column) in in_column.iter_mut().enumerate() {
            let Some(symbol) = symbol_at(row * order + col) else { continue };
            let cell = Cell { row, col };
            if symbol >= order {
                return Err(NotLatin::Range { cell, symbol, order });
            }
            let word = symbol / 64;
            let bit = 1 << (symbol % 64);
            if (in_row[word] | in_column[word]) & bit != 0 {
                let first = (0..col)
                    .map(|c| Cell::new(row, c))
                    .chain((0..row).map(|r| Cell::new(r, col)))
                    .find(|other| symbol_at(other.row * order + other.col) == Some(symbol))
                    .expect("a symbol is marked only where it was seen");
                return Err(NotLatin::Clash { cell, symbol, first });
            }
            in_row[word] |= bit;
            in_column[word] |= bit;
        }
    }
    Ok(())
}

/// The same test up to order 62, with no branch on which cells are filled.
fn is_latin<T: Copy>(order: usize, cells: &[T], symbol_of: impl Fn(T) -> Option<usize>) -> bool {
    let (mut in_column, mut faults) = ([0u64; 64], 0);
    for row in cells.chunks(order) {
        let mut in_row = u64::MAX << order;
        for (&cell, in_column) in row.iter().zip(&mut in_column) {
            let number = symbol_of(cell).map_or(0, |symbol| symbol.min(62) + 1);
            let bit = 1 << number >> 1;
            faults |= (in_row | *in_column) & bit;
            in_row |= bit;
            *in_column |= bit;
        }
    }
    faults == 0
}

/// The order of an array given as rows, if it is square.
pub(crate) fn order_of_rows<T>(rows: &[impl AsRef<[T]>]) -> Result<usize, NotLatin> {
    let order = rows.len();
    check_order(order)?;
    match rows.iter().map(|row| row.as_ref().len()).enumerate().find(|&(_, len)| len != order) {
        Some((row, length)) => Err(NotLatin::RowLength { row, length, order }),
        None => Ok(order),
    }
}
