//! Trades with their mates. Unlike other partial squares, the two share their symbols, need not be
//! square, and may have more symbols than rows or columns.

use std::io::BufRead;

use ls_core::{MAX_ORDER, NotLatin, PartialSquare};
use ls_write::Grid;

use crate::decode::{Decoder, MAX_SQUARE_BYTES, first_bytes};
use crate::error::{ReadError, ensure};
use crate::fields::{fields, number};
use crate::forms::Tables;
use crate::frame::Frame;
use crate::lines::Lines;
use crate::options::ReadOptions;
use crate::reader::Reader;
use crate::split::halves;
use crate::table::{Numbering, Row, Table};
use crate::token::{Token, in_natural_order, symbols};

/// A partial square as it was read, and any other that was given as its mate. That the two are a
/// bitrade is not checked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TradeRecord {
    /// The entries, in the smallest square that has room for both.
    pub grid: Grid,
    /// The other entries, on the same symbols.
    pub mate: Option<PartialSquare>,
    /// The line on which they start, from 1.
    pub line: usize,
}

/// Partial squares in pairs. Besides two grids in any form, a pair may be one grid with the mate as
/// subscripts, a JSON object with a `mate`, or two counted lists of entries.
///
/// ```
/// let text = "1_2 2_1\n2_1 1_2\n";
/// let pairs = ls_read::read_bitrades(text.as_bytes(), &Default::default())?;
/// assert_eq!(pairs[0].mate.as_ref().unwrap().to_string(), "1001");
/// # Ok::<(), ls_read::ReadError>(())
/// ```
///
/// # Errors
/// If a grid is malformed or not Latin, or the last has no partner.
pub fn read_bitrades(
    input: impl BufRead,
    options: &ReadOptions,
) -> Result<Vec<TradeRecord>, ReadError> {
    let sides = sides(input, options)?;
    let (pairs, unpaired) = sides.as_chunks::<2>();
    let line = unpaired.first().map_or(0, |side| side.line);
    let message = "this partial square has no second one to go with it (--find-mate looks for one)";
    ensure!(unpaired.is_empty(), line, "{message}");
    pairs.iter().map(|pair| record(pair, options)).collect()
}

/// Partial squares of any shape, one by one and with no mates.
///
/// # Errors
/// If a grid is malformed or not Latin.
pub fn read_trades_alone(
    input: impl BufRead,
    options: &ReadOptions,
) -> Result<Vec<TradeRecord>, ReadError> {
    sides(input, options)?.chunks(1).map(|side| record(side, options)).collect()
}

fn sides(input: impl BufRead, options: &ReadOptions) -> Result<Vec<Table>, ReadError> {
    let mut bytes = Vec::new();
    std::io::Read::read_to_end(&mut input.take(MAX_SQUARE_BYTES as u64 + 1), &mut bytes)?;
    if bytes.len() > MAX_SQUARE_BYTES {
        return Err(ReadError::limit(0, "a file of trades is above the limit of 64 MiB"));
    }
    let decoder = || {
        let mut rest = &bytes[..];
        first_bytes(&mut rest).map(|start| Decoder::new(start, rest))
    };
    if let Some(sides) = counted_lists(Lines::new(decoder()?, true)) {
        return sides;
    }
    let mut sides = Vec::new();
    if !bytes.starts_with(b"PK") {
        for table in Tables::new(decoder()?, options) {
            sides.extend(sides_of(table?, options)?);
        }
    }
    if sides.is_empty() {
        // The usual reader takes spreadsheets, and says why anything else has no grid.
        for record in Reader::new(&bytes[..], options) {
            let record = record?;
            let name = |symbol| Token::symbol(&record.grid.symbols().name(symbol));
            sides.push(table_of(record.grid.square(), record.line, name));
        }
    }
    Ok(sides)
}

fn table_of(square: &PartialSquare, line: usize, name: impl Fn(usize) -> Token) -> Table {
    let cell = |row, col| square.get(row, col).map_or(Token::EMPTY, &name);
    let row = |row| Row::new(line, (0..square.order()).map(|col| cell(row, col)));
    Table::new(line, (0..square.order()).map(row).collect())
}

