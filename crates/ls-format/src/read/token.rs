//! From a line of text to the cells in it.

use std::borrow::Cow;
use std::fmt;

use ls_core::MAX_ORDER;

/// One more than the cells of the largest square: enough to see that a line is too long.
pub(crate) const MOST_CELLS: usize = MAX_ORDER * MAX_ORDER + 1;

const MARKS: [&str; 17] = [
    ".", "_", "-", "*", "?", "`", "-1", "-1.0", "null", "None", "fail", "NaN", "nan", "NA", "·",
    "–", "—",
];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Token {
    /// A field with nothing in it.
    Void,
    /// A sign for an empty cell.
    Mark,
    Number(usize),
    Letter(char),
    Word(Box<str>),
}

impl Token {
    /// Reads a name, whether or not it is also a sign for an empty cell.
    pub fn symbol(text: &str) -> Self {
        let text = text.trim();
        let whole = match text.split_once(['.', ',']) {
            Some((whole, zeros)) if !zeros.is_empty() && zeros.bytes().all(|byte| byte == b'0') => {
                whole
            }
            _ => text,
        };
        // As a spreadsheet or NumPy may write a whole number.
        let scientific = || {
            let value = text
                .parse::<f64>()
                .ok()
                .filter(|value| value.fract() == 0.0 && (0.0..1e9).contains(value));
            value.filter(|_| text.contains("e+") || text.contains("E+")).map(|value| value as usize)
        };
        let mut chars = text.chars();
        match (whole.parse().ok().or_else(scientific), chars.next(), chars.next()) {
            (Some(number), ..) => Self::Number(number),
            (_, None, _) => Self::Void,
            (_, Some(letter), None) => Self::Letter(letter),
            _ => Self::Word(text.into()),
        }
    }

    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Void | Self::Mark)
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Void | Self::Mark => f.write_str("."),
            Self::Number(number) => number.fmt(f),
            Self::Letter(letter) => letter.fmt(f),
            Self::Word(word) => word.fmt(f),
        }
    }
}

/// Tells signs for empty cells from symbols.
#[derive(Clone, Debug)]
pub(crate) struct Lexer {
    marks: Vec<Token>,
}

impl Lexer {
    /// The usual signs but for those that are `symbols`, and the `extra` ones.
    pub fn new(extra: &[String], symbols: &[String]) -> Self {
        let usual = MARKS.into_iter().filter(|mark| !symbols.iter().any(|name| name == mark));
        Self { marks: usual.chain(extra.iter().map(String::as_str)).map(Token::symbol).collect() }
    }

    pub fn token(&self, field: &str) -> Token {
        // An apostrophe keeps a spreadsheet from taking a field for a formula.
        let guarded = field.strip_prefix('\'').filter(|rest| needs_guard(rest));
        let token = Token::symbol(guarded.unwrap_or(field));
        if token != Token::Void && self.marks.contains(&token) { Token::Mark } else { token }
    }

    /// One cell for each character.
    pub fn characters(&self, text: &str) -> Vec<Token> {
        let token = |c: char| {
            c.to_digit(10).map_or(Token::Letter(c), |digit| Token::Number(digit as usize))
        };
        let marked = |token| if self.marks.contains(&token) { Token::Mark } else { token };
        text.chars().take(MOST_CELLS).map(token).map(marked).collect()
    }

    /// The cells of a row: its fields, or if it has only one, that one's characters.
    pub fn cells(&self, text: &str) -> Vec<Token> {
        let fields = fields(text);
        match fields.as_slice() {
            [only] if !only.contains(' ') && !self.is_one_cell(only) => self.characters(only),
            _ => fields.iter().map(|field| self.token(field)).collect(),
        }
    }

    fn is_one_cell(&self, field: &str) -> bool {
        // `-1` alone is also a row of order 2, but no one writes that.
        field.len() > 1 && self.token(field) == Token::Mark
    }
}

pub(crate) fn needs_guard(name: &str) -> bool {
    name.trim_start_matches('\'').starts_with(['=', '+', '-', '@'])
}

/// The characters outside double quotes, with their places. A quote counts only at a field's start.
pub(crate) fn unquoted(text: &str) -> impl Iterator<Item = (usize, char)> + Clone {
    let (mut inside, mut previous) = (false, ' ');
    text.char_indices().filter(move |&(_, c)| {
        let was_inside = inside;
        if c == '"' {
            inside = !inside && (previous.is_whitespace() || "\",;|[({:=/".contains(previous));
        }
        previous = c;
        !was_inside && !inside
    })
}

/// Splits at the characters outside quotes that are `wanted`.
pub(crate) fn split(text: &str, wanted: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let cuts =
        unquoted(text).filter(move |&(_, c)| wanted(c)).map(|(at, c)| (at, at + c.len_utf8()));
    let mut start = 0;
    cuts.chain([(text.len(), 0)])
        .map(move |(end, next)| &text[std::mem::replace(&mut start, next)..end])
}

pub(crate) fn unquote(field: &str) -> Cow<'_, str> {
    let field = field.trim();
    match field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) => inner.replace("\"\"", "\"").into(),
        None => field.into(),
    }
}

/// Splits a line at whichever separator it uses.
pub(crate) fn fields(text: &str) -> Vec<Cow<'_, str>> {
    let has = |text: &str, wanted: char| {
        text.contains(wanted) && unquoted(text).any(|(_, c)| c == wanted)
    };
    let tabs_only_align =
        text.contains(",\t") || text.contains("\t,") || !text.trim().contains('\t');
    let separator =
        [';', ',', '|', '\t'].into_iter().find(|&c| has(text, c) && (c != ',' || tabs_only_align));
    let by_spaces = |also: Option<char>| {
        let parts = split(text, move |c| c.is_whitespace() || Some(c) == also);
        parts.filter(|part| !part.is_empty()).take(MOST_CELLS).map(unquote).collect()
    };
    let Some(separator) = separator else { return by_spaces(None) };
    let parts: Vec<_> = split(text, |c| c == separator).take(MOST_CELLS).collect();
    // In `e | e a b` or `1 2 3;` the spaces separate, and the sign is only a rule.
    let is_list = |part: &&str| {
        let mut words = part.split_whitespace();
        let short = |word: &str| {
            separator == '|' || word.chars().count() == 1 || word.parse::<i32>().is_ok()
        };
        !part.contains('"') && words.clone().nth(1).is_some() && words.all(short)
    };
    if parts.iter().any(is_list) {
        by_spaces(Some(separator))
    } else {
        parts.into_iter().map(unquote).collect()
    }
}
