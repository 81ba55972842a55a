//! From a table to the rows of a square.

use std::ops::Deref;

use ls_core::MAX_ORDER;

use crate::error::{ReadError, counted, ensure};
use crate::options::ReadOptions;
use crate::signs::settle_minus_one;
use crate::table::{Declared, Edges, Row, Table};
use crate::token::Token;
use crate::{edges, headings};

/// A table without margins or headings. Its rows have one length, which is an order from 1 to
/// [`MAX_ORDER`]. There are at most as many rows as that, and each cell is a symbol or empty.
pub(crate) struct Frame(Table);

impl Deref for Frame {
    type Target = Table;

    fn deref(&self) -> &Table {
        &self.0
    }
}

impl Frame {
    pub fn new(mut table: Table, options: &ReadOptions) -> Result<Self, ReadError> {
        settle_minus_one(&mut table, options);
        let has_margins =
            table.edges == Edges::Open || table.edges == Edges::Padded && table.has(Token::is_void);
        let outcome = match options.range {
            Some(range) => edges::cut_range(&mut table, range),
            None if has_margins => edges::find(&mut table, options),
            None => headings::strip(&mut table, options).map(drop),
        };
        match (outcome.and_then(|()| check_shape(&mut table)), table.hint) {
            (Ok(()), _) => Ok(Self(table)),
            (Err(error), Some(hint)) => Err(error.with_remark(hint)),
            (Err(error), None) => Err(error),
        }
    }

    pub fn order(&self) -> usize {
        self.rows[0].len()
    }

    pub fn into_table(self) -> Table {
        self.0
    }
}

fn check_shape(table: &mut Table) -> Result<(), ReadError> {
    let height = table.rows.len();
    let width = table.width();
    // A long list of short rows is no attempt at a large square.
    if width > MAX_ORDER || height > MAX_ORDER && width >= 16 {
        let what = format!("a grid of more than {MAX_ORDER} rows or columns");
        return Err(ReadError::too_large(table.line, what));
    }
    for (r, row) in table.rows.iter().enumerate() {
        if let Some(c) = row.iter().position(|cell| matches!(cell, Token::Fault(_))) {
            let message = format!("{} holds {}", table.place(r, c), row[c]);
            return Err(ReadError::syntax(row.line, message));
        }
    }
    ensure!(width > 0, table.line, "there are no cells");
    if table.rows.iter().any(|row| row.len() != width) {
        return Err(ragged(&table.rows));
    }
    let shape = || format!("{} of {}", counted(height, "row"), counted(width, "cell"));
    if let Some(Declared { line, order }) = table.declared {
        let found = if height == width { format!("order {width}") } else { shape() };
        ensure!(
            [height, width] == [order; 2],
            line,
            "the order is given as {order}, but the grid has {found}"
        );
        table.line = line;
    }
    // One row with gaps is more likely a square on one line that has lost a cell.
    let is_lone = height == 1 && (width == 2 || width > 2 && table.has(Token::is_blank));
    ensure!(height <= width && !is_lone, table.line, "not a square: {}", shape());
    if height < width {
        table.note(format!(
            "the grid, of {}, is taken for a Latin rectangle: the first rows of a square of \
             order {width}",
            shape()
        ));
    }
    Ok(())
}

/// Names the first row that has not the usual length.
fn ragged(rows: &[Row]) -> ReadError {
    let lengths = || rows.iter().map(|row| row.len());
    let support = |&length: &usize| {
        (lengths().filter(|&other| other == length).count(), length == rows.len())
    };
    let usual = lengths().take(2 * MAX_ORDER).max_by_key(support).unwrap_or(0);
    let index = lengths().position(|length| length != usual).unwrap_or(0);
    let fault = if rows[index].len() < usual { "short" } else { "long" };
    let cells = counted(rows[index].len(), "cell");
    let message = format!("row {} is too {fault}: it has {cells}, not {usual}", index + 1);
    ReadError::syntax(rows[index].line, message)
}
