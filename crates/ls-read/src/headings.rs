//! The first row and column of a table: headings, or cells of the grid?

use std::collections::HashSet;

use super::block::{Base, Block, Edges, Row, beyond_one_slip, count_symbols};
use super::token::{Sign, Token};
use super::{Form, ReadError, ReadOptions};
use crate::Symbols;

const AS_CAYLEY: &str = "--from cayley takes the first row and column for headings";

/// A label as the text around its number, and that number. A letter's is its place in the alphabet.
fn counter(label: &Token) -> Option<(String, usize)> {
    match label {
        Token::Number(number) => Some((String::new(), *number)),
        Token::Letter(letter) if letter.is_ascii_alphabetic() => {
            Some(("letter".into(), usize::from(letter.to_ascii_lowercase() as u8 - b'a') + 1))
        }
        Token::Word(word) => {
            let digits: String = word.chars().filter(char::is_ascii_digit).collect();
            Some((word.replace(|c: char| c.is_ascii_digit(), ""), digits.parse().ok()?))
        }
        _ => None,
    }
}

/// Whether two or more labels count up from 0 or 1, as `1 2 3`, `A B C` and `V1 V2 V3` do.
pub(crate) fn count_up<'a>(labels: impl IntoIterator<Item = &'a Token>) -> bool {
    let mut labels = labels.into_iter();
    let Some((pattern, first @ 0..=1)) = labels.next().and_then(counter) else { return false };
    let mut next = first + 1;
    for label in labels {
        if counter(label).is_none_or(|(text, number)| text != pattern || number != next) {
            return false;
        }
        next += 1;
    }
    next > first + 1
}

#[derive(PartialEq)]
enum Corner {
    /// The first row is one cell short.
    Absent,
    Void,
    /// A sign for the operation, or any text that is unlike the symbols.
    Operator,
    /// It could as well be a cell of the grid.
    Doubtful,
    Entry,
}

/// Rows of equal length, but for a first row with no corner, seen as headings around a body.
struct Table<'a> {
    rows: &'a [Row],
    across: &'a [Token],
    down: Vec<&'a Token>,
    body: HashSet<&'a Token>,
    corner: Corner,
}

impl<'a> Table<'a> {
    /// Headings have no gaps, unless the user `insists` that there are headings.
    fn of(rows: &'a [Row], insists: bool) -> Option<Self> {
        let (top, rest) = rows.split_first()?;
        let width = rest.first()?.cells.len();
        if width < 2 || rest.iter().any(|row| row.cells.len() != width) {
            return None;
        }
        let start = (top.cells.len() + 1).checked_sub(width).filter(|&start| start <= 1)?;
        let across = &top.cells[start..];
        if !insists
            && (across.iter().any(Token::is_blank)
                || rest.iter().any(|row| row.cells[0].is_blank()))
        {
            return None;
        }
        let body: HashSet<_> = rest.iter().flat_map(|row| &row.cells[1..]).collect();
        let is_numbered = across.iter().all(Token::is_number);
        let corner = match &top.cells[0] {
            _ if start == 0 => Corner::Absent,
            Token::Void => Corner::Void,
            Token::Number(_) => Corner::Entry,
            _ if count_up(&top.cells) => Corner::Entry,
            sign @ Token::Mark(Sign::Star) if !body.contains(sign) => Corner::Operator,
            Token::Mark(_) => Corner::Doubtful,
            name if body.contains(name) || across.contains(name) => Corner::Entry,
            Token::Letter(sign) if !sign.is_alphanumeric() => Corner::Operator,
            Token::Letter(_) | Token::Word(_) if is_numbered && width <= 10 => Corner::Operator,
            _ => Corner::Doubtful,
        };
        let down = rest.iter().map(|row| &row.cells[0]).collect();
        let body = body.into_iter().filter(|cell| !cell.is_blank()).collect();
        Some(Self { rows, across, down, body, corner })
    }

    fn has_labels(&self) -> bool {
        count_symbols(self.across) == self.across.len()
            && count_symbols(self.down.iter().copied()) == self.down.len()
    }

    fn counts_up(&self) -> bool {
        count_up(self.across) && count_up(self.down.iter().copied())
    }

    /// Whether the labels of the rows are those of the columns, and the body uses no others.
    fn is_closed(&self) -> bool {
        let labels: HashSet<_> = self.across.iter().collect();
        labels == self.down.iter().copied().collect() && self.body.is_subset(&labels)
    }

    /// Whether the labels are too many to be symbols, and none is in the body.
    fn has_alien_labels(&self) -> bool {
        let labels = self.across.iter().chain(self.down.iter().copied());
        count_symbols(labels.clone()) > self.rows.len().max(self.across.len() + 1)
            && !self.across.iter().all(Token::is_number)
            && labels.into_iter().all(|label| label.is_number() || !self.body.contains(label))
    }

    fn body_fits(&self) -> bool {
        let order = self.across.len();
        let from_zero = usize::from(self.body.contains(&Token::Number(0)));
        let mut numbers = self.body.iter().filter_map(|cell| cell.number());
        self.body.len() <= order && numbers.all(|number| number <= order - from_zero)
    }

    fn has_headings(&self) -> bool {
        if self.corner == Corner::Entry || !self.has_labels() {
            return false;
        }
        if self.has_alien_labels() {
            return true;
        }
        let counts_up = self.counts_up();
        let is_closed = self.is_closed();
        match self.corner {
            Corner::Absent | Corner::Operator => counts_up || is_closed,
            Corner::Void if counts_up && self.body_fits() => true,
            _ => (counts_up || is_closed) && beyond_one_slip(self.rows, false),
        }
    }

