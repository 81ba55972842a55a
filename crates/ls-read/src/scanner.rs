//! Walks down a text, and hands each piece of it to the module that knows its syntax.

use std::collections::VecDeque;
use std::io::Read;
use std::rc::Rc;

use crate::error::ReadError;
use crate::judge::{Context, Reading};
use crate::options::ReadOptions;
use crate::record::Record;
use crate::table::Edges;
use crate::text::lines::{Line, Lines, Stated};
use crate::text::skip::Skip;
use crate::{plain, syntax};

pub(crate) struct Scanner<'a> {
    pub lines: Lines<'a>,
    pub context: Context,
    /// What empty fields at the edges of a table with commas mean.
    pub edges: Edges,
    /// The last two lines of text that touch the next line. They may be what is left of a row.
    pub titles: Vec<Line>,
    /// The number of cells in the last square, if it stood on one line.
    pub line_size: Option<usize>,
    /// Whether the rest of the text is not to be read.
    pub is_done: bool,
    /// What a comment above the squares says of them all.
    standing: Option<Stated>,
    found: VecDeque<Result<Record, ReadError>>,
    /// What was typed at a prompt, which counts only if no square is printed too.
    typed: Option<Vec<Result<Record, ReadError>>>,
    is_at_prompt: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(input: impl Read + 'a, options: &ReadOptions, edges: Edges, is_trade: bool) -> Self {
        Self {
            lines: Lines::new(input, options),
            context: Context { options: Rc::new(options.clone()), is_trade, ..Context::default() },
            edges,
            titles: Vec::new(),
            line_size: None,
            is_done: false,
            standing: None,
            found: VecDeque::new(),
            typed: Some(Vec::new()),
            is_at_prompt: false,
        }
    }

    /// Passes on the squares of a piece of the text.
    pub fn emit(&mut self, reading: Reading) {
        self.context.follow(&reading);
        reading.results.into_iter().for_each(|result| self.push(result));
    }

    pub fn push(&mut self, result: Result<Record, ReadError>) {
        self.context.declared = None;
        self.titles.clear();
        if self.is_at_prompt {
            self.typed.iter_mut().for_each(|typed| typed.push(result.clone()));
        } else {
            self.typed.take_if(|_| result.is_ok());
            self.found.push_back(result);
        }
    }

    /// Accounts for a line in which an earlier command says that it has no square.
    pub fn unanswered(&mut self, line: usize) {
        match self.context.options.reports_unanswered {
            true => {
                self.push(Err(ReadError::syntax(line, "an earlier command had no square here")))
            }
            false => self.lines.account.add(line, Skip::Unanswered),
        }
    }

    /// Skips the next line, and keeps it as a title of what follows.
    pub fn skip_title(&mut self, reason: Skip) {
        self.titles.drain(..self.titles.len().saturating_sub(1));
        self.titles.extend(self.lines.peek(0));
        self.lines.skip(reason);
    }

    /// Takes a comment that states the symbols of the table just above it.
    pub fn take_stated(&mut self) {
        if let Some(line) = self.lines.take_if(|line| line.only_states() && !line.after_blank) {
            self.lines.account.add(line.number, Skip::Comment);
            self.context.stated = line.stated;
        }
    }

    fn read_piece(&mut self, line: &Line) -> Result<(), ReadError> {
        self.is_at_prompt = line.is_typed;
        if line.after_blank {
            self.titles.clear();
        }
        self.context.stated = line.stated.as_ref().or(self.standing.as_ref()).cloned();
        if line.only_states() {
            self.standing = line.stated.clone();
            self.lines.skip(Skip::Comment);
        } else if line.is_unanswered() {
            self.lines.take();
            self.unanswered(line.number);
        } else if !plain::read_evident(line, self) && !syntax::read(line, self)? {
            plain::read(line, self)?;
        }
        Ok(())
    }
}

impl Iterator for Scanner<'_> {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.found.is_empty() {
            let Some(line) = self.lines.peek(0).filter(|_| !self.is_done) else {
                self.found.extend(self.typed.take().into_iter().flatten());
                self.found.extend(self.lines.failure.take().map(Err));
                break;
            };
            if let Err(error) = self.read_piece(&line) {
                // A limit cuts a passage short, and is the better account of why it has no end.
                let limit = self.lines.peek(0).is_none().then(|| self.lines.failure.take());
                self.push(Err(limit.flatten().unwrap_or(error)));
            }
        }
        self.found.pop_front()
    }
}
