//! The guard against losing a row: a skipped line that is made of a grid's symbols is a fault.

use std::collections::{HashSet, VecDeque};

use ls_core::MAX_ORDER;
use ls_write::spelling::{BLANKS, DIGITS};

use crate::error::{ReadError, excerpt};
use crate::fields::{Cells, between, is_date};
use crate::table::{Row, Table, cells_of, count_symbols, extent_of, has_many_clashes, symbols_in};
use crate::token::Token;

/// What the rows of a grid are written with.
struct Spelling {
    order: usize,
    words: HashSet<String>,
    characters: String,
}

impl Spelling {
    fn of(table: &Table) -> Self {
        let order = table.width();
        let mut words: HashSet<_> = BLANKS.iter().map(|&blank| blank.into()).collect();
        let mut characters = String::from("._-*?#`·");
        let symbols = symbols_in(table.cells());
        let has_words = symbols.iter().any(|symbol| symbol.is_word());
        for symbol in symbols {
            // A partial square may lack some of its digits or letters.
            match symbol {
                _ if has_words => {}
                Token::Number(_) => characters += &DIGITS[..10],
                Token::Letter('a'..='z') => characters += &DIGITS[10..10 + order.min(26)],
                Token::Letter('A'..='Z') => characters += &DIGITS[36..36 + order.min(26)],
                _ => {}
            }
            match symbol {
                Token::Letter(letter) => characters.push(*letter),
                _ => drop(words.insert(symbol.to_string())),
            }
        }
        Self { order, words, characters }
    }

    /// Whether a line has at least `least` of the grid's cells, and besides only separators. One
    /// stray character is allowed in what is otherwise a whole row.
    fn spells(&self, line: &str, least: usize) -> bool {
        let [mut cells, mut strays] = [0, 0];
        for word in line.split(|c: char| c.is_whitespace() || ",;|&\"".contains(c)) {
            if self.words.contains(word) {
                cells += 1;
                continue;
            }
            let own = word.chars().filter(|&c| self.characters.contains(c)).count();
            cells += own;
            strays += word.chars().count() - own;
        }
        strays == 0 && cells >= least || strays == 1 && cells >= least.max(self.order - 1).max(3)
    }
}

/// Whether a line that passed for prose, and touches a table, is a row that the table lacks.
pub(crate) fn is_lost_row(line: &str, table: &Table) -> bool {
    let width = table.width();
    let has_broken_bars = line.matches('|').count() > width && between(line, "|", "|").is_none();
    // A number above the grid may be its order.
    let is_label = line == width.to_string() || is_date(line.trim_matches([',', ';']));
    let is_short = table.rows.len() < extent_of(&table.rows);
    has_broken_bars || is_short && !is_label && Spelling::of(table).spells(line, 1)
}

/// The same for a comment. A short one such as `#2` is only the grid's place in a list.
pub(crate) fn is_hidden_row(comment: &str, table: &Table) -> bool {
    let has_empty_fields = comment.starts_with("#,") || comment.starts_with("# ,");
    let least = if has_empty_fields { 2 } else { table.width() };
    table.rows.len() < table.width() && Spelling::of(table).spells(comment, least)
}

/// The latest lines in a row that passed for prose. They may be a grid with a fault in it.
#[derive(Default)]
pub(crate) struct Prose(VecDeque<(Row, bool)>);

impl Prose {
    /// Adds a line, and says whether it is the last of a grid that lacks at most `missing` rows.
    pub fn ends_grid(&mut self, line: usize, cells: Cells, missing: usize) -> bool {
        if self.0.front().is_some_and(|(row, _)| row.line + 1 != line) {
            self.0.clear();
        }
        let width = cells.tokens.len();
        // Digits among many dots or slashes are a piece of a square that was on one line.
        let count =
            |kind: fn(&Token) -> bool| cells.tokens.iter().filter(|cell| kind(cell)).count();
        let has_rows = count(|cell| *cell == Token::Letter('/')) > 1;
        let is_sparse =
            (has_rows || 3 * count(Token::is_mark) > width) && count(Token::is_number) > 0;
        if cells.is_compact && width > 16 && is_sparse && 4 * count(Token::is_letter) < width {
            return true;
        }
        self.0.truncate(MAX_ORDER);
        self.0.push_front((Row::new(line, cells.tokens), cells.is_compact));
        let is_alike = |(row, is_compact): &&(Row, bool)| {
            row.len() == width && *is_compact == cells.is_compact
        };
        if width < 3 || self.0.iter().filter(is_alike).count() + missing != width {
            return false;
        }
        let rows = Vec::from_iter(self.0.iter().filter(is_alike).map(|(row, _)| row.clone()));
        let symbols = count_symbols(cells_of(&rows));
        let are_alike = cells_of(&rows).filter(|cell| !cell.is_void()).count() > symbols;
        symbols <= width && are_alike && !has_many_clashes(&rows)
    }
}

pub(crate) fn lost_row(line: usize, text: &str) -> ReadError {
    let remedy = match text.contains('#') {
        true => "--blank '#' makes # an empty cell; or else",
        false => "write it as the others are; or if it is none,",
    };
    let message = format!(
        "{} looks like a row, but cannot be read as one ({remedy} delete it)",
        excerpt(text)
    );
    ReadError::syntax(line, message)
}
