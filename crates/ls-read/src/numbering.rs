//! From cells to a grid: which are empty, and which symbol is which.

use std::collections::HashSet;

use super::block::{Base, Block, Row, beyond_one_slip};
use super::build::{Places, Reading, build, value};
use super::frame::frame;
use super::token::{Sign, Token};
use super::{ReadError, ReadOptions, Record};
use crate::{Grid, Symbols};
use ls_write::spelling::DIGITS;

const ZERO_IS_EMPTY: &str = "0 is taken for an empty cell (--symbols 0 forbids this)";

pub(crate) struct Numbering {
    options: ReadOptions,
    /// The symbols of the square before, which settle what a square leaves open.
    previous: Option<Symbols>,
    /// The first line of a square that was counted from 1 only for want of a 0.
    assumed_from_one: Option<usize>,
}

/// What kinds of cell a block has.
#[derive(Default)]
struct Survey {
    order: usize,
    zeros: usize,
    has_blanks: bool,
    has_minus_one: bool,
    has_positive: bool,
    /// Whether there is a letter or a word.
    has_text: bool,
    /// Whether there is a letter or a word that cannot be a digit of this order.
    has_names: bool,
    holds_order: bool,
    exceeds_order: bool,
}

impl Survey {
    fn of(block: &Block) -> Self {
        let order = block.width();
        let mut survey = Self { order, ..Self::default() };
        for cell in block.cells() {
            match cell {
                Token::Number(0) => survey.zeros += 1,
                Token::Number(number) => {
                    survey.has_positive = true;
                    survey.holds_order |= *number == order;
                    survey.exceeds_order |= *number > order;
                }
                Token::Void | Token::Mark(_) => {
                    survey.has_blanks = true;
                    survey.has_minus_one |= *cell == Token::Mark(Sign::MinusOne);
                }
                _ => {
                    let value = value(cell, order);
                    survey.has_text = true;
                    survey.has_names |= value.is_none_or(|value| value > order);
                    survey.holds_order |= value == Some(order);
                }
            }
        }
        survey
    }

    fn has_digits(&self) -> bool {
        self.zeros > 0 || self.has_positive
    }
}

impl Numbering {
    pub fn new(options: &ReadOptions) -> Self {
        Self { options: options.clone(), previous: None, assumed_from_one: None }
    }

    /// Finds the edges, headings and symbols of a block, and checks that it is Latin.
    pub fn record(&mut self, mut block: Block) -> Result<Record, ReadError> {
        let grid = self.grid(&mut block).map_err(|error| match block.hint {
            Some(hint) => error.with_remark(hint),
            None => error,
        })?;
        self.previous = Some(grid.symbols().clone());
        let elements = block.elements.and_then(|headings| super::build::elements(&headings, &grid));
        Ok(Record { grid, line: block.line, notes: block.notes, mate: block.mate, elements })
    }

    fn grid(&mut self, block: &mut Block) -> Result<Grid, ReadError> {
        frame(block, &self.options)?;
        let survey = Survey::of(block);
        let given = self.options.symbols.clone();
        if let Some(Err(error)) = given.as_ref().map(|symbols| symbols.check_order(survey.order)) {
            return Err(ReadError::not_latin(block.line, error.to_string()));
        }
        let is_fixed = matches!(block.base, Base::Fixed(_)) || block.names.is_some();
        let reading = match (block.base, block.names.clone(), given.clone()) {
            (Base::Fixed(first), ..) => {
                Reading { symbols: numbers(first), empty: (first == 1).then_some(Token::Number(0)) }
            }
            (_, Some(names), _) if self.options.names().is_none() => names.into(),
            (_, _, Some(symbols)) => {
                let lacks_zero =
                    Places::new(&symbols, survey.order).of(&Token::Number(0)).is_none();
                let zero_is_empty = self.zero_may_be_empty(&survey) && lacks_zero;
                block.notes.extend(zero_is_empty.then(|| ZERO_IS_EMPTY.into()));
                Reading { symbols, empty: zero_is_empty.then_some(Token::Number(0)) }
            }
            (_, _, None) => self.infer(block, &survey)?,
        };
        let grid = build(block, reading)?;
        let renamed =
            given.filter(|_| is_fixed).map(|names| Grid::new(grid.square().clone(), names));
        Ok(renamed.and_then(Result::ok).unwrap_or(grid))
    }

