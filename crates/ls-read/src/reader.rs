//! The steps, put together.

use std::io::{BufRead, Read};

use ls_write::Grid;

use crate::alphabet::Alphabets;
use crate::decode::{Decoder, first_bytes};
use crate::error::ReadError;
use crate::forms::Tables;
use crate::frame::Frame;
use crate::options::{Form, ReadOptions};
use crate::record::Record;
use crate::skip::{Skip, Unanswered};
use crate::table::Found;

/// The grids of a file or a stream, one by one. After a faulty square it goes on with the next.
/// Input with no square at all is an error.
pub struct Reader<'a> {
    /// What is left of a text.
    tables: Option<Tables<'a>>,
    /// All that a spreadsheet holds, or the one reason why nothing can be read.
    known: std::vec::IntoIter<Result<Record, ReadError>>,
    alphabets: Alphabets,
    is_first: bool,
}

impl<'a> Reader<'a> {
    /// Starts reading, which waits for the first two bytes.
    pub fn new(mut input: impl BufRead + 'a, options: &ReadOptions) -> Self {
        let mut tables = None;
        let refusal = |message| Err(ReadError::syntax(0, message));
        let known = first_bytes(&mut input).and_then(|start| match &start[..] {
            b"PK\x03\x04" => spreadsheet(start.chain(input), options),
            b"\x1f\x8b" => refusal("this is compressed: unpack it first, as with `gzip -dc`"),
            b"\xd0\xcf" => refusal("this is an old .xls file: save it as .xlsx or CSV"),
            _ if options.form == Some(Form::Spreadsheet) => {
                refusal("this is not an .xlsx or .ods file")
            }
            _ => {
                tables = Some(Tables::new(Decoder::new(start, input), options));
                Ok(Vec::new())
            }
        });
        let known = known.unwrap_or_else(|error| vec![Err(error)]).into_iter();
        Self { tables, known, alphabets: Alphabets::new(options), is_first: true }
    }

    /// The lines so far that stand in place of a square, and so gave no record. Ask at the end.
    pub fn unanswered(&self) -> Option<Unanswered> {
        self.tables.as_ref()?.lines().account.unanswered()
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
        self.tables.as_ref().map_or(Vec::new(), |tables| tables.lines().account.counts())
    }

    fn next_record(&mut self) -> Option<Result<Record, ReadError>> {
        let Some(tables) = &mut self.tables else { return self.known.next() };
        let mut record = record(tables.next()?, &mut self.alphabets);
        if let Ok(record) = &mut record
            && tables.lines().is_encoding_guessed()
            && record.grid.symbols().names().is_some_and(|names| !names.concat().is_ascii())
        {
            record.notes.push("the text is not UTF-8, and is taken for Windows-1252".into());
        }
        Some(record)
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let is_first = std::mem::take(&mut self.is_first);
        let message = "there is no square in it, in any known form (--from names the form)";
        self.next_record().or_else(|| is_first.then(|| Err(ReadError::syntax(0, message))))
    }
}

fn record(table: Found, alphabets: &mut Alphabets) -> Result<Record, ReadError> {
    let frame = Frame::new(table?, &alphabets.options)?;
    let alphabet = alphabets.of(&frame)?;
    let record = Record::new(frame, alphabet)?;
    alphabets.previous = Some(record.grid.symbols().clone());
    Ok(record)
}

type Records = Vec<Result<Record, ReadError>>;

#[cfg(feature = "spreadsheets")]
fn spreadsheet(input: impl Read, options: &ReadOptions) -> Result<Records, ReadError> {
    let mut options = options.clone();
    options.form.take_if(|form| *form == Form::Spreadsheet);
    let mut records = Vec::new();
    for sheet in crate::sheet::open(input)? {
        let mut alphabets = Alphabets::new(&options);
        let name = format!("sheet {:?}", sheet.name);
        for table in crate::sheet::tables(sheet.cells, &options) {
            records.push(record(table, &mut alphabets).map_err(|error| error.with_remark(&name)));
        }
    }
    Ok(records)
}

#[cfg(not(feature = "spreadsheets"))]
fn spreadsheet(_: impl Read, _: &ReadOptions) -> Result<Records, ReadError> {
    Err(ReadError::syntax(0, "reading a spreadsheet needs the `spreadsheets` feature"))
}

/// All grids of a text, or its first fault.
///
/// # Errors
/// If the text holds no square, or one that is malformed, not Latin or too large.
pub fn read_str(text: &str) -> Result<Vec<Grid>, ReadError> {
    Reader::new(text.as_bytes(), &ReadOptions::default()).map(|record| Ok(record?.grid)).collect()
}
