//! A line as a whole square: `012120201`, `123/231/312` or `123 231 312`.

use ls_core::MAX_ORDER;

use crate::fields::{Cells, fields, split, unbracketed, unquote};
use crate::table::{
    Found, Row, Table, cells_of, count_repeated, count_symbols, is_square_number, width_of,
};
use crate::token::{Lexer, Token};

pub(crate) enum Shape {
    /// The rows stand side by side.
    Apart(Vec<Row>),
    Flat(Cells),
}

impl Shape {
    pub fn of(line: usize, text: &str, lexer: &Lexer) -> Self {
        let word = text.trim_matches(' ');
        let is_one_word = word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'.');
        if is_one_word && word.len() > 4 {
            return Self::Flat(Cells { tokens: lexer.characters(word), is_compact: true });
        }
        let rows = rows_apart(line, unbracketed(text), lexer);
        rows.map_or_else(|| Self::Flat(Cells::of(text, lexer)), Self::Apart)
    }

    pub fn into_table(self, line: usize) -> Found {
        match self {
            Self::Apart(rows) => {
                let hint =
                    (width_of(&rows) < rows.len()).then_some("`/` parts the rows of a square");
                Ok(Table { hint, ..Table::new(line, rows) })
            }
            Self::Flat(cells) => Table::from_flat(line, &cells.tokens),
        }
    }
}

/// A line such as `Square 1: 012120201`, without its label.
pub(crate) fn without_label(text: &str) -> &str {
    let is_labelled = |(label, square): &(&str, &str)| {
        !label.contains('"') && square.trim().len() >= 9 && !square.contains(", ")
    };
    let parts = text.contains([':', '=']).then(|| text.split_once(": ").or(text.split_once(" = ")));
    parts.flatten().filter(is_labelled).map_or(text, |(_, square)| square.trim())
}

fn rows_apart(line: usize, text: &str, lexer: &Lexer) -> Option<Vec<Row>> {
    // `1,0;2,0` is a row with decimal commas.
    let is_number = |field: &str| Token::symbol(field).is_number();
    let divides = |&between: &char| {
        text.contains(between) && (between == '/' || !text.split(';').all(is_number))
    };
    for between in ['/', ';'].into_iter().filter(divides) {
        let parts = split(text.trim_end().trim_end_matches(between), |c| c == between);
        let row = |part| Row::new(line, Cells::of(part, lexer).tokens);
        let rows: Vec<_> = parts.take(MAX_ORDER + 1).map(row).collect();
        let width = rows[0].len();
        let is_rectangle =
            between == '/' && width > rows.len() && rows.iter().all(|row| row.len() == width);
        if is_rectangle && have_few_symbols(&rows, width) || are_square(&rows) {
            return Some(rows);
        }
    }
    let parts = text.contains([' ', '\t', ',', '|']).then(|| fields(text))?;
    let parts: Vec<_> = parts.into_iter().map(unquote).collect();
    let is_cell = |part: &str| {
        let token = lexer.token(part);
        token.is_blank() && !part.starts_with("..") || part.contains('.') && token.is_number()
    };
    // `1. 2.` and `NA NA` are rows of order 2, and so is `-1  0`.
    if parts.len() > MAX_ORDER + 1
        || text.contains('"') && text.contains(['\'', '*', '_', '`'])
        || parts.iter().all(|part| is_cell(part))
        || parts.iter().any(|part| part.len() > 1 && lexer.token(part).is_mark())
    {
        return None;
    }
    let rows: Vec<_> = parts.iter().map(|part| Row::new(line, lexer.characters(part))).collect();
    let is_names = parts.iter().all(|part| part.starts_with(char::is_alphabetic))
        && parts.iter().all(|part| part.ends_with(char::is_numeric))
        && rows.iter().all(|row| row[0] == rows[0][0]);
    (are_square(&rows) && !is_names).then_some(rows)
}

/// Whether rows make a square, but for a slip or two.
fn are_square(rows: &[Row]) -> bool {
    let order = rows.len();
    let of_full_length = rows.iter().filter(|row| row.len() == order).count();
    let is_close = rows.iter().all(|row| row.len().abs_diff(order) <= 1);
    order > 1
        && 2 * of_full_length > order
        && (is_close || order > 3)
        && have_few_symbols(rows, order)
}

fn have_few_symbols(rows: &[Row], order: usize) -> bool {
    let has_few = count_symbols(cells_of(rows)) <= order + usize::from(order > 2);
    rows.len() > 1 && (has_few || !cells_of(rows).any(Token::is_text))
}

/// Whether cells are data rather than prose: mostly digits and gaps, or few symbols that repeat.
pub(crate) fn may_be_square(cells: &[Token]) -> bool {
    let plain = cells.iter().filter(|cell| cell.is_number() || cell.is_blank()).count();
    let has_language = cells.iter().any(Token::is_language);
    let is_padded = cells.iter().any(Token::is_void) && has_language;
    let order = cells.len().saturating_sub(1).isqrt() + 1;
    let is_mostly_plain =
        if has_language { 4 * plain >= 3 * cells.len() } else { 2 * plain > cells.len() };
    let has_few = || count_symbols(cells) <= order + usize::from(cells.len() >= 8);
    !is_padded && (is_mostly_plain || cells.len() >= 4 && has_few())
}

/// Whether a line is a whole square of order 3 or more, and cannot be a row.
pub(crate) fn is_unmistakable(text: &str, lexer: &Lexer) -> bool {
    match Shape::of(0, without_label(text), lexer) {
        Shape::Apart(rows) => {
            let has_gaps = cells_of(&rows).any(Token::is_mark);
            let is_plain = cells_of(&rows).all(Token::is_number);
            rows.len() > 2 && (text.contains('/') || has_gaps || is_plain && rows.len() > 3)
        }
        Shape::Flat(Cells { tokens, .. }) => {
            let order = tokens.len().isqrt();
            order > 2
                && is_square_number(tokens.len())
                && (tokens.len() > 2 * MAX_ORDER || count_repeated(&tokens) > 1)
                && count_symbols(&tokens) <= order + 1
        }
    }
}
