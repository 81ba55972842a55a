//! From bytes to clean lines, with a bounded look ahead.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::fields::unquoted;
use super::{MAX_SQUARE_BYTES, ReadError, ReadErrorKind, Unanswered};
use ls_write::spelling::is_error_value;

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub number: usize,
    pub text: String,
    /// Whether a blank line stands between this and the line before.
    pub after_blank: bool,
    /// Whether the bytes were not UTF-8, and were taken for Windows-1252.
    pub guessed: bool,
    /// Whether the text stood after a prompt such as `sage:`, which has been taken off.
    pub is_typed: bool,
}

pub(crate) struct Lines<'a> {
    input: Box<dyn BufRead + 'a>,
    ahead: VecDeque<Line>,
    /// The bytes of the current square: those read since `start_square`.
    held: usize,
    number: usize,
    after_return: bool,
    /// Reading failed. The lines before the failure are still served.
    failure: Option<ReadError>,
    ended: bool,
    pub guessed: bool,
    /// Whether `#` starts a comment. It does not when it is a sign for an empty cell.
    pub has_comments: bool,
    pub unanswered: Option<Unanswered>,
    keeps_typed: bool,
    /// The last line that was put back, and the bytes of it that were, in all.
    returned: (usize, usize),
}

impl<'a> Lines<'a> {
    /// `start` holds the first bytes, which have been taken from `rest`.
    pub fn new(start: Vec<u8>, rest: impl BufRead + 'a) -> Self {
        let utf16 = match start[..] {
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(UTF_16LE),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some(UTF_16BE),
            _ => None,
        };
        let bytes = io::Cursor::new(start).chain(rest);
        let input: Box<dyn BufRead> = match utf16 {
            Some(encoding) => Box::new(io::BufReader::new(Utf16 {
                bytes,
                decoder: encoding.new_decoder(),
                ended: false,
            })),
            None => Box::new(bytes),
        };
        let ahead = VecDeque::new();
        Self {
            input,
            ahead,
            held: 0,
            number: 0,
            after_return: false,
            failure: None,
            ended: false,
            guessed: false,
            has_comments: true,
            unanswered: None,
            keeps_typed: true,
            returned: (0, 0),
        }
    }

    /// All that is left, with plain line ends and characters.
    pub fn into_text(mut self) -> Result<String, ReadError> {
        let mut text = String::new();
        while let Some(bytes) = self.read_bytes()? {
            text += &(plain(decode(bytes).0) + "\n");
        }
        Ok(text)
    }

    pub fn start_square(&mut self) {
        self.held = 0;
    }

    /// A coming line, not counting blank ones and comments.
    pub fn peek(&mut self, index: usize) -> Option<&Line> {
        while self.ahead.len() <= index && !self.ended {
            match self.read_line() {
                Ok(Some(line)) => self.ahead.push_back(line),
                end => {
                    self.ended = true;
                    self.failure = end.err();
                }
            }
        }
        self.ahead.get(index)
    }

    pub fn take(&mut self) -> Option<Line> {
        self.guessed |= self.peek(0)?.guessed;
        self.ahead.pop_front()
    }

    pub fn skip(&mut self, count: usize) {
        for _ in 0..count {
            self.take();
        }
    }

    /// Takes the next line if it is `wanted`.
    pub fn take_if(&mut self, wanted: impl FnOnce(&Line) -> bool) -> Option<Line> {
        if wanted(self.peek(0)?) { self.take() } else { None }
    }

    /// Passes over all that was typed at a prompt, from here on.
    pub fn drop_typed(&mut self) {
        self.keeps_typed = false;
        let mut after_typed = false;
        for line in &mut self.ahead {
            line.after_blank |= std::mem::replace(&mut after_typed, line.is_typed);
        }
        self.ahead.retain(|line| !line.is_typed);
    }

    /// Puts back the rest of a line.
    pub fn put_back(&mut self, line: Line) {
        // Each rest is copied and searched again, which would take hours on a line of megabytes.
        let before = if self.returned.0 == line.number { self.returned.1 } else { 0 };
        self.returned = (line.number, before + line.text.len());
        if self.returned.1 > 4 * MAX_SQUARE_BYTES {
            let message = "the squares on this line are above the limit: give each a line";
            self.failure = Some(ReadError::limit(line.number, message));
            self.ended = true;
            self.ahead.clear();
        } else {
            self.ahead.push_front(line);
        }
    }

    /// The failure that ended the input, once. Nothing is served after it.
    pub fn failure(&mut self) -> Option<ReadError> {
        self.failure.take().inspect(|_| self.ahead.clear())
    }

    fn read_line(&mut self) -> Result<Option<Line>, ReadError> {
        let mut after_blank = false;
        while let Some(bytes) = self.read_bytes()? {
            let (raw, guessed) = decode(bytes);
            let mut text = plain(raw);
            let comment = comment_start(&text).filter(|_| self.has_comments);
            let had_comment = comment.is_some();
            text.truncate(comment.unwrap_or(text.len()));
            if is_verdict(&text) {
                let first = Unanswered { count: 0, first_line: self.number };
                self.unanswered.get_or_insert(first).count += 1;
                after_blank = true;
                continue;
            }
            let is_typed = strip_prompt(&mut text);
            if is_typed && !self.keeps_typed {
                after_blank = true;
                continue;
            }
            // Tabs alone are a row of empty fields.
            if text.contains(|c: char| c == '\t' || !c.is_whitespace())
                && !(had_comment && text.trim().is_empty())
            {
                self.held += text.len();
                let number = self.number;
                return Ok(Some(Line { number, text, after_blank, guessed, is_typed }));
            }
            after_blank |= !had_comment;
        }
        Ok(None)
    }

