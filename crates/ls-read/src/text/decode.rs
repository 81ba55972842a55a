//! From bytes to lines.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::{ReadError, ensure};

/// The most text that one square may take, and the largest spreadsheet, packed or unpacked.
pub const MAX_SQUARE_BYTES: usize = 64 << 20;

pub(crate) fn too_long(line: usize) -> ReadError {
    ReadError::limit(line, "the text of one square is above the limit of 64 MiB")
}

/// The text of a file that holds something other than grids: UTF-8, or UTF-16 with a byte-order
/// mark. Bad bytes become U+FFFD, every line ends with LF, and nothing else is changed.
///
/// # Errors
/// If the input cannot be read, has a NUL, or has a line above [`MAX_SQUARE_BYTES`].
pub fn read_text(input: impl BufRead) -> Result<String, ReadError> {
    let mut decoder = Decoder::new(decoded(input));
    let mut text = String::new();
    while let Some(line) = decoder.read_line(MAX_SQUARE_BYTES)? {
        text.extend([&line, "\n"]);
    }
    Ok(text)
}

/// Any bytes as UTF-8.
pub(crate) fn decoded(input: impl Read) -> impl Read {
    DecodeReaderBytesBuilder::new()
        .encoding(Some(encoding_rs::UTF_8))
        .bom_override(true)
        .build(input)
}

pub(crate) struct Decoder<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    /// The number of the last line, from 1.
    pub number: usize,
    after_return: bool,
}

impl<'a> Decoder<'a> {
    /// The input must be UTF-8.
    pub fn new(input: impl Read + 'a) -> Self {
        Self { input: BufReader::new(Box::new(input)), number: 0, after_return: false }
    }

    /// The next line, which ends at LF, CR or both, and may have at most `room` bytes.
    pub fn read_line(&mut self, room: usize) -> Result<Option<String>, ReadError> {
        self.number += 1;
        let mut line = Vec::new();
        loop {
            let buffer = match self.input.fill_buf() {
                Ok([]) if line.is_empty() => return Ok(None),
                Ok([]) => break,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                buffer => buffer?,
            };
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.input.consume(1);
                continue;
            }
            let stop = memchr::memchr3(b'\n', b'\r', 0, buffer);
            line.extend_from_slice(&buffer[..stop.unwrap_or(buffer.len())]);
            let (ending, used) = stop.map_or((None, buffer.len()), |at| (Some(buffer[at]), at + 1));
            self.input.consume(used);
            self.after_return = ending == Some(b'\r');
            if line.len() > room {
                return Err(too_long(self.number));
            }
            let remedy = "if it is UTF-16 with no byte-order mark, save it as UTF-8";
            ensure!(ending != Some(0), self.number, "this is not text: it has a NUL ({remedy})");
            if ending.is_some() {
                break;
            }
        }
        Ok(Some(String::from_utf8(line).expect("the input is UTF-8")))
    }
}
