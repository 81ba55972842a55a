//! One square on each line: `012120201`, `123/231/312` or `123 231 312`.

use std::collections::VecDeque;

use ls_core::MAX_ORDER;

use super::{FormReader, Text, other_form};
use crate::Form;
use crate::block::{Block, Found, Row, count_repeated, count_symbols};
use crate::detect::Marked;
use crate::fields::{Cells, fields, is_remark, is_rule, split, unbracketed};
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
        let text = unbracketed(text).unwrap_or(text);
        match rows_apart(line, text, lexer) {
            Some(rows) => Self::Apart(rows),
            None => Self::Flat(Cells::of(text, lexer)),
        }
    }

    pub fn into_block(self, line: usize) -> Found {
        match self {
            Self::Apart(rows) => {
                let order = rows.len();
                let block = Block::new(line, rows);
                let hint = (block.width() < order).then_some("`/` parts the rows of a square");
                Ok(Block { hint, ..block })
            }
            Self::Flat(cells) => Block::from_flat(line, cells.tokens),
        }
    }
}

/// A line such as `Square 1: 012120201`, without its label.
pub(crate) fn without_label(text: &str) -> &str {
    if !text.contains([':', '=']) {
        return text;
    }
    match text.split_once(": ").or(text.split_once(" = ")) {
        Some((label, square))
            if !label.contains('"') && square.trim().len() >= 9 && !square.contains(", ") =>
        {
            square.trim()
        }
        _ => text,
    }
}

fn rows_apart(line: usize, text: &str, lexer: &Lexer) -> Option<Vec<Row>> {
    let row = |mut cells: Vec<Token>| {
        // A longer row is refused as it is, and many of them would fill the memory.
        cells.truncate(MAX_ORDER + 2);
        cells.shrink_to(MAX_ORDER + 2);
        Row { line, cells }
    };
    // `1,0;2,0` is a row with decimal commas.
    let is_number = |field: &str| Token::symbol(field).is_number();
    let divides = |&between: &char| {
        text.contains(between) && (between == '/' || !text.split(';').all(is_number))
    };
    for between in ['/', ';'].into_iter().filter(divides) {
        let parts = split(text.trim_end().trim_end_matches(between), |c| c == between);
        let rows: Vec<_> =
            parts.take(MAX_ORDER + 1).map(|part| row(Cells::of(part, lexer).tokens)).collect();
        let width = rows[0].cells.len();
        let is_rectangle =
            between == '/' && width > rows.len() && rows.iter().all(|row| row.cells.len() == width);
        if is_rectangle && have_few_symbols(&rows, width) || are_square(&rows) {
            return Some(rows);
        }
    }
    let parts = text.contains([' ', '\t', ',', '|']).then(|| fields(text))?;
    let is_cell = |part: &str| {
        let token = lexer.token(part);
        token.is_blank() && !part.starts_with("..") || part.contains('.') && token.is_number()
    };
    // `1. 2.` and `NA NA` are rows of order 2, and so is `-1  0`.
    let is_row = parts.len() > MAX_ORDER + 1
        || parts.iter().all(|part| is_cell(part))
        || parts.iter().any(|part| part.len() > 1 && lexer.token(part).is_mark());
    let rows: Vec<_> = if is_row {
        return None;
    } else {
        parts.iter().map(|part| row(lexer.characters(part))).collect()
    };
    let is_names = parts.iter().all(|part| part.starts_with(char::is_alphabetic))
        && parts.iter().all(|part| part.ends_with(char::is_numeric))
        && rows.iter().all(|row| row.cells[0] == rows[0].cells[0]);
    (are_square(&rows) && !is_names).then_some(rows)
}

/// Whether rows make a square, but for a slip or two.
fn are_square(rows: &[Row]) -> bool {
    let order = rows.len();
    let of_full_length = rows.iter().filter(|row| row.cells.len() == order).count();
    let is_close = rows.iter().all(|row| row.cells.len().abs_diff(order) <= 1);
    order > 1
        && 2 * of_full_length > order
        && (is_close || order > 3)
        && have_few_symbols(rows, order)
}

fn have_few_symbols(rows: &[Row], order: usize) -> bool {
    let cells = || rows.iter().flat_map(|row| &row.cells);
    rows.len() > 1
        && (cells().all(|cell| cell.is_number() || cell.is_blank())
            || count_symbols(cells()) <= order + usize::from(order > 2))
}

