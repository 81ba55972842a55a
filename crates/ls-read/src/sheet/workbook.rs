//! The cells of a spreadsheet that hold anything, whichever file they come from.

use std::fmt::Display;

use crate::decode::MAX_SQUARE_BYTES;
use crate::error::ReadError;

/// The most cells that a workbook may fill.
pub(crate) const MOST_FILLED: usize = 1 << 20;

#[derive(Clone)]
pub(crate) enum Value {
    Text(String),
    /// What can be no symbol, described for a message.
    Fault(&'static str),
}

pub(crate) const DATE: Value =
    Value::Fault("a date or a time: format the cells as text, and type it again");
pub(crate) const NO_VALUE: Value =
    Value::Fault("a formula with no value: open the file in a spreadsheet, and save it");

pub(crate) struct Cell {
    /// From 1.
    pub line: usize,
    /// From 0.
    pub column: usize,
    pub value: Value,
}

pub(crate) struct Sheet {
    pub name: String,
    pub cells: Vec<Cell>,
}

/// The visible sheets, as they are filled.
#[derive(Default)]
pub(crate) struct Workbook {
    pub sheets: Vec<Sheet>,
    filled: usize,
    bytes: usize,
}

impl Workbook {
    pub fn start_sheet(&mut self, name: &str) {
        self.sheets.pop_if(|sheet| sheet.cells.is_empty());
        self.sheets.push(Sheet { name: name.into(), cells: Vec::new() });
    }

    pub fn add(&mut self, line: usize, column: usize, value: Value) -> Result<(), ReadError> {
        if let Value::Text(text) = &value {
            if text.trim().is_empty() {
                return Ok(());
            }
            self.bytes += text.len();
        }
        self.filled += 1;
        if self.filled > MOST_FILLED || self.bytes > MAX_SQUARE_BYTES {
            let limit = format!("{MOST_FILLED} filled cells, or 64 MiB of text in them");
            return Err(ReadError::limit(
                0,
                format!("the spreadsheet is above the limit of {limit}"),
            ));
        }
        if let Some(sheet) = self.sheets.last_mut() {
            sheet.cells.push(Cell { line, column, value });
        }
        Ok(())
    }
}

pub(crate) fn unreadable(error: impl Display) -> ReadError {
    ReadError::syntax(0, format!("not a readable .xlsx or .ods file: {error}"))
}
