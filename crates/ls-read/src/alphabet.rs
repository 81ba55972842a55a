//! The symbols of a frame: which cells are empty, and which symbol is which.

use std::collections::HashSet;

use ls_write::Symbols;
use ls_write::spelling::DIGITS;

use crate::error::ReadError;
use crate::frame::Frame;
use crate::options::ReadOptions;
use crate::table::{Clashes, Numbering, has_many_clashes, symbols_in};
use crate::token::Token;

const ZERO: Token = Token::Number(0);

/// The symbols of one square.
pub(crate) struct Alphabet {
    order: usize,
    pub symbols: Symbols,
    /// The names as cells; none if the symbols are numbers.
    tokens: Vec<Token>,
    /// A cell that looks like a symbol, but is empty.
    pub empty: Option<Token>,
    /// The names that the caller gives to symbols which the form has fixed.
    pub renamed: Option<Symbols>,
    /// The symbols that do not appear, and whose names are a guess that no note tells of.
    pub guessed: Vec<usize>,
    pub notes: Vec<String>,
    /// Another reading, to name if this one has a fault.
    pub hint: Option<&'static str>,
}

impl Alphabet {
    fn new(symbols: Symbols, order: usize) -> Self {
        let names = symbols.names().unwrap_or_default();
        let tokens = names.iter().map(|name| Token::symbol(name)).collect();
        Self {
            order,
            symbols,
            tokens,
            empty: None,
            renamed: None,
            guessed: Vec::new(),
            notes: Vec::new(),
            hint: None,
        }
    }

    fn numbers(first: usize, order: usize) -> Self {
        Self::new(if first == 0 { Symbols::FROM_ZERO } else { Symbols::FROM_ONE }, order)
    }

    fn named(names: impl IntoIterator<Item = impl ToString>, frame: &Frame) -> Outcome {
        let symbols = Symbols::named(names.into_iter().map(|name| name.to_string()));
        let symbols = symbols.map_err(|error| ReadError::syntax(frame.line, error.to_string()))?;
        Ok(Self::new(symbols, frame.order()))
    }

    fn noted(mut self, note: Option<impl Into<String>>) -> Self {
        self.notes.extend(note.map(Into::into));
        self
    }

    fn with_empty_zero(self) -> Self {
        let note = "0 is taken for an empty cell (--symbols 0 forbids this)";
        Self { empty: Some(ZERO), ..self.noted(Some(note)) }
    }

    /// The symbol, from 0, that a cell holds.
    pub fn index_of(&self, cell: &Token) -> Option<usize> {
        let Some(names) = self.symbols.names() else {
            let index = value(cell, self.order)?.checked_sub(self.symbols.first_number()?)?;
            return (index < self.order).then_some(index);
        };
        if let Token::Word(word) = cell {
            return names.iter().position(|name| name.trim() == &**word);
        }
        let find = |cell: &Token| self.tokens.iter().position(|token| token == cell);
        find(cell).or_else(|| find(&Token::Number(value(cell, self.order)?)))
    }
}

type Outcome = Result<Alphabet, ReadError>;

/// The number that a cell stands for, where letters go on from 9. Capitals do too, while the
/// order is too small to need both.
fn value(cell: &Token, order: usize) -> Option<usize> {
    match *cell {
        Token::Letter(c) if c.is_ascii_alphabetic() => {
            DIGITS.find(if order < 36 { c.to_ascii_lowercase() } else { c })
        }
        _ => cell.number(),
    }
}

/// The symbols that appear in a frame.
struct Survey<'a> {
    frame: &'a Frame,
    order: usize,
    /// In the order in which they first appear.
    found: Vec<&'a Token>,
    has_blanks: bool,
}

impl<'a> Survey<'a> {
    fn has(&self, kind: impl Fn(&Token) -> bool) -> bool {
        self.found.iter().copied().any(kind)
    }

    fn has_positive(&self) -> bool {
        self.has(|cell| cell.is_number() && !cell.is_zero())
    }

    /// Whether a cell can be a digit at this order.
    fn is_digit(&self, cell: &Token) -> bool {
        cell.is_number() || value(cell, self.order).is_some_and(|value| value <= self.order)
    }

    fn has_names(&self) -> bool {
        self.has(|cell| !self.is_digit(cell))
    }

    fn holds_order(&self) -> bool {
        self.has(|cell| value(cell, self.order) == Some(self.order))
    }

    fn exceeds_order(&self) -> bool {
        self.has(|cell| cell.number() > Some(self.order))
    }

    /// Whether a frame with no empty cells is, but for a slip, a Latin square on its symbols.
    fn is_latin(&self) -> bool {
        self.found.len() == self.order && !has_many_clashes(&self.frame.rows)
    }

    /// Whether a cell is one of the first letters, as many as the order.
    fn is_early(&self, cell: &Token) -> bool {
        cell.is_letter() && value(cell, 0).is_some_and(|value| value < 10 + self.order)
    }