/// The cells of a table without its margins and headings, and those of any mate that it has.
fn sides_of(mut table: Table, options: &ReadOptions) -> Result<Vec<Table>, ReadError> {
    let width = table.width();
    // An array with more rows than columns is no square, but may be a trade.
    let is_tall = table.rows.len() > width && table.rows.iter().all(|row| row.len() == width);
    if let Some(sides) = with_subscripts(&table) {
        return sides.into_iter().map(|side| Ok(sides_of(side, options)?.remove(0))).collect();
    }
    table = match Frame::new(table.clone(), options) {
        Ok(frame) if is_tall && frame.order() == width && starts_with_entries(&table) => table,
        Ok(frame) => frame.into_table(),
        Err(_) if is_tall && table.rows.len() <= MAX_ORDER => table,
        Err(error) => return Err(error),
    };
    let mate = table.mate.take().map(|mate| Table {
        numbering: table.numbering.clone(),
        ..table_of(&mate, table.line, Token::Number)
    });
    Ok([table].into_iter().chain(mate).collect())
}

/// Whether a first row that could be a header is part of a trade: it clashes with no column, and
/// the array is full, or some symbol would be left alone without it.
fn starts_with_entries(table: &Table) -> bool {
    let (first, rest) = (&table.rows[0], &table.rows[1..]);
    let clashes = |row: &Row| row.iter().zip(first.iter()).any(|(a, b)| a == b && !a.is_blank());
    let below = || rest.iter().flat_map(|row| row.iter());
    let is_alone = |symbol: &Token| below().filter(|&cell| cell == symbol).count() == 1;
    !rest.iter().any(clashes) && (!table.has(Token::is_blank) || first.iter().any(is_alone))
}

/// A table whose cells, apart from any headings, are such as `1_2`, as two.
fn with_subscripts(table: &Table) -> Option<[Table; 2]> {
    let pair = |cell: &Token| {
        let text = cell.to_string();
        let lowered = regex!("^(.+?)([₀-₉]+)$").captures(&text).map(|found| {
            let digit = |c: char| char::from_digit(c as u32 - '₀' as u32, 10);
            [
                Token::symbol(&found[1]),
                Token::symbol(&String::from_iter(found[2].chars().filter_map(digit))),
            ]
        });
        lowered.or_else(|| halves(cell).filter(|_| text.contains(['_', '/'])))
    };
    let pairs = Vec::from_iter(table.cells().filter_map(pair));
    // In `a_1 a_2` the subscript is part of the name: the two halves have different symbols.
    let [firsts, seconds] =
        [0, 1].map(|side| in_natural_order(pairs.iter().map(|pair| &pair[side])));
    let side = |side: usize| {
        let cell =
            |cell: &Token| pair(cell).map_or_else(|| cell.clone(), |pair| pair[side].clone());
        let rows = table.rows.iter().map(|row| Row::new(row.line, row.iter().map(cell)));
        Table { rows: rows.collect(), ..table.clone() }
    };
    firsts.iter().any(|first| seconds.contains(first)).then(|| [0, 1].map(side))
}

/// The form of the bitrade generators: the numbers of rows, columns and symbols, and then for each
/// side its number of entries and a line for each. `None` if the text has another form.
fn counted_lists(mut lines: Lines) -> Option<Result<Vec<Table>, ReadError>> {
    let mut next = || {
        let line = lines.take()?;
        Some((
            line.number,
            fields(&line).into_iter().map(|field| number(field.trim())).collect::<Option<Vec<_>>>(),
        ))
    };
    let mut sides = Vec::new();
    let mut has_header = false;
    while let Some((line, numbers)) = next() {
        let count = match numbers?[..] {
            [_, _, _] if sides.len() % 2 == 0 && !std::mem::replace(&mut has_header, true) => {
                continue;
            }
            [count] if count > 0 => count,
            _ => return None,
        };
        let mut entries = Vec::<[usize; 3]>::new();
        while entries.len() < count
            && let Some(entry) = next().and_then(|(_, numbers)| numbers?.try_into().ok())
        {
            entries.push(entry);
        }
        if entries.len() < count {
            let message = format!("this list ends after {} of its {count} entries", entries.len());
            // No other form has a header, a count, and then some triples.
            return (has_header && !entries.is_empty())
                .then(|| Err(ReadError::syntax(line, message)));
        }
        sides.push((line, entries));
        // A single list with no header is `order N` and its triples, or a square of order 3.
        has_header &= sides.len() % 2 == 1;
    }
    (lines.failure.is_none() && !sides.is_empty() && (has_header || sides.len() % 2 == 0))
        .then_some(())?;
    let all = || sides.iter().flat_map(|(_, entries)| entries);
    let first = usize::from(all().flatten().all(|&number| number > 0));
    let table = |(line, entries): &(usize, Vec<[usize; 3]>)| {
        let side = entries.iter().map(|entry| entry[0].max(entry[1])).max()? - first;
        (side < MAX_ORDER).then_some(())?;
        let mut rows = vec![Row::new(*line, vec![Token::EMPTY; side + 1]); side + 1];
        for &[row, col, symbol] in entries {
            let cell = &mut rows[row - first].cells[col - first];
            let is_new = cell.is_blank();
            *cell = if is_new { Token::Number(symbol) } else { Token::Fault("two entries".into()) };
        }
        Some(Table { numbering: Numbering::Likely(first), ..Table::new(*line, rows) })
    };
    sides.iter().map(table).collect::<Option<_>>().map(Ok)
}

