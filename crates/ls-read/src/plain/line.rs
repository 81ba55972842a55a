//! A square on one line, which may have other fields beside it.

use ls_core::PartialSquare;
use ls_write::spelling::DIGITS;
use ls_write::{Grid, Symbols};

use crate::error::{ReadError, excerpt};
use crate::judge::{Context, Reading, layouts, symbols};
use crate::record::Record;
use crate::table::{MOST_CELLS, Row, Setting, Table, commonest};
use crate::text::fields::{Spacing, cells, split};
use crate::token::Token;

/// A run of this many digits and dots is a square or a spoiled one. The largest seeds have 20.
const LONG_RUN: usize = 24;

/// The square of a run of digits and dots, if it leaves the judge nothing to decide. This is the
/// short path of long streams, and a test holds it to the judge's readings.
pub(crate) fn quick(run: &str, context: &Context) -> Option<Grid> {
    let (bytes, order) = (run.as_bytes(), run.len().isqrt());
    let options = &context.options;
    if order * order != bytes.len() || !(2..36).contains(&order) || !options.blanks.is_empty() {
        return None;
    }
    // One bit for each digit or letter that appears, and the last for a dot.
    const DOT: u8 = 63;
    static VALUES: [u8; 256] = {
        let (mut values, mut at) = ([DOT - 1; 256], 0);
        while at < 36 {
            values[DIGITS.as_bytes()[at] as usize] = at as u8;
            at += 1;
        }
        values[b'.' as usize] = DOT;
        values
    };
    let seen = bytes.iter().fold(0u64, |seen, &byte| seen | 1 << VALUES[usize::from(byte)]);
    let has = |value: usize| seen >> value & 1 == 1;
    let zeros = bytes.iter().filter(|&&byte| byte == b'0').count();
    let is_zero_empty = !has(DOT.into()) && zeros > order + 1 && context.symbols().is_none();
    let first = match (context.symbols(), &context.before) {
        (Some(given), _) => {
            given.first_number().filter(|_| context.order().is_none_or(|it| it == order))?
        }
        _ if seen & 0x3fe == 0 && (is_zero_empty || !has(0)) || context.declared.is_some() => {
            return None;
        }
        _ if is_zero_empty => 1,
        _ if has(0) => 0,
        (_, Some(before)) if !has(order) => before.first_number()?,
        (_, Some(before)) => before.first_number().map(|_| 1)?,
        _ => 1,
    };
    let empty = if is_zero_empty { 0 } else { DOT };
    if seen & !(1 << empty) & !(((1 << order) - 1) << first) != 0 {
        return None;
    }
    let symbol = |value: u8| (value != empty).then_some(value.wrapping_sub(first as u8));
    let cells = bytes.iter().map(|&byte| symbol(VALUES[usize::from(byte)])).collect();
    Grid::new(PartialSquare::new(order, cells).ok()?, Symbols::numbers(first)).ok()
}

