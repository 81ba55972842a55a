//! What a caller can tell the reader.

use ls_write::Symbols;

use crate::range::CellRange;
use crate::token::{Lexer, Token};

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
    pub(crate) fn names(&self) -> Option<&[String]> {
        self.symbols.as_ref()?.names()
    }

    pub(crate) fn is_name(&self, cell: &Token) -> bool {
        self.names().is_some_and(|names| names.contains(&cell.to_string()))
    }

    /// The names and the signs for an empty cell, run together. Their characters mean nothing else.
    pub(crate) fn characters(&self) -> String {
        self.blanks.concat() + &self.names().unwrap_or_default().concat()
    }

    pub(crate) fn lexer(&self) -> Lexer {
        Lexer::new(&self.blanks, self.names().unwrap_or_default())
    }
}
