//! The forms that one line is enough to show.

use ls_core::MAX_ORDER;
use regex_lite::Match;

use crate::fields::{number, unquoted};
use crate::token::{Token, count_up};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Marker {
    Latex,
    Html,
    Chunks,
    Triples,
    Lists,
}

impl Marker {
    pub fn of(text: &str) -> Option<Self> {
        // In quotes, a tag or a command is the name of a symbol.
        let is_quoted = text.contains("\"<table>\"") || text.contains("\"\\begin{");
        if !text.contains(['\\', '<', '(', '[', '{', 'C']) || is_quoted {
            None
        } else if latex_table(text, "\\begin").is_some() || is_latex_row(text) {
            Some(Self::Latex)
        } else if find_tag(text, "<table").is_some() {
            Some(Self::Html)
        } else if first_column(text) == Some(1) || is_wrapped_frame(text) {
            Some(Self::Chunks)
        } else if starts_triples(text) {
            Some(Self::Triples)
        } else {
            list_start(text).map(|_| Self::Lists)
        }
    }
}

/// The first `\begin{…}` or `\end{…}`, as `command` says, of an environment that holds a table.
pub(crate) fn latex_table<'a>(text: &'a str, command: &str) -> Option<Match<'a>> {
    let pattern = regex!(r"\\(begin|end)\{\w*(array|tabular|matrix|longtable|latinsq)[\w*]*\}");
    let mut found = pattern.find_at(text, text.find(command)?)?;
    while !found.as_str().starts_with(command) {
        found = pattern.find_at(text, found.end())?;
    }
    Some(found)
}

pub(crate) fn is_latex_row(text: &str) -> bool {
    // A triple that ends a line of an `align` has its `\\` too.
    text.contains("\\\\")
        && unquoted(text).any(|(_, c)| c == '&')
        && !text.contains(");")
        && !text.contains("),")
}

/// Where an HTML tag starts, in any case.
pub(crate) fn find_tag(text: &str, tag: &str) -> Option<usize> {
    let is_tag =
        |at: &usize| text.get(*at..at + tag.len()).is_some_and(|t| t.eq_ignore_ascii_case(tag));
    text.match_indices('<').map(|(at, _)| at).find(is_tag)
}

/// The first column, from 1, of the chunk that a line such as `[,14] [,15]` or
/// `Columns 14 through 15` heads.
pub(crate) fn first_column(text: &str) -> Option<usize> {
    let header = regex!(r"^\s*(?:\[,(\d+)\]|Columns (\d+) (?:through|and) |Column (\d+):?\s*$)");
    let found = header.captures(text)?;
    let first = number(found.iter().skip(1).flatten().next()?.as_str())?;
    (first > 1 || found.get(3).is_none()).then_some(first)
}

/// Whether a line heads a chunk of a data frame that pandas goes on with below.
pub(crate) fn is_wrapped_frame(text: &str) -> bool {
    text.trim_end().strip_suffix(" \\").is_some_and(|labels| {
        count_up(&Vec::from_iter(labels.split_whitespace().take(MAX_ORDER).map(Token::symbol)))
    })
}

/// Whether this may stand between two triples.
pub(crate) fn is_filler(c: char) -> bool {
    c.is_whitespace() || ",;{}[]\\$&.\"".contains(c)
}

/// The row, column and symbol that stand in a pair of round brackets.
pub(crate) fn triple(inside: &str) -> Option<(usize, usize, &str)> {
    let is_spaced = !inside.contains([',', ';']);
    let mut parts =
        inside.trim().split(|c| ",;".contains(c) || is_spaced && c == ' ').map(str::trim);
    let row = number(parts.next()?)?;
    let col = number(parts.next()?)?;
    let symbol = parts.next()?.trim_matches(['\'', '"']);
    (parts.next().is_none() && !symbol.is_empty()).then_some((row, col, symbol))
}

/// Where the first triple of a line opens, if only a name such as `C =` stands before it.
pub(crate) fn triples_start(text: &str) -> Option<usize> {
    let start = regex!(r#"^(?:[^,;]*[=:{])?[\s,;{}\[\]\\$&."]*(\()\s*\d"#);
    Some(start.captures(text)?.get(1)?.start())
}

fn starts_triples(text: &str) -> bool {
    let Some(at) = text.contains('(').then(|| triples_start(text)).flatten() else {
        return text.trim() == "{}";
    };
    // Tuples in a list may as well be rows, which the reader of lists decides.
    text[at + 1..].split_once(')').is_some_and(|(inside, _)| {
        triple(inside).is_some() && (inside.contains(';') || !text[..at].contains('['))
    })
}

/// Where the list in a line opens, if only a name or a call stands before it.
pub(crate) fn list_start(text: &str) -> Option<usize> {
    // Each bracket may cost a search of the whole line, and a list opens at one of the first.
    let brackets = unquoted(text).filter(|&(_, c)| "[{(".contains(c)).take(8);
    brackets.map(|(at, _)| at).find(|&at| {
        let before = text[..at].trim_end();
        let rest = text[at + 1..].trim_start();
        let is_call = before.ends_with(|c: char| c.is_alphanumeric() || c == '_');
        let is_nested = rest.starts_with(['[', '{', '(', '|']) || rest.starts_with("array(");
        let is_placed = before.is_empty() || before.ends_with(['=', '(', ',', ':', '"']);
        let is_list = match text.as_bytes()[at] {
            b'(' => !is_call && rest.starts_with('('),
            b'{' => {
                is_nested
                    || rest.starts_with('}')
                    || rest.contains(['[', ':'])
                    || !rest.contains('}')
            }
            _ => is_nested || rest.is_empty() || rest.starts_with(", [") || is_matrix(before, rest),
        };
        is_list
            && (is_placed
                || rest.starts_with('|') && before.contains('=')
                || is_nested && is_call && !before.contains(' '))
    })
}

/// Whether a flat list is a whole square. One that closes on its own line is an ordinary row,
/// unless it has a name or rows of its own.
fn is_matrix(before: &str, rest: &str) -> bool {
    let row = rest.split(']').next().unwrap_or(rest);
    let is_named = before.ends_with('=');
    let has_cells = is_named || row.contains(char::is_numeric) || row.contains("NaN");
    let has_rows = row.len() == rest.len() || row.contains(';') && !row.ends_with(';');
    has_cells && has_rows && !row.contains(':')
        || before.contains("array2d")
        || is_named && row.len() > 6 && row.chars().all(|c| c.is_ascii_digit() || ", -".contains(c))
}