/// Whether cells are data rather than prose: mostly digits and gaps, or few symbols that repeat.
pub(crate) fn may_be_square(cells: &[Token]) -> bool {
    let plain = cells.iter().filter(|cell| cell.is_number() || cell.is_blank()).count();
    if plain == cells.len() {
        return true;
    }
    let has_language = cells.iter().any(Token::is_language);
    let is_padded = cells.iter().any(Token::is_void) && has_language;
    let order = (cells.len() - 1).isqrt() + 1;
    let is_mostly_plain =
        if has_language { 4 * plain >= 3 * cells.len() } else { 2 * plain > cells.len() };
    !is_padded
        && (is_mostly_plain
            || cells.len() >= 4 && count_symbols(cells) <= order + usize::from(cells.len() >= 8))
}

/// Whether a line is a whole square of order 3 or more, and cannot be a row.
pub(crate) fn is_unmistakable(text: &str, lexer: &Lexer) -> bool {
    match Shape::of(0, without_label(text), lexer) {
        Shape::Apart(rows) => {
            let has_gaps = rows.iter().flat_map(|row| &row.cells).any(Token::is_mark);
            let is_plain = rows.iter().all(|row| row.cells.iter().all(Token::is_number));
            rows.len() > 2 && (text.contains('/') || has_gaps || is_plain && rows.len() > 3)
        }
        Shape::Flat(Cells { tokens, .. }) => {
            let order = tokens.len().isqrt();
            order > 2
                && order * order == tokens.len()
                && (tokens.len() > 2 * MAX_ORDER || count_repeated(&tokens) > 1)
                && count_symbols(&tokens) <= order + 1
        }
    }
}

#[derive(Default)]
pub(crate) struct OneLine {
    note: Option<&'static str>,
    /// The largest order so far.
    largest: usize,
    /// The number of cells in the last square, and whether it had letters or words.
    last: (usize, bool),
}

impl OneLine {
    pub fn with_note(note: Option<&'static str>) -> Self {
        Self { note, ..Self::default() }
    }

    /// Whether a line is too much like the square before it to pass for prose.
    fn is_like_last(&self, cells: &Cells) -> bool {
        let (count, has_names) = self.last;
        let plain = cells.tokens.iter().filter(|cell| cell.is_mark() || cell.is_number()).count();
        cells.tokens.len() == count && count > 4 && (has_names || plain > 1)
    }

    /// Whether a line of one character names or counts the larger squares around it.
    fn is_label(&self, content: &str, text: &mut Text) -> bool {
        let content = unbracketed(content).unwrap_or(content);
        let next = text.lines.peek(0).map_or(0, |next| next.text.trim().chars().count());
        let is_beside_larger = self.largest > 1 || next > 1;
        let counts_on = (0..4).any(|at| text.lines.peek(at).is_some_and(|l| l.text.trim() == "2"));
        is_beside_larger
            && (!["0", ".", "1", "-1"].contains(&content) || content == "1" && counts_on)
    }
}

impl FormReader for OneLine {
    fn read(&mut self, text: &mut Text, found: &mut VecDeque<Found>) -> bool {
        let Some(line) = text.lines.take() else { return false };
        let mut content = line.text.trim_matches(' ');
        let is_forced = text.options.form == Some(Form::Line);
        if is_remark(content) || is_rule(content) || content.chars().all(|c| ",;\t".contains(c)) {
            return true;
        }
        content = without_label(content);
        let shape = Shape::of(line.number, content, &text.lexer);
        if let Shape::Flat(cells) = &shape {
            let count = cells.tokens.len();
            let has_words = cells.tokens.iter().any(Token::is_word);
            let is_short_row = count == 4 && self.largest > 2 && content.contains(' ');
            if Marked::of(content).is_some()
                || is_short_row && !has_words && may_be_square(&cells.tokens)
            {
                found.push_back(Err(other_form(&line)));
                return true;
            }
            let is_skipped = match count {
                1 => has_words || self.is_label(content, text),
                _ => is_prose(content, cells, &text.lexer) && !self.is_like_last(cells),
            };
            if is_skipped && !(is_forced && cells.is_compact && count.isqrt().pow(2) == count) {
                return true;
            }
            self.last = (count, has_words || cells.tokens.iter().any(Token::is_letter));
        }
        let mut block = shape.into_block(line.number);
        if let Ok(block) = &mut block {
            block.notes.extend(self.note.take().map(String::from));
            self.largest = self.largest.max(block.rows.len());
        }
        found.push_back(block);
        true
    }
}

fn is_prose(text: &str, cells: &Cells, lexer: &Lexer) -> bool {
    let is_date = cells.is_compact
        && text.len() == 10
        && text.matches(['-', '/']).count() == 2
        && cells.tokens.iter().filter(|cell| cell.is_number()).count() == 8;
    let holds_square = || text.split_whitespace().any(|word| is_unmistakable(word, lexer));
    is_date || !may_be_square(&cells.tokens) && !holds_square()
}
