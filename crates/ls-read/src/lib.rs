//! One reader for every form, in four steps:
//!
//! 1. `source` makes clean lines of the bytes, and `detect` decides the file's form, once.
//! 2. A module of `forms`, or `sheet`, finds the cells of each square. `prose` tells them from
//!    titles and notes.
//! 3. `frame` finds the grid's edges and headings.
//! 4. `numbering` finds its symbols, and `build` checks that it is Latin.
//!
//! Each step decides by what the text looks like. None goes back because a later one found a fault.

mod block;
mod build;
mod detect;
mod fields;
mod forms;
mod frame;
mod headings;
mod numbering;
mod parser;
mod prose;
mod range;
#[cfg(feature = "spreadsheets")]
mod sheet;
mod source;
mod stack;
pub(crate) mod token;

use std::fmt;
use std::io::{self, BufRead, Read};

use ls_core::Isotopism;

use self::parser::Parser;
pub use self::range::{BadRange, CellRange};
use self::source::Lines;
pub use ls_core::{Entry, LatinSquare, NotLatin, PartialSquare};
pub use ls_write::{BadSymbols, Grid, Symbols};

/// The most text that one square may take, and the largest spreadsheet, packed or unpacked.
pub const MAX_SQUARE_BYTES: usize = 64 << 20;

/// A form of input, for when the reader should not decide by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// One square on each line.
    Line,
    /// One row on each line, with any separator; never with headings.
    Grid,
    /// A table with a header row and a header column.
    Cayley,
    /// Lists in brackets: JSON, Python, NumPy, GAP, Mathematica, MATLAB or Sage.
    Lists,
    /// A LaTeX `array` or `tabular`.
    Latex,
    /// Rows with symbols from 0, after a line `order N`.
    Pls,
    /// MiniZinc data: symbols from 1, and 0 for an empty cell.
    Dzn,
    /// A line `n k`, then rectangles of k rows of n letters, with a backtick for an empty cell.
    Wanless,
    /// Entries such as `(0,1;2)` or `0 1 2`, or a table of row, column and symbol.
    Triples,
    /// An `.xlsx` or `.ods` file.
    Spreadsheet,
    /// As [`Grid`](Self::Grid), but a blank line ends a square even if it lacks rows.
    Rectangles,
}

/// What overrules the reader's own judgement.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The form.
    pub form: Option<Form>,
    /// The symbols, in order. Where the form fixes the numbering, this only renames them.
    pub symbols: Option<Symbols>,
    /// More signs for an empty cell. With any given, 0 is empty only if it is among them.
    pub blanks: Vec<String>,
    /// The cells of the one square in a text of rows, or in each sheet of a spreadsheet.
    pub range: Option<CellRange>,
}

impl ReadOptions {
    /// The names that are given for the symbols. Their number is the order.
    fn names(&self) -> Option<&[String]> {
        self.symbols.as_ref()?.names()
    }

    fn lexer(&self) -> token::Lexer {
        token::Lexer::new(&self.blanks, self.names().unwrap_or_default())
    }
}

/// The lines that say `impossible` or `gave up` where a search had no square to print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unanswered {
    /// How many there are.
    pub count: usize,
    /// The line of the first, from 1.
    pub first_line: usize,
}

/// A grid as it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// The square and its symbols.
    pub grid: Grid,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// What the reader had to assume, for the user to see.
    pub notes: Vec<String>,
    /// The `mate` field of a trade in JSON.
    pub mate: Option<PartialSquare>,
    /// For a Cayley table, the map from each row and column to the symbol that heads it.
    elements: Option<Isotopism>,
}

impl Record {
    /// The grid as the table of an operation, in which row i and column i belong to symbol i. It
    /// differs from [`grid`](Self::grid) only for a Cayley table whose headings are in another
    /// order than its symbols.
    pub fn to_operation(&self) -> Grid {
        let Some(elements) = self.elements.clone() else { return self.grid.clone() };
        // A caller may have put a grid of another order in the place of the one that was read.
        let ordered = self.grid.square().transform(&elements.into());
        ordered.map_or_else(|_| self.grid.clone(), |square| self.grid.with_square(square))
    }
}

/// The kind of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The input could not be read.
    Io,
    /// It is in no known form, or its rows do not make a square.
    Syntax,
    /// It is a square array, but its symbols clash or are too many.
    NotLatin,
    /// It is beyond a stated limit.
    Limit,
}

/// Why input was refused. The message counts lines, rows and columns from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    kind: ReadErrorKind,
    line: usize,
    message: String,
}

