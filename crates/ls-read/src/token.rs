//! What a cell holds: a symbol, a sign for an empty cell, or nothing.

use std::collections::HashSet;
use std::fmt;

use ls_core::MAX_ORDER;
use ls_write::spelling::{BLANKS, is_error_value, needs_guard, whole_number};
use ls_write::{BadSymbols, Symbols};

/// One more than the cells of the largest square: enough to see that a line is too long.
pub(crate) const MOST_CELLS: usize = MAX_ORDER * MAX_ORDER + 1;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Token {
    /// A field with nothing in it.
    Void,
    /// A sign for an empty cell.
    Mark(Sign),
    Number(usize),
    Letter(char),
    Word(Box<str>),
    /// What can be neither a symbol nor an empty cell, described for a message.
    Fault(Box<str>),
}

/// The signs for an empty cell that say something more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sign {
    /// It is also the usual corner of a Cayley table.
    Star,
    /// It goes with symbols from 0.
    MinusOne,
    Other,
}

impl Token {
    pub const EMPTY: Self = Self::Mark(Sign::Other);

    /// Reads a name, whether or not it is also a sign for an empty cell.
    pub fn symbol(text: &str) -> Self {
        let text = text.trim();
        if let Some(number) = whole_number(text) {
            return Self::Number(number);
        }
        if text.strip_prefix('-').and_then(whole_number) == Some(1) {
            return Self::Word("-1".into());
        }
        Self::literal(text)
    }

    /// A name that is taken letter for letter.
    fn literal(text: &str) -> Self {
        let mut chars = text.chars();
        match (chars.next(), chars.next()) {
            (None, _) => Self::Void,
            (Some(letter), None) => Self::Letter(letter),
            _ => Self::Word(text.into()),
        }
    }

    pub fn is_void(&self) -> bool {
        matches!(self, Self::Void)
    }

    pub fn is_mark(&self) -> bool {
        matches!(self, Self::Mark(_))
    }

    pub fn is_blank(&self) -> bool {
        self.is_void() || self.is_mark()
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Number(_))
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Number(0))
    }

    pub fn is_minus_one(&self) -> bool {
        matches!(self, Self::Mark(Sign::MinusOne))
    }

    /// Whether this is a symbol such as `-2` or `-i`.
    pub fn is_negative(&self) -> bool {
        let Self::Word(word) = self else { return false };
        word.starts_with('-') && word.ends_with(char::is_alphanumeric)
    }

    /// Whether this is a number or a sign for an empty cell.
    pub fn is_plain(&self) -> bool {
        self.is_number() || self.is_mark()
    }

    pub fn is_text(&self) -> bool {
        self.is_letter() || self.is_word()
    }

    pub fn is_letter(&self) -> bool {
        matches!(self, Self::Letter(_))
    }

    pub fn is_word(&self) -> bool {
        matches!(self, Self::Word(_))
    }

    pub fn number(&self) -> Option<usize> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }

    /// Whether this reads as a word of a language, as `r2` and `n/a` do not.
    pub fn is_language(&self) -> bool {
        let Self::Word(word) = self else { return false };
        let mut runs = word.split(|c: char| !c.is_alphabetic());
        self.is_phrase() || runs.any(|run| run.chars().nth(2).is_some())
    }

    /// Whether this is several words.
    pub fn is_phrase(&self) -> bool {
        matches!(self, Self::Word(word) if word.contains(' ') && word.contains(char::is_alphabetic))
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Void | Self::Mark(_) => f.write_str("."),
            Self::Number(number) => number.fmt(f),
            Self::Letter(letter) => letter.fmt(f),
            Self::Word(text) | Self::Fault(text) => text.fmt(f),
        }
    }
}

/// Tells signs for empty cells from symbols.
#[derive(Clone, Debug)]
pub(crate) struct Lexer {
    marks: Vec<Token>,
    has_numeric_marks: bool,
    symbols: Vec<String>,
}

