//! From bytes to lines of plain characters.

use std::io::{self, BufRead, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::ReadError;
use crate::normalise::plain;

/// The most text that one square may take, and the largest spreadsheet, packed or unpacked.
pub const MAX_SQUARE_BYTES: usize = 64 << 20;

pub(crate) fn too_long(line: usize) -> ReadError {
    ReadError::limit(line, "the text of one square is above the limit of 64 MiB")
}

/// The two bytes that tell what a file is, or four where those may begin an archive.
pub(crate) fn first_bytes(input: &mut impl Read) -> Result<Vec<u8>, ReadError> {
    let mut start = Vec::new();
    input.take(2).read_to_end(&mut start)?;
    input.take(if start == b"PK" { 2 } else { 0 }).read_to_end(&mut start)?;
    Ok(start)
}

/// The text of a file that holds something other than grids, decoded as they are: UTF-8 or UTF-16,
/// with any byte-order mark and line ends. A line is limited to [`MAX_SQUARE_BYTES`].
///
/// # Errors
/// If the input cannot be read, or a line is too long.
pub fn read_text(mut input: impl BufRead) -> Result<String, ReadError> {
    let mut decoder = Decoder::new(first_bytes(&mut input)?, input);
    let mut text = String::new();
    while let Some(line) = decoder.read_line(MAX_SQUARE_BYTES)? {
        text += &(line + "\n");
    }
    Ok(text)
}

pub(crate) struct Decoder<'a> {
    input: Box<dyn BufRead + 'a>,
    /// The number of the last line, from 1.
    pub number: usize,
    /// Whether some line was not UTF-8, and was taken for Windows-1252.
    pub has_guessed: bool,
    /// Characters that are not made plain.
    pub kept: String,
    after_return: bool,
}

impl<'a> Decoder<'a> {
    /// `start` holds the [`first_bytes`], which have been taken from `rest`.
    pub fn new(start: Vec<u8>, rest: impl BufRead + 'a) -> Self {
        let utf16 = match start[..] {
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(UTF_16LE),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some(UTF_16BE),
            _ => None,
        };
        let mut input: Box<dyn BufRead> = Box::new(io::Cursor::new(start).chain(rest));
        if utf16.is_some() {
            let decoded = DecodeReaderBytesBuilder::new().encoding(utf16).build(input);
            input = Box::new(io::BufReader::new(decoded));
        }
        Self { input, number: 0, has_guessed: false, kept: String::new(), after_return: false }
    }

    /// The next line, which may have at most `room` bytes.
    pub fn read_line(&mut self, room: usize) -> Result<Option<String>, ReadError> {
        self.number += 1;
        let Some(bytes) = self.read_bytes(room)? else { return Ok(None) };
        let text = String::from_utf8(bytes).unwrap_or_else(|error| {
            self.has_guessed = true;
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into()
        });
        Ok(Some(plain(text, &self.kept)))
    }

    /// A line ends at LF, CR or both.
    fn read_bytes(&mut self, room: usize) -> Result<Option<Vec<u8>>, ReadError> {
        let mut line = Vec::new();
        loop {
            let buffer = match self.input.fill_buf() {
                Ok([]) => return Ok((!line.is_empty()).then_some(line)),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                buffer => buffer?,
            };
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.input.consume(1);
                continue;
            }
            let stop = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r' | 0));
            line.extend(&buffer[..stop.unwrap_or(buffer.len())]);
            let (ending, used) = stop.map_or((None, buffer.len()), |at| (Some(buffer[at]), at + 1));
            self.input.consume(used);
            self.after_return = ending == Some(b'\r');
            if line.len() > room {
                return Err(too_long(self.number));
            } else if ending == Some(0) {
                return Err(ReadError::syntax(self.number, "this is not text: it has a NUL byte"));
            } else if ending.is_some() {
                return Ok(Some(line));
            }
        }
    }
}