    /// A line ends at LF, CR or both.
    fn read_bytes(&mut self) -> Result<Option<Vec<u8>>, ReadError> {
        self.number += 1;
        let mut line = Vec::new();
        loop {
            let buffer = match self.input.fill_buf() {
                Ok([]) => return Ok((!line.is_empty()).then_some(line)),
                Ok(buffer) => buffer,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(ReadError::io(&error)),
            };
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.input.consume(1);
                continue;
            }
            let stop = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r' | 0));
            line.extend(&buffer[..stop.unwrap_or(buffer.len())]);
            let (ending, used) = stop.map_or((None, buffer.len()), |at| (Some(buffer[at]), at + 1));
            self.input.consume(used);
            if self.held + line.len() > MAX_SQUARE_BYTES {
                let message = "the text of one square is above the limit of 64 MiB";
                return Err(ReadError::new(ReadErrorKind::Limit, self.number, message));
            }
            match ending {
                Some(0) => {
                    return Err(ReadError::syntax(
                        self.number,
                        "this is not text: it has a NUL byte",
                    ));
                }
                Some(end) => {
                    self.after_return = end == b'\r';
                    return Ok(Some(line));
                }
                None => {}
            }
        }
    }
}

/// The text, and whether its encoding had to be guessed.
fn decode(bytes: Vec<u8>) -> (String, bool) {
    match String::from_utf8(bytes) {
        Ok(text) => (text, false),
        Err(error) => (WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into(), true),
    }
}

/// Undoes what editors do to plain characters.
pub(crate) fn plain(mut text: String) -> String {
    if text.contains('\x1b') {
        text = without_colours(&text);
    }
    if !text.is_ascii() || text.contains('\x1a') {
        let plain = |c| match c {
            '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\x1a' => None,
            '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xfee0),
            '“' | '”' => Some('"'),
            '−' => Some('-'),
            '│' | '┃' | '║' => Some('|'),
            '\u{2500}'..='\u{257f}' => Some('='),
            _ if c != '\t' && c.is_whitespace() => Some(' '),
            _ => Some(c),
        };
        text = text.chars().filter_map(plain).collect();
    }
    text
}

/// A text without the codes that colour it in a terminal.
fn without_colours(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let mut plain = String::from(parts.next().unwrap_or(""));
    for part in parts {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        plain += rest.strip_prefix(['m', 'K']).unwrap_or(part);
    }
    plain
}

/// Whether a line is what a search prints when it has no square to give.
fn is_verdict(text: &str) -> bool {
    let text = text.trim();
    text == "impossible" || text == "gave up" || text.starts_with("impossible: ")
}

/// Takes off a prompt, or the label of an answer, and says whether it was a prompt.
fn strip_prompt(text: &mut String) -> bool {
    if !text.starts_with(['>', 's', 'g', 'j', 'o', 'I', 'O', '.']) {
        return false;
    }
    let prompts = [">>> ", ">> ", "> ", "sage: ", "gap> ", "julia> ", "octave> ", "....: "];
    let mut length = prompts.iter().find(|prompt| text.starts_with(**prompt)).map(|p| p.len());
    if text.starts_with("... ") && text.contains(['[', ']']) {
        length = Some(4);
    }
    let is_answer = text.starts_with("Out[");
    if is_answer || text.starts_with("In[") || text.starts_with("In [") {
        length = text.find([':', '=']).map(|at| at + 1 + usize::from(text[at..].starts_with(":=")));
    }
    text.drain(..length.unwrap_or(0));
    length.is_some() && !is_answer
}

/// Where a `#` comment starts.
fn comment_start(text: &str) -> Option<usize> {
    if !text.contains('#') {
        return None;
    }
    // A spreadsheet puts a comment with a comma in quotes.
    if text.starts_with("\"# ") {
        return Some(0);
    }
    let starts_word = |at: usize| text[..at].chars().next_back().is_none_or(char::is_whitespace);
    let (at, _) = unquoted(text).find(|&(at, c)| c == '#' && starts_word(at))?;
    let (before, rest) = text.split_at(at);
    let word = rest.split([' ', '\t', ',', ';', '|']).next().unwrap_or(rest);
    // In `1 2 #` and `1 # 3 #` it stands for a cell, and to cut there would hide that.
    let is_row = |part: &str| part.chars().all(|c| c.is_ascii_digit() || "# \t".contains(c));
    let is_cell = !before.trim().is_empty()
        && is_row(text)
        && word == "#"
        && (rest.trim() == "#" || rest[1..].contains('#'));
    (!is_cell && !is_error_value(word)).then_some(at)
}

struct Utf16<R> {
    bytes: R,
    decoder: Decoder,
    ended: bool,
}

impl<R: BufRead> Read for Utf16<R> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        while !self.ended {
            let input = self.bytes.fill_buf()?;
            self.ended = input.is_empty();
            let (_, used, written, _) = self.decoder.decode_to_utf8(input, output, self.ended);
            self.bytes.consume(used);
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}
