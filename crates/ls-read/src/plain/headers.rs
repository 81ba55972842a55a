//! Lines that announce what follows: an order, a count, or a list in a form of its own.

use ls_core::MAX_ORDER;

use crate::error::{ReadError, ensure, excerpt};
use crate::judge::{Declared, symbols};
use crate::options::Form;
use crate::scanner::Scanner;
use crate::table::{Row, Setting, Table};
use crate::text::fields::number;
use crate::text::lines::Line;
use crate::text::skip::Skip;
use crate::token::Token;

/// No header is longer, and so longer lines are not searched.
const LONGEST_HEADER: usize = 200;

/// The number in a line such as `order 4` or `n = 4`, and whether it is called the order.
pub(super) fn named_order(line: &str) -> Option<(usize, bool)> {
    (line.len() <= LONGEST_HEADER && line.contains(['n', 'N', 'r', 'R'])).then_some(())?;
    let named = regex!(r#"(?i)^[\s,;"]*(?:(order)[\s:=,;]*|n\s*[:=]+\s*)(\d+):?[\s,;"]*$"#);
    let found = named.captures(line)?;
    Some((number(&found[2])?, found.get(1).is_some()))
}

/// Reads a header and any list that it heads, and says whether the line is one.
pub(super) fn read(line: &Line, scanner: &mut Scanner) -> Result<bool, ReadError> {
    if let Some((number, is_order)) = named_order(line) {
        if is_order && number > MAX_ORDER {
            scanner.is_done = true;
            return Err(ReadError::too_large(line.number, excerpt(line)));
        }
        scanner.context.declared = Some(Declared { line: line.number, number, is_order });
    } else if scanner.context.is_trade && heads_counted_lists(scanner) {
        scanner.context.are_counted = true;
    } else {
        return Ok(line.len() <= LONGEST_HEADER && wanless(line, scanner)?);
    }
    scanner.lines.skip(Skip::Header);
    scanner.titles.clear();
    Ok(true)
}

/// The bitrade generators print the numbers of rows, columns and symbols, and then for each side
/// its number of entries and a line for each.
fn heads_counted_lists(scanner: &mut Scanner) -> bool {
    let has_numbers = |(at, count): (usize, usize)| {
        let Some(line) = scanner.lines.peek(at) else { return false };
        let words = line.split([' ', '\t', ',']).filter(|word| !word.is_empty());
        words.map(|word| number(word).is_some()).eq(vec![true; count])
    };
    [3, 1, 3].into_iter().enumerate().all(has_numbers)
}

/// Wanless's lists: `n k [m] [description]`, m rectangles of k rows of n letters, and any text.
fn wanless(line: &Line, scanner: &mut Scanner) -> Result<bool, ReadError> {
    let Some((order, height, count)) = wanless_header(line, scanner) else { return Ok(false) };
    let is_row = |line: &Line| is_letters(line, order);
    // A list has its own count, so a number just above it is a part of its header.
    if let Some(title) = scanner.titles.last().filter(|title| number(title.trim()).is_some()) {
        scanner.is_done = true;
        return Err(ReadError::syntax(title.number, "the header of a list must be on one line"));
    }
    scanner.lines.skip(Skip::Header);
    let mut read = 0;
    while count.map_or(scanner.lines.peek(0).is_some_and(|it| is_row(&it)), |count| read < count) {
        let mut rows = Vec::new();
        while rows.len() < height {
            let message = format!("the list ends within rectangle {}", read + 1);
            let row =
                scanner.lines.take().ok_or_else(|| ReadError::syntax(line.number, message))?;
            rows.push(Row::new(row.number, row.trim().chars().map(Token::of_character)));
        }
        for row in &rows {
            ensure!(row.len() == order, row.line, "this row has {} cells, not {order}", row.len());
        }
        let is_whole = scanner.lines.peek(0).is_none_or(|next| {
            next.after_blank
                || is_row(&next)
                || count.is_some()
                || next.trim().len().abs_diff(order) > 1
        });
        ensure!(is_whole, rows[height - 1].line + 1, "this row does not have {order} letters");
        scanner.emit(symbols::read(&Table::new(rows, Setting::default()), &scanner.context));
        read += 1;
    }
    if let Some(more) = scanner.lines.peek(0).filter(|next| is_row(next) && is_early(next)) {
        while scanner.lines.take_if(is_row).is_some() {}
        let message = format!("the list has more rows than line {} gives it", line.number);
        return Err(ReadError::syntax(more.number, message));
    }
    // The text ends where another list starts, even if its header is spoiled.
    while let Some(line) = scanner.lines.peek(0).filter(|_| count.is_some())
        && wanless_header(&line, scanner).is_none()
        && !(line.contains(char::is_numeric)
            && scanner.lines.peek(1).is_some_and(|it| is_early(&it)))
    {
        scanner.skip_title(Skip::Prose);
    }
    Ok(true)
}

/// Whether a line could be a row of a list of any order: n of the first n letters, or backticks.
fn is_early(line: &str) -> bool {
    let row = line.trim().to_ascii_lowercase();
    let is_cell = |byte: u8| byte >= b'`' && usize::from(byte - b'`') <= row.len();
    row.len() > 1 && row.bytes().all(is_cell)
}

fn is_letters(line: &str, count: usize) -> bool {
    line.trim().len() == count && line.trim().chars().all(|c| c.is_ascii_alphabetic() || c == '`')
}

/// The order, the number of rows and any count, if the next line is such a header.
fn wanless_header(line: &Line, scanner: &mut Scanner) -> Option<(usize, usize, Option<usize>)> {
    let header = regex!(r"^\s*(\d+)\s+(\d+)(?:\s+(\d+))?(\s|$)").captures(line)?;
    let [order, height, count] = [1, 2, 3].map(|at| number(header.get(at)?.as_str()));
    let order_of_rows = order?;
    let has_row = (1..=height?.min(3))
        .filter_map(|at| scanner.lines.peek(at))
        .any(|it| is_letters(&it, order_of_rows));
    let is_list = has_row || scanner.context.is(Form::Wanless);
    (is_list && (1..=order?).contains(&height?)).then_some((order?, height?, count))
}
