//! From a text to groups of words: the innermost brackets, or else the lines.

use std::io::BufRead;

use crate::error::{ReadError, ensure};
use crate::options::ReadOptions;
use crate::text::decode::decoded;
use crate::text::fields::{is_rule, split, unquote, unquoted};
use crate::text::lines::Lines;
use crate::token::Token;

/// The most words of a text. A system of order 255 has 32,385.
const MOST_POINTS: usize = 1 << 20;
/// The most words of a title.
const LONGEST_TITLE: usize = 40;
/// A small number alone is no block. Titles and records have a few, and other data has this many.
const MOST_LONE_NUMBERS: usize = 1000;

/// What stands between two groups, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Break {
    None,
    Line,
    /// The end of a bracket with more than three words: a list of triples, or one larger block.
    Words,
    /// A blank line, a `/`, a label with `=`, or the end of a list of lists.
    List,
    /// The start of the `blocks` of a record.
    Record,
}

pub(super) struct Group {
    pub line: usize,
    pub after: Break,
    pub words: Vec<String>,
}

#[derive(Default)]
struct Scanner {
    groups: Vec<Group>,
    words: usize,
    lone_numbers: usize,
    pending: Option<Break>,
    /// For each open bracket, whether it holds another.
    open: Vec<bool>,
    /// Whether the last group is still open for words.
    is_in_group: bool,
    has_records: bool,
    /// Whether the words belong to the `blocks` of a record, and the depth at which those end.
    record_depth: Option<usize>,
}

pub(super) fn groups(input: impl BufRead) -> Result<Vec<Group>, ReadError> {
    let mut lines = Lines::new(decoded(input), &ReadOptions::default());
    let mut scanner = Scanner::default();
    let mut last = 0;
    while let Some(line) = lines.take() {
        last = line.number;
        scanner.mark(if line.after_blank { Break::List } else { Break::Line });
        if !is_rule(&line) {
            scanner.read_line(&line, line.number)?;
        }
    }
    lines.failure.map_or(Ok(()), Err)?;
    ensure!(scanner.open.is_empty(), last, "the input ends before a bracket is closed");
    Ok(scanner.groups)
}

impl Scanner {
    fn mark(&mut self, between: Break) {
        self.pending = self.pending.max(Some(between));
        // A list may go on in the next line.
        self.is_in_group &= !self.open.is_empty() && between == Break::Line;
    }

    fn read_line(&mut self, text: &str, line: usize) -> Result<(), ReadError> {
        let markup = regex!(
            r"\\(begin|end)\{\w+\*?\}(\{[lcr|]*\})?|\\(left|right|hline|q?quad|[,;\\])|\\|\$|<\w+>"
        );
        let indices_of_r = regex!(r"\[,\d+\]|^\s*(\[\d+,?\]|\[\[\d+\]\])(\s|$)");
        let text = markup.replace_all(text, " ");
        let text = indices_of_r.replace_all(&text, " ");
        let mut start = 0;
        for (at, sign) in unquoted(&text).filter(|(_, c)| "[{()}]/=:".contains(*c)) {
            let before = &text[std::mem::replace(&mut start, at + 1)..at];
            match sign {
                '=' | ':' => self.label(before, sign),
                '[' | '{' | '(' => self.open_bracket(before, &text[start..], line)?,
                _ => {
                    self.add_words(before, line)?;
                    if sign == '/' { self.mark(Break::List) } else { self.close_bracket(line)? }
                }
            }
        }
        self.add_words(&text[start..], line)
    }

    /// The text before a `=` or a `:` only names what follows.
    fn label(&mut self, text: &str, sign: char) {
        let name = text.rsplit([' ', ',', '\t']).find(|word| !word.is_empty()).unwrap_or("");
        // A subscript in braces has passed for a group.
        self.groups.pop_if(|last| name.is_empty() && sign == '=' && last.words.len() == 1);
        if name.trim_matches(['"', '\'']) == "blocks" && !self.open.is_empty() {
            if !std::mem::replace(&mut self.has_records, true) {
                self.groups.clear();
            }
            self.record_depth = Some(self.open.len());
            self.mark(Break::Record);
        } else {
            self.mark(if sign == '=' { Break::List } else { Break::None });
        }
    }

