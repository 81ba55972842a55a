//! The squares of a text, one by one, in the form that was decided for it.

use std::collections::VecDeque;

use super::block::Found;
use super::forms::{FormReader, Text};
use super::numbering::Numbering;
use super::source::Lines;
use super::{ReadError, ReadOptions, Record, Unanswered, detect};

pub(crate) struct Parser<'a> {
    text: Text<'a>,
    /// `None` until the first square is asked for.
    form: Option<Box<dyn FormReader>>,
    numbering: Numbering,
    waiting: VecDeque<Found>,
}

impl<'a> Parser<'a> {
    pub fn new(mut lines: Lines<'a>, options: &ReadOptions) -> Self {
        let names = options.names().unwrap_or_default();
        lines.has_comments = !options.blanks.iter().chain(names).any(|sign| sign == "#");
        Self {
            text: Text { lines, lexer: options.lexer(), options: options.clone() },
            form: None,
            numbering: Numbering::new(options),
            waiting: VecDeque::new(),
        }
    }

    pub fn unanswered(&self) -> Option<Unanswered> {
        self.text.lines.unanswered
    }

    fn next_block(&mut self) -> Option<Found> {
        let form = self.form.get_or_insert_with(|| detect::form_of(&mut self.text));
        loop {
            if let Some(found) = self.waiting.pop_front() {
                return Some(found);
            }
            self.text.lines.start_square();
            if !form.read(&mut self.text, &mut self.waiting) && self.waiting.is_empty() {
                return self.text.lines.failure().map(Err);
            }
        }
    }
}

impl Iterator for Parser<'_> {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let outcome = self.next_block()?.and_then(|block| self.numbering.record(block));
        let lines = &mut self.text.lines;
        Some(match outcome {
            Ok(mut record) => {
                if lines.guessed && record.grid.symbols().names().is_some() {
                    record
                        .notes
                        .push("the text is not UTF-8, and is taken for Windows-1252".into());
                }
                Ok(record)
            }
            // A square that was cut short by a failure is not itself at fault.
            Err(error) if self.waiting.is_empty() && lines.peek(0).is_none() => {
                Err(lines.failure().unwrap_or(error))
            }
            Err(error) => Err(error),
        })
    }
}
