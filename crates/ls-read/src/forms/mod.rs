//! One module for each form of text. Each finds the cells of squares, and no more.

pub mod chunks;
pub mod html;
mod items;
mod json;
pub mod latex;
pub mod line;
pub mod lists;
mod matrix;
mod paragraph;
pub mod rows;
pub mod table;
pub mod triples;
pub mod wanless;

use std::collections::VecDeque;

use super::block::Found;
use super::detect::{Marked, is_plain_data};
use super::fields::{excerpt, is_remark};
use super::source::{Line, Lines};
use super::token::Lexer;
use super::{ReadError, ReadOptions};

/// A text that is being read, and how.
pub(crate) struct Text<'a> {
    pub lines: Lines<'a>,
    pub lexer: Lexer,
    pub options: ReadOptions,
}

pub(crate) trait FormReader {
    /// Reads on a little, and adds what it has `found`. It gives false at the end of the text.
    fn read(&mut self, text: &mut Text, found: &mut VecDeque<Found>) -> bool;
}

/// A text of which nothing is read.
pub(crate) struct Refusal(pub Option<ReadError>);

impl FormReader for Refusal {
    fn read(&mut self, _: &mut Text, found: &mut VecDeque<Found>) -> bool {
        found.extend(self.0.take().map(Err));
        false
    }
}

impl Text<'_> {
    /// Passes over a line that is not in the file's form. Prose goes in silence. A square in
    /// another form is a fault, which takes the lines after it that are as foreign.
    fn pass_over(&mut self, own: Marked, found: &mut VecDeque<Found>) {
        let Some(line) = self.lines.take() else { return };
        let is_foreign = |line: &Line| {
            let other = Marked::of(&line.text).filter(|&other| other != own);
            let is_markup = matches!(own, Marked::Latex | Marked::Html);
            !is_remark(&line.text)
                && (other.is_some() && !is_markup || is_plain_data(&line.text, &self.lexer))
        };
        // Two numbers by themselves may be a count or a size.
        let is_pair = line.text.split_whitespace().count() == 2
            && line.text.len() < 8
            && Marked::of(&line.text).is_none();
        if is_foreign(&line) && (!is_pair || self.lines.peek(0).is_some_and(is_foreign)) {
            found.push_back(Err(other_form(&line)));
            while self.lines.take_if(|next| !next.after_blank && is_foreign(next)).is_some() {
                self.lines.start_square();
            }
        }
    }
}

fn other_form(line: &Line) -> ReadError {
    let message = format!(
        "{} is not in the form of the rest: give each form a file of its own",
        excerpt(&line.text)
    );
    ReadError::syntax(line.number, message)
}
