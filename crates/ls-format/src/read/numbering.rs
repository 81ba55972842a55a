//! From cells to a grid: which are empty, and which symbol is which.

use std::collections::HashSet;

use ls_core::{Cell, NotLatin, PartialSquare};

use super::block::{Base, Block};
use super::token::Token;
use super::{Form, ReadError, ReadErrorKind, ReadOptions, Record};
use crate::grid::{DIGITS, Naming};
use crate::{Grid, Symbols};

pub(crate) struct Numbering {
    pub options: ReadOptions,
    /// The symbols of the square before, which settle what a square leaves open.
    pub previous: Option<Symbols>,
}

type Reading = Result<(Grid, Option<String>), ReadError>;

impl Numbering {
    pub fn record(&self, block: &Block) -> Result<Record, ReadError> {
        let (grid, note) = match self.options.form {
            Some(Form::Cayley) => self.as_cayley(block, true).unwrap_or_else(|| {
                Err(ReadError::syntax(
                    block.line,
                    "not a Cayley table: there is no header row above the rest",
                ))
            }),
            Some(Form::Grid | Form::Line) => self.as_it_stands(block),
            _ => self
                .as_it_stands(block)
                .or_else(|fault| self.as_cayley(block, false).unwrap_or(Err(fault))),
        }?;
        Ok(Record { grid, line: block.line, notes: Vec::from_iter(note), mate: block.mate.clone() })
    }

    /// `None` if the headers do not fit.
    fn as_cayley(&self, block: &Block, insist: bool) -> Option<Reading> {
        let (body, [across, down]) =
            block.without_headers().filter(|_| !matches!(block.base, Base::Fixed(_)))?;
        let labels: HashSet<_> = across.iter().collect();
        let are_labels = !labels.is_empty()
            && labels.len() == across.len()
            && !across.iter().any(Token::is_blank);
        let hold_body =
            are_labels && body.cells().all(|cell| cell.is_blank() || labels.contains(cell));
        // A corner that continues the headers is an entry, and the grid a faulty square.
        let corner =
            block.rows[0].cells.first().filter(|_| block.rows[0].cells.len() > across.len());
        let corner_is_entry = match (corner, across.first()) {
            (Some(Token::Number(_)), _) => true,
            (Some(Token::Letter(a)), Some(Token::Letter(b))) => *a as u32 + 1 == *b as u32,
            _ => false,
        };
        let only_names_lines = corner == Some(&Token::Void) && !body.cells().any(Token::is_blank);
        let fits = are_labels
            && (corner.is_some() || body.order().is_ok())
            && labels == down.iter().collect()
            && !corner_is_entry
            && (hold_body || only_names_lines);
        if !fits && !insist {
            return None;
        }
        let reading = body.order().and_then(|order| {
            if !hold_body || self.options.symbols.is_some() {
                return Ok(self.as_it_stands(&body)?.0);
            }
            let is_run = |first| (0..order).all(|i| labels.contains(&Token::Number(first + i)));
            let numbers = [0, 1]
                .into_iter()
                .find(|&first| is_run(first))
                .map(|first| Symbols(Naming::Numbers { first }));
            build(
                &body,
                numbers.map_or_else(|| named(across.iter().map(Token::to_string), &body), Ok)?,
                false,
            )
        });
        let note = "read as a Cayley table, with the first row and column as headers (--from grid forbids this)";
        Some(reading.map(|grid| (grid, (!insist).then(|| note.into()))))
    }

