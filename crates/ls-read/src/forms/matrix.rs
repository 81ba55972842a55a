//! The rows of one list in brackets.

use ls_core::MAX_ORDER;

use super::items::{Scanner, inside, items};
use super::{Text, table};
use crate::block::{Base, Block, Found, Row, beyond_one_slip};
use crate::fields::{between, excerpt, number, split, unquoted};
use crate::token::{Lexer, MOST_CELLS, Token};
use crate::{Form, ReadError};

/// More cells than this in a row are cut off, and the row is then refused as too long.
const LONGEST_ROW: usize = MAX_ORDER + 2;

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
        let item = item
            .strip_prefix("np.")
            .and_then(|call| inside(call.trim_start_matches(|c| c != '(')))
            .unwrap_or(item);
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
pub(crate) fn flat(
    content: &str,
    is_dzn: bool,
    lexer: &Lexer,
    line_of: &mut impl FnMut(&str) -> usize,
) -> Found {
    let start = line_of(content);
    let has = |wanted| unquoted(content).any(|(_, c)| c == wanted);
    let mut lines = content.trim().lines().map(str::trim_end);
    let has_breaks =
        !is_dzn && lines.next().is_some_and(|line| !line.ends_with(',')) && lines.next().is_some();
    let Some(between) = ['|', ';'].into_iter().find(|&c| has(c)).or(has_breaks.then_some('\n'))
    else {
        return Block::from_flat(start, row_of(content, lexer, MOST_CELLS));
    };
    let parts = split(content, |c| c == between).map(str::trim).filter(|part| !part.is_empty());
    let row = |part| Row { line: line_of(part), cells: row_of(part, lexer, LONGEST_ROW) };
    Ok(Block::new(start, parts.take(LONGEST_ROW).map(row).collect()))
}

/// A list of rows, or of triples.
pub(crate) fn nested(
    list: &str,
    content: &str,
    before: &str,
    text: &Text,
    line_of: &mut impl FnMut(&str) -> usize,
) -> Found {
    let mut block = Block::new(line_of(list), Vec::new());
    let mut cells = 0;
    for item in items(content) {
        let line = line_of(item);
        let Some(row) = inside(item).or(item.is_empty().then_some("")) else {
            let is_abridged = item.starts_with("...");
            let cause = if is_abridged {
                "shows that the print is abridged"
            } else {
                "stands between the rows"
            };
            return Err(ReadError::syntax(
                line,
                format!("{} {cause}", excerpt(item.lines().next().unwrap_or(""))),
            ));
        };
        block.rows.push(Row { line, cells: row_of(row, &text.lexer, LONGEST_ROW) });
        cells += block.rows[block.rows.len() - 1].cells.len().max(3);
        if cells > 3 * MOST_CELLS {
            return Err(ReadError::too_large(block.line, "a list of this length"));
        }
    }
    let has_tuples = content.trim_start().starts_with('(') && !list.starts_with('(');
    // GAP prints a square whose last columns are empty as short rows.
    let is_narrow = list.starts_with("[ [ ")
        && text.options.form.is_none()
        && !beyond_one_slip(&block.rows, false);
    if !is_narrow && are_triples(&block.rows, has_tuples, text.options.form) {
        return table::block(None, block.rows, None, &text.options);
    }
    if block.width() == 3 && block.cells().all(Token::is_number) {
        block.hint = Some("--from triples reads each list as row, column and symbol");
        if has_tuples && block.rows.len() == 3 && beyond_one_slip(&block.rows, false) {
            block
                .notes
                .push("the three tuples are taken for rows (--from triples reads triples)".into());
        }
    }
    let has_holes = block.cells().any(Token::is_void);
    let is_gap =
        has_holes || list.starts_with("[ [ ") || before.contains(":=") || list.contains("fail");
    if is_gap && list.starts_with('[') {
        as_in_gap(&mut block, list.contains("fail"));
    }
    block.may_have_headings = !is_gap && block.cells().next().is_some_and(|cell| !cell.is_mark());
    Ok(block)
}

fn are_triples(rows: &[Row], has_tuples: bool, form: Option<Form>) -> bool {
    let is_triple = |row: &Row| row.cells.len() == 3 && row.cells[..2].iter().all(Token::is_number);
    rows.iter().all(is_triple)
        && match form {
            Some(form) => form == Form::Triples,
            None if has_tuples && rows.len() == 3 => {
                beyond_one_slip(rows, true) || table::are_bare(rows, None)
            }
            None => has_tuples || rows.len() > 3 || table::are_bare(rows, None),
        }
}

/// GAP counts from 1, and leaves out the holes at the end of a list.
fn as_in_gap(block: &mut Block, has_fail: bool) {
    let from_one =
        block.cells().all(|cell| cell.is_blank() || cell.number().is_some_and(|n| n > 0));
    if from_one {
        block.base = if has_fail { Base::Fixed(1) } else { Base::Likely(1) };
    }
    let width = block.width();
    if block.rows.iter().any(|row| row.cells.len() < width.max(block.rows.len()))
        && block.rows.len() <= MAX_ORDER
    {
        let order = width.max(block.rows.len());
        for row in &mut block.rows {
            row.cells.resize(order, Token::Void);
        }
        block.notes.push("short rows are taken to end in empty cells, as GAP prints them".into());
    }
}
