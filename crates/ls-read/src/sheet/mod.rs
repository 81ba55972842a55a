//! `.xlsx` and `.ods`. The cells that hold anything are taken one by one, so that what a file costs
//! does not depend on how far apart they lie.

mod ods;
mod workbook;
mod xlsx;

use std::io::{self, Cursor, Read};

use ls_core::MAX_ORDER;
use zip::ZipArchive;

use self::workbook::{Cell, MOST_FILLED, Sheet, Value, unreadable};
use crate::decode::{Decoder, MAX_SQUARE_BYTES};
use crate::error::ReadError;
use crate::forms::Tables;
use crate::forms::entries::{Entries, are_bare, is_header};
use crate::forms::findings::Findings;
use crate::normalise::plain;
use crate::options::{Form, ReadOptions};
use crate::prose::{Piece, pieces};
use crate::range::cell_name;
use crate::table::{Edges, Found, MOST_KEPT, Row, Table};
use crate::token::Token;

/// The most cells that a sheet's rows may span.
const MOST_SPANNED: usize = 1 << 22;

/// The visible sheets.
pub(crate) fn open(input: impl Read) -> Result<Vec<Sheet>, ReadError> {
    let too_large =
        || ReadError::limit(0, "the spreadsheet is above the limit of 64 MiB, unpacked");
    let mut room = MAX_SQUARE_BYTES as u64;
    let mut bytes = Vec::new();
    input.take(room + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_SQUARE_BYTES {
        return Err(too_large());
    }
    // The sizes that an archive states may be false, so each part is unpacked and measured.
    let mut archive = ZipArchive::new(Cursor::new(&bytes[..])).map_err(unreadable)?;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(unreadable)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    let Ok(mut part) = archive.by_name("content.xml") else { return xlsx::read(&bytes) };
    let mut content = String::new();
    part.read_to_string(&mut content).map_err(unreadable)?;
    ods::read(&content)
}

pub(crate) fn tables(mut cells: Vec<Cell>, options: &ReadOptions) -> Vec<Found> {
    cells.sort_by_key(|cell| (cell.line, cell.column));
    if let Some(text) = as_text(&cells).filter(|_| options.range.is_none()) {
        return Tables::new(Decoder::new(Vec::new(), text.as_bytes()), options).collect();
    }
    let mut found = Findings::default();
    if let Err(error) = find_tables(cells, options, &mut found) {
        found.push(Err(error));
    }
    found.queue.into()
}

/// The lines of a sheet that is text pasted into one column.
fn as_text(cells: &[Cell]) -> Option<String> {
    let column = cells.first()?.column;
    let mut text = String::new();
    let mut line = 1;
    let mut has_long = false;
    for cell in cells {
        let Value::Text(content) = &cell.value else { return None };
        if cell.column != column || cell.line > MOST_FILLED {
            return None;
        }
        text.extend(std::iter::repeat_n('\n', cell.line - line));
        text += &content.replace(['\n', '\r'], " ");
        line = cell.line;
        has_long |= content.chars().count() > 2 && !Token::symbol(content).is_language();
    }
    has_long.then_some(text)
}

fn find_tables(
    mut cells: Vec<Cell>,
    options: &ReadOptions,
    found: &mut Findings,
) -> Result<(), ReadError> {
    if let Some(range) = options.range {
        let columns = range.left..range.left + range.side;
        cells.retain(|c| {
            (range.top..=range.bottom).contains(&c.line) && columns.contains(&c.column)
        });
        let rows = rows(&cells, range.top, range.left, options)?;
        let table = Table { edges: Edges::Open, left: range.left, ..Table::new(range.top, rows) };
        found.queue.extend((!cells.is_empty()).then_some(Ok(table)));
        return Ok(());
    }
    // Columns far to the left of every cell cannot be the grid's.
    let left = cells.iter().map(|cell| cell.column).min().unwrap_or(0).saturating_sub(MAX_ORDER);
    let rows = rows(&cells, 1, left, options)?;
    let numbered = rows.iter().filter(|row| row.filled().next().is_some_and(Token::is_number));
    let has_entries = rows.iter().take(MOST_KEPT).any(|row| is_header(row))
        || are_bare(&Vec::from_iter(numbered.take(MOST_KEPT).cloned()), None);
    if options.form.map_or(has_entries, |form| form == Form::Triples) {
        let mut entries = Entries::default();
        for row in rows {
            entries.push(row, options, found);
        }
        entries.end_table(options, found);
        return Ok(());
    }
    for piece in pieces(rows, Edges::Open, options) {
        match piece {
            Piece::Order(declared) => found.declared = Some(declared),
            Piece::Table(table) if table.cells().all(Token::is_void) => {}
            Piece::Table(table) => found.push(Ok(Table { left, ..*table })),
        }
    }
    Ok(())
}

/// Rows of one length, from a line and a column on. A long gap is cut to more than any grid has.
fn rows(
    cells: &[Cell],
    top: usize,
    left: usize,
    options: &ReadOptions,
) -> Result<Vec<Row>, ReadError> {
    let (lexer, kept) = (options.lexer(), options.characters());
    let width = cells.iter().map(|cell| cell.column + 1 - left).max().unwrap_or(0);
    let mut rows: Vec<Row> = Vec::new();
    for cell in cells {
        let next = rows.last().map_or(top, |row| row.line + 1);
        for line in next.max(cell.line.saturating_sub(MAX_ORDER + 1))..=cell.line {
            if (rows.len() + 1).saturating_mul(width) > MOST_SPANNED {
                let corner = cell_name(cell.line, left + width - 1);
                let message = format!(
                    "a sheet that reaches {corner} is above the limit of {MOST_SPANNED} cells"
                );
                return Err(ReadError::limit(cell.line, message));
            }
            rows.push(Row { line, cells: vec![Token::Void; width] });
        }
        if let Some(row) = rows.last_mut() {
            row.cells[cell.column - left] = match &cell.value {
                Value::Text(text) => lexer.token(plain(text.clone(), &kept).trim()),
                Value::Fault(what) => Token::Fault((*what).into()),
            };
        }
    }
    Ok(rows)
}
