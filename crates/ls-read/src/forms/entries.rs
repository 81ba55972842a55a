//! An entry on each line: a table of row, column and symbol, with or without a header.

use std::collections::HashSet;

use super::findings::Findings;
use super::placing::{Triple, place};
use super::text::{FormReader, Text};
use crate::error::{ReadError, ensure};
use crate::fields::{fields, is_rule, tokens, unbracketed};
use crate::lines::Line;
use crate::options::ReadOptions;
use crate::prose::declared_order;
use crate::skip::Skip;
use crate::table::{
    Clashes, Declared, Found, MOST_KEPT, Row, cells_of, count_repeated, count_symbols, symbols_in,
};
use crate::token::{MOST_CELLS, Token};

const NO_HEADER: &str =
    "no header names both `row` and `col`, so the fields are taken for row, column and symbol";
/// A doubtful line is compared with this many entries before it. More would find more of its
/// names, and slow down a long list of prose.
const RECENT: usize = 32;
const MOST_COLUMNS: usize = 64;

/// The column whose heading is one of these names, in any case and with any suffix such as `_id`.
fn column_named(header: &[Token], names: &[&str]) -> Option<usize> {
    header.iter().position(|cell| {
        let heading = cell.to_string().to_lowercase();
        let word = heading.split(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
        names.contains(&word.strip_suffix('s').filter(|rest| rest.len() > 2).unwrap_or(word))
    })
}

/// The columns that hold the row and the column of an entry.
fn places(header: &[Token]) -> Option<[usize; 2]> {
    let is_text = |cell: &Token| cell.is_void() || cell.is_text();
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
    let is_entry = |row: &Row| match &row[..] {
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
    let is_odd = |row: &&Row| count_repeated(&row.cells) > 0 || row.iter().any(is_beyond);
    let odd = rows.iter().filter(is_odd).count();
    let symbols = count_symbols(cells_of(rows));
    let are_squares = rows.len().is_multiple_of(3)
        && (odd <= 1 && !rows.chunks(3).any(|grid| Clashes::of(grid) == Clashes::Many)
            || symbols == 3 && odd == 0);
    let repeats_zero = |row: &Row| count_symbols(&row.cells) < 3;
    match rows.len() {
        ..=3 => odd > 1 && symbols > 3,
        _ => !are_squares && (odd > 0 || rows.iter().any(repeats_zero)),
    }
}

/// Gathers the rows of tables, from text or from a sheet.
#[derive(Default)]
pub(crate) struct Entries {
    header: Option<Row>,
    rows: Vec<Row>,
}

impl Entries {
    /// Adds a row, or gives the reason why it is no entry.
    pub fn push(
        &mut self,
        mut row: Row,
        options: &ReadOptions,
        found: &mut Findings,
    ) -> Option<Skip> {
        row.cells = row[..row.len().min(MOST_COLUMNS)].to_vec();
        let is_first = self.header.is_none() && self.rows.is_empty() && row.filled().count() == 1;
        let lone_number = row.filled().next().and_then(Token::number).filter(|_| is_first);
        // After a line that gives the order, a long number is an entry that has lost its spaces.
        let lone_number = lone_number.filter(|&number| {
            number < 10 || found.declared.is_none_or(|declared| declared.order < 4)
        });
        let declared = lone_number.map(|order| Declared { line: row.line, order });
        if let Some(declared) = declared_order(&row).or(declared) {
            self.end_table(options, found);
            found.declared = Some(declared);
            return Some(Skip::Header);
        } else if is_header(&row) {
            self.end_table(options, found);
            self.header = Some(row);
            return Some(Skip::Header);
        } else if self.is_prose(&row) {
            if self.header.is_none() {
                self.end_table(options, found);
                let is_header = row.len() < 5
                    && column_named(&row, &["row", "col", "column", "symbol"]).is_some();
                found.doubt = is_header.then_some(NO_HEADER).or(found.doubt);
            }
            return Some(Skip::Prose);
        } else if self.rows.len() < MOST_CELLS {
            self.rows.push(row);
        }
        None
    }

    fn is_prose(&self, row: &Row) -> bool {
        let filled = row.filled().count();
        let starts_with_text = row.filled().next().is_none_or(|cell| !cell.is_number());
        // An entry with a slip in it still has most of its numbers, or of the names before it.
        let recent = self.rows.iter().rev().take(RECENT).flat_map(|row| row.iter());
        let is_known = |cell: &&Token| {
            !cell.is_language() && cell.to_string().contains(char::is_numeric)
                || recent.clone().any(|other| other == *cell)
        };
        let is_foreign = |cell: &Token| cell.is_language() && !is_known(&cell);
        if starts_with_text
            && row.filled().filter(is_known).count() > 1
            && !row.iter().any(is_foreign)
        {
            return false;
        }
        let Some(header) = &self.header else { return starts_with_text };
        let fits = (header.len()..=header.len() + 1).contains(&row.len());
        let are_numbered = self.rows.last().is_some_and(|last| last[0].is_number());
        starts_with_text && (!fits || filled < 3 || are_numbered && row[0].is_language())
    }

    /// Ends the table that has been gathered, if there is one.
    pub fn end_table(&mut self, options: &ReadOptions, found: &mut Findings) {
        if !self.rows.is_empty() {
            let rows = std::mem::take(&mut self.rows);
            found.push(table(self.header.as_ref(), rows, found.declared, options));
        }
    }
}

impl FormReader for Entries {
    fn finish(&mut self, text: &mut Text) {
        self.end_table(&text.options, &mut text.found);
    }

    fn read(&mut self, line: &Line, text: &mut Text) -> Result<(), ReadError> {
        if line.after_blank && self.header.is_none() {
            self.finish(text);
        }
        let row = Row::new(line.number, tokens(&fields(unbracketed(line)), &text.lexer));
        let rule = is_rule(line).then_some(Skip::Rule);
        match rule.or_else(|| self.push(row, &text.options, &mut text.found)) {
            Some(reason) => text.lines.skip(reason),
            None => drop(text.lines.take()),
        }
        Ok(())
    }
}

/// The square that rows of entries make.
pub(crate) fn table(
    header: Option<&Row>,
    mut rows: Vec<Row>,
    declared: Option<Declared>,
    options: &ReadOptions,
) -> Found {
    let start = header.unwrap_or(&rows[0]).line;
    let width = header.map_or(3, |header| header.len());
    // R names the rows in a column that has no heading.
    let has_row_names = header.is_some() && rows.iter().all(|row| row.len() == width + 1);
    for row in &mut rows {
        if has_row_names {
            row.cells.remove(0);
        }
        let found = row.len();
        let fits = (row.reach()..=found).contains(&width);
        ensure!(fits, row.line, "an entry needs {width} fields, and this has {found}");
    }
    let [row_column, col_column] = header.and_then(|row| places(&row.cells)).unwrap_or([0, 1]);
    let (symbol_column, note) = match header {
        Some(header) => symbols(header, &rows, [row_column, col_column], options)?,
        None => (2, None),
    };
    let places = numbers(&rows, row_column)?.into_iter().zip(numbers(&rows, col_column)?);
    let triples = rows.iter().zip(places).map(|(entry, (row, col))| Triple {
        line: entry.line,
        row,
        col,
        symbol: entry[symbol_column].clone(),
    });
    let mut table = place(start, &Vec::from_iter(triples), declared, options)?;
    table.notes.extend(note);
    Ok(table)
}

/// The numbers in a column. Names such as `R2` or `north` count from 1, as they first appear.
fn numbers(rows: &[Row], column: usize) -> Result<Vec<usize>, ReadError> {
    let are_named = rows.iter().all(|row| row[column].is_text());
    let names = symbols_in(rows.iter().map(|row| &row[column]).filter(|_| are_named));
    let number = |row: &Row| {
        let cell = &row[column];
        let digits = || cell.to_string().trim_start_matches(char::is_alphabetic).parse().ok();
        let rank = || Some(names.iter().take(MOST_KEPT).position(|&name| name == cell)? + 1);
        let number = if are_named { digits().or_else(rank) } else { cell.number() };
        let message = || format!("{:?} is not the number of a row or a column", cell.to_string());
        number.ok_or_else(|| ReadError::syntax(row.line, message()))
    };
    rows.iter().map(number).collect()
}

/// The column of the symbols: the one whose values are given, or that is named so, or that fits.
/// A note names it if there was a choice.
fn symbols(
    header: &Row,
    rows: &[Row],
    places: [usize; 2],
    options: &ReadOptions,
) -> Result<(usize, Option<String>), ReadError> {
    let values = |column: usize| rows.iter().map(move |row| &row[column]);
    let is_other = |column: &usize| !places.contains(column) && !header[*column].is_void();
    let others: Vec<_> = (0..header.len()).filter(is_other).collect();
    if let [only] = others[..] {
        return Ok((only, None));
    }
    let is_given = |&column: &usize| {
        options.names().is_some()
            && values(column).all(|cell| cell.is_blank() || options.is_name(cell))
    };
    let order = places.map(|column| count_symbols(values(column))).into_iter().max().unwrap_or(0);
    // A column that only restates the row or the column, as a block or a period does, is not it.
    let varies = |column: usize, place: usize| {
        let pairs: HashSet<_> = values(place).zip(values(column)).collect();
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
    let note = format!(
        "the symbols are taken from the column {:?} (--symbols with the values of another chooses \
         that)",
        header[column].to_string()
    );
    Ok((column, (given.is_none() && (named.is_none() || fitting.len() > 1)).then_some(note)))
}