impl Lexer {
    /// The usual signs but for those that are `symbols`, and the `extra` ones.
    pub fn new(extra: &[String], symbols: &[String]) -> Self {
        let usual = BLANKS.iter().copied().filter(|mark| !symbols.iter().any(|name| name == mark));
        let marks: Vec<_> =
            usual.chain(extra.iter().map(String::as_str)).map(Token::symbol).collect();
        Self {
            has_numeric_marks: marks.iter().any(Token::is_number),
            marks,
            symbols: symbols.to_vec(),
        }
    }

    pub fn token(&self, field: &str) -> Token {
        if let Some(name) = field.strip_prefix('\'').filter(|name| needs_guard(name)) {
            return Token::literal(name);
        }
        match self.marked(Token::symbol(field)) {
            Token::Word(word) if self.symbols.iter().any(|name| **name == *word) => {
                Token::Word(word)
            }
            Token::Word(word) if is_error_value(&word) => {
                Token::Fault(format!("the error value {word}").into())
            }
            Token::Word(word) if &*word == "..." => {
                Token::Fault("`...`, so the print is abridged".into())
            }
            token => token,
        }
    }

    fn marked(&self, token: Token) -> Token {
        let cannot_be_mark = token.is_void() || token.is_number() && !self.has_numeric_marks;
        if cannot_be_mark || !self.marks.contains(&token) {
            return token;
        }
        Token::Mark(match token {
            Token::Letter('*') => Sign::Star,
            Token::Word(word) if &*word == "-1" => Sign::MinusOne,
            _ => Sign::Other,
        })
    }

    /// One cell for each character.
    pub fn characters(&self, text: &str) -> Vec<Token> {
        let token =
            |c: char| c.to_digit(10).map_or(Token::Letter(c), |d| Token::Number(d as usize));
        text.chars().take(MOST_CELLS).map(|c| self.marked(token(c))).collect()
    }

    /// Whether a field that stands alone on its line may be a run of cells.
    pub fn may_be_compact(&self, field: &str) -> bool {
        let is_sign = field.len() <= 4 && field.len() > 1 && self.token(field).is_mark();
        !field.contains(' ') && !is_sign && !is_error_value(field)
    }
}

/// A label as the text around its number, and that number. A letter's is its place in the alphabet.
fn counter(label: &Token) -> Option<(String, usize)> {
    match label {
        Token::Number(number) => Some((String::new(), *number)),
        Token::Letter(letter) if letter.is_ascii_alphabetic() => {
            Some(("letter".into(), letter.to_digit(36)? as usize - 9))
        }
        Token::Word(word) => {
            let (digits, text): (String, String) = word.chars().partition(char::is_ascii_digit);
            Some((text, digits.parse().ok()?))
        }
        _ => None,
    }
}

/// Whether two or more labels count up from 0 or 1, as `1 2 3`, `A B C` and `V1 V2 V3` do.
pub(crate) fn count_up<'a>(labels: impl IntoIterator<Item = &'a Token>) -> bool {
    let mut counters = labels.into_iter().map(counter).peekable();
    let Some(Some((pattern, first @ 0..=1))) = counters.next() else { return false };
    counters.peek().is_some()
        && counters.zip(first + 1..).all(|(found, next)| found == Some((pattern.clone(), next)))
}

/// The different ones among some names: numbers first, and then words, with `p9` before `p10`.
pub(crate) fn in_natural_order<'a>(names: impl IntoIterator<Item = &'a Token>) -> Vec<&'a Token> {
    let mut distinct = Vec::from_iter(HashSet::<_>::from_iter(names));
    distinct.sort_by_cached_key(|name| {
        let text = name.to_string();
        let (stem, digits) =
            text.split_at(text.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        (stem.to_owned(), digits.len(), digits.to_owned())
    });
    distinct
}

/// These names in this order, or plain numbering if that is what they are.
pub(crate) fn symbols(names: &[&Token]) -> Result<Symbols, BadSymbols> {
    let counts_from =
        |first| names.iter().zip(first..).all(|(name, number)| name.number() == Some(number));
    match [0, 1].map(counts_from) {
        [true, _] => Ok(Symbols::FROM_ZERO),
        [_, true] => Ok(Symbols::FROM_ONE),
        _ => Symbols::named(names.iter().map(ToString::to_string)),
    }
}