impl ReadError {
    /// The kind of fault.
    pub fn kind(&self) -> ReadErrorKind {
        self.kind
    }

    /// The line of the fault, from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        (self.line > 0).then_some(self.line)
    }

    fn new(kind: ReadErrorKind, line: usize, message: impl Into<String>) -> Self {
        Self { kind, line, message: message.into() }
    }

    fn syntax(line: usize, message: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::Syntax, line, message)
    }

    fn limit(line: usize, message: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::Limit, line, message)
    }

    fn not_latin(line: usize, message: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::NotLatin, line, message)
    }

    /// The same fault, with a remark in brackets after it.
    fn with_remark(self, remark: impl fmt::Display) -> Self {
        Self { message: format!("{} ({remark})", self.message), ..self }
    }

    fn io(error: &io::Error) -> Self {
        Self::new(ReadErrorKind::Io, 0, format!("cannot be read: {error}"))
    }

    fn too_large(line: usize, what: impl fmt::Display) -> Self {
        Self::limit(line, format!("{what} is above the limit of order {}", ls_core::MAX_ORDER))
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line().map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        f.write_str(&self.message)
    }
}

impl std::error::Error for ReadError {}

/// The grids of a file or a stream, one by one. After a faulty square it goes on with the next.
/// Input with no square at all is an error.
pub struct Reader<'a> {
    input: Input<'a>,
    is_first: bool,
}

enum Input<'a> {
    Text(Box<Parser<'a>>),
    /// All that a spreadsheet holds, or the one reason why nothing can be read.
    Known(std::vec::IntoIter<Result<Record, ReadError>>),
}

impl<'a> Reader<'a> {
    /// Starts reading, which waits for the first two bytes.
    pub fn new(mut input: impl BufRead + 'a, options: &ReadOptions) -> Self {
        let mut start = Vec::new();
        let mut sniff = || {
            input.by_ref().take(2).read_to_end(&mut start)?;
            input.by_ref().take(if start == b"PK" { 2 } else { 0 }).read_to_end(&mut start)
        };
        let failure = |error| Input::Known(vec![Err(error)].into_iter());
        let refusal = |message| failure(ReadError::syntax(0, message));
        let input = match (sniff(), &start[..]) {
            (Err(error), _) => failure(ReadError::io(&error)),
            #[cfg(feature = "spreadsheets")]
            (_, b"PK\x03\x04") => Input::Known(sheet::read(start, input, options).into_iter()),
            #[cfg(not(feature = "spreadsheets"))]
            (_, b"PK\x03\x04") => refusal("reading a spreadsheet needs the `spreadsheets` feature"),
            (_, b"\x1f\x8b") => refusal("this is compressed: unpack it first, as with `gzip -dc`"),
            (_, b"\xd0\xcf") => refusal("this is an old .xls file: save it as .xlsx or CSV"),
            _ if options.form == Some(Form::Spreadsheet) => {
                refusal("this is not an .xlsx or .ods file")
            }
            _ => Input::Text(Box::new(Parser::new(Lines::new(start, input), options))),
        };
        Self { input, is_first: true }
    }

    /// The lines so far that stand in place of a square, and so gave no record. Ask at the end.
    pub fn unanswered(&self) -> Option<Unanswered> {
        match &self.input {
            Input::Text(parser) => parser.unanswered(),
            Input::Known(_) => None,
        }
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let is_first = std::mem::take(&mut self.is_first);
        let next = match &mut self.input {
            Input::Text(parser) => parser.next(),
            Input::Known(records) => records.next(),
        };
        if next.is_none() && is_first {
            let message = "there is no square in it, in any known form (--from names the form)";
            return Some(Err(ReadError::syntax(0, message)));
        }
        next
    }
}

/// All grids of a text, or its first fault.
///
/// # Errors
/// If the text holds no square, or one that is malformed, not Latin or too large.
pub fn read_str(text: &str) -> Result<Vec<Grid>, ReadError> {
    Reader::new(text.as_bytes(), &ReadOptions::default()).map(|record| Ok(record?.grid)).collect()
}

/// The text of a file that holds something other than grids, decoded as they are: UTF-8 or UTF-16,
/// with any byte-order mark and line ends. A line is limited to [`MAX_SQUARE_BYTES`].
///
/// # Errors
/// If the input cannot be read, or a line is too long.
pub fn read_text(mut input: impl BufRead) -> Result<String, ReadError> {
    let mut start = Vec::new();
    input.by_ref().take(2).read_to_end(&mut start).map_err(|error| ReadError::io(&error))?;
    Lines::new(start, input).into_text()
}
