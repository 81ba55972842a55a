//! The cells of one square, before its edges and symbols are understood.

use std::collections::{HashMap, HashSet};

use ls_core::{MAX_ORDER, PartialSquare};

use super::ReadError;
use super::range::cell_name;
use super::token::Token;
use crate::Symbols;

/// What a form gives for each square.
pub(crate) type Found = Result<Block, ReadError>;

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub line: usize,
    pub cells: Vec<Token>,
}

impl Row {
    /// The number of empty fields before the first cell that holds anything.
    pub fn indent(&self) -> usize {
        self.cells.iter().take_while(|cell| cell.is_void()).count()
    }

    /// The number of cells up to the last that is not an empty field.
    pub fn reach(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_void()).map_or(0, |at| at + 1)
    }

    pub fn is_void(&self) -> bool {
        self.reach() == 0
    }

    /// The cells that are not empty fields.
    pub fn filled(&self) -> impl Iterator<Item = &Token> + Clone {
        self.cells.iter().filter(|cell| !cell.is_void())
    }
}

/// What the form says about the number of the first symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Base {
    #[default]
    Unknown,
    /// It holds unless the symbols show otherwise.
    Likely(usize),
    Fixed(usize),
}

/// What empty fields around a grid mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Edges {
    /// They are cells of the grid.
    #[default]
    Exact,
    /// They may be cells or margins, as in CSV.
    Padded,
    /// The same, and more of them may lie to the right and below, as in a spreadsheet.
    Open,
}

/// The order, where a line before the square gives it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Declared {
    pub line: usize,
    pub order: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Block {
    pub line: usize,
    pub rows: Vec<Row>,
    pub base: Base,
    pub edges: Edges,
    pub may_have_headings: bool,
    pub declared: Option<Declared>,
    /// The symbols, where the form or the headings name them.
    pub names: Option<Symbols>,
    /// The headings of the rows and of the columns, where both list the same elements.
    pub elements: Option<[Vec<Token>; 2]>,
    /// The column of the file, from 0, in which the rows start.
    pub left: usize,
    pub notes: Vec<String>,
    /// Another reading, to name if this one has a fault.
    pub hint: Option<&'static str>,
    pub mate: Option<PartialSquare>,
}

impl Block {
    pub fn new(line: usize, rows: Vec<Row>) -> Self {
        Self { line, rows, ..Self::default() }
    }

    /// Cuts the cells of a whole square into rows.
    pub fn from_flat(line: usize, cells: Vec<Token>) -> Found {
        let count = cells.len();
        let order = count.isqrt();
        if count > MAX_ORDER * MAX_ORDER {
            return Err(ReadError::too_large(line, "a line of more than 65536 cells"));
        }
        if order == 0 || order * order != count {
            let next = order + 1;
            let fault = format!(
                "{count} cells do not make a square: order {order} has {}, and order {next} has {}",
                order * order,
                next * next
            );
            return Err(match count {
                ..=MAX_ORDER => ReadError::syntax(line, fault),
                _ => ReadError::too_large(line, fault + "; and a row that long"),
            });
        }
        let mut cells = cells.into_iter();
        let rows = (0..order).map(|_| Row { line, cells: cells.by_ref().take(order).collect() });
        Ok(Self::new(line, rows.collect()))
    }

    pub fn cells(&self) -> impl Iterator<Item = &Token> + Clone {
        self.rows.iter().flat_map(|row| &row.cells)
    }

    /// The length of the longest row.
    pub fn width(&self) -> usize {
        self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
    }

    /// A cell for a message: counted from 1, and with its name if it is in a spreadsheet.
    pub fn place(&self, row: usize, col: usize) -> String {
        let place = format!("row {}, column {}", row + 1, col + 1);
        match self.edges {
            Edges::Open => {
                format!("{place} (cell {})", cell_name(self.rows[row].line, self.left + col))
            }
            _ => place,
        }
    }
}

/// The number of different symbols among some cells.
pub(crate) fn count_symbols<'a>(cells: impl IntoIterator<Item = &'a Token>) -> usize {
    cells.into_iter().filter(|cell| !cell.is_blank()).collect::<HashSet<_>>().len()
}

/// The number of symbols, other than 0, that stand more than once among some cells.
pub(crate) fn count_repeated(cells: &[Token]) -> usize {
    let mut seen = HashSet::new();
    let symbols = cells.iter().filter(|cell| !cell.is_blank() && cell.number() != Some(0));
    symbols.filter(|cell| !seen.insert(*cell)).collect::<HashSet<_>>().len()
}

/// Whether these rows have clashes that no change of a single cell would mend. One slip of the
/// hand is a fault to report, so only more than that counts as evidence of what a text is.
pub(crate) fn beyond_one_slip(rows: &[Row], zero_is_empty: bool) -> bool {
    let mut in_row = HashMap::new();
    let mut in_column = HashMap::new();
    // The cells that every clash so far involves.
    let mut suspects: Option<Vec<[usize; 2]>> = None;
    for (r, row) in rows.iter().enumerate() {
        for (c, cell) in row.cells.iter().enumerate() {
            if cell.is_blank() || zero_is_empty && cell.number() == Some(0) {
                continue;
            }
            let here = [r, c];
            let earlier = [in_row.insert((r, cell), here), in_column.insert((c, cell), here)];
            for other in earlier.into_iter().flatten() {
                let suspects = suspects.get_or_insert_with(|| vec![here, other]);
                suspects.retain(|&suspect| suspect == here || suspect == other);
                if suspects.is_empty() {
                    return true;
                }
            }
        }
    }
    false
}

/// A number with its noun, as in "1 row" and "2 rows".
pub(crate) fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
