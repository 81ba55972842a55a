//! Rows of cells, before their layout, edges and symbols are understood.

use std::ops::{Deref, Range};

use ls_core::MAX_ORDER;

use crate::range::cell_name;
use crate::token::Token;

/// The most rows of a table, and lines of a block, that are held at once. That leaves room for a
/// grid of the largest order with a rule under each row, and for its margins.
pub(crate) const MOST_KEPT: usize = 4 * MAX_ORDER;
/// One more than the cells of the largest square: enough to see that a line is too long.
pub(crate) const MOST_CELLS: usize = MAX_ORDER * MAX_ORDER + 1;

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub line: usize,
    pub cells: Vec<Token>,
    /// The cells before which a bar or a wide space stands.
    pub gaps: Vec<usize>,
    /// Whether a rule or a blank line stands above it.
    pub is_apart: bool,
}

impl Deref for Row {
    type Target = [Token];

    fn deref(&self) -> &[Token] {
        &self.cells
    }
}

impl Row {
    pub fn new(line: usize, cells: impl IntoIterator<Item = Token>) -> Self {
        let cells = cells.into_iter().take(MOST_CELLS).collect();
        Self { line, cells, gaps: Vec::new(), is_apart: false }
    }

    /// The number of cells up to the last that is not an empty field.
    pub fn reach(&self) -> usize {
        self.iter().rposition(|cell| !cell.is_void()).map_or(0, |at| at + 1)
    }

    /// The first cell that is not an empty field.
    pub fn indent(&self) -> Option<usize> {
        self.iter().position(|cell| !cell.is_void())
    }

    pub fn is_void(&self) -> bool {
        self.reach() == 0
    }

    /// The cells that are not empty fields.
    pub fn filled(&self) -> impl Iterator<Item = &Token> + Clone {
        self.iter().filter(|cell| !cell.is_void())
    }

    pub fn has(&self, kind: fn(&Token) -> bool) -> bool {
        self.iter().any(kind)
    }
}

/// What the form says about numbers as symbols.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Numbering {
    #[default]
    Unknown,
    /// They count from this number, unless they show otherwise.
    Likely(usize),
    /// They count from this number. From 1, a 0 is an empty cell.
    Fixed(usize),
}

/// What empty fields around a grid mean.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Edges {
    /// They are cells of the grid.
    #[default]
    Exact,
    /// They may be cells or margins, as in CSV.
    Padded,
    /// The same, and more of them may lie to the right and below, as in a spreadsheet.
    Open,
}

/// What the form of a table and its surroundings tell. Its parts inherit this.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Setting {
    pub numbering: Numbering,
    pub edges: Edges,
    /// Whether it has headings only if it cannot be read without, as a list in brackets does.
    pub is_bare: bool,
    /// Whether it stands on one line.
    pub is_line: bool,
    /// Whether its rows are tuples, and so may well be entries.
    pub has_tuples: bool,
    /// Whether a title stands above it, and a note below.
    pub has_text: [bool; 2],
    /// The column of the file, from 0, in which the rows start.
    pub left: usize,
}

/// One or more rows.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub rows: Vec<Row>,
    pub setting: Setting,
}

impl Table {
    pub fn new(rows: Vec<Row>, setting: Setting) -> Self {
        Self { rows, setting }
    }

    /// The square whose cells are these, row by row, if their number allows one.
    pub fn of_flat(row: &Row, setting: Setting) -> Option<Self> {
        let order = row.len().isqrt();
        let rows = row.chunks(order.max(1)).map(|cells| Row::new(row.line, cells.to_vec()));
        (order > 0 && order * order == row.len()).then(|| Self::new(rows.collect(), setting))
    }

    pub fn line(&self) -> usize {
        self.rows[0].line
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn width(&self) -> usize {
        self.rows.iter().map(|row| row.len()).max().unwrap_or(0)
    }

    pub fn cells(&self) -> impl Iterator<Item = &Token> + Clone {
        self.rows.iter().flat_map(|row| row.iter())
    }

    pub fn column(&self, col: usize) -> impl Iterator<Item = &Token> + Clone {
        self.rows.iter().filter_map(move |row| row.get(col))
    }

    pub fn has(&self, kind: impl Fn(&Token) -> bool) -> bool {
        self.cells().any(kind)
    }

    /// Some rows and columns. Those beyond the table's own are empty.
    pub fn cut(&self, rows: Range<usize>, cols: Range<usize>) -> Self {
        let last = &self.rows[self.height() - 1];
        let cut = |at: usize| {
            let beyond = Row::new(last.line + (at + 1).saturating_sub(self.height()), []);
            let row = self.rows.get(at).unwrap_or(&beyond);
            let cells = cols.clone().map(|col| row.get(col).cloned().unwrap_or(Token::Void));
            let gaps = row.gaps.iter().filter(|&&gap| cols.start < gap && gap < cols.end);
            let gaps = gaps.map(|gap| gap - cols.start).collect();
            Row { line: row.line, cells: cells.collect(), gaps, is_apart: row.is_apart }
        };
        let setting = Setting { left: self.setting.left + cols.start, ..self.setting };
        Self::new(rows.map(cut).collect(), setting)
    }

    /// The rows and the columns from the first to the last that hold anything.
    pub fn bounds(&self) -> Option<[Range<usize>; 2]> {
        let top = self.rows.iter().position(|row| !row.is_void())?;
        let bottom = self.rows.iter().rposition(|row| !row.is_void())?;
        let indents = self.rows.iter().filter_map(Row::indent);
        Some([top..bottom + 1, indents.min()?..self.rows.iter().map(Row::reach).max()?])
    }

    pub fn trimmed(&self) -> Option<Self> {
        self.bounds().map(|[rows, cols]| self.cut(rows, cols))
    }

    /// Whether a bar or a wide space stands before this column in every row.
    pub fn has_gap(&self, col: usize) -> bool {
        self.rows.iter().all(|row| row.gaps.contains(&col))
    }

    /// The place of a cell, for a message.
    pub fn place(&self, row: usize, col: usize) -> String {
        let place = format!("row {}, column {}", row + 1, col + 1);
        match self.setting.edges {
            Edges::Open => {
                format!(
                    "{place} (cell {})",
                    cell_name(self.rows[row].line, self.setting.left + col)
                )
            }
            _ => place,
        }
    }
}

/// The commonest of some lengths, and of two such the longer.
pub(crate) fn commonest(lengths: impl IntoIterator<Item = usize>) -> usize {
    let mut lengths = Vec::from_iter(lengths);
    lengths.sort_unstable();
    lengths.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(0, |run| run[0])
}