    fn as_it_stands(&self, block: &Block) -> Reading {
        let order = block.order()?;
        let fault = |message: String| ReadError::new(ReadErrorKind::NotLatin, block.line, message);
        let given = self.options.symbols.clone();
        given
            .as_ref()
            .map_or(Ok(()), |symbols| symbols.check_order(order))
            .map_err(|e| fault(e.to_string()))?;
        if let Base::Fixed(first) = block.base {
            let grid = build(block, Symbols(Naming::Numbers { first }), first == 1)?;
            let renamed = given.and_then(|symbols| Grid::new(grid.square().clone(), symbols).ok());
            return Ok((renamed.unwrap_or(grid), None));
        }
        let holds = |number| block.cells().any(|cell| value(cell, order) == Some(number));
        let zero_may_be_empty =
            self.options.blanks.is_empty() && holds(0) && !block.cells().any(Token::is_blank);
        let zero_note = || Some("0 is taken for an empty cell (--symbols 0 forbids this)".into());
        if let Some(symbols) = given {
            let zero_is_empty = zero_may_be_empty && (0..order).all(|s| symbols.name(s) != "0");
            return Ok((
                build(block, symbols, zero_is_empty)?,
                zero_is_empty.then(zero_note).flatten(),
            ));
        }
        let fits_before =
            self.previous.clone().filter(|symbols| symbols.check_order(order).is_ok());
        let has_digits = block.cells().any(|cell| matches!(cell, Token::Number(_)));
        let all_values = block
            .cells()
            .all(|cell| cell.is_blank() || value(cell, order).is_some_and(|v| v <= order));
        let first_before = match fits_before {
            Some(Symbols(Naming::Numbers { first })) => Some(first),
            Some(ref names) if !(has_digits && all_values) => {
                match build(block, names.clone(), false) {
                    Ok(grid) => return Ok((grid, None)),
                    Err(_) => None,
                }
            }
            _ => None,
        };
        let only_digits =
            block.cells().all(|cell| cell.is_blank() || matches!(cell, Token::Number(_)));
        if only_digits
            || has_digits && (all_values || order > 9)
            || all_values && first_before.is_some()
        {
            let likely =
                if let Base::Likely(first) = block.base { Some(first) } else { first_before };
            let first = if holds(0) {
                0
            } else if holds(order) {
                1
            } else {
                likely.unwrap_or(1)
            };
            return match build(block, Symbols(Naming::Numbers { first }), false) {
                Err(error) => match (
                    zero_may_be_empty.then(|| build(block, Symbols::FROM_ONE, true)),
                    full_on_names(block),
                ) {
                    (Some(Ok(grid)), _) => Ok((grid, zero_note())),
                    (_, Some(grid)) => Ok((grid, None)),
                    // With n in it, the grid was not meant to count from 0.
                    (Some(Err(other)), _) if holds(order) => Err(other),
                    _ => Err(error),
                },
                Ok(grid) => Ok((grid, None)),
            };
        }
        let has_other_digits = block.cells().any(|cell| matches!(cell, Token::Number(1..)));
        if let Some(grid) = (zero_may_be_empty && !has_other_digits)
            .then(|| by_names(block, order, true).ok())
            .flatten()
        {
            return full_on_names(block).map_or(Ok((grid.0, zero_note())), |full| Ok((full, None)));
        }
        let has_words = block.cells().any(|cell| matches!(cell, Token::Word(_)));
        if has_digits
            && (distinct(block).len() != order || has_words && block.cells().any(Token::is_blank))
        {
            // A stray letter or word among numbers is a slip, not a symbol.
            return Ok((
                build(block, if holds(0) { Symbols::FROM_ZERO } else { Symbols::FROM_ONE }, false)?,
                None,
            ));
        }
        by_names(block, order, false)
    }
}

/// The number that a cell stands for, where letters go on from 9. Capitals do too, while the
/// order is too small to need both.
fn value(cell: &Token, order: usize) -> Option<usize> {
    match *cell {
        Token::Number(number) => Some(number),
        Token::Letter(c) if c.is_ascii_alphabetic() => {
            DIGITS.find(if order < 36 { c.to_ascii_lowercase() } else { c })
        }
        _ => None,
    }
}

/// The symbols in the order in which they first appear; one too many is enough.
fn distinct(block: &Block) -> Vec<&Token> {
    let mut seen = HashSet::new();
    block
        .cells()
        .filter(|cell| !cell.is_blank() && seen.insert(*cell))
        .take(block.rows.len() + 1)
        .collect()
}

/// A full square on any n symbols, such as the units 1, 3, 5, 7 modulo 8.
fn full_on_names(block: &Block) -> Option<Grid> {
    let mut names = distinct(block);
    names.sort_by_key(|name| if let Token::Number(number) = name { *number } else { usize::MAX });
    let is_full =
        names.len() == block.rows.len() && names.len() > 1 && !block.cells().any(Token::is_blank);
    build(
        block,
        named(names.iter().map(|name| name.to_string()), block).ok().filter(|_| is_full)?,
        false,
    )
    .ok()
}

