//! The cells of one square, before their symbols are understood.

use ls_core::{MAX_ORDER, PartialSquare};

use super::ReadError;
use super::token::Token;

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub line: usize,
    pub cells: Vec<Token>,
}

impl Row {
    /// The number of cells up to the last that is not an empty field.
    pub fn filled(&self) -> usize {
        self.cells.iter().rposition(|cell| *cell != Token::Void).map_or(0, |at| at + 1)
    }

    pub fn is_void(&self) -> bool {
        self.filled() == 0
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

#[derive(Clone, Debug, Default)]
pub(crate) struct Block {
    pub line: usize,
    pub rows: Vec<Row>,
    pub base: Base,
    pub mate: Option<PartialSquare>,
}

impl Block {
    pub fn new(line: usize, rows: Vec<Row>) -> Self {
        Self { line, rows, ..Self::default() }
    }

    /// Cuts the cells of a whole square into rows.
    pub fn from_flat(line: usize, cells: &[Token]) -> Result<Self, ReadError> {
        let order = cells.len().isqrt();
        if cells.len() > MAX_ORDER * MAX_ORDER {
            return Err(ReadError::too_large(line, "a line of more than 65536 cells"));
        }
        if order == 0 || order * order != cells.len() {
            let (count, next) = (cells.len(), order + 1);
            let sizes = format!(
                "order {order} has {}, and order {next} has {}",
                order * order,
                next * next
            );
            let fault = format!("{count} cells do not make a square: {sizes}");
            return Err(match count {
                ..=MAX_ORDER => ReadError::syntax(line, fault),
                _ => ReadError::too_large(line, fault + "; and a row that long"),
            });
        }
        Ok(Self::new(
            line,
            cells.chunks(order).map(|row| Row { line, cells: row.to_vec() }).collect(),
        ))
    }

    pub fn cells(&self) -> impl Iterator<Item = &Token> + Clone {
        self.rows.iter().flat_map(|row| &row.cells)
    }

    /// The number of rows, if each has that many cells.
    pub fn order(&self) -> Result<usize, ReadError> {
        let order = self.rows.len();
        let lengths = || self.rows.iter().map(|row| row.cells.len());
        if order.max(lengths().max().unwrap_or(0)) > MAX_ORDER {
            return Err(ReadError::too_large(
                self.line,
                format!("a grid of {} rows or columns", order.max(lengths().max().unwrap_or(0))),
            ));
        }
        let Some(odd) = lengths().position(|length| length != order) else {
            return if order == 0 {
                Err(ReadError::syntax(self.line, "there are no rows"))
            } else {
                Ok(order)
            };
        };
        let usual = lengths()
            .max_by_key(|&a| (lengths().filter(|&b| a == b).count(), a == order))
            .unwrap_or(0);
        let count = |number: usize, noun: &str| {
            format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
        };
        Err(match lengths().position(|length| length != usual) {
            Some(index) => {
                let row = &self.rows[index];
                let fault = if row.cells.len() < usual { "short" } else { "long" };
                let cells = count(row.cells.len(), "cell");
                ReadError::syntax(
                    row.line,
                    format!("row {} is too {fault}: it has {cells}, not {usual}", index + 1),
                )
            }
            None => {
                let message =
                    format!("not a square: {} of {}", count(order, "row"), count(usual, "cell"));
                ReadError::syntax(self.rows[odd].line, message)
            }
        })
    }

    /// The body of a Cayley table, and its header row and column.
    pub fn without_headers(&self) -> Option<(Self, [Vec<Token>; 2])> {
        let (top, rest) = self.rows.split_first()?;
        let across = top
            .cells
            .get(top.cells.len().checked_sub(rest.len()).filter(|&corner| corner <= 1)?..)?;
        let down = rest.iter().map(|row| row.cells.first().cloned()).collect::<Option<_>>()?;
        let body = rest.iter().map(|row| Row { line: row.line, cells: row.cells[1..].to_vec() });
        Some((Self::new(self.line, body.collect()), [across.to_vec(), down]))
    }
}
