//! The cells of a spreadsheet that hold anything, whichever file they come from.

use std::collections::BTreeMap;
use std::fmt::Display;

use crate::error::ReadError;
use crate::text::decode::MAX_SQUARE_BYTES;

/// The most cells that a workbook may fill.
const MOST_FILLED: usize = 1 << 20;

pub(crate) struct Sheet {
    pub name: String,
    /// By line from 1, and column from 0.
    pub cells: BTreeMap<(usize, usize), String>,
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
        self.sheets.push(Sheet { name: name.into(), cells: BTreeMap::new() });
    }

    pub fn add(&mut self, line: usize, column: usize, text: &str) -> Result<(), ReadError> {
        if text.trim().is_empty() {
            return Ok(());
        }
        self.bytes += text.len();
        self.filled += 1;
        if self.filled > MOST_FILLED || self.bytes > MAX_SQUARE_BYTES {
            let limit = format!("{MOST_FILLED} filled cells, or 64 MiB of text in them");
            return Err(ReadError::limit(
                0,
                format!("the spreadsheet is above the limit of {limit}"),
            ));
        }
        if let Some(sheet) = self.sheets.last_mut() {
            sheet.cells.insert((line, column), text.replace(['\n', '\r', '\0'], " "));
        }
        Ok(())
    }
}

pub(crate) fn unreadable(error: impl Display) -> ReadError {
    ReadError::syntax(0, format!("not a readable .xlsx or .ods file: {error}"))
}
