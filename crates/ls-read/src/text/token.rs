//! What a cell holds: a symbol, a sign for an empty cell, or nothing.

use std::collections::HashSet;
use std::fmt;

use ls_write::spelling::{BLANKS, is_error_value, needs_guard, whole_number};
use ls_write::{BadSymbols, Symbols};

/// What a spreadsheet's cell is given as, if it holds a date or a formula that was not computed.
pub(crate) const DATE: &str = "#DATE!";
pub(crate) const NO_VALUE: &str = "#UNCOMPUTED!";
const BAD_BYTES: &str = "bytes that are not UTF-8: save the file as UTF-8";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Token {
    /// A field with nothing in it, which may be an empty cell or a margin.
    Void,
    /// A language's null value in its own syntax.
    Null,
    /// A usual sign for an empty cell. The judge may still find it to be a symbol.
    Mark(&'static str),
    Number(usize),
    Letter(char),
    Word(Box<str>),
    /// What can be neither a symbol nor an empty cell, described for a message.
    Fault(Box<str>),
}

impl Token {
    /// Reads a field that has lost its quotes.
    pub fn of(field: &str) -> Self {
        let field = field.trim();
        if let Some(name) = field.strip_prefix('\'').filter(|name| needs_guard(name)) {
            return Self::literal(name);
        }
        let token = Self::symbol(field);
        let fault = match &token {
            Self::Void | Self::Number(_) => return token,
            Self::Word(word) if &**word == "-1" => return Self::Mark("-1"),
            _ if field == DATE => "a date or a time: format the cells as text, and type it again",
            _ if field == NO_VALUE => {
                "a formula with no value: open the file in a spreadsheet, and save it"
            }
            _ if field == "..." => "`...`, so the print is abridged",
            _ if is_error_value(field) => &format!("the error value {field}"),
            _ => return BLANKS.iter().find(|it| **it == field).map_or(token, |it| Self::Mark(it)),
        };
        Self::Fault(fault.into())
    }

    /// Reads a word of a list in brackets, where a language's null value is an empty cell.
    pub fn in_list(word: &str) -> Self {
        let nulls =
            ["None", "null", "Null", "fail", "nan", "NaN", "NA", "nothing", "missing", "nil"];
        if nulls.contains(&word) { Self::Null } else { Self::of(word) }
    }

    pub fn of_character(character: char) -> Self {
        Self::of(character.encode_utf8(&mut [0; 4]))
    }

    /// Reads a name, whether or not it is also a sign for an empty cell.
    pub fn symbol(text: &str) -> Self {
        let text = text.trim();
        // `1,0` may as well be a pair or a spoiled 10, which the judge decides.
        if let Some(number) = whole_number(text).filter(|_| !text.contains(',')) {
            return Self::Number(number);
        }
        match text.strip_prefix('-').and_then(whole_number) {
            Some(number) => Self::Word(format!("-{number}").into()),
            None => Self::literal(text),
        }
    }

    /// A name that is taken letter for letter.
    fn literal(text: &str) -> Self {
        match text.parse() {
            _ if text.is_empty() => Self::Void,
            Ok(letter) => Self::Letter(letter),
            Err(_) => Self::Word(text.into()),
        }
    }

    /// Why this can be no cell. Bad bytes may still be part of a word in a title.
    pub fn fault(&self) -> Option<&str> {
        match self {
            Self::Fault(what) => Some(what),
            Self::Letter('\u{fffd}') => Some(BAD_BYTES),
            Self::Word(word) => word.contains('\u{fffd}').then_some(BAD_BYTES),
            _ => None,
        }
    }

    pub fn is_void(&self) -> bool {
        matches!(self, Self::Void)
    }

    pub fn is_mark(&self) -> bool {
        matches!(self, Self::Mark(_) | Self::Null)
    }

    pub fn is_blank(&self) -> bool {
        self.is_void() || self.is_mark()
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Number(_))
    }

    /// Whether this is a number or an empty cell.
    pub fn is_plain(&self) -> bool {
        self.is_number() || self.is_blank()
    }

    pub fn is_word(&self) -> bool {
        matches!(self, Self::Word(_))
    }

    pub fn number(&self) -> Option<usize> {
        if let Self::Number(number) = *self { Some(number) } else { None }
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
            Self::Void | Self::Null => Ok(()),
            Self::Mark(sign) => sign.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Letter(letter) => letter.fmt(f),
            Self::Word(text) | Self::Fault(text) => text.fmt(f),
        }
    }
}

/// A label as the text around its number, and that number. A letter's is its place in the alphabet.
pub(crate) fn counter(label: &Token) -> Option<(String, usize)> {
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
    match [0, 1].into_iter().find(|&first| counts_from(first)) {
        Some(first) => Ok(Symbols::numbers(first)),
        None => Symbols::named(names.iter().map(ToString::to_string)),
    }
}
