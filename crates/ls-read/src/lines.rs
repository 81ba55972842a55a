//! The lines of a text that may hold data, with a bounded look ahead.

use std::collections::VecDeque;
use std::ops::Deref;
use std::rc::Rc;

use ls_write::spelling::is_error_value;

use crate::decode::{Decoder, MAX_SQUARE_BYTES, too_long};
use crate::error::ReadError;
use crate::fields::unquoted;
use crate::skip::{Account, Skip};

/// A line, or what is left of one. It is cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub number: usize,
    /// Whether a blank line stands between this and the line before.
    pub after_blank: bool,
    /// Whether the text stood after a prompt such as `sage:`, which has been taken off.
    pub is_typed: bool,
    text: Rc<String>,
    start: usize,
}

impl Line {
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
    keeps_typed: bool,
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
            keeps_typed: true,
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

    /// Skips all that was typed at a prompt, from here on.
    pub fn skip_typed(&mut self) {
        self.keeps_typed = false;
        let mut after_typed = false;
        for line in &mut self.ahead {
            line.after_blank |= std::mem::replace(&mut after_typed, line.is_typed);
            if line.is_typed {
                self.held -= line.text.len();
                self.account.add(line.number, Skip::Typed);
            }
        }
        self.ahead.retain(|line| !line.is_typed);
    }

    fn read_line(&mut self) -> Result<(), ReadError> {
        let room = MAX_SQUARE_BYTES.saturating_sub(self.held);
        let mut after_blank = false;
        while let Some(mut text) = self.decoder.read_line(room)? {
            let number = self.decoder.number;
            let comment = comment_start(&text, self.has_comments);
            text.truncate(comment.unwrap_or(text.len()));
            text.truncate(self.form_comments.and_then(|start| start(&text)).unwrap_or(text.len()));
            let is_typed = strip_prompt(&mut text);
            let reason = match text.trim() {
                "" if comment.is_some() => Skip::Comment,
                // Tabs alone are a row of empty fields.
                "" if !text.contains('\t') => Skip::Blank,
                "impossible" | "gave up" => Skip::Unanswered,
                verdict if verdict.starts_with("impossible: ") => Skip::Unanswered,
                _ if is_typed && !self.keeps_typed => Skip::Typed,
                _ => {
                    self.held += text.len();
                    let text = Rc::new(text);
                    self.ahead.push_back(Line { number, after_blank, is_typed, text, start: 0 });
                    return Ok(());
                }
            };
            self.account.add(number, reason);
            after_blank |= reason != Skip::Comment;
        }
        self.has_ended = true;
        Ok(())
    }
}

/// Takes off a prompt, or the label of an answer, and says whether it was a prompt.
fn strip_prompt(text: &mut String) -> bool {
    if !text.starts_with(['>', 's', 'g', 'j', 'o', 'I', 'O']) && !text.starts_with("...") {
        return false;
    }
    let prompt =
        regex!(r"^((>|>>|>>>|sage:|gap>|julia>|octave>|\.{4}:) |(In ?|Out)\[.*?(:=|[:=]))");
    let is_continued = text.starts_with("... ") && text.contains(['[', ']']);
    let length = prompt.find(text).map(|found| found.end()).or(is_continued.then_some(4));
    let is_typed = length.is_some() && !text.starts_with("Out");
    text.drain(..length.unwrap_or(0));
    is_typed
}

/// Where a comment starts.
fn comment_start(text: &str, has_hash_comments: bool) -> Option<usize> {
    // `sep=` is a spreadsheet's note of its separator.
    if ["%", "//", "sep="].iter().any(|sign| text.trim_start().starts_with(sign)) {
        return Some(0);
    } else if !has_hash_comments || !text.contains('#') {
        return None;
    } else if text.starts_with("\"# ") {
        // A spreadsheet puts a comment with a comma in quotes.
        return Some(0);
    }
    let starts_word = |at: usize| text[..at].chars().next_back().is_none_or(char::is_whitespace);
    let (at, _) = unquoted(text).find(|&(at, c)| c == '#' && starts_word(at))?;
    let word = text[at..].split([' ', '\t', ',', ';', '|']).next()?;
    // In `1 2 #` and `1 # 3 #` it stands for a cell, and to cut there would hide that.
    let is_cell = regex!(r"^\s*\d[\d\s]*#(\s*|\s[\d\s]*#[\d\s#]*)$").is_match(text);
    (!is_cell && !is_error_value(word)).then_some(at)
}
