//! From bytes to clean lines, with a bounded look ahead.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::token::unquoted;
use super::{MAX_SQUARE_BYTES, ReadError, ReadErrorKind};

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub number: usize,
    pub text: String,
    /// Whether a blank line stands between this and the line before.
    pub after_blank: bool,
    /// Whether the bytes were not UTF-8, and were taken for Windows-1252.
    pub guessed: bool,
}

pub(crate) struct Lines<'a> {
    input: Box<dyn BufRead + 'a>,
    ahead: VecDeque<Line>,
    /// The bytes of the current square: the lines taken since `start_square`, and those ahead.
    held: usize,
    number: usize,
    after_return: bool,
    /// Reading failed. The lines before the failure are still served.
    failure: Option<ReadError>,
    ended: bool,
    pub guessed: bool,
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
        self.held = self.ahead.iter().map(|line| line.text.len()).sum();
        self.guessed = false;
    }

    /// A coming line, not counting blank ones and comments.
    pub fn peek(&mut self, index: usize) -> Option<&Line> {
        while self.ahead.len() <= index && !self.ended {
            match self.read_line() {
                Ok(Some(line)) => self.ahead.push_back(line),
                end => (self.ended, self.failure) = (true, end.err()),
            }
        }
        self.ahead.get(index)
    }

    pub fn take(&mut self) -> Option<Line> {
        self.guessed |= self.peek(0)?.guessed;
        self.ahead.pop_front()
    }

    pub fn skip(&mut self, count: usize) {
        (0..count).for_each(|_| drop(self.take()));
    }

    /// Puts back the rest of a line.
    pub fn put_back(&mut self, line: Line) {
        self.ahead.push_front(line);
    }

    /// The failure that ended the input, once. Nothing is served after it.
    pub fn failure(&mut self) -> Option<ReadError> {
        self.failure.take().inspect(|_| self.ahead.clear())
    }

    fn read_line(&mut self) -> Result<Option<Line>, ReadError> {
        let mut after_blank = false;
        while let Some(bytes) = self.read_bytes()? {
            let (raw, guessed) = decode(bytes);
            let (text, had_comment) = without_comment(plain(raw));
            // Tabs alone are a row of empty fields.
            if text.contains(|c: char| c == '\t' || !c.is_whitespace())
                && !(had_comment && text.trim().is_empty())
            {
                self.held += text.len();
                return Ok(Some(Line { number: self.number, text, after_blank, guessed }));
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
            let stop = buffer.iter().position(|byte| b"\n\r\0".contains(byte));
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
fn plain(mut text: String) -> String {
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

/// The text before any `#` comment, and whether there was one.
fn without_comment(mut text: String) -> (String, bool) {
    // A spreadsheet puts a comment with a comma in quotes.
    let quoted_comment = text.starts_with("\"# ").then_some(0);
    let starts_comment = |&(at, c): &(usize, char)| {
        c == '#' && text[..at].chars().next_back().is_none_or(char::is_whitespace)
    };
    let comment = text.contains('#').then(|| unquoted(&text).find(starts_comment)).flatten();
    let cut = quoted_comment.or(comment.map(|(at, _)| at));
    text.truncate(cut.unwrap_or(text.len()));
    (text, cut.is_some())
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
