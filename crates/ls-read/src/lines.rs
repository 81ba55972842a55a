//! The lines of a text that may hold data, with a bounded look ahead.

use std::collections::VecDeque;
use std::ops::Deref;
use std::rc::Rc;

use crate::comments::{BlockComments, Origin, line_comment, strip_prompt};
use crate::decode::{Decoder, MAX_SQUARE_BYTES, too_long};
use crate::error::ReadError;
use crate::fields::LONGEST_ROW;
use crate::skip::{Account, Skip};
use crate::table::MOST_KEPT;

/// A line, or what is left of one. It is cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub number: usize,
    /// Whether a blank line stands between this and the line before.
    pub after_blank: bool,
    pub origin: Origin,
    text: Rc<String>,
    start: usize,
}

impl Line {
    pub fn with_text(&self, text: String) -> Self {
        Self { text: Rc::new(text), start: 0, ..*self }
    }

    /// Whether a part of the line has been taken.
    pub fn is_rest(&self) -> bool {
        self.start > 0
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

    /// Where a slice of the text starts in it.
    pub fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.text.as_ptr().addr()
    }

    /// The line in which a slice of the text starts.
    pub fn line_of(&self, part: &str) -> usize {
        self.starts[self.starts.partition_point(|&(at, _)| at <= self.offset(part)) - 1].1
    }
}

/// Finds where a comment starts in a line.
type CommentStart = fn(&str) -> Option<usize>;

pub(crate) struct Lines<'a> {
    decoder: Decoder<'a>,
    ahead: VecDeque<Line>,
    /// The bytes of the lines ahead.
    held: usize,
    /// Whether `#` starts a comment. It does not when it is a symbol or an empty cell.
    has_comments: bool,
    form_comments: Option<CommentStart>,
    blocks: BlockComments,
    /// The latest lines that were nothing but a comment, in case one turns out to be a row.
    pub comments: VecDeque<(usize, String)>,
    last_origin: Origin,
    /// The origin of the lines that are read, once that is decided.
    wanted: Option<Origin>,
    has_ended: bool,
    /// What ended the input early. The lines before it are still served.
    pub failure: Option<ReadError>,
    pub account: Account,
}

impl<'a> Lines<'a> {
    pub fn new(decoder: Decoder<'a>, has_comments: bool) -> Self {
        Self {
            decoder,
            ahead: VecDeque::new(),
            held: 0,
            has_comments,
            form_comments: None,
            blocks: BlockComments::default(),
            comments: VecDeque::new(),
            last_origin: Origin::Plain,
            wanted: None,
            has_ended: false,
            failure: None,
            account: Account::default(),
        }
    }

    pub fn is_encoding_guessed(&self) -> bool {
        self.decoder.has_guessed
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
        self.held -= self.peek(0)?.text.len();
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
        }
    }

    /// Takes the text from byte `start` of the next line to the first place that `find_end` gives
    /// in a line. If the input ends first, the error says `unclosed`.
    pub fn take_passage(
        &mut self,
        start: usize,
        unclosed: &str,
        mut find_end: impl FnMut(&str) -> Option<usize>,
    ) -> Result<Passage, ReadError> {
        let first = self.peek(0).map_or(0, |line| line.number);
        let mut passage = Passage::default();
        self.advance(start);
        while let Some(line) = self.peek(0) {
            if let Some(end) = find_end(&line) {
                self.advance(end);
                return passage.push(line.number, &line[..end]).map(|()| passage);
            }
            self.take();
            // What follows could not be told from the passage, so nothing more is read.
            passage.push(line.number, &line).inspect_err(|_| self.has_ended = true)?;
        }
        Err(ReadError::syntax(first, unclosed))
    }

    /// From here on, also cuts off the comments that only this form has.
    pub fn cut_comments(&mut self, comment_start: CommentStart) {
        self.form_comments = Some(comment_start);
        for line in &mut self.ahead {
            let length = comment_start(line).unwrap_or(line.len());
            self.held -= line.len() - length;
            Rc::make_mut(&mut line.text).truncate(length);
        }
    }

    /// From here on, skips the lines of a transcript that repeat those of the `wanted` origin.
    pub fn keep_only(&mut self, wanted: Origin) {
        self.wanted = Some(wanted);
        let mut after_skipped = false;
        self.ahead.retain_mut(|line| {
            let reason = reason_to_skip(line.origin, wanted);
            line.after_blank |= std::mem::replace(&mut after_skipped, reason == Some(Skip::Typed));
            if let Some(reason) = reason {
                self.held -= line.text.len();
                self.account.add(line.number, reason);
            }
            reason.is_none()
        });
    }

    /// Takes the comments off a line, and says whether it had one.
    fn remove_comments(&mut self, text: &mut String) -> bool {
        let number = self.decoder.number;
        let had_block = self.blocks.remove(text, number);
        if had_block || self.blocks.open.is_some() {
            self.last_origin = Origin::Plain;
        } else {
            self.last_origin = strip_prompt(text, self.last_origin);
        }
        let start = line_comment(text, self.has_comments);
        if start.is_some_and(|at| text[..at].trim().is_empty()) && text.len() <= LONGEST_ROW {
            self.comments.truncate(MOST_KEPT);
            self.comments.push_front((number, text.clone()));
        }
        text.truncate(start.unwrap_or(text.len()));
        text.truncate(self.form_comments.and_then(|start| start(text)).unwrap_or(text.len()));
        had_block || start.is_some()
    }

    fn read_line(&mut self) -> Result<(), ReadError> {
        let room = MAX_SQUARE_BYTES.saturating_sub(self.held);
        let mut after_blank = false;
        while let Some(mut text) = self.decoder.read_line(room)? {
            let had_comment = self.remove_comments(&mut text);
            let (number, origin) = (self.decoder.number, self.last_origin);
            let reason = match text.trim() {
                "" if had_comment => Some(Skip::Comment),
                // Tabs alone are a row of empty fields.
                "" if !text.contains('\t') => Some(Skip::Blank),
                "impossible" | "gave up" => Some(Skip::Unanswered),
                verdict if verdict.starts_with("impossible: ") => Some(Skip::Unanswered),
                _ => self.wanted.and_then(|wanted| reason_to_skip(origin, wanted)),
            };
            let Some(reason) = reason else {
                self.held += text.len();
                let text = Rc::new(text);
                self.ahead.push_back(Line { number, after_blank, origin, text, start: 0 });
                return Ok(());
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

fn reason_to_skip(origin: Origin, wanted: Origin) -> Option<Skip> {
    match (origin, wanted) {
        // What is typed may go on in lines that have no prompt.
        _ if origin == wanted => None,
        (Origin::Plain, Origin::Typed) => None,
        (Origin::Knitted, _) => Some(Skip::Comment),
        _ => Some(Skip::Typed),
    }
}
