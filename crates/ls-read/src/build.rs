//! From cells and their symbols to a checked grid.

use ls_core::{Isotopism, NotLatin, PartialSquare, Permutation};

use super::ReadError;
use super::block::Block;
use super::token::Token;
use crate::{Grid, Symbols};
use ls_write::spelling::DIGITS;

/// The symbols of a block, and a cell that looks like one but is empty.
pub(crate) struct Reading {
    pub symbols: Symbols,
    pub empty: Option<Token>,
}

impl From<Symbols> for Reading {
    fn from(symbols: Symbols) -> Self {
        Self { symbols, empty: None }
    }
}

/// The number that a cell stands for, where letters go on from 9. Capitals do too, while the
/// order is too small to need both.
pub(crate) fn value(cell: &Token, order: usize) -> Option<usize> {
    match *cell {
        Token::Number(number) => Some(number),
        Token::Letter(c) if c.is_ascii_alphabetic() => {
            DIGITS.find(if order < 36 { c.to_ascii_lowercase() } else { c })
        }
        _ => None,
    }
}

/// Finds the place of a cell among the symbols.
pub(crate) struct Places<'a> {
    symbols: &'a Symbols,
    tokens: Vec<Token>,
    order: usize,
}

impl<'a> Places<'a> {
    pub fn new(symbols: &'a Symbols, order: usize) -> Self {
        let tokens =
            symbols.names().unwrap_or_default().iter().map(|name| Token::symbol(name)).collect();
        Self { symbols, tokens, order }
    }

    pub fn of(&self, cell: &Token) -> Option<usize> {
        match (self.symbols.names(), cell) {
            (None, _) => value(cell, self.order)?
                .checked_sub(self.symbols.first_number()?)
                .filter(|&symbol| symbol < self.order),
            (Some(names), Token::Word(word)) => {
                names.iter().position(|name| name.trim() == &**word)
            }
            (Some(_), _) => {
                let find = |cell: &Token| self.tokens.iter().position(|token| token == cell);
                find(cell).or_else(|| find(&Token::Number(value(cell, self.order)?)))
            }
        }
    }
}

/// The map from each row and column to the symbol that heads it, if the headings are the symbols.
pub(crate) fn elements([down, across]: &[Vec<Token>; 2], grid: &Grid) -> Option<Isotopism> {
    let order = grid.square().order();
    let places = Places::new(grid.symbols(), order);
    let permutation = |headings: &[Token]| {
        let images: Option<Vec<_>> = headings.iter().map(|heading| places.of(heading)).collect();
        Permutation::new(images?).ok()
    };
    Isotopism::new(permutation(down)?, permutation(across)?, Permutation::identity(order).ok()?)
        .ok()
}

/// The block must be framed, and the symbols must fit its order.
pub(crate) fn build(block: &Block, reading: Reading) -> Result<Grid, ReadError> {
    let order = block.width();
    let Reading { symbols, empty } = reading;
    let places = Places::new(&symbols, order);
    let fault = |row: usize, col: usize, cause: String| {
        let name: String =
            block.rows[row].cells[col].to_string().escape_debug().take(100).collect();
        let message = format!("{}: symbol {name} {cause}", block.place(row, col));
        ReadError::not_latin(block.rows[row].line, message)
    };
    let mut cells = Vec::with_capacity(order * order);
    for cell in block.cells() {
        if cell.is_blank() || empty.as_ref() == Some(cell) {
            cells.push(None);
        } else if let Some(symbol) = places.of(cell) {
            cells.push(Some(symbol as u8));
        } else {
            let all = match symbols.names() {
                Some(names) if order <= 12 => names.join(" "),
                _ => format!("{} to {}", symbols.name(0), symbols.name(order - 1)),
            };
            let cause = format!(
                "is one too many: this square of order {order} has the symbols {all} (--symbols \
                 names others, and --blank a sign for an empty cell)"
            );
            return Err(fault(cells.len() / order, cells.len() % order, cause));
        }
    }
    cells.resize(order * order, None);
    let square = PartialSquare::new(order, cells).map_err(|error| match error {
        NotLatin::Clash { cell, first, .. } => {
            let other = block.place(first.row, first.col);
            fault(cell.row, cell.col, format!("clashes with the same symbol in {other}"))
        }
        other => ReadError::not_latin(block.line, other.to_string()),
    })?;
    Grid::new(square, symbols).map_err(|error| ReadError::syntax(block.line, error.to_string()))
}
