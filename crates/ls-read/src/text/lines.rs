//! The lines of a text that may hold data, with a bounded look ahead.

use std::collections::VecDeque;
use std::io::Read;
use std::ops::Deref;
use std::rc::Rc;

use ls_write::Symbols;

use super::comments::{BlockComments, Origin, line_comment, stated_symbols, strip_prompt};
use super::decode::{Decoder, MAX_SQUARE_BYTES, too_long};
use super::fields::LONGEST_ROW;
use super::normalise::plain;
use super::skip::{Account, Skip};
use super::token::{Token, symbols};
use crate::error::ReadError;
use crate::options::ReadOptions;
use crate::table::MOST_KEPT;

/// A line, or what is left of one. It is cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub number: usize,
    /// Whether a blank line stands between this and the line before.
    pub after_blank: bool,
    /// Whether it stood after a prompt.
    pub is_typed: bool,
    /// What a comment in the line says of the symbols. The line may have nothing else.
    pub stated: Option<Stated>,
    text: Rc<String>,
    start: usize,
}

/// What a comment such as `# symbols 0-4` says.
#[derive(Clone, Debug)]
pub(crate) struct Stated {
    pub symbols: Symbols,
    pub order: Option<usize>,
}

impl Line {
    /// Whether a part of the line has been taken.
    pub fn is_rest(&self) -> bool {
        self.start > 0
    }

    /// Whether it says that a search had no square to print.
    pub fn is_unanswered(&self) -> bool {
        matches!(self.trim(), "impossible" | "gave up") || self.starts_with("impossible: ")
    }

    /// Whether it is nothing but a comment that states symbols.
    pub fn only_states(&self) -> bool {
        self.stated.is_some() && self.trim().is_empty()
    }
}

impl Deref for Line {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text[self.start..]
    }
}

/// Text that runs over several lines.
#[derive(Default)]
pub(crate) struct Passage {
    pub text: String,
    /// Where each line starts in the text, with its number.
    starts: Vec<(usize, usize)>,
}

impl Passage {
    pub fn push(&mut self, line: usize, text: &str) -> Result<(), ReadError> {
        self.starts.push((self.text.len(), line));
        // GAP breaks a long line anywhere, with a backslash.
        match text.trim_end().strip_suffix('\\').filter(|rest| !rest.ends_with('\\')) {
            Some(wrapped) => self.text += wrapped,
            None => self.text.extend([text, "\n"]),
        }
        let is_full = self.text.len().max(size_of_val(&self.starts[..])) > MAX_SQUARE_BYTES;
        if is_full { Err(too_long(line)) } else { Ok(()) }
    }

    /// The line in which a slice of the text starts.
    pub fn line_of(&self, part: &str) -> usize {
        let offset = part.as_ptr().addr() - self.text.as_ptr().addr();
        self.starts[self.starts.partition_point(|&(at, _)| at <= offset) - 1].1
    }
}

pub(crate) struct Lines<'a> {
    decoder: Decoder<'a>,
    ahead: VecDeque<Line>,
    /// The bytes of the lines ahead.
    held: usize,
    /// The characters of the names and signs that the caller gives. They mean nothing else.
    kept: String,
    blocks: BlockComments,
    origin: Origin,
    /// The last comment on the symbols, which the lines of a stream repeat.
    last_stated: Option<(String, Stated)>,
    /// The latest lines that were nothing but a comment, in case one turns out to be a row.
    pub comments: VecDeque<(usize, String)>,
    /// The number of the last line, if it was taken and not skipped.
    pub last_taken: Option<usize>,
    has_ended: bool,
    /// What ended the input early. The lines before it are still served.
    pub failure: Option<ReadError>,
    pub account: Account,
}

impl<'a> Lines<'a> {
    pub fn new(input: impl Read + 'a, options: &ReadOptions) -> Self {
        Self {
            decoder: Decoder::new(input),
            ahead: VecDeque::new(),
            held: 0,
            kept: options.blanks.concat() + &options.names().unwrap_or_default().concat(),
            blocks: BlockComments::default(),
            origin: Origin::Plain,
            last_stated: None,
            comments: VecDeque::new(),
            last_taken: None,
            has_ended: false,
            failure: None,
            account: Account::default(),
        }
    }

    /// A coming line, not counting blank ones and comments.
    pub fn peek(&mut self, index: usize) -> Option<Line> {
        while self.ahead.len() <= index && !self.has_ended {
            if let Err(error) = self.read_line() {
                self.has_ended = true;
                self.failure = Some(error);
            }
        }
        self.ahead.get(index).cloned()
    }

    /// Takes the next line, to make cells of it or to report it.
    pub fn take(&mut self) -> Option<Line> {
        let line = self.peek(0)?;
        self.held -= line.text.len();
        self.last_taken = Some(line.number);
        self.ahead.pop_front()
    }