/// One side or two, on the symbols of both.
fn record(sides: &[Table], options: &ReadOptions) -> Result<TradeRecord, ReadError> {
    let line = sides[0].line;
    let cells = || sides.iter().flat_map(Table::cells);
    // A symbol stands at most once in a row, so a 0 that does so more often is an empty cell.
    let repeats_zero = |row: &Row| row.iter().filter(|cell| cell.is_zero()).count() > 1;
    let is_zero_blank = sides[0].numbering == Numbering::Fixed(1)
        || !cells().any(Token::is_blank)
            && sides.iter().flat_map(|side| &side.rows).any(repeats_zero);
    let is_entry = |cell: &&Token| !(cell.is_blank() || is_zero_blank && cell.is_zero());
    let used = in_natural_order(cells().filter(is_entry));
    let extent = sides.iter().map(|side| side.rows.len().max(side.width())).max().unwrap_or(1);
    let names = match options.names() {
        Some(names) => names.iter().map(|name| Token::symbol(name)).collect(),
        None => all_names(&used, extent, &sides[0].numbering),
    };
    if names.len().max(extent) > MAX_ORDER {
        return Err(ReadError::too_large(line, "a trade with so many symbols"));
    }
    let order = names.len();
    let square = |side: &Table| {
        let mut cells = vec![None; order * order];
        for (r, row) in side.rows.iter().enumerate() {
            for (c, cell) in row.iter().enumerate().filter(|(_, cell)| is_entry(cell)) {
                let symbol =
                    names.iter().position(|name| name == cell).filter(|_| r.max(c) < order);
                let is_symbol = symbol.is_some() && !matches!(cell, Token::Fault(_));
                ensure!(
                    is_symbol,
                    row.line,
                    "{} holds {cell}, which cannot stand there",
                    side.place(r, c)
                );
                cells[r * order + c] = symbol.map(|symbol| symbol as u8);
            }
        }
        PartialSquare::new(order, cells).map_err(|error| match error {
            NotLatin::Clash { cell, first, .. } => {
                let [here, there] = [cell, first].map(|cell| side.place(cell.row, cell.col));
                ReadError::not_latin(
                    side.rows[cell.row].line,
                    format!("{here} clashes with the same symbol in {there}"),
                )
            }
            other => ReadError::not_latin(side.line, other.to_string()),
        })
    };
    let (entries, mate) = (square(&sides[0])?, sides.get(1).map(square).transpose()?);
    let grid = symbols(&Vec::from_iter(&names)).and_then(|symbols| Grid::new(entries, symbols));
    Ok(TradeRecord {
        grid: grid.map_err(|error| ReadError::syntax(line, error.to_string()))?,
        mate,
        line,
    })
}

/// The symbols that are used, and unused ones up to the order. Small numbers keep their places.
fn all_names(used: &[&Token], extent: usize, numbering: &Numbering) -> Vec<Token> {
    let numbers: Option<Vec<_>> =
        used.iter().map(|name| name.number().filter(|&n| n <= MAX_ORDER)).collect();
    if let Some(numbers) = numbers {
        let from_zero = numbers.contains(&0) || *numbering == Numbering::Fixed(0);
        let first = usize::from(!from_zero);
        let end = numbers.last().map_or(0, |last| last + 1).max(first + extent);
        return (first..end).map(Token::Number).collect();
    }
    let spare = (1..)
        .map(|number| Token::symbol(&format!("s{number}")))
        .filter(|name| !used.contains(&name));
    used.iter().copied().cloned().chain(spare).take(used.len().max(extent)).collect()
}
