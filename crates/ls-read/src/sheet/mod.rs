//! `.xlsx` and `.ods`. The cells that hold anything are taken one by one, so that what a file costs
//! does not depend on how far apart they lie.

mod ods;
mod xlsx;

use std::collections::VecDeque;
use std::fmt::Display;
use std::io::{self, Cursor, Read};

use ls_core::MAX_ORDER;
use zip::ZipArchive;

use super::block::{Block, Edges, Found, Row};
use super::forms::table::{Table, are_bare, is_header};
use super::numbering::Numbering;
use super::parser::Parser;
use super::range::cell_name;
use super::source::{Lines, plain};
use super::token::{Lexer, Token};
use super::{Form, MAX_SQUARE_BYTES, ReadError, ReadOptions, Record, prose, stack};

/// The most cells that a workbook may fill, and the most that a sheet's rows may span.
const MOST_FILLED: usize = 1 << 20;
const MOST_SPANNED: usize = 1 << 22;

type Records = Vec<Result<Record, ReadError>>;

#[derive(Clone)]
enum Value {
    Text(String),
    /// What can be no symbol, described for a message.
    Fault(&'static str),
}

const DATE: Value = Value::Fault("a date or a time: format the cells as text, and type it again");
const NO_VALUE: Value =
    Value::Fault("a formula with no value: open the file in a spreadsheet, and save it");

struct Cell {
    /// From 1.
    line: usize,
    /// From 0.
    column: usize,
    value: Value,
}

struct Sheet {
    name: String,
    cells: Vec<Cell>,
}

/// The visible sheets, as they are filled.
#[derive(Default)]
struct Workbook {
    sheets: Vec<Sheet>,
    filled: usize,
    bytes: usize,
}

impl Workbook {
    fn start_sheet(&mut self, name: &str) {
        self.sheets.pop_if(|sheet| sheet.cells.is_empty());
        self.sheets.push(Sheet { name: name.into(), cells: Vec::new() });
    }

    fn add(&mut self, line: usize, column: usize, value: Value) -> Result<(), ReadError> {
        if let Value::Text(text) = &value {
            if text.trim().is_empty() {
                return Ok(());
            }
            self.bytes += text.len();
        }
        self.filled += 1;
        if self.filled > MOST_FILLED || self.bytes > MAX_SQUARE_BYTES {
            return Err(too_full());
        }
        if let Some(sheet) = self.sheets.last_mut() {
            sheet.cells.push(Cell { line, column, value });
        }
        Ok(())
    }
}

fn too_full() -> ReadError {
    let limit = format!("{MOST_FILLED} filled cells, or 64 MiB of text in them");
    ReadError::limit(0, format!("the spreadsheet is above the limit of {limit}"))
}

fn unreadable(error: impl Display) -> ReadError {
    ReadError::syntax(0, format!("not a readable .xlsx or .ods file: {error}"))
}

pub(crate) fn read(start: Vec<u8>, rest: impl Read, options: &ReadOptions) -> Records {
    let workbook = match open(start, rest) {
        Ok(workbook) => workbook,
        Err(error) => return vec![Err(error)],
    };
    let mut options = options.clone();
    options.form.take_if(|form| *form == Form::Spreadsheet);
    let mut records = Vec::new();
    for Sheet { name, cells } in workbook.sheets {
        for record in read_sheet(cells, &options) {
            records.push(record.map_err(|error| error.with_remark(format!("sheet {name:?}"))));
        }
    }
    records
}

fn open(mut bytes: Vec<u8>, rest: impl Read) -> Result<Workbook, ReadError> {
    let too_large =
        || ReadError::limit(0, "the spreadsheet is above the limit of 64 MiB, unpacked");
    let mut room = MAX_SQUARE_BYTES as u64;
    rest.take(room).read_to_end(&mut bytes).map_err(|error| ReadError::io(&error))?;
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

fn read_sheet(mut cells: Vec<Cell>, options: &ReadOptions) -> Records {
    cells.sort_by_key(|cell| (cell.line, cell.column));
    if let Some(text) = as_text(&cells).filter(|_| options.range.is_none()) {
        return Parser::new(Lines::new(Vec::new(), text.as_bytes()), options).collect();
    }
    let mut numbering = Numbering::new(options);
    match blocks(cells, options) {
        Ok(found) => found.into_iter().map(|block| numbering.record(block?)).collect(),
        Err(error) => vec![Err(error)],
    }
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

fn blocks(mut cells: Vec<Cell>, options: &ReadOptions) -> Result<VecDeque<Found>, ReadError> {
    let lexer = options.lexer();
    let mut found = VecDeque::new();
    if let Some(range) = options.range {
        let columns = range.left..range.left + range.side;
        cells.retain(|c| {
            (range.top..=range.bottom).contains(&c.line) && columns.contains(&c.column)
        });
        let rows = rows(&cells, range.top, 0, &lexer)?;
        let block =
            Block { edges: Edges::Open, may_have_headings: true, ..Block::new(range.top, rows) };
        found.extend((!cells.is_empty()).then_some(Ok(block)));
        return Ok(found);
    }
    // Columns far to the left of every cell cannot be the grid's.
    let first_column = cells.iter().map(|cell| cell.column).min().unwrap_or(0);
    let left = first_column.saturating_sub(MAX_ORDER);
    let rows = rows(&cells, 1, left, &lexer)?;
    let entries: Vec<_> = rows
        .iter()
        .filter(|row| row.filled().next().is_some_and(Token::is_number))
        .take(600)
        .cloned()
        .collect();
    let is_table = match options.form {
        None => rows.iter().take(600).any(|row| is_header(&row.cells)) || are_bare(&entries, None),
        Some(form) => form == Form::Triples,
    };
    if is_table {
        let mut table = Table::default();
        for row in rows {
            table.push(row, options, &mut found);
        }
        table.finish(options, &mut found);
        return Ok(found);
    }
    for run in prose::runs(rows) {
        let blocks = stack::blocks(run, Edges::Open).into_iter();
        let filled = blocks.filter(|block| !block.cells().all(Token::is_void));
        found.extend(filled.map(|block| Ok(Block { left, ..block })));
    }
    Ok(found)
}

/// Rows of one length, from a line and a column on. A long gap is cut to more than any grid has.
fn rows(cells: &[Cell], top: usize, left: usize, lexer: &Lexer) -> Result<Vec<Row>, ReadError> {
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
                Value::Text(text) => lexer.token(plain(text.clone()).trim()),
                Value::Fault(what) => Token::Fault((*what).into()),
            };
        }
    }
    Ok(rows)
}