    pub fn take_if(&mut self, is_wanted: impl FnOnce(&Line) -> bool) -> Option<Line> {
        if is_wanted(&self.peek(0)?) { self.take() } else { None }
    }

    /// Takes the first bytes of the next line, and leaves the rest.
    pub fn advance(&mut self, bytes: usize) {
        if let Some(line) = self.ahead.front_mut() {
            line.start += bytes;
            line.after_blank = false;
        }
    }

    pub fn skip(&mut self, reason: Skip) {
        if let Some(line) = self.take().filter(|line| !line.is_rest()) {
            self.account.add(line.number, reason);
            self.last_taken = None;
        }
    }

    /// Takes the text from byte `start` of the next line to the first place that `find_end` gives.
    /// `code` cuts the comments off a line. If the input ends first, the error says `unclosed`.
    pub fn take_passage(
        &mut self,
        start: usize,
        unclosed: &str,
        code: fn(&str) -> &str,
        mut find_end: impl FnMut(&str) -> Option<usize>,
    ) -> Result<Passage, ReadError> {
        let first = self.peek(0).map_or(0, |line| line.number);
        let mut passage = Passage::default();
        self.advance(start);
        while let Some(line) = self.peek(0) {
            // Many passages may share one long line, which is not searched for comments each time.
            let text = if line.len() > LONGEST_ROW { &line } else { code(&line) };
            if let Some(end) = find_end(text) {
                self.advance(end);
                return passage.push(line.number, &text[..end]).map(|()| passage);
            }
            self.take();
            // What follows could not be told from the passage, so nothing more is read.
            passage.push(line.number, text).inspect_err(|_| self.has_ended = true)?;
        }
        Err(ReadError::syntax(first, unclosed))
    }

    fn take_stated(&mut self, text: &mut String) -> Option<Stated> {
        let (at, list) = stated_symbols(text)?;
        if self.last_stated.as_ref().is_none_or(|(last, _)| *last != list) {
            let mut named: Symbols = list.parse().ok()?;
            let order = named.names().map(<[_]>::len);
            let names = Vec::from_iter(named.names().into_iter().flatten().map(|it| Token::of(it)));
            if !list.contains(['"', ',']) && names.first().is_some_and(Token::is_number) {
                named = symbols(&Vec::from_iter(&names)).ok()?;
            }
            self.last_stated = Some((list, Stated { symbols: named, order }));
        }
        text.truncate(text[..at].trim_end_matches(' ').len());
        self.last_stated.as_ref().map(|(_, stated)| stated.clone())
    }

    /// Makes a line plain and takes its comments off, and says whether it had one.
    fn clean(&mut self, text: &mut String) -> bool {
        let is_bare = |byte: u8| matches!(byte, b',' | b'.'..=b'9' | b'a'..=b'z' | b' ');
        // Most lines of a long stream need none of this. The fold has no branch, and so is quick.
        if text.bytes().fold(true, |all, byte| all & is_bare(byte))
            && !text.starts_with(['/', ' '])
            && self.blocks.open.is_none()
        {
            self.origin = Origin::Plain;
            return false;
        }
        let number = self.decoder.number;
        *text = plain(std::mem::take(text), &self.kept);
        let had_block = self.blocks.remove(text, number);
        self.origin = if had_block { Origin::Plain } else { strip_prompt(text, self.origin) };
        let Some(start) = line_comment(text, !self.kept.contains('#')) else { return had_block };
        if text[..start].trim().is_empty() && text.len() <= LONGEST_ROW {
            self.comments.truncate(MOST_KEPT);
            self.comments.push_front((number, text.clone()));
        }
        text.truncate(start);
        true
    }

    fn read_line(&mut self) -> Result<(), ReadError> {
        let room = MAX_SQUARE_BYTES.saturating_sub(self.held);
        let mut after_blank = false;
        while let Some(mut text) = self.decoder.read_line(room)? {
            let stated = self.blocks.open.is_none().then(|| self.take_stated(&mut text)).flatten();
            let had_comment = self.clean(&mut text);
            let number = self.decoder.number;
            let reason = match text.trim() {
                "" if had_comment => Skip::Comment,
                // Tabs alone are a row of empty fields.
                "" if stated.is_none() && !text.contains('\t') => Skip::Blank,
                _ => {
                    self.held += text.len();
                    let (text, is_typed) = (Rc::new(text), self.origin == Origin::Typed);
                    self.ahead.push_back(Line {
                        number,
                        after_blank,
                        is_typed,
                        stated,
                        text,
                        start: 0,
                    });
                    return Ok(());
                }
            };
            self.account.add(number, reason);
            after_blank |= reason != Skip::Comment;
        }
        self.has_ended = true;
        let unclosed =
            |(_, line)| Err(ReadError::syntax(line, "the comment that starts here has no end"));
        self.blocks.open.map_or(Ok(()), unclosed)
    }
}