    /// The only symbol among several that is not as usual.
    fn only(&self, is_usual: impl Fn(&Token) -> bool) -> Option<&'a Token> {
        let mut odd = self.found.iter().copied().filter(|cell| !is_usual(cell));
        odd.next().filter(|_| odd.next().is_none() && self.found.len() > 1)
    }

    /// The one symbol that is unlike all the others, such as `x` or `•` among numbers.
    fn odd_symbol(&self) -> Option<&'a Token> {
        let is_cross = |cell: &&Token| matches!(cell, Token::Letter('x' | 'X' | 'o' | 'O'));
        self.only(|cell| self.is_digit(cell))
            .or_else(|| self.only(|cell| cell.to_string().contains(char::is_alphanumeric)))
            .or_else(|| self.only(|cell| self.is_early(cell)).filter(is_cross))
    }

    /// The one symbol that is unlike the others, if it stands only once and so may be a slip.
    fn stray_symbol(&self) -> Option<&'a Token> {
        let is_name = |cell: &Token| cell.to_string().chars().all(char::is_alphanumeric);
        // `e` is the identity of a group.
        let is_usual = |cell: &Token| self.is_early(cell) || *cell == Token::Letter('e');
        let stray =
            self.only(is_name).or_else(|| self.only(is_usual).filter(|_| self.order > 3))?;
        (self.frame.cells().filter(|&cell| cell == stray).count() == 1).then_some(stray)
    }

    /// The alphabet if the symbols are its first letters, or else the symbols as they were found.
    fn by_names(&self) -> Outcome {
        let letters = &DIGITS[10..];
        let holds_all = |alphabet: &&str| {
            !self.has(|cell| !matches!(cell, Token::Letter(c) if alphabet.contains(*c)))
        };
        let alphabets = [letters.get(..self.order), letters[26..].get(..self.order)];
        if let Some(alphabet) = alphabets.into_iter().flatten().find(holds_all) {
            let mut alphabet = Alphabet::named(alphabet.chars(), self.frame)?;
            let is_absent = |&symbol: &usize| !self.found.contains(&&alphabet.tokens[symbol]);
            if is_absent(&0) || is_absent(&(self.order - 1)) {
                alphabet.guessed = (0..self.order).filter(is_absent).collect();
            }
            return Ok(alphabet);
        }
        let names = Vec::from_iter(self.found.iter().take(self.order).map(|cell| cell.to_string()));
        let cases: HashSet<_> = names.iter().map(|name| name.to_lowercase()).collect();
        let on_case = (cases.len() < names.len() && self.order <= 26)
            .then_some("names that differ only in case are taken for different symbols");
        let spare = letters.chars().map(String::from).chain((1..).map(|n| format!("s{n}")));
        let spare = spare.filter(|name| !names.contains(name));
        let fresh: Vec<_> = spare.take(self.order - names.len()).collect();
        let on_fresh = (!fresh.is_empty()).then(|| {
            let fresh = fresh.join(" ");
            format!("the symbols that do not appear are named {fresh} (--symbols names them)")
        });
        Ok(Alphabet::named(names.iter().chain(&fresh), self.frame)?.noted(on_case).noted(on_fresh))
    }
}

/// Finds the alphabets of the squares of one file.
pub(crate) struct Alphabets {
    pub options: ReadOptions,
    /// The symbols of the square before, which settle what a square leaves open.
    pub previous: Option<Symbols>,
    /// The first line of a square that was counted from 1 only for want of a 0.
    assumed_from_one: Option<usize>,
}

impl Alphabets {
    pub fn new(options: &ReadOptions) -> Self {
        Self { options: options.clone(), previous: None, assumed_from_one: None }
    }

    pub fn of(&mut self, frame: &Frame) -> Outcome {
        let order = frame.order();
        let found = symbols_in(frame.cells());
        let mut survey = Survey { frame, order, found, has_blanks: frame.has(Token::is_blank) };
        let given = self.options.symbols.clone();
        if let Some(Err(error)) = given.as_ref().map(|symbols| symbols.check_order(order)) {
            return Err(ReadError::not_latin(frame.line, error.to_string()));
        }
        match (&frame.numbering, given) {
            (&Numbering::Fixed(first), renamed) => {
                let empty = (first == 1).then_some(ZERO);
                Ok(Alphabet { empty, renamed, ..Alphabet::numbers(first, order) })
            }
            (Numbering::Names(names), renamed) if self.options.names().is_none() => {
                Ok(Alphabet { renamed, ..Alphabet::new(names.clone(), order) })
            }
            (_, Some(symbols)) => {
                let alphabet = Alphabet::new(symbols, order);
                let is_empty =
                    self.zero_may_be_empty(&survey) && alphabet.index_of(&ZERO).is_none();
                Ok(if is_empty { alphabet.with_empty_zero() } else { alphabet })
            }
            (_, None) => {
                // An odd symbol that repeats so often can only be a sign for an empty cell.
                let repeats = |odd: &&Token| {
                    Clashes::among(&frame.rows, |cell| cell == *odd) == Clashes::Many
                };
                let may_have_sign = survey.has_names() && !survey.has_blanks;
                let sign = may_have_sign.then(|| survey.odd_symbol()).flatten().filter(repeats);
                let Some(sign) = sign else { return self.infer(survey) };
                survey.found.retain(|&cell| cell != sign);
                survey.has_blanks = true;
                let note = format!("{sign} is taken for an empty cell (--blank says which are)");
                Ok(Alphabet { empty: Some(sign.clone()), ..self.infer(survey)?.noted(Some(note)) })
            }
        }
    }

