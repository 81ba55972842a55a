//! What a line of plain text looks like by itself.

use super::line;
use crate::table::Row;
use crate::text::fields::{LONGEST_ROW, Spacing, cells, characters, is_rule, number};
use crate::token::{Token, count_up};

/// The most cells that a row can have if they are run together.
pub(super) const LONGEST_RUN: usize = 62;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// A ruled line, or dashes that may also be a row of empty cells.
    Rule,
    /// Only numbers, letters, short names and signs.
    Cells,
    /// It has words, and only the lines beside it can show it to be a row.
    Words,
}

/// A line, split in the ways that it can be.
pub(super) struct Item {
    /// The line without any label.
    pub text: String,
    pub kind: Kind,
    pub row: Row,
    pub spacing: Spacing,
    /// Its characters, if it has equal groups of them as in `53. .7. ...`.
    pub run: Option<Row>,
    /// The number of cells before any remark.
    pub width: usize,
    pub is_labelled: bool,
    /// Whether one of its words has the shape of a whole square.
    pub has_square: bool,
    pub after_blank: bool,
}

impl Item {
    pub fn new(number: usize, line: &str) -> Self {
        let label = regex!(
            r"^\s*[A-Za-z][\w' ]{0,15}:\s|\b[A-Za-z][\w']*\s*:?=(\s|$)|\s\(\d+(\.\d+)+\)\s*$"
        );
        let may_have_label = line.len() < LONGEST_ROW
            && line.contains([':', '=', '('])
            && !line.contains('"')
            && !line.starts_with('|')
            && ![",,", ";;", "\t\t"].iter().any(|empty| line.contains(empty));
        let text = if may_have_label { label.replace_all(line, " ") } else { line.into() };
        let (row, spacing) = cells(number, &text);
        let run = matches!(spacing, Spacing::Spaces | Spacing::Bars).then(|| groups(number, &text));
        let run = run.flatten().filter(|_| !row.has(Token::is_mark));
        let has_square = line::fields(line).next().is_some();
        let is_dashes = row.len() > 1
            && matches!(row[0], Token::Mark("-" | "_" | "*" | "--"))
            && row.iter().all(|cell| *cell == row[0]);
        let kind = match spacing {
            _ if is_rule(line) || is_dashes => Kind::Rule,
            _ if has_square || run.is_some() => Kind::Cells,
            _ if row.is_empty() || row.has(Token::is_language) || is_caption(line) => Kind::Words,
            Spacing::None if !is_run(&row) => Kind::Words,
            _ => Kind::Cells,
        };
        let may_have_remark = spacing == Spacing::Spaces && run.is_none();
        let width = remark(&row).filter(|_| may_have_remark).unwrap_or(row.len());
        let (is_labelled, text, after_blank) = (text.len() != line.len(), text.into(), false);
        Self { text, kind, row, spacing, run, width, is_labelled, has_square, after_blank }
    }

    /// Its cells as they are most likely meant.
    pub fn cells(&self) -> &[Token] {
        self.run.as_ref().map_or(&self.row[..self.width], |run| run)
    }

    /// Whether it has so many cells, however they are split.
    pub fn is_as_long(&self, width: usize) -> bool {
        [self.width, self.row.len(), self.cells().len()].contains(&width)
    }

    /// Whether it may be an order, a count or a label such as `B` or `2.`.
    pub fn is_short_label(&self) -> bool {
        let text = self.text.trim_matches(' ');
        let number = text.strip_suffix('.').filter(|it| it.len() < 3).unwrap_or(text);
        lone_number(number).is_some() || text.len() < 3 && text.chars().all(char::is_alphanumeric)
    }
}

/// A number alone that is too short for a square of order 3.
pub(super) fn lone_number(text: &str) -> Option<usize> {
    let text = text.trim_matches(' ');
    number(text).filter(|_| text.len() < 8 && !text.starts_with('0'))
}

/// Whether a line with no word is still no row: a date, a size, or R's name for a slice.
pub(super) fn is_caption(text: &str) -> bool {
    let caption = regex!(concat!(
        r"^\s*(\d{4}([-/]\d\d?){2}|\d\d?([/:]\d\d?){2}(\d\d)?|\d\d?([-.]\d\d){2}\d\d)[\s,;]*$",
        r"|^, , \w+(, \w+)*$"
    ));
    text.len() < 300 && text.contains(['-', '/', '.', ':', ',']) && caption.is_match(text)
}

/// Where words begin that follow the cells of a row.
fn remark(row: &Row) -> Option<usize> {
    let (cells, remark) = row.split_at(row.iter().skip(1).position(Token::is_word)? + 1);
    let is_remark = cells[1..].iter().any(|cell| !cell.is_blank())
        && !cells.iter().any(Token::is_language)
        && remark.iter().any(Token::is_language)
        && !remark.iter().any(Token::is_mark);
    is_remark.then_some(cells.len())
}

/// Whether characters may be cells: mostly digits and signs, or else among the first letters.
fn is_run(row: &Row) -> bool {
    let is_early = |cell: &Token| match cell {
        Token::Letter(c) => c.to_digit(36).is_some_and(|value| (value as usize) < 10 + row.len()),
        _ => cell.is_plain(),
    };
    let plain =
        row.iter().filter(|cell| cell.is_plain() || matches!(cell, Token::Letter('/' | 'x' | 'X')));
    2 * plain.count() >= row.len() || row.iter().all(is_early)
}

fn groups(number: usize, text: &str) -> Option<Row> {
    let words = text.split([' ', '\t', '|', '[', ']']).filter(|word| !word.is_empty());
    let mut lengths = words.map(|word| word.chars().count());
    let length = lengths.next().filter(|&length| length > 1)?;
    let are_equal = lengths.all(|other| other == length) && !text.contains(['"', '(', '/', '*']);
    let run = (are_equal && text.len() < LONGEST_ROW).then(|| characters(number, text))?;
    (run.len() <= LONGEST_RUN && is_run(&run)).then_some(run)
}

/// Whether the cells count up, after any corner.
pub(super) fn is_header(row: &Row) -> bool {
    count_up(row.filled()) || count_up(row.filled().skip(1))
}