    fn open_bracket(&mut self, before: &str, after: &str, line: usize) -> Result<(), ReadError> {
        // A lone name before it is a call or a variable.
        if !regex!(r"^[\s,]*[^\s,\d][^\s,]*\s*$").is_match(before) {
            self.add_words(before, line)?;
        }
        // Numbers before a list of lists, as in `[7, 3, 2, [[1, 2, 4], …]]`, are its parameters.
        let holds_lists = after.trim_start().chars().next().is_none_or(|c| "[{(".contains(c));
        if holds_lists && self.is_in_group && !self.open.is_empty() {
            self.groups.pop_if(|last| last.words.iter().all(|word| word.parse::<u16>().is_ok()));
            self.mark(Break::List);
        }
        if let Some(outer) = self.open.last_mut() {
            *outer = true;
        }
        self.open.push(false);
        self.is_in_group = false;
        Ok(())
    }

    fn close_bracket(&mut self, line: usize) -> Result<(), ReadError> {
        let message = "a bracket is closed that was not opened";
        let holds_lists = self.open.pop().ok_or_else(|| ReadError::syntax(line, message))?;
        self.record_depth.take_if(|depth| self.open.len() <= *depth);
        let holds_words = self.groups.last().is_some_and(|last| last.words.len() > 3);
        let end = if holds_words { Break::Words } else { Break::None };
        self.mark(if holds_lists { Break::List } else { end });
        Ok(())
    }

    fn add_words(&mut self, text: &str, line: usize) -> Result<(), ReadError> {
        if self.has_records && self.record_depth.is_none() {
            return Ok(());
        }
        for word in split(text, |c| c.is_whitespace() || ",;|&".contains(c)) {
            // Hyphens join the points of `1-2-4`.
            let is_joined = !word.starts_with('"') && word.matches('-').count() == 2;
            let words = word.split(|c| c == '-' && is_joined);
            let words = words.map(|word| word.trim_matches(['\'', '`']).trim_end_matches('.'));
            for word in words.filter(|word| !word.is_empty()) {
                self.words += 1;
                if self.words > MOST_POINTS {
                    let message = format!("above the limit of {MOST_POINTS} points in a text");
                    return Err(ReadError::limit(line, message));
                }
                let after = self.pending.take().unwrap_or(Break::None);
                if !std::mem::replace(&mut self.is_in_group, true) || self.groups.is_empty() {
                    let last = self.groups.last().map(|group| &group.words[..]);
                    self.lone_numbers +=
                        usize::from(matches!(last, Some([word]) if is_small(word)));
                    let message = "numbers stand alone here, and not in blocks";
                    ensure!(self.lone_numbers <= MOST_LONE_NUMBERS, line, "{message}");
                    self.groups.push(Group { line, after, words: Vec::new() });
                }
                self.groups.last_mut().expect("one is open").words.push(unquote(word).into());
            }
        }
        Ok(())
    }
}

/// All groups, and then those below each line at the top that may be a title or a header. Such a
/// line has no point of the rest, or is a count of the points and blocks.
pub(super) fn with_and_without_title(groups: &[Group]) -> impl Iterator<Item = &[Group]> {
    const MOST_TITLES: usize = 3;
    std::iter::successors(Some(groups), |groups| below_title(groups)).take(MOST_TITLES + 1)
}

fn below_title(groups: &[Group]) -> Option<&[Group]> {
    let (title, rest) =
        groups.split_at(groups.iter().position(|group| group.line != groups[0].line)?);
    let words = Vec::from_iter(title.iter().flat_map(|group| &group.words).take(LONGEST_TITLE + 1));
    let is_new = |word: &String| !rest.iter().any(|group| group.words.contains(word));
    let is_compact = |word: &String| word.chars().count() == 3;
    let are_compact = rest[0].words.iter().all(is_compact);
    let is_prose = |word: &&String| {
        Token::symbol(word).is_language() && is_new(word) && !(are_compact && is_compact(word))
    };
    let is_count = words.len() < 3 && words.iter().all(|word| is_small(word));
    let is_heading = |word: &&String| word.starts_with(char::is_alphabetic) && is_new(word);
    // `Mon` is no block, since its letters are not points.
    let is_point = |c: &char| rest.iter().flat_map(|group| &group.words).any(|it| it.contains(*c));
    let is_block = |word: &&String| is_compact(word) && word.chars().filter(is_point).count() > 1;
    let heads_columns = words.len() == rest[0].words.len() && !words.iter().any(is_block);
    let is_header = (!are_compact || heads_columns) && words.iter().all(is_heading);
    let is_title = words.iter().any(is_prose) || is_count || is_header;
    (is_title && words.len() <= LONGEST_TITLE).then_some(rest)
}

fn is_small(word: &str) -> bool {
    word.len() < 3 && word.parse::<u8>().is_ok()
}