fn by_names(block: &Block, order: usize, zero_is_empty: bool) -> Reading {
    let mut found = distinct(block);
    found.retain(|cell| !zero_is_empty || **cell != Token::Number(0));
    let letters = &DIGITS[10..];
    let holds_all = |alphabet: &&str| {
        found.iter().all(|cell| matches!(cell, Token::Letter(c) if alphabet.contains(*c)))
    };
    if let Some(alphabet) =
        [letters.get(..order), letters[26..].get(..order)].into_iter().flatten().find(holds_all)
    {
        return Ok((
            build(block, named(alphabet.chars().map(String::from), block)?, zero_is_empty)?,
            None,
        ));
    }
    let mut names: Vec<_> = found.iter().take(order).map(|name| name.to_string()).collect();
    let missing = order - names.len();
    let spare = letters.chars().map(String::from).chain((1..).map(|number| format!("s{number}")));
    let fresh: Vec<_> = spare.filter(|name| !names.contains(name)).take(missing).collect();
    let note = format!(
        "the symbols that do not appear are named {} (--symbols names them)",
        fresh.join(" ")
    );
    names.extend(fresh);
    Ok((build(block, named(names, block)?, zero_is_empty)?, (missing > 0).then_some(note)))
}

fn named(names: impl IntoIterator<Item = String>, block: &Block) -> Result<Symbols, ReadError> {
    Symbols::named(names).map_err(|error| ReadError::syntax(block.line, error.to_string()))
}

/// The block must be square, and the symbols must fit its order.
fn build(block: &Block, symbols: Symbols, zero_is_empty: bool) -> Result<Grid, ReadError> {
    let order = block.rows.len();
    let names: Vec<_> = match &symbols.0 {
        Naming::Names(names) => names.iter().map(|name| Token::symbol(name)).collect(),
        Naming::Numbers { .. } => Vec::new(),
    };
    let place_of = |cell: &Token| match symbols.0 {
        Naming::Numbers { first } => {
            value(cell, order)?.checked_sub(first).filter(|&symbol| symbol < order)
        }
        Naming::Names(_) => (names.iter().position(|name| name == cell)).or_else(|| {
            names
                .iter()
                .position(|name| Some(name) == value(cell, order).map(Token::Number).as_ref())
        }),
    };
    let fault = |cell: Cell, cause: String| {
        let Cell { row, col } = cell;
        let name: String =
            block.rows[row].cells[col].to_string().escape_debug().take(100).collect();
        let message = format!("row {}, column {}: symbol {name} {cause}", row + 1, col + 1);
        ReadError::new(ReadErrorKind::NotLatin, block.rows[row].line, message)
    };
    let mut cells = Vec::with_capacity(order * order);
    for (index, cell) in block.cells().enumerate() {
        let is_empty = cell.is_blank() || zero_is_empty && *cell == Token::Number(0);
        let symbol = place_of(cell).map(|symbol| symbol as u8);
        if symbol.is_none() && !is_empty {
            let all = match symbols.0 {
                Naming::Names(ref names) if order <= 12 => names.join(" "),
                _ => format!("{} to {}", symbols.name(0), symbols.name(order - 1)),
            };
            let cause =
                format!("is one too many: this square of order {order} has the symbols {all}");
            return Err(fault(Cell::new(index / order, index % order), cause));
        }
        cells.push(symbol.filter(|_| !is_empty));
    }
    let square = PartialSquare::new(order, cells).map_err(|error| match error {
        NotLatin::Clash { cell, first, .. } => fault(
            cell,
            format!(
                "clashes with the same symbol in row {}, column {}",
                first.row + 1,
                first.col + 1
            ),
        ),
        other => ReadError::new(ReadErrorKind::NotLatin, block.line, other.to_string()),
    })?;
    Grid::new(square, symbols).map_err(|error| ReadError::syntax(block.line, error.to_string()))
}
