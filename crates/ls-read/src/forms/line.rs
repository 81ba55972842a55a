//! One square on each line.

use super::markers::Marker;
use super::shape::{Shape, is_unmistakable, may_be_square, without_label};
use super::text::{FormReader, LONE_ONE, Text, other_form};
use crate::error::ReadError;
use crate::fields::{Cells, is_date, is_rule, unbracketed};
use crate::lines::Line;
use crate::options::Form;
use crate::skip::Skip;
use crate::table::{count_symbols, is_square_number};
use crate::token::{Lexer, Token};

#[derive(Default)]
pub(crate) struct OneLine {
    /// The largest order so far.
    largest: usize,
    /// The number of cells in the last square, and whether it had letters or words.
    last: (usize, bool),
}

impl OneLine {
    /// Whether a line is too much like the square before it to pass for prose.
    fn is_like_last(&self, cells: &[Token]) -> bool {
        let (count, has_names) = self.last;
        let plain = cells.iter().filter(|cell| cell.is_plain()).count();
        cells.len() == count && count > 4 && (has_names || plain > 1)
    }

    /// Whether the next line, of one character, names or counts the larger squares around it.
    fn is_label(&self, content: &str, text: &mut Text) -> bool {
        let content = unbracketed(content);
        let next = text.lines.peek(1).map_or(0, |next| next.trim().chars().count());
        let counts_on = (1..5).any(|at| text.lines.peek(at).is_some_and(|line| line.trim() == "2"));
        (self.largest > 1 || next > 1)
            && (!["0", ".", "1", "-1"].contains(&content) || content == "1" && counts_on)
    }
}

impl FormReader for OneLine {
    fn read(&mut self, line: &Line, text: &mut Text) -> Result<(), ReadError> {
        let content = without_label(line.trim_matches(' '));
        if is_rule(content) || content.chars().all(|c| ",;\t".contains(c)) {
            text.lines.skip(if is_rule(content) { Skip::Rule } else { Skip::Blank });
            return Ok(());
        }
        let shape = Shape::of(line.number, content, &text.lexer);
        if let Shape::Flat(cells @ Cells { tokens, is_compact }) = &shape {
            let has_words = tokens.iter().any(Token::is_word);
            let is_short_row = tokens.len() == 4 && self.largest > 2 && content.contains(' ');
            if Marker::of(content).is_some() || is_short_row && !has_words && may_be_square(tokens)
            {
                text.lines.take();
                return Err(other_form(line));
            }
            let is_skipped = match tokens.len() {
                1 => has_words || self.is_label(content, text),
                _ => is_prose(content, cells, &text.lexer) && !self.is_like_last(tokens),
            };
            let is_forced = text.options.form == Some(Form::Line) && *is_compact;
            if is_skipped && !(is_forced && is_square_number(tokens.len())) {
                text.skip_text(line, 1);
                return Ok(());
            }
            if content == "1" && text.lines.peek(1).is_some_and(|next| next.len() > 1) {
                text.found.doubt = Some(LONE_ONE);
            }
            self.last = (tokens.len(), tokens.iter().any(Token::is_text));
        }
        text.lines.take();
        let table = shape.into_table(line.number);
        self.largest = self.largest.max(table.as_ref().map_or(0, |table| table.rows.len()));
        text.found.push(table);
        Ok(())
    }
}

fn is_prose(text: &str, cells: &Cells, lexer: &Lexer) -> bool {
    let is_sparse = |word: &str| {
        word.len() >= 9
            && is_square_number(word.len())
            && word.contains('.')
            && word.contains(char::is_numeric)
            && word.chars().all(|c| c == '.' || c.is_numeric())
    };
    let holds_square =
        || text.split_whitespace().any(|word| is_unmistakable(word, lexer) || is_sparse(word));
    // A square with a space in it still has only a few different characters.
    let joined = || lexer.characters(&text.replace([' ', ',', ';', '|', '\t'], ""));
    let is_broken = || {
        let cells = joined();
        cells.len() >= 8 && count_symbols(&cells) <= (cells.len() + 1).isqrt() + 1
    };
    is_date(text) || !may_be_square(&cells.tokens) && !holds_square() && !is_broken()
}
