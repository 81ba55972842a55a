//! Tables with a line for each entry, under a header that names the row and the column.

use std::collections::HashSet;

use super::Vocabulary;
use crate::error::{ReadError, Remedy, ensure, excerpt};
use crate::judge::entries::{self, Triple};
use crate::judge::{Judge, Reading};
use crate::scanner::Scanner;
use crate::table::{MOST_CELLS, Row};
use crate::text::fields::{LONGEST_ROW, cells, is_rule};
use crate::text::lines::Line;
use crate::text::skip::Skip;
use crate::token::{Token, counter};

/// The most columns that are searched for the row, the column and the symbol.
const MOST_COLUMNS: usize = 64;
/// The names of the columns for the row, the column and the symbol, from the surest.
const NAMES: [&[&str]; 3] = [
    &["row", "rows", "r", "i"],
    &["col", "column", "cols", "columns", "c", "j"],
    &["symbol", "sym", "s", "k", "value", "val", "v", "entry", "digit", "treatment", "trt"],
];

/// The cells of a header, and the columns that it names for the row, the column and any symbol.
pub(super) fn columns(line: &Line) -> Option<(Row, usize, usize, Option<usize>)> {
    (line.len() <= LONGEST_ROW && line.contains(char::is_alphabetic)).then_some(())?;
    let header = cells(line.number, line).0;
    let names = Vec::from_iter(header.iter().map(|name| name.to_string().to_lowercase()));
    let find =
        |known: &[&str]| known.iter().find_map(|it| names.iter().position(|name| name == it));
    // A row of letters has these too.
    let is_letters = names.len() > 3 && names.iter().all(|name| name.len() < 2);
    match NAMES.map(find) {
        [Some(row), Some(col), symbol] if names.len() > 2 && !is_letters => {
            Some((header, row, col, symbol))
        }
        [None, None, Some(0)] if names.len() == 3 && names[0].len() > 1 => {
            Some((header, 1, 2, Some(0)))
        }
        _ => None,
    }
}

/// Reads the table that a line heads, and says whether it heads one.
pub(super) fn read(line: &Line, scanner: &mut Scanner) -> Result<bool, ReadError> {
    let Some((header, row, col, symbol)) = columns(line) else { return Ok(false) };
    let mut ahead = (1..3).filter_map(|at| scanner.lines.peek(at)).filter(|it| !is_rule(it));
    let Some(first) = ahead.next().map(|it| cells(0, &it).0) else { return Ok(false) };
    // R and pandas print an index that has no heading.
    let shift = usize::from(first.len() == header.len() + 1 && !first[header.len()].is_void());
    let place = |cells: &Row, col: usize| {
        cells
            .get(col + shift)
            .filter(|it| !matches!(it, Token::Letter(_)) || header[row].is_word())
            .and_then(counter)
            .filter(|(text, _)| {
                first.get(col + shift).and_then(counter).is_some_and(|it| it.0 == *text)
            })
            .map(|(_, number)| number)
    };
    let is_entry = |cells: &Row| {
        cells.len() >= header.len() && place(cells, row).zip(place(cells, col)).is_some()
    };
    if !is_entry(&first) {
        return Ok(false);
    }
    scanner.lines.skip(Skip::Header);
    let mut rows: Vec<Row> = Vec::new();
    let mut fault = None;
    let stray = |line: &str| format!("{} is not an entry of this table", excerpt(line));
    while let Some(line) = scanner.lines.peek(0).filter(|_| rows.len() < MOST_CELLS) {
        let cells = cells(line.number, &line).0;
        if is_entry(&cells) && cells.reach() <= first.len() {
            rows.push(cells);
        } else if !cells.is_void() && !is_rule(&line) {
            let goes_on =
                scanner.lines.peek(1).is_some_and(|next| is_entry(&self::cells(0, &next).0));
            if cells.cells == header.cells || !goes_on {
                break;
            }
            fault.get_or_insert(ReadError::syntax(line.number, stray(&line)));
        }
        scanner.lines.take();
    }
    fault.map_or(Ok(()), Err)?;
    if let Some(next) = scanner.lines.peek(0).filter(|next| !next.after_blank) {
        let cells = cells(next.number, &next).0;
        let numbers = cells.iter().filter(|cell| cell.is_number()).count();
        ensure!(numbers < 2 || cells.len() > first.len() + 1, next.number, "{}", stray(&next));
    }
    Vocabulary::of(rows.iter().map(|row| &**row)).check_below(scanner)?;
    scanner.take_stated();
    let context = &scanner.context;
    let with = |column: usize| {
        let triple = |cells: &Row| {
            let symbol = cells.get(column + shift)?.clone();
            Some(Triple {
                line: cells.line,
                row: place(cells, row)?,
                col: place(cells, col)?,
                symbol,
            })
        };
        entries::read(&Vec::from_iter(rows.iter().filter_map(triple)), line.number, context)
    };
    let others = (0..header.len().min(MOST_COLUMNS)).filter(|it| ![row, col].contains(it));
    let mut others = Vec::from_iter(others.filter(|&it| {
        rows.iter().any(|cells| cells.get(it + shift).is_some_and(|it| !it.is_void()))
    }));
    let values = |column: usize| {
        HashSet::<_>::from_iter(
            rows.iter().filter_map(|it| it.get(column + shift)).filter(|it| !it.is_blank()),
        )
    };
    // A plot's number or its yield has more values than there are symbols.
    let order = values(row).len().max(values(col).len());
    if others.len() > 1 {
        others.retain(|&column| values(column).len() <= order);
    }
    others.retain(|&column| {
        context
            .options
            .names()
            .is_none_or(|names| values(column).iter().all(|it| names.contains(&it.to_string())))
    });
    let columns = symbol.map_or(others, |symbol| vec![symbol]);
    ensure!(
        !columns.is_empty(),
        line.number,
        "no column can hold the symbols: head the one that does `symbol`"
    );
    let candidate = |column: usize| {
        let reading = with(column);
        let names =
            reading.records().next().map(|it| it.grid.symbols().spelled(it.grid.square().order()));
        ((Remedy::Symbols(names), format!("reads the column {}", header[column])), reading)
    };
    let mut judge = Judge::default();
    judge.consider_equals(
        "several columns could hold the symbols",
        columns.into_iter().map(candidate),
    );
    scanner.emit(Reading { is_short: false, ..judge.verdict() });
    Ok(true)
}
