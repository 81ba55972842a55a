//! From a line of text to the fields in it.

use std::borrow::Cow;

use crate::token::{Lexer, MOST_CELLS, Token};

/// A line of more bytes than this is not searched for pairs, labels or a row in a comment. That
/// leaves 32 bytes for each cell of the longest row, and keeps a line of megabytes quick.
pub(crate) const LONGEST_ROW: usize = 1 << 13;

/// The characters outside double quotes, with their places. A quote counts only at a field's
/// start, and if it is closed.
pub(crate) fn unquoted(text: &str) -> impl Iterator<Item = (usize, char)> + Clone {
    let mut inside = false;

    let mut previous = ' ';
    text.char_indices().filter(move |&(at, c)| {
        let was_inside = inside;
        if c == '"' {
            let starts_field = previous.is_whitespace() || "\",;|[({:=/".contains(previous);
            inside = !inside && starts_field && text[at + 1..].contains('"');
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

/// A field without its quotes, or the stars that make it bold in Markdown.
pub(crate) fn unquote(field: &str) -> Cow<'_, str> {
    let field = field.trim();
    if let Some(inner) = between(field, "\"", "\"") {
        return inner.replace("\"\"", "\"").into();
    }

    between(field, "**", "**").filter(|inner| !inner.contains('*')).unwrap_or(field).into()
}

/// The cell that a field holds, whatever Markdown does to show it.
fn token(field: &str, lexer: &Lexer) -> Token {
    let field = field.trim();
    if !field.starts_with(['*', '_', '`', '$', '<', '\\']) {
        return lexer.token(&unquote(field));
    }
    let styled = regex!(
        r"^(?:[*_`$]|<\w+>)+([^*_`$<]+|[^*_`$<]+_[^*_`$<]+)(?:[*_`$]|</\w+>)+$|^\\([*_.-])$"
    );
    let inner = styled.captures(field).and_then(|found| found.get(1).or(found.get(2)));
    lexer.token(inner.map_or(field, |inner| inner.as_str()))
}

/// One cell for each field.
pub(crate) fn tokens(fields: &[&str], lexer: &Lexer) -> Vec<Token> {
    fields.iter().map(|field| token(field, lexer)).collect()
}

/// What stands between an opening and a closing that enclose all of the text.
pub(crate) fn between<'a>(text: &'a str, open: &str, close: &str) -> Option<&'a str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

/// A row without any brackets that enclose it.
pub(crate) fn unbracketed(text: &str) -> &str {
    let row = text.trim().trim_end_matches([',', ';']);
    let inner = between(row, "[", "]").or(between(row, "(", ")")).or(between(row, "{", "}"));
    let is_flat = |inner: &&str| !inner.contains(['[', ']', '(', ')']) || inner.contains('"');
    inner.filter(is_flat).unwrap_or(text)
}

/// Splits a line at whichever separator it uses.
pub(crate) fn fields(text: &str) -> Vec<&str> {
    // Pairs such as `(1, 2) (2, 1)` or `1,2 2,1` have a separator within them.
    let may_have_pairs = text.contains('(')
        || text.contains(',') && text.trim().contains([' ', '\t']) && !text.contains(", ");
    if may_have_pairs && text.len() <= LONGEST_ROW {
        let pair =
            regex!(r"\(\s*[^\s(),;]+ *[,;] *[^\s(),;]+\s*\)|[^\s(),;|\x22]+,[^\s(),;|\x22]+");
        let is_gap = |gap: &str| {
            gap.chars().all(|c| " \t|".contains(c)) || text.contains('(') && gap.trim().len() == 1
        };
        if pair.split(text).all(is_gap) && pair.find_iter(text).nth(2).is_some() {
            return pair.find_iter(text).take(MOST_CELLS).map(|found| found.as_str()).collect();
        }
    }
    // The two commonest kinds of line need none of the care below.
    if !text.bytes().any(|byte| matches!(byte, b';' | b'|' | b'\t' | b'"' | b'*' | b'&')) {
        if !text.contains(',') {
            return text.split_whitespace().take(MOST_CELLS).collect();
        } else if !text.contains(' ') {
            return text.split(',').take(MOST_CELLS).collect();
        }
    }
    let has = |wanted: char| text.contains(wanted) && unquoted(text).any(|(_, c)| c == wanted);
    if let Some(row) = text.trim_end().strip_suffix(';')
        && has(',')
        && !row.contains(';')
    {
        return fields(row);
    }
    let tabs_only_align =
        text.contains(",\t") || text.contains("\t,") || !text.trim().contains('\t');
    let separator =
        [';', ',', '|', '\t'].into_iter().find(|&c| has(c) && (c != ',' || tabs_only_align));
    let separator = separator.or((has('&') && text.contains(" & ")).then_some('&'));
    let by_spaces = || {
        let parts = split(text, |c| c.is_whitespace() || Some(c) == separator);
        parts.filter(|part| !part.is_empty()).take(MOST_CELLS).collect()
    };
    let Some(separator) = separator else { return by_spaces() };
    let border = between(text.trim(), "|", "|").filter(|_| separator == '|');
    let parts: Vec<_> =
        split(border.unwrap_or(text), |c| c == separator).take(MOST_CELLS).collect();
    // In `e | e a b` or `1 2 3;` the spaces separate, and the sign is only a rule.
    let is_short = |word: &str| {
        separator == '|' && border.is_none()
            || word.chars().count() == 1
            || word.parse::<i32>().is_ok()
    };
    let is_list = |part: &&str| {
        let mut words = part.split_whitespace();
        !part.contains('"') && words.clone().nth(1).is_some() && words.all(is_short)
    };
    if parts.iter().any(is_list) { by_spaces() } else { parts }
}

/// The cells of a line.
pub(crate) struct Cells {
    pub tokens: Vec<Token>,
    /// Whether the line had only one field, whose characters are the cells.
    pub is_compact: bool,
}

impl Cells {
    pub fn of(text: &str, lexer: &Lexer) -> Self {
        match fields(unbracketed(text)).as_slice() {
            [only] if lexer.may_be_compact(&unquote(only)) => {
                Self { tokens: lexer.characters(&unquote(only)), is_compact: true }
            }
            fields => Self { tokens: tokens(fields, lexer), is_compact: false },
        }
    }
}

/// A ruled line, or the fence of a Markdown code block.
pub(crate) fn is_rule(text: &str) -> bool {
    if let Some(language) = text.trim().strip_prefix("```") {
        return language.is_empty() || language.len() > 2 && !language.contains(['`', ' ']);
    }
    let is_made_of = |signs: &str| text.chars().all(|c| signs.contains(c));
    let has_any = |runs: &[&str]| runs.iter().any(|run| text.contains(run));
    let runs = ["--", "__", "==", "= =", "~~", "-+", "- +", "|-|", ":-"];
    // The boxes of a Sudoku grid have corners of many kinds.
    let is_long = || text.matches(['-', '=']).count() > 6 && has_any(&["---", "==="]);
    is_made_of("= ") && text.contains('=')
        || is_made_of("-_=+|:~ \t") && has_any(&runs)
        || is_made_of("-=+|:!*.' ") && is_long()
}

pub(crate) fn is_date(text: &str) -> bool {
    text.len() == 10 && regex!(r"^\d+[-/]\d+[-/]\d+$").is_match(text)
}

/// A number that is nothing but digits. One too large to hold is the largest.
pub(crate) fn number(text: &str) -> Option<usize> {
    let is_digits = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    is_digits.then(|| text.parse().unwrap_or(usize::MAX))
}

/// The N of a line `order N`.
pub(crate) fn order_line(text: &str) -> Option<usize> {
    number(&regex!(r#"(?i)^[\s,;"]*order[\s:=,;]*(\d+):?[\s,;"]*$"#).captures(text)?[1])
}
