//! The tables that have been found, and the lines `order N` that belong to them.

use std::collections::VecDeque;

use ls_core::MAX_ORDER;

use crate::error::ReadError;
use crate::prose::{cut_remarks, is_text};
use crate::split::squares;
use crate::table::{Declared, Found, Row, Table, width_of};

#[derive(Default)]
pub(crate) struct Findings {
    pub queue: VecDeque<Found>,
    /// An order that waits for its table.
    pub declared: Option<Declared>,
    /// How else the file could be read, to be noted with its first table.
    pub doubt: Option<&'static str>,
}

impl Findings {
    pub fn push(&mut self, found: Found) {
        let declared = self.declared.take();
        match check(declared).and(found) {
            Ok(mut table) => {
                table.declared = declared.or(table.declared);
                table.hint = self.doubt.or(table.hint);
                table.notes.extend(self.doubt.take().map(String::from));
                self.queue.extend(squares(table).into_iter().map(Ok));
            }
            Err(error) => self.queue.push_back(Err(error)),
        }
    }

    /// Adds a LaTeX or HTML table without any title that spans it, unless it is a table of prose.
    pub fn push_markup(&mut self, line: usize, mut rows: Vec<Row>, note: Option<String>) {
        cut_remarks(&mut rows);
        let width = width_of(&rows);
        rows.retain(|row| width == 1 || !matches!(&row[..], [only] if only.is_language()));
        if !rows.is_empty() && (rows.len() * width == 1 || width > MAX_ORDER || !is_text(&rows)) {
            let notes = Vec::from_iter(note);
            self.push(Ok(Table { may_have_headings: true, notes, ..Table::new(line, rows) }));
        }
    }

    pub fn fault(&mut self, line: usize, message: impl Into<String>) {
        self.push(Err(ReadError::syntax(line, message)));
    }

    /// Reports what ended the input. A table that it cut short is not itself at fault.
    pub fn fail(&mut self, failure: ReadError) {
        self.queue.pop_back_if(|last| !last.as_ref().is_ok_and(|t| t.rows.len() == t.width()));
        self.queue.push_back(Err(failure));
    }

    pub fn declare(&mut self, declared: Declared) {
        self.finish();
        self.declared = Some(declared);
    }

    /// Reports an order that no table has followed.
    pub fn finish(&mut self) {
        if let Some(Declared { line, .. }) = self.declared {
            self.fault(line, "neither rows nor triples follow the order; {} is the empty set");
        }
    }
}

fn check(declared: Option<Declared>) -> Result<(), ReadError> {
    match declared {
        Some(Declared { line, order: 0 }) => {
            Err(ReadError::syntax(line, "the order must be at least 1"))
        }
        Some(Declared { line, order }) if order > MAX_ORDER => {
            Err(ReadError::too_large(line, format!("\"order {order}\"")))
        }
        _ => Ok(()),
    }
}
