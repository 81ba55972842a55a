//! The comments that any form may have, and the prompts of a transcript.

use ls_write::spelling::is_error_value;
use regex_lite::Regex;

use crate::fields::{LONGEST_ROW, unquoted};

/// Removes the comments that may span lines.
#[derive(Default)]
pub(crate) struct BlockComments {
    /// What closes the comment that is open, and the line in which it opened.
    pub open: Option<(&'static Regex, usize)>,
}

impl BlockComments {
    /// Says whether any of the line was in a comment.
    pub fn remove(&mut self, text: &mut String, line: usize) -> bool {
        let may_open =
            || ["/*", "(*", "<", "%{", "#=", "\\if", "{comment}"].iter().any(|s| text.contains(s));
        if self.open.is_none() && !(text.contains(['*', '<', '{', '=', '\\']) && may_open()) {
            return false;
        }
        let mut kept = String::new();
        let mut rest = text.as_str();
        let mut has_comment = self.open.is_some();
        while !rest.is_empty() {
            if let Some((closer, _)) = self.open {
                let Some(end) = closer.find(rest) else { break };
                self.open = None;
                rest = &rest[end.end()..];
            } else {
                let opening = opening(rest);
                let (before, comment) = rest.split_at(opening.map_or(rest.len(), |(at, _)| at));
                kept += before;
                self.open = opening.map(|(_, closer)| (closer, line));
                has_comment |= opening.is_some();
                rest = comment.get(2..).unwrap_or("");
            }
        }
        *text = kept;
        has_comment
    }
}

/// Where the first block comment of a text opens, and what closes it.
fn opening(text: &str) -> Option<(usize, &'static Regex)> {
    let mut signs = unquoted(text).filter(|(_, c)| "/(<%#\\".contains(*c));
    // Nothing opens within a comment that runs to the end of the line.
    let mut is_commented = false;
    signs.find_map(|(at, sign)| {
        let before = &text[..at];
        // The first bytes show whether a comment opens.
        let rest = &text[at..text.floor_char_boundary(at + 80)];
        let is_apart = before.is_empty() || before.ends_with([' ', '\t', ';', ',', '|', '[', ']']);
        let closer = match sign {
            _ if is_commented => None,
            // `12*/*21` and `(* 1 *)` are rows, with stars for their empty cells.
            '/' if is_apart && rest.starts_with("/*") => Some(regex!(r"\*/")),
            '(' if rest.starts_with("(*")
                && at < LONGEST_ROW
                && regex!(r"^\(\*(\s*$|[^)]*\{|[^)]*[a-z]{2}[^)]*(\*\)|$))").is_match(rest) =>
            {
                Some(regex!(r"\*\)"))
            }
            '<' if rest.starts_with("<!--") => Some(regex!("-->")),
            '<' if regex!(r"(?i)^<(script|style|template)[ >]").is_match(rest) => {
                Some(regex!(r"(?i)</(script|style|template)>"))
            }
            '%' if text.trim() == "%{" => Some(regex!(r"%\}")),
            '#' if is_apart && regex!(r"^#=(\s|$)").is_match(rest) => Some(regex!("=#")),
            '\\' if regex!(r"^\\iffalse\b").is_match(rest) => Some(regex!(r"\\(fi|else)\b")),
            '\\' if rest.starts_with("\\begin{comment}") => Some(regex!(r"\\end\{comment\}")),
            _ => None,
        };
        is_commented |= is_apart && (rest.starts_with(['%', '#']) || rest.starts_with("//"));
        Some((at, closer?))
    })
}

/// Where a comment starts that runs to the end of the line.
pub(crate) fn line_comment(text: &str, has_hash_comments: bool) -> Option<usize> {
    // `sep=` is a spreadsheet's note of its separator.
    let is_separator = text.starts_with("sep=") && !text.contains('&');
    if is_separator || ["%", "//"].iter().any(|sign| text.trim_start().starts_with(sign)) {
        return Some(0);
    } else if !has_hash_comments || !text.contains('#') {
        return None;
    } else if text.starts_with("\"# ") {
        // A spreadsheet puts a comment with a comma in quotes.
        return Some(0);
    }
    let starts_word = |at: usize| text[..at].chars().next_back().is_none_or(char::is_whitespace);
    let (at, _) = unquoted(text).find(|&(at, c)| c == '#' && starts_word(at))?;
    let word = text[at..].split([' ', '\t', ',', ';', '|']).next()?;
    // In `1 2 #` and `1 # 3 #` it stands for a cell, and to cut there would hide that.
    let is_cell = regex!(r"^\s*\d[\d\s]*#(\s*|\s[\d\s]*#[\d\s#]*)$").is_match(text);
    (!is_cell && !is_error_value(word)).then_some(at)
}

/// Who wrote a line of a transcript.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Origin {
    Plain,
    /// It stood after a prompt such as `sage:`.
    Typed,
    /// It is R's output in a knitted document, and stood after `#>` or `##`.
    Knitted,
}

/// Takes off a prompt, or the label of an answer.
pub(crate) fn strip_prompt(text: &mut String, origin_before: Origin) -> Origin {
    if !text.starts_with(['>', 's', 'g', 'j', 'o', 'I', 'O', '#']) && !text.starts_with("...") {
        return Origin::Plain;
    }
    // `##` also starts comments and Markdown headings, but R begins a table with several spaces.
    let starts_output = regex!(r"^(#>|##(   +\S| , , | \[))").is_match(text);
    if starts_output || origin_before == Origin::Knitted && text.starts_with("##") {
        text.drain(..if text[2..].starts_with(' ') { 3 } else { 2 });
        return Origin::Knitted;
    }
    let prompt =
        regex!(r"^((>|>>|>>>|sage:|gap>|julia>|octave>|\.{4}:) |(In ?|Out)\[.*?(:=|[:=]))");
    let is_continued = text.starts_with("... ") && text.contains(['[', ']']);
    let length = prompt.find(text).map(|found| found.end()).or(is_continued.then_some(4));
    let is_typed = length.is_some() && !text.starts_with("Out");
    text.drain(..length.unwrap_or(0));
    if is_typed { Origin::Typed } else { Origin::Plain }
}