/// The squares of a line, or `None` if nothing in it has the shape of one. `expected` is the number
/// of cells in the squares before it.
pub(crate) fn read(
    line: usize,
    text: &str,
    expected: Option<usize>,
    context: &Context,
) -> Option<Reading> {
    let words = Vec::from_iter(words(text));
    // Empty fields show a row, and so do a trade's subscripts.
    let is_row =
        || text.contains(",,") || text.contains("\t\t") || context.is_trade && text.contains('_');
    if let Some(groups) = groups(&words).filter(|_| !is_row()) {
        let row = |group: &&str| Row::new(line, group.chars().map(Token::of_character));
        return Some(judge(groups.iter().map(row).collect(), context));
    }
    // One entry among empty fields is a row.
    let is_alone = words.len() == 1 && (words[0].len() > 3 || words[0] == text.trim_matches(' '));
    let mut fields =
        Vec::from_iter(words.iter().copied().filter(|it| is_field(it, is_alone, expected)));
    let largest = fields.iter().map(|field| size(field)).max().unwrap_or(0);
    fields.retain(|field| 4 * size(field) >= 3 * largest || is_run(field, LONG_RUN));
    let squares =
        fields.iter().filter(|it| !fields.iter().take(8).any(|puzzle| solves(it, puzzle)));
    let reading = Reading::of_each(squares, context, |word, context| field(line, word, context));
    // A number or a date may stand beside a square, but not more cells.
    let is_piece = |word: &&&str| {
        let has_dots = word.contains("..") || word.matches('.').count() > 2;
        has_dots
            && word.len() > 5
            && !word.contains('/')
            && is_run(word, 1)
            && !fields.contains(word)
    };
    if let Some(piece) = words.iter().find(is_piece).filter(|_| largest >= 9) {
        let message =
            format!("{} stands beside a square, and looks like a part of it", excerpt(piece));
        return Some(Reading::fault(1, ReadError::syntax(line, message)));
    }
    // So short a word beside others may have the shape by chance.
    let is_weak = !is_alone && largest < 16 && expected != Some(largest);
    if reading.is_short && !is_alone
        || fields.iter().any(|it| it.starts_with('/') || it.ends_with('/'))
    {
        return Some(Reading::fault(1, ReadError::syntax(line, "these rows do not make a square")));
    }
    match fields.is_empty() || is_weak && !reading.is_faithful() {
        true => separated(line, text, context),
        false => Some(reading),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_apart = |c| {
        matches!(
            c,
            ' ' | '\t' | ',' | ':'..='>' | '|' | '"' | '\'' | '(' | ')' | '[' | ']' | '{' | '}'
        )
    };
    text.split(is_apart).filter(|word| !word.is_empty()).take(MOST_CELLS)
}

/// The words of a line that are meant for squares, whatever stands beside them.
pub(super) fn fields(text: &str) -> impl Iterator<Item = &str> {
    // `possesses` has the shape of a square too, but not the first letters.
    let is_word = |word: &str| {
        let is_late = |c: char| c.to_digit(36) >= Some(10 + word.len().isqrt() as u32);
        word.chars().all(char::is_alphabetic) && word.contains(is_late)
    };
    words(text).filter(move |word| word.len() >= 9 && !is_word(word) && is_field(word, false, None))
}

/// The number of cells in a word.
fn size(word: &str) -> usize {
    word.chars().count() - word.matches('/').count()
}

fn judge(rows: Vec<Row>, context: &Context) -> Reading {
    let table = Table::new(rows, Setting { is_line: true, is_bare: true, ..Setting::default() });
    match table.rows.iter().all(|row| row.len() == table.height()) && table.height() < 3 {
        true => symbols::read(&table, context),
        false => layouts::read(&table, context),
    }
}

/// The k words of k characters that are the rows of a square, as in `123 231 312`. Up to two other
/// words may stand before them, and any remark after. One row may have another length.
fn groups<'a>(words: &'a [&'a str]) -> Option<&'a [&'a str]> {
    let length = |word: &&str| word.chars().count();
    let order = commonest(words.iter().map(length));
    if words.len() == order && order > 1 {
        let odd = words.iter().filter(|word| length(word) != order).count();
        let is_cells = |word: &&str| {
            !Token::symbol(word).is_language() || distinct(&words.concat()) <= order + 1
        };
        return (odd <= usize::from(order > 2) && words.iter().all(is_cells)).then_some(words);
    }
    let mut runs = words.chunk_by(|a, b| length(a) == length(b));
    runs.find(|run| {
        run.len() == order
            && order > 2
            && length(&run[0]) == order
            && run.iter().all(|it| is_run(it, 1))
    })
    .filter(|_| words.iter().filter(|word| is_run(word, 1)).count() < order + 3)
    // Beside a larger square they are its ratings.
    .filter(|_| words.iter().all(|word| word.len() < 16 || !is_field(word, false, None)))
}

fn distinct(word: &str) -> usize {
    let mut characters = Vec::from_iter(word.chars().filter(|&c| c != '/'));
    characters.sort_unstable();
    characters.dedup();
    characters.len()
}

/// Whether a word is at least so long, and nearly all digits and dots.
fn is_run(word: &str, least: usize) -> bool {
    let count = |kind: fn(&u8) -> bool| word.bytes().filter(kind).count();
    let digits = count(u8::is_ascii_digit);
    word.len() >= least
        && 10 * (digits + count(|byte| b"._/".contains(byte))) >= 9 * word.len()
        && (digits > 0 || least == 1)
}

/// Whether a word is meant for a square: by its shape, and beside others also by its few symbols.
fn is_field(word: &str, is_alone: bool, expected: Option<usize>) -> bool {
    let size = size(word);
    let order = size.isqrt();
    let has_rows = word.contains('/') && word.split('/').all(|row| !row.is_empty());
    let is_shaped = order * order == size && (!has_rows || word.split('/').count() == order);
    let is_few = || distinct(word) <= order + 1 + usize::from(size >= 16) * 2;
    let is_like = |expected: usize| {
        expected >= 9
            && 2 * size >= expected
            && (is_run(word, 7)
                || size + 2 >= expected && distinct(word) <= expected.isqrt() + 3 && size > 9)
    };
    if is_run(word, LONG_RUN) || expected.is_some_and(is_like) {
        true
    } else if is_alone {
        let is_date = regex!(r"^\d\d?/\d\d?/\d{4}$|^\d{4}/\d\d?/\d\d?$").is_match(word);
        !is_date
            && (has_rows && (is_run(word, 1) || distinct(word) <= word.find('/').unwrap_or(0) + 1)
                || is_shaped
                    && (size > 1 || matches!(word, "0" | "1" | "."))
                    && (is_few() || !Token::symbol(word).is_language()))
    } else {
        is_shaped
            && (size > 4 || expected == Some(4))
            && (word.contains(char::is_alphanumeric) || size > LONG_RUN)
            && is_few()
    }
}

/// Whether a word is a puzzle's own solution: it has no empty cell, and agrees with every clue.
fn solves(solution: &str, puzzle: &str) -> bool {
    let agrees = |(full, clue): (u8, u8)| {
        full.is_ascii_alphanumeric() && (full == clue || b".0_-*".contains(&clue)) || full == b'/'
    };
    solution != puzzle
        && solution.len() == puzzle.len()
        && solution.bytes().zip(puzzle.bytes()).all(agrees)
}

fn field(line: usize, word: &str, context: &Context) -> Reading {
    if let Some(grid) = quick(word, context) {
        return Reading::of(Record::new(grid, line));
    }
    let row = |text: &str| Row::new(line, text.chars().map(Token::of_character));
    if word.contains('/') {
        return judge(word.split('/').take(MOST_CELLS).map(row).collect(), context);
    }
    flat(&row(word), context)
}

fn flat(row: &Row, context: &Context) -> Reading {
    let (size, order) = (row.len(), row.len().isqrt());
    let error = match Table::of_flat(row, Setting::default()) {
        Some(table) => return judge(table.rows, context),
        None if size == MOST_CELLS => ReadError::too_large(row.line, "a line of so many cells"),
        None => {
            let [below, above] = [order, order + 1].map(|it| format!("order {it} has {}", it * it));
            ReadError::syntax(
                row.line,
                format!("{size} cells do not make a square: {below}, and {above}"),
            )
        }
    };
    Reading::fault(1, error)
}

/// Cells with separators: all of them in a row, or with `/` between the rows.
fn separated(line: usize, text: &str, context: &Context) -> Option<Reading> {
    let is_stated = context.stated.is_some();
    let parts = split(text, |c| c == '/').take(MOST_CELLS);
    let rows = Vec::from_iter(parts.map(|part| cells(line, part)));
    let is_short = |row: &Row| !row.has(Token::is_language) || is_stated;
    if let [(row, spacing)] = &rows[..] {
        let order = row.len().isqrt();
        let symbols =
            std::collections::HashSet::<_>::from_iter(row.iter().filter(|it| !it.is_blank()));
        let is_shaped = order * order == row.len()
            && (order > 1 || is_stated)
            && *spacing != Spacing::None
            && row.filled().count() >= order;
        return (is_shaped && (is_short(row) || symbols.len() <= order))
            .then(|| flat(row, context));
    }
    let width = commonest(rows.iter().map(|(row, _)| row.len()));
    let are_rows = width > 1
        && rows.len() <= width
        && rows.iter().all(|(row, _)| {
            is_short(row) || row.len() == width && rows[0].0.iter().any(|it| row.contains(it))
        });
    (are_rows && text.contains(" /") || are_rows && rows.len() == width && text.contains(','))
        .then(|| judge(rows.into_iter().map(|(row, _)| row).collect(), context))
}
