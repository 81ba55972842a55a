//! An entry on each line: a table of row, column and symbol, with or without a header.

use std::collections::VecDeque;

use ls_core::MAX_ORDER;

use super::rows::no_grid;
use super::triples::{self, Triple};
use super::{FormReader, Text};
use crate::block::{Declared, Found, Row, beyond_one_slip, count_repeated, count_symbols};
use crate::fields::{fields, is_remark, is_rule, unbracketed};
use crate::prose::declared_order;
use crate::token::{MOST_CELLS, Token};
use crate::{ReadError, ReadOptions};

const MOST_COLUMNS: usize = 64;

/// The column whose heading is one of these names, in any case and with any suffix such as `_id`.
fn column_named(header: &[Token], names: &[&str]) -> Option<usize> {
    header.iter().position(|cell| {
        let heading = cell.to_string().to_lowercase();
        let word = heading.split(['_', ' ', '.']).next().unwrap_or("");
        names.contains(&word.strip_suffix('s').filter(|rest| rest.len() > 2).unwrap_or(word))
    })
}

/// The columns that hold the row and the column of an entry.
fn places(header: &[Token]) -> Option<[usize; 2]> {
    let is_text = |cell: &Token| cell.is_void() || cell.is_word() || cell.is_letter();
    if !(3..=MOST_COLUMNS).contains(&header.len()) || !header.iter().all(is_text) {
        return None;
    }
    Some([column_named(header, &["row"])?, column_named(header, &["col", "column"])?])
}

/// Whether these cells head a table, and are not a sentence about rows and columns.
pub(crate) fn is_header(cells: &[Token]) -> bool {
    let is_sentence = column_named(cells, &["and", "the", "each", "every", "of", "in", "is"]);
    places(cells).is_some() && is_sentence.is_none()
}

/// Whether rows with no header are entries. Rows of three cells could also be squares of order 3.
pub(crate) fn are_bare(rows: &[Row], declared: Option<usize>) -> bool {
    let is_entry = |row: &Row| match &row.cells[..] {
        [Token::Number(_), Token::Number(_), symbol] => !symbol.is_blank(),
        _ => false,
    };
    if rows.is_empty() || !rows.iter().all(is_entry) {
        return false;
    }
    if declared.is_some_and(|order| order > 3 || order == 2 && rows.len() != 3) {
        return true;
    }
    let is_beyond = |cell: &Token| cell.number().is_none_or(|number| number > 3);
    let is_odd = |row: &&Row| count_repeated(&row.cells) > 0 || row.cells.iter().any(is_beyond);
    let odd = rows.iter().filter(is_odd).count();
    let are_squares = rows.len().is_multiple_of(3)
        && (rows.chunks(3).filter(|grid| beyond_one_slip(grid, true)).count() == 0 && odd <= 1
            || count_symbols(rows.iter().flat_map(|row| &row.cells)) == 3 && odd == 0);
    let repeats_zero = |row: &Row| count_symbols(&row.cells) < 3;
    match rows.len() {
        ..=3 => odd > 1 && count_symbols(rows.iter().flat_map(|row| &row.cells)) > 3,
        _ => !are_squares && (odd > 0 || rows.iter().any(repeats_zero)),
    }
}

/// Gathers the rows of tables, from text or from a sheet.
#[derive(Default)]
pub(crate) struct Table {
    header: Option<Row>,
    declared: Option<Declared>,
    rows: Vec<Row>,
}

impl Table {
    pub fn push(&mut self, mut row: Row, options: &ReadOptions, found: &mut VecDeque<Found>) {
        row.cells.truncate(MOST_COLUMNS);
        let filled = row.filled().count();
        let lone_number = row.filled().next().and_then(Token::number).filter(|_| filled == 1);
        let lone_order = lone_number.filter(|_| self.header.is_none() && self.rows.is_empty());
        let declared = lone_order.map(|order| Declared { line: row.line, order });
        if let Some(declared) = declared_order(&row).or(declared) {
            self.finish(options, found);
            self.declared = Some(declared);
        } else if is_header(&row.cells) {
            self.finish(options, found);
            self.header = Some(row);
        } else if self.is_prose(&row) {
            if self.header.is_none() {
                self.finish(options, found);
            }
        } else if self.rows.len() < MOST_CELLS {
            self.rows.push(row);
        }
    }

    fn is_prose(&self, row: &Row) -> bool {
        let filled = row.filled().count();
        let starts_with_text = row.filled().next().is_none_or(|cell| !cell.is_number());
        let Some(header) = &self.header else { return starts_with_text };
        let fits = (header.cells.len()..=header.cells.len() + 1).contains(&row.cells.len());
        let are_numbered = self.rows.last().is_some_and(|last| last.cells[0].is_number());
        starts_with_text && (!fits || filled < 3 || are_numbered && row.cells[0].is_language())
    }

    /// Ends the table that has been gathered, if there is one.
    pub fn finish(&mut self, options: &ReadOptions, found: &mut VecDeque<Found>) {
        if !self.rows.is_empty() {
            let rows = std::mem::take(&mut self.rows);
            found.push_back(block(self.header.as_ref(), rows, self.declared.take(), options));
        }
    }
}

