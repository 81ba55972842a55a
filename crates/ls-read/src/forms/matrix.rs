//! The rows of one list in brackets.

use ls_core::MAX_ORDER;

use super::entries;
use super::items::{Scanner, inside, items};
use super::text::Text;
use crate::error::{ReadError, excerpt};
use crate::fields::{between, number, split, unquoted};
use crate::lines::Passage;
use crate::options::Form;
use crate::table::{Clashes, Found, MOST_KEPT, Numbering, Row, Table, has_many_clashes};
use crate::token::{Lexer, MOST_CELLS, Token};

/// The cells of a list with no lists in it, apart by commas or else by spaces.
pub(crate) fn row_of(content: &str, lexer: &Lexer, most: usize) -> Vec<Token> {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b',' | b'-');
    if content.contains(',') && content.bytes().all(is_plain) {
        return content.split_terminator(',').take(most).map(|item| lexer.token(item)).collect();
    }
    if let Some(range) = gap_range(content) {
        return range;
    }
    let token = |item: &str| {
        if item.starts_with('"')
            && let Ok(name) = serde_json::from_str::<String>(item)
        {
            return lexer.token(&name);
        }
        // NumPy writes `np.int64(3)`.
        let item =
            between(item, "np.", ")").and_then(|call| call.split('(').nth(1)).unwrap_or(item);
        lexer.token(between(item, "'", "'").unwrap_or(item))
    };
    if items(content).nth(1).is_some() || content.trim_end().ends_with(',') {
        return items(content).take(most).map(token).collect();
    }
    let mut scanner = Scanner::within_list();
    let is_gap = |c: char| c.is_ascii() && scanner.step(c as u8) && c.is_whitespace();
    content.split(is_gap).filter(|item| !item.is_empty()).take(most).map(token).collect()
}

/// GAP prints a row that counts evenly as `1 .. 4` or `4, 3 .. 1`.
fn gap_range(content: &str) -> Option<Vec<Token>> {
    let (head, last) = content.split_once("..")?;
    let small = |text: &str| number(text.trim()).filter(|&value| value <= MAX_ORDER + 1);
    let (first, second) = head.split_once(',').map_or((head, None), |(a, b)| (a, Some(b)));
    let first = small(first)?;
    let last = small(last)?;
    let step = second.map_or(Some(1), |second| Some(small(second)?.abs_diff(first)))?.max(1);
    let mut values: Vec<_> = (first.min(last)..=first.max(last)).step_by(step).collect();
    if first > last {
        values.reverse();
    }
    Some(values.into_iter().map(Token::Number).collect())
}

/// One list whose rows are parted by bars, semicolons or line breaks, or not at all.
pub(crate) fn flat(passage: &Passage, content: &str, is_dzn: bool, lexer: &Lexer) -> Found {
    let start = passage.line_of(content);
    let has = |wanted| unquoted(content).any(|(_, c)| c == wanted);
    let first_line = content.trim().split_once('\n').map(|(line, _)| line.trim_end());
    let has_breaks = !is_dzn && first_line.is_some_and(|line| !line.ends_with(','));
    let Some(between) = ['|', ';'].into_iter().find(|&c| has(c)).or(has_breaks.then_some('\n'))
    else {
        return Table::from_flat(start, &row_of(content, lexer, MOST_CELLS));
    };
    let parts = split(content, |c| c == between).map(str::trim).filter(|part| !part.is_empty());
    let row = |part| Row::new(passage.line_of(part), row_of(part, lexer, MOST_KEPT));
    Ok(Table::new(start, parts.take(MOST_KEPT).map(row).collect()))
}

/// A list of rows, or of triples. `is_assigned` says that GAP's `:=` stands before it.
pub(crate) fn nested(passage: &Passage, list: &str, is_assigned: bool, text: &Text) -> Found {
    let content = inside(list).unwrap_or("");
    let mut table = Table::new(passage.line_of(list), Vec::new());
    let mut cells = 0;
    for item in items(content) {
        let line = passage.line_of(item);
        let Some(row) = inside(item).or(item.is_empty().then_some("")) else {
            let cause = match item.starts_with("...") {
                true => "shows that the print is abridged",
                false => "stands between the rows",
            };
            let item = excerpt(item.lines().next().unwrap_or(""));
            return Err(ReadError::syntax(line, format!("{item} {cause}")));
        };
        let row = Row::new(line, row_of(row, &text.lexer, MOST_KEPT));
        cells += row.len().max(3);
        if cells > 3 * MOST_CELLS {
            return Err(ReadError::too_large(table.line, "a list of this length"));
        }
        table.rows.push(row);
    }
    let has_tuples = content.trim_start().starts_with('(') && !list.starts_with('(');
    // GAP prints a square whose last columns are empty as short rows.
    let is_printed = list.starts_with("[ [ ");
    let is_narrow = is_printed && text.options.form.is_none() && !has_many_clashes(&table.rows);
    if !is_narrow && are_triples(&table.rows, has_tuples, text.options.form) {
        return entries::table(None, table.rows, None, &text.options);
    }
    if table.width() == 3 && table.cells().all(Token::is_number) {
        table.hint = Some("--from triples reads each list as row, column and symbol");
        if has_tuples && table.rows.len() == 3 && has_many_clashes(&table.rows) {
            table.note("the three tuples are taken for rows (--from triples reads triples)");
        }
    }
    let is_gap = is_printed || is_assigned || list.contains("fail") || table.has(Token::is_void);
    if is_gap && list.starts_with('[') {
        as_in_gap(&mut table, list.contains("fail"));
    }
    table.may_have_headings = !is_gap && table.cells().next().is_some_and(|cell| !cell.is_mark());
    Ok(table)
}

fn are_triples(rows: &[Row], has_tuples: bool, form: Option<Form>) -> bool {
    let is_triple = |row: &Row| row.len() == 3 && row[..2].iter().all(Token::is_number);
    rows.iter().all(is_triple)
        && match form {
            Some(form) => form == Form::Triples,
            None if has_tuples && rows.len() == 3 => {
                Clashes::of(rows) == Clashes::Many || entries::are_bare(rows, None)
            }
            None => has_tuples || rows.len() > 3 || entries::are_bare(rows, None),
        }
}

/// GAP counts from 1, and leaves out the holes at the end of a list.
fn as_in_gap(table: &mut Table, has_fail: bool) {
    if !table.has(Token::is_zero) && !table.has(Token::is_text) {
        table.numbering = if has_fail { Numbering::Fixed(1) } else { Numbering::Likely(1) };
    }
    let order = table.width().max(table.rows.len());
    if table.rows.iter().any(|row| row.len() < order) && order <= MAX_ORDER {
        for row in &mut table.rows {
            row.cells.resize(order, Token::Void);
        }
        table.note("short rows are taken to end in empty cells, as GAP prints them");
    }
}