    /// Takes the symbols from the headings, where they are those of a Cayley table.
    fn name_symbols(&self, body: &mut Block) {
        if !self.has_labels() || !self.body.iter().all(|cell| self.across.contains(cell)) {
            return;
        }
        let order = self.across.len();
        let is_run =
            |first: &usize| (0..order).all(|i| self.across.contains(&Token::Number(first + i)));
        match [0, 1].into_iter().find(is_run) {
            // Numbers beside an empty corner may only count the lines.
            Some(_) if matches!(self.corner, Corner::Absent | Corner::Void) => {}
            Some(first) => body.base = Base::Likely(first),
            None if self.is_closed() => {
                body.names = Symbols::named(self.across.iter().map(Token::to_string)).ok();
            }
            None => {}
        }
    }
}

/// Takes any headings off a block that has no margins, and says whether there were any.
pub(crate) fn strip(block: &mut Block, options: &ReadOptions) -> Result<bool, ReadError> {
    let insists = options.form == Some(Form::Cayley);
    let starts_with_entry = block.cells().next().is_some_and(Token::is_number)
        && block.rows[0].cells.len() == block.width();
    let rows = std::mem::take(&mut block.rows);
    let table = if starts_with_entry && !insists { None } else { Table::of(&rows, insists) };
    let has_both = table.as_ref().is_some_and(|table| insists || table.has_headings());
    match &table {
        Some(table) if has_both => {
            table.name_symbols(block);
            if table.is_closed() {
                let down = table.down.iter().copied().cloned().collect();
                block.elements = Some([down, table.across.to_vec()]);
            }
        }
        Some(table) if table.corner != Corner::Entry && rows.len() > 2 && table.has_labels() => {
            let has_blank_corner = rows[0].cells[0].is_blank();
            if has_blank_corner && (table.is_closed() || table.counts_up() && table.body_fits()) {
                block.notes.push(format!("the first row and column are cells ({AS_CAYLEY})"));
                block.hint = Some(AS_CAYLEY);
            }
        }
        None if insists => {
            let message = "not a Cayley table: there is no header row above rows of one length";
            return Err(ReadError::syntax(block.line, message));
        }
        _ => {}
    }
    block.rows = rows;
    let has_top = has_both || has_column_labels(block);
    if has_top {
        block.rows.remove(0);
    }
    let has_side = has_both || has_row_labels(block);
    if has_side {
        for row in &mut block.rows {
            row.cells.remove(0);
        }
        block.left += 1;
    }
    if has_side && !has_top && block.edges == Edges::Open {
        let order = block.width().max(block.rows.len());
        for row in &mut block.rows {
            row.cells.resize(order, Token::Void);
        }
    }
    let what = match (has_top, has_side) {
        (true, true) => "row and column are taken for headings, as in a Cayley table",
        (true, false) => "row is taken for headings",
        (false, true) => "column is taken for headings",
        (false, false) => return Ok(false),
    };
    if !insists {
        block.notes.push(format!("the first {what} (--from grid forbids this)"));
    }
    Ok(true)
}

/// Whether labels are text, beside a body of numbers or of shorter text.
fn are_unlike<'a>(labels: &[&Token], mut body: impl Iterator<Item = &'a Token> + Clone) -> bool {
    let has_symbols = body.clone().any(|cell| !cell.is_blank());
    let are_words = labels.iter().all(|label| label.is_word());
    let are_letters = labels.iter().all(|label| label.is_letter());
    has_symbols
        && body.all(|cell| !cell.is_word() && (are_words || are_letters && !cell.is_letter()))
}

fn has_column_labels(block: &Block) -> bool {
    let Some((top, rest)) = block.rows.split_first() else { return false };
    let has_spare_row = rest.len() == top.cells.len();
    if !has_spare_row && top.cells.iter().all(Token::is_number) || !count_up(&top.cells) {
        return false;
    }
    let labels: Vec<_> = top.cells.iter().collect();
    let mut body = rest.iter().flat_map(|row| &row.cells);
    // pandas numbers the columns from 0.
    if has_spare_row {
        return labels[0].number() == Some(0) || body.all(|cell| !labels.contains(&cell));
    }
    (block.edges == Edges::Open || block.rows.len() != labels.len()) && are_unlike(&labels, body)
}

fn has_row_labels(block: &Block) -> bool {
    let height = block.rows.len();
    let width = block.width();
    let is_square = width == height && block.edges != Edges::Open;
    if is_square || height < 2 || block.rows.iter().any(|row| row.cells.len() < 2) {
        return false;
    }
    let labels: Vec<_> = block.rows.iter().map(|row| &row.cells[0]).collect();
    let mut body = block.rows.iter().flat_map(|row| &row.cells[1..]);
    if count_symbols(labels.iter().copied()) < height {
        return false;
    }
    if labels.iter().all(|label| label.is_number()) {
        // A Latin rectangle can start its rows with 1, 2, 3 too, but it has more symbols.
        let repeats = block.rows.iter().any(|row| row.cells[1..].contains(&row.cells[0]));
        let fits = body.clone().filter_map(Token::number).all(|number| number <= height);
        return width == height + 1
            && count_up(labels)
            && repeats
            && fits
            && count_symbols(body) <= height;
    }
    let has_spare_column = width == height + 1 && count_symbols(block.cells()) > width;
    are_unlike(&labels, body.clone())
        || has_spare_column && body.all(|cell| !labels.contains(&cell))
}