impl FormReader for Table {
    fn read(&mut self, text: &mut Text, found: &mut VecDeque<Found>) -> bool {
        let Some(line) = text.lines.take() else {
            self.finish(&text.options, found);
            found.extend(self.declared.take().map(|declared| Err(no_grid(declared))));
            return false;
        };
        if line.after_blank && self.header.is_none() {
            self.finish(&text.options, found);
        }
        if !is_rule(&line.text) && !is_remark(&line.text) {
            let fields = fields(unbracketed(&line.text).unwrap_or(&line.text));
            let cells = fields.iter().take(MOST_COLUMNS).map(|field| text.lexer.token(field));
            self.push(Row { line: line.number, cells: cells.collect() }, &text.options, found);
        }
        true
    }
}

/// The block of a table's rows.
pub(crate) fn block(
    header: Option<&Row>,
    mut rows: Vec<Row>,
    declared: Option<Declared>,
    options: &ReadOptions,
) -> Found {
    let start = header.unwrap_or(&rows[0]).line;
    let width = header.map_or(3, |header| header.cells.len());
    // R names the rows in a column that has no heading.
    let has_row_names = header.is_some() && rows.iter().all(|row| row.cells.len() == width + 1);
    for row in &mut rows {
        if has_row_names {
            row.cells.remove(0);
        }
        if row.cells.len() < width || row.reach() > width {
            let message =
                format!("an entry needs {width} fields, and this has {}", row.cells.len());
            return Err(ReadError::syntax(row.line, message));
        }
    }
    let [row_column, col_column] = header.and_then(|row| places(&row.cells)).unwrap_or([0, 1]);
    let mut note = None;
    let symbol_column = match header {
        Some(header) => symbols(header, &rows, [row_column, col_column], options, &mut note)?,
        None => 2,
    };
    let row_numbers = numbers(&rows, row_column)?;
    let col_numbers = numbers(&rows, col_column)?;
    let mut entries = Vec::new();
    for ((entry, row), col) in rows.iter().zip(row_numbers).zip(col_numbers) {
        entries.push(Triple {
            line: entry.line,
            row,
            col,
            symbol: entry.cells[symbol_column].clone(),
        });
    }
    let mut block = triples::block(start, entries, declared, options)?;
    block.notes.extend(note);
    Ok(block)
}

/// The numbers in a column. Names such as `R2` or `north` count from 1, as they first appear.
fn numbers(rows: &[Row], column: usize) -> Result<Vec<usize>, ReadError> {
    let are_named =
        rows.iter().all(|row| row.cells[column].is_word() || row.cells[column].is_letter());
    let mut names = Vec::new();
    let mut numbers = Vec::new();
    for row in rows {
        let cell = &row.cells[column];
        let digits = || cell.to_string().trim_start_matches(char::is_alphabetic).parse().ok();
        if let Some(number) = cell.number().or_else(|| digits().filter(|_| are_named)) {
            numbers.push(number);
        } else if are_named && names.len() <= MAX_ORDER {
            if !names.contains(&cell) {
                names.push(cell);
            }
            numbers.push(names.iter().take_while(|name| **name != cell).count() + 1);
        } else {
            let message = format!("{:?} is not the number of a row or a column", cell.to_string());
            return Err(ReadError::syntax(row.line, message));
        }
    }
    Ok(numbers)
}

/// The column of the symbols: the one whose values are given, or that is named so, or that fits.
fn symbols(
    header: &Row,
    rows: &[Row],
    places: [usize; 2],
    options: &ReadOptions,
    note: &mut Option<String>,
) -> Result<usize, ReadError> {
    let values = |column: usize| rows.iter().map(move |row| &row.cells[column]);
    let is_other = |column: &usize| !places.contains(column) && !header.cells[*column].is_void();
    let others: Vec<_> = (0..header.cells.len()).filter(is_other).collect();
    if let [only] = others[..] {
        return Ok(only);
    }
    let is_given = |&column: &usize| {
        let is_named = |names: &[String], cell: &Token| names.contains(&cell.to_string());
        options.names().is_some_and(|names| {
            values(column).all(|cell| cell.is_blank() || is_named(names, cell))
        })
    };
    let order = places.map(|column| count_symbols(values(column))).into_iter().max().unwrap_or(0);
    // A column that only restates the row or the column, as a block or a period does, is not it.
    let varies = |column: usize, place: usize| {
        let pairs: std::collections::HashSet<_> = values(place).zip(values(column)).collect();
        pairs.len() > count_symbols(values(place))
    };
    let fits = |&column: &usize| {
        (2..=order).contains(&count_symbols(values(column)))
            && places.iter().all(|&place| varies(column, place))
    };
    let named = column_named(&header.cells, &["symbol", "sym", "treatment", "trt", "entry"]);
    let fitting: Vec<_> = others.iter().copied().filter(fits).collect();
    let fallback = column_named(&header.cells, &["value", "val"]);
    let given = others.iter().copied().find(is_given);
    let Some(column) = given.or(named).or(fitting.first().copied()).or(fallback) else {
        let message = "no column of this table looks like the symbols: name one `symbol`";
        return Err(ReadError::syntax(header.line, message));
    };
    if given.is_none() && (named.is_none() || fitting.len() > 1) {
        *note = Some(format!(
            "the symbols are taken from the column {:?} (--symbols with the values of another \
             chooses that)",
            header.cells[column].to_string()
        ));
    }
    Ok(column)
}