    fn zero_may_be_empty(&self, survey: &Survey) -> bool {
        self.options.blanks.is_empty() && !survey.has_blanks && survey.has(Token::is_zero)
    }

    fn infer(&mut self, mut survey: Survey) -> Outcome {
        let order = survey.order;
        let is_digits = survey.has(Token::is_number) && !survey.has_names();
        let previous = self.previous.clone().filter(|symbols| symbols.check_order(order).is_ok());
        let first_before = previous.as_ref().and_then(Symbols::first_number);
        if first_before.is_none()
            && (!is_digits || survey.exceeds_order())
            && let Some(alphabet) = previous.map(|symbols| Alphabet::new(symbols, order))
            && !survey.has(|cell| alphabet.index_of(cell).is_none())
        {
            return Ok(alphabet);
        }
        if !survey.has(Token::is_text) || is_digits || first_before.is_some() && !survey.has_names()
        {
            return self.as_numbers(survey, first_before);
        }
        if self.zero_may_be_empty(&survey) && !survey.has_positive() && !survey.is_latin() {
            survey.found.retain(|cell| !cell.is_zero());
            return Ok(survey.by_names()?.with_empty_zero());
        }
        if survey.frame.cells().filter(|cell| cell.is_negative()).count() > 1 {
            let are_integers = !survey.has(|cell| cell.to_string().parse::<i64>().is_err());
            survey
                .found
                .sort_by_key(|cell| cell.to_string().parse::<i64>().ok().filter(|_| are_integers));
            return survey.by_names();
        }
        let is_mixed = survey.has_blanks && (order > 9 || survey.has(Token::is_word));
        if survey.has(Token::is_number) && (survey.found.len() != order || is_mixed) {
            // A stray letter or word among numbers is a slip, not a symbol.
            return Ok(Alphabet::numbers(usize::from(!survey.has(Token::is_zero)), order));
        }
        let note =
            |odd| format!("{odd} is taken for a symbol (--blank '{odd}' makes it an empty cell)");
        Ok(survey
            .by_names()?
            .noted(survey.odd_symbol().or_else(|| survey.stray_symbol()).map(note)))
    }

    fn as_numbers(&mut self, mut survey: Survey, first_before: Option<usize>) -> Outcome {
        let Survey { frame, order, .. } = survey;
        let is_full = !survey.has_blanks && frame.rows.len() == order;
        if order > 1 && is_full && survey.exceeds_order() && survey.is_latin() {
            // A full square may be on any n numbers, such as the units 1, 3, 5, 7 modulo 8.
            survey.found.sort_by_key(|cell| cell.number());
            return Alphabet::named(survey.found, frame);
        }
        let mut hint = None;
        if self.zero_may_be_empty(&survey) {
            // Where each symbol is about as common as in a full square, a 0 too many is a slip.
            let zeros = frame.cells().filter(|cell| cell.is_zero()).count();
            let is_common = zeros > frame.rows.len() + usize::from(order > 2);
            let repeats = || Clashes::among(&frame.rows, Token::is_zero) > Clashes::None;
            if survey.holds_order() || is_common || order <= 2 && repeats() {
                return Ok(Alphabet::numbers(1, order).with_empty_zero());
            }
            hint = (zeros != frame.rows.len()).then_some("--blank 0 makes 0 an empty cell");
        }
        let mut note = None;
        let first = match (&frame.numbering, first_before) {
            _ if survey.has(Token::is_zero) => 0,
            _ if survey.holds_order() => 1,
            (&Numbering::Likely(first), _) | (_, Some(first)) => first,
            _ if survey.has_positive() && frame.has(Token::is_minus_one) => {
                note = Some(
                    "beside -1 the symbols are taken to count from 0 (--symbols 1 counts from 1)",
                );
                0
            }
            _ => {
                self.assumed_from_one = survey.has_positive().then_some(frame.line);
                1
            }
        };
        let on_earlier = self.assumed_from_one.take_if(|_| first == 0).map(|line| {
            format!(
                "this square counts from 0, but that of line {line} has no 0 and was counted \
                 from 1 (--symbols 0 counts all from 0)"
            )
        });
        // With neither a 0 nor an n, the one of them that this numbering has is a guess.
        let is_shown = survey.has(Token::is_zero) || survey.holds_order() || note.is_some();
        let is_guess = !is_shown && frame.numbering == Numbering::Unknown && survey.has_positive();
        let guessed = Vec::from_iter(is_guess.then_some(first * (order - 1)));
        Ok(Alphabet {
            hint,
            guessed,
            ..Alphabet::numbers(first, order).noted(note).noted(on_earlier)
        })
    }
}