    fn zero_may_be_empty(&self, survey: &Survey) -> bool {
        self.options.blanks.is_empty() && survey.zeros > 0 && !survey.has_blanks
    }

    fn infer(&mut self, block: &mut Block, survey: &Survey) -> Result<Reading, ReadError> {
        let order = survey.order;
        let is_digits = survey.has_digits() && !survey.has_names;
        let previous = self.previous.clone().filter(|symbols| symbols.check_order(order).is_ok());
        if let Some(symbols) = &previous
            && symbols.names().is_some()
            && (!is_digits || survey.exceeds_order)
        {
            let places = Places::new(symbols, order);
            if block.cells().all(|cell| cell.is_blank() || places.of(cell).is_some()) {
                return Ok(symbols.clone().into());
            }
        }
        if survey.has_names
            && let Some(sign) = odd_sign(block, order)
        {
            block.notes.push(format!("{sign} is taken for an empty cell (--blank says which are)"));
            for cell in block.rows.iter_mut().flat_map(|row| &mut row.cells) {
                if *cell == sign {
                    *cell = Token::EMPTY;
                }
            }
            return self.infer(block, &Survey::of(block));
        }
        let first_before = previous.and_then(|symbols| symbols.first_number());
        let follows_numbers = first_before.is_some() && !survey.has_names;
        if !survey.has_text || is_digits || follows_numbers {
            return self.as_numbers(block, survey, first_before);
        }
        let found = distinct(block, order);
        if self.zero_may_be_empty(survey) && !survey.has_positive && !is_full_on(block, &found) {
            block.notes.push(ZERO_IS_EMPTY.into());
            let names = found.into_iter().filter(|name| name.number().is_none()).collect();
            return Ok(Reading { symbols: by_names(block, names)?, empty: Some(Token::Number(0)) });
        }
        let is_mixed = survey.has_blanks && found.iter().any(Token::is_word);
        if survey.has_digits()
            && (found.len() != order || is_mixed || order > 9 && survey.has_blanks)
        {
            // A stray letter or word among numbers is a slip, not a symbol.
            return Ok(numbers(usize::from(survey.zeros == 0)).into());
        }
        if let Some(odd) = odd_symbol(&found, order) {
            let note =
                format!("{odd} is taken for a symbol (--blank '{odd}' makes it an empty cell)");
            block.notes.push(note);
        }
        Ok(by_names(block, found)?.into())
    }

    fn as_numbers(
        &mut self,
        block: &mut Block,
        survey: &Survey,
        first_before: Option<usize>,
    ) -> Result<Reading, ReadError> {
        let order = survey.order;
        if survey.exceeds_order && !survey.has_blanks {
            // A full square may be on any n numbers, such as the units 1, 3, 5, 7 modulo 8.
            let mut found = distinct(block, order);
            if order > 1 && block.rows.len() == order && is_full_on(block, &found) {
                found.sort_by_key(Token::number);
                return Ok(named(found.iter().map(Token::to_string), block)?.into());
            }
        }
        if self.zero_may_be_empty(survey) {
            // Where each symbol is about as common as in a full square, a 0 too many is a slip.
            let is_symbol = !survey.holds_order
                && (!zero_repeats(block) || order > 2 && survey.zeros <= block.rows.len() + 1);
            if !is_symbol {
                block.notes.push(ZERO_IS_EMPTY.into());
                return Ok(Reading { symbols: Symbols::FROM_ONE, empty: Some(Token::Number(0)) });
            }
            if zero_repeats(block) {
                block.hint = Some("--blank 0 makes 0 an empty cell");
            }
        }
        let first = match (block.base, first_before) {
            _ if survey.zeros > 0 => 0,
            _ if survey.holds_order => 1,
            (Base::Likely(first), _) | (_, Some(first)) => first,
            _ if survey.has_minus_one && survey.has_positive => {
                let note =
                    "beside -1 the symbols are taken to count from 0 (--symbols 1 counts from 1)";
                block.notes.push(note.into());
                0
            }
            _ => {
                self.assumed_from_one = survey.has_positive.then_some(block.line);
                1
            }
        };
        if let Some(line) = self.assumed_from_one.take_if(|_| first == 0) {
            block.notes.push(format!(
                "this square counts from 0, but that of line {line} has no 0 and was counted \
                 from 1 (--symbols 0 counts all from 0)"
            ));
        }
        Ok(numbers(first).into())
    }
}

