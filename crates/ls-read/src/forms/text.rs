//! What the readers of all forms work on.

use super::findings::Findings;
use super::markers::Marker;
use super::shape::is_unmistakable;
use crate::decode::Decoder;
use crate::error::{ReadError, excerpt};
use crate::fields::{Cells, LONGEST_ROW};
use crate::lines::{Line, Lines};
use crate::lost::Prose;
use crate::options::ReadOptions;
use crate::skip::Skip;
use crate::token::{Lexer, Token};

pub(crate) const LONE_ONE: &str =
    "the lone 1 is taken for a square of order 1 (# makes it a comment)";

/// A text that is being read, how, and what has been found in it.
pub(crate) struct Text<'a> {
    pub lines: Lines<'a>,
    pub lexer: Lexer,
    pub options: ReadOptions,
    pub found: Findings,
    prose: Prose,
}

pub(crate) trait FormReader {
    /// Reads on a little, from the `line` that is next in the text.
    fn read(&mut self, line: &Line, text: &mut Text) -> Result<(), ReadError>;

    /// Gives up what is still held at the end of the text.
    fn finish(&mut self, _: &mut Text) {}
}

/// A form that needs no memory is only a function.
impl<F: Fn(&Line, &mut Text) -> Result<(), ReadError>> FormReader for F {
    fn read(&mut self, line: &Line, text: &mut Text) -> Result<(), ReadError> {
        self(line, text)
    }
}

impl<'a> Text<'a> {
    pub fn new(mut decoder: Decoder<'a>, options: &ReadOptions) -> Self {
        decoder.kept = options.characters();
        let mut signs = options.blanks.iter().chain(options.names().unwrap_or_default());
        let lines = Lines::new(decoder, !signs.any(|sign| sign == "#"));
        Self {
            lines,
            lexer: options.lexer(),
            options: options.clone(),
            found: Findings::default(),
            prose: Prose::default(),
        }
    }

    /// Skips the next line as prose. It is a fault if it ends a grid that lacks at most `missing`
    /// rows, and that has passed for prose.
    pub fn skip_text(&mut self, line: &Line, missing: usize) {
        self.lines.skip(Skip::Prose);
        if !line.is_rest()
            && self.prose.ends_grid(line.number, Cells::of(line, &self.lexer), missing)
        {
            let cause = "a grid seems to end here, but one of its rows cannot be read";
            self.found.fault(line.number, cause);
        }
    }

    /// Skips a line that is not in the file's `own` form, if it is prose. A square in another form
    /// is a fault, which takes the lines after it that are as foreign.
    pub fn skip_prose(&mut self, line: &Line, own: Marker) -> Result<(), ReadError> {
        let is_foreign = |line: &Line| {
            let is_marked = own != Marker::Latex && Marker::of(line).is_some_and(|m| m != own);
            is_marked || is_plain_data(line, &self.lexer)
        };
        // Two numbers by themselves may be a count or a size.
        let is_pair =
            line.len() < 8 && line.split_whitespace().count() == 2 && Marker::of(line).is_none();
        let is_alone = is_pair && !self.lines.peek(1).is_some_and(|next| is_foreign(&next));
        if line.is_rest() && !(own == Marker::Lists && is_broken(line, &self.lexer))
            || is_alone
            || !is_foreign(line)
        {
            self.skip_text(line, 1);
            return Ok(());
        }
        self.lines.take();
        while self.lines.take_if(|next| !next.after_blank && is_foreign(next)).is_some() {}
        Err(other_form(line))
    }
}

pub(crate) fn other_form(line: &Line) -> ReadError {
    let cause = "is not in the form of the rest: give each form a file of its own";
    ReadError::syntax(line.number, format!("{} {cause}", excerpt(line)))
}

/// Whether a line is a row of numbers, or a whole square.
fn is_plain_data(text: &str, lexer: &Lexer) -> bool {
    let Cells { tokens, is_compact } = Cells::of(text, lexer);
    let is_row = tokens.iter().all(|cell| cell.is_number() || cell.is_blank())
        && tokens.iter().any(Token::is_number)
        && tokens.len() > if is_compact { 4 } else { 1 };
    is_row || is_unmistakable(text, lexer) || is_broken(text, lexer)
}

/// Whether a line is the remains of a list, or of a matrix that R has printed.
fn is_broken(text: &str, lexer: &Lexer) -> bool {
    let head = &text[..text.floor_char_boundary(LONGEST_ROW)];
    let words = head.split(|c| "[]{}()|,;= \\".contains(c)).filter(|word| !word.is_empty());
    let (plain, others): (Vec<_>, Vec<_>) = words.partition(|word| lexer.token(word).is_plain());
    regex!(r"^\s*\[\d+,\]").is_match(head)
        || plain.len() > 2
            && others.len() < 2
            && regex!(r"\w[\]}], ?[\[{]\w+,|[ |,]\w*\];$| \], \[").is_match(head)
}
