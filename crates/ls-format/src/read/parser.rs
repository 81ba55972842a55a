//! Finding the form of the next square.

use std::collections::VecDeque;

use super::block::Block;
use super::numbering::Numbering;
use super::source::Lines;
use super::token::Lexer;
use super::{Form, ReadError, ReadOptions, Record, headed, latex, lists};
use crate::Symbols;
use crate::grid::Naming;

pub(crate) struct Parser<'a> {
    pub lines: Lines<'a>,
    pub lexer: Lexer,
    pub numbering: Numbering,
    /// The number of cells, if the last square stood on one line. The next line then does too.
    pub last_line_square: Option<usize>,
    /// Squares that came in one list.
    waiting: VecDeque<Block>,
}

impl<'a> Parser<'a> {
    pub fn new(lines: Lines<'a>, options: &ReadOptions) -> Self {
        let names = if let Some(Symbols(Naming::Names(names))) = &options.symbols {
            &names[..]
        } else {
            &[]
        };
        Self {
            lines,
            lexer: Lexer::new(&options.blanks, names),
            numbering: Numbering { options: options.clone(), previous: None },
            last_line_square: None,
            waiting: VecDeque::new(),
        }
    }

    pub fn form(&self) -> Option<Form> {
        self.numbering.options.form
    }

    /// Takes at least one line. `None` means that the lines held no square.
    fn parse(&mut self) -> Result<Option<Record>, ReadError> {
        let form = self.form();
        let Some(line) = self.lines.peek(0) else { return Ok(None) };
        let (number, text) = (line.number, line.text.trim());
        let may_be = |forms: &[Form]| form.is_none_or(|form| forms.contains(&form));
        let blocks = if text.starts_with('%') || text.to_ascii_lowercase().starts_with("sep=") {
            self.lines.skip(1);
            Vec::new()
        } else if may_be(&[Form::Latex, Form::Cayley]) && latex::starts(text) {
            Vec::from_iter(latex::read(&mut self.lines, &self.lexer)?)
        } else if may_be(&[Form::Lists, Form::Dzn, Form::Cayley]) && lists::starts(text) {
            lists::read(&mut self.lines, &self.lexer, form == Some(Form::Dzn))?
        } else if let Some(header) = headed::Header::of(&mut self.lines, 0, form) {
            return headed::read(self, header).map(Some);
        } else if may_be(&[Form::Line, Form::Grid, Form::Cayley, Form::Pls, Form::Lists]) {
            return self.read_rows();
        } else {
            self.lines.skip(1);
            return Err(ReadError::syntax(number, "this is not in the form that was asked for"));
        };
        self.waiting.extend(blocks);
        Ok(None)
    }
}

impl Iterator for Parser<'_> {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let outcome = if let Some(block) = self.waiting.pop_front() {
                self.numbering.record(&block).map(Some)
            } else {
                self.lines.start_square();
                if self.lines.peek(0).is_none() {
                    return self.lines.failure().map(Err);
                }
                self.parse()
            };
            match outcome {
                Ok(None) => {}
                Ok(Some(mut record)) => {
                    let symbols = record.grid.symbols();
                    if self.lines.guessed && matches!(symbols.0, Naming::Names(_)) {
                        record
                            .notes
                            .push("the text is not UTF-8, and is taken for Windows-1252".into());
                    }
                    self.numbering.previous = Some(symbols.clone());
                    return Some(Ok(record));
                }
                // A square that was cut short by a failure is not itself at fault.
                Err(error) => return Some(Err(self.lines.failure().unwrap_or(error))),
            }
        }
    }
}