fn numbers(first: usize) -> Symbols {
    if first == 0 { Symbols::FROM_ZERO } else { Symbols::FROM_ONE }
}

fn zero_repeats(block: &Block) -> bool {
    let mut in_column = vec![false; block.width()];
    for row in &block.rows {
        let mut in_row = false;
        for (cell, in_column) in row.cells.iter().zip(&mut in_column) {
            if cell.number() == Some(0) {
                if in_row || *in_column {
                    return true;
                }
                in_row = true;
                *in_column = true;
            }
        }
    }
    false
}

/// The symbols in the order in which they first appear; two too many are enough.
fn distinct(block: &Block, order: usize) -> Vec<Token> {
    let mut seen = HashSet::new();
    let firsts = block.cells().filter(|cell| !cell.is_blank() && seen.insert(*cell));
    firsts.take(order + 2).cloned().collect()
}

/// Whether a block with no empty cells is, but for a slip, a Latin square on these symbols.
fn is_full_on(block: &Block, found: &[Token]) -> bool {
    found.len() == block.width() && !beyond_one_slip(&block.rows, false)
}

/// The one symbol that is unlike all the others, such as `x` or `•` among numbers.
fn odd_symbol(found: &[Token], order: usize) -> Option<&Token> {
    let is_digit = |cell: &Token| value(cell, order).is_some_and(|value| value <= order);
    let is_early = |cell: &Token| {
        matches!(cell, Token::Letter(c) if c.is_ascii_alphabetic()
            && usize::from(c.to_ascii_lowercase() as u8 - b'a') < order)
    };
    let is_name = |cell: &Token| cell.to_string().contains(char::is_alphanumeric);
    let only = |is_usual: &dyn Fn(&Token) -> bool| {
        let mut odd = found.iter().filter(|cell| !is_usual(cell));
        odd.next().filter(|_| odd.next().is_none() && found.len() > 1)
    };
    let is_cross = |cell: &&Token| matches!(cell, Token::Letter('x' | 'X' | 'o' | 'O'));
    only(&|cell| cell.is_number() || is_digit(cell))
        .or_else(|| only(&is_name))
        .or_else(|| only(&is_early).filter(is_cross))
}

/// The odd symbol, if it repeats so often that it can only be a sign for an empty cell.
fn odd_sign(block: &Block, order: usize) -> Option<Token> {
    let found = distinct(block, order);
    let odd = odd_symbol(&found, order)?;
    let alone = |row: &Row| {
        let cells =
            row.cells.iter().map(|cell| if cell == odd { odd.clone() } else { Token::Void });
        Row { line: row.line, cells: cells.collect() }
    };
    let rows: Vec<_> = block.rows.iter().map(alone).collect();
    (!block.cells().any(Token::is_blank) && beyond_one_slip(&rows, false)).then(|| odd.clone())
}

/// The alphabet if the symbols are its first letters, or else the symbols as they were `found`.
fn by_names(block: &mut Block, found: Vec<Token>) -> Result<Symbols, ReadError> {
    let order = block.width();
    let letters = &DIGITS[10..];
    let holds_all = |alphabet: &&str| {
        found.iter().all(|cell| matches!(cell, Token::Letter(c) if alphabet.contains(*c)))
    };
    let alphabets = [letters.get(..order), letters[26..].get(..order)];
    if let Some(alphabet) = alphabets.into_iter().flatten().find(holds_all) {
        return named(alphabet.chars().map(String::from), block);
    }
    let mut names: Vec<_> = found.iter().take(order).map(Token::to_string).collect();
    let cases: HashSet<_> = names.iter().map(|name| name.to_lowercase()).collect();
    if cases.len() < names.len() && order <= 26 {
        block.notes.push("names that differ only in case are taken for different symbols".into());
    }
    let spare = letters.chars().map(String::from).chain((1..).map(|number| format!("s{number}")));
    let missing = order - names.len();
    let fresh: Vec<_> = spare.filter(|name| !names.contains(name)).take(missing).collect();
    if missing > 0 {
        block.notes.push(format!(
            "the symbols that do not appear are named {} (--symbols names them)",
            fresh.join(" ")
        ));
    }
    names.extend(fresh);
    named(names, block)
}

fn named(names: impl IntoIterator<Item = String>, block: &Block) -> Result<Symbols, ReadError> {
    Symbols::named(names).map_err(|error| ReadError::syntax(block.line, error.to_string()))
}
