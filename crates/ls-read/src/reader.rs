//! The squares of a file, whether it is text or a spreadsheet.

use std::io::{BufRead, Read};

use ls_write::Grid;

use crate::error::{ReadError, Remedy};
use crate::options::{Form, ReadOptions};
use crate::record::Record;
use crate::scanner::Scanner;
use crate::table::Edges;
use crate::text::decode::decoded;
use crate::text::skip::{Skip, Unanswered};

/// The grids of a file or a stream, one by one. After a faulty square it goes on with the next.
/// Input with no square at all is an error.
pub struct Reader<'a> {
    /// What is left of a text.
    scanner: Option<Scanner<'a>>,
    /// All that a spreadsheet holds, or the one reason why nothing can be read.
    known: std::vec::IntoIter<Result<Record, ReadError>>,
    is_first: bool,
}

impl<'a> Reader<'a> {
    /// Starts reading, which waits for the first four bytes.
    pub fn new(input: impl BufRead + 'a, options: &ReadOptions) -> Self {
        Self::of(input, options, false)
    }

    /// Starts reading a text. A program that calls only this needs no tables of encodings.
    pub fn of_text(text: &'a str, options: &ReadOptions) -> Self {
        let text = text.trim_start_matches('\u{feff}').as_bytes();
        let scanner = Some(Scanner::new(text, options, Edges::Padded, false));
        Self { scanner, known: Vec::new().into_iter(), is_first: true }
    }

    pub(crate) fn of(mut input: impl BufRead + 'a, options: &ReadOptions, is_trade: bool) -> Self {
        let (mut start, mut scanner) = (Vec::new(), None);
        let refusal = |message| Err(ReadError::syntax(0, message));
        let read = input.by_ref().take(4).read_to_end(&mut start).map_err(ReadError::from);
        let known = read.and_then(|_| match &start[..] {
            b"PK\x03\x04" | b"\xd0\xcf\x11\xe0" => {
                spreadsheet(start.chain(input), options, is_trade)
            }
            [0x1f, 0x8b, ..] => refusal("this is compressed: unpack it first, as with `gzip -dc`"),
            _ if options.form == Some(Form::Spreadsheet) => {
                refusal("this is not an .xlsx or .ods file")
            }
            _ => {
                let input = decoded(std::io::Cursor::new(start).chain(input));
                scanner = Some(Scanner::new(input, options, Edges::Padded, is_trade));
                Ok(Vec::new())
            }
        });
        let known = known.unwrap_or_else(|error| vec![Err(error)]).into_iter();
        Self { scanner, known, is_first: true }
    }

    /// The lines so far that stand in place of a square, and so gave no record. Ask at the end.
    pub fn unanswered(&self) -> Option<Unanswered> {
        self.scanner.as_ref()?.lines.account.unanswered()
    }

    /// The number of lines of a text that gave no cells, for each reason. Ask at the end.
    ///
    /// ```
    /// # use ls_read::{ReadOptions, Reader, Skip};
    /// let mut reader = Reader::new(&b"My square\n\n1 2\n2 1\n"[..], &ReadOptions::default());
    /// assert_eq!(reader.by_ref().count(), 1);
    /// assert_eq!(reader.skipped(), [(Skip::Blank, 1), (Skip::Prose, 1)]);
    /// ```
    pub fn skipped(&self) -> Vec<(Skip, usize)> {
        self.scanner.as_ref().map_or(Vec::new(), |scanner| scanner.lines.account.counts())
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let is_first = std::mem::take(&mut self.is_first);
        let none = || {
            let error = ReadError::syntax(0, "there is no square in it, in any known form");
            Err(error.with_remedy(Remedy::Form(None), "names the form"))
        };
        let next = self.scanner.as_mut().map_or_else(|| self.known.next(), Scanner::next);
        next.or_else(|| is_first.then(none))
    }
}

type Records = Vec<Result<Record, ReadError>>;

#[cfg(feature = "spreadsheets")]
fn spreadsheet(
    input: impl Read,
    options: &ReadOptions,
    is_trade: bool,
) -> Result<Records, ReadError> {
    let mut records = Vec::new();
    for sheet in crate::sheet::open(input)? {
        let text = crate::sheet::as_csv(&sheet).map_err(|error| error.in_sheet(&sheet.name))?;
        let scanner = Scanner::new(&text[..], options, Edges::Open, is_trade);
        records.extend(scanner.map(|found| found.map_err(|error| error.in_sheet(&sheet.name))));
    }
    Ok(records)
}

#[cfg(not(feature = "spreadsheets"))]
fn spreadsheet(_: impl Read, _: &ReadOptions, _: bool) -> Result<Records, ReadError> {
    Err(ReadError::syntax(0, "reading a spreadsheet needs the `spreadsheets` feature"))
}

/// All grids of a text, or its first fault.
///
/// # Errors
/// If the text holds no square, or one that is malformed, ambiguous, not Latin or too large.
pub fn read_str(text: &str) -> Result<Vec<Grid>, ReadError> {
    Reader::of_text(text, &ReadOptions::default()).map(|record| Ok(record?.grid)).collect()
}
