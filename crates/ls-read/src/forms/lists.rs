//! Lists in brackets: JSON, Python, NumPy, GAP, Mathematica, MATLAB and MiniZinc.

use std::collections::VecDeque;
use std::ops::Range;

use super::items::{LineCounter, Scanner, inside, is_object, items, offset, split_first};
use super::matrix::{flat, nested};
use super::{FormReader, Text, json};
use crate::block::{Base, Block, Declared, Found};
use crate::detect::Marked;
use crate::fields::{excerpt, number, unquoted};
use crate::source::{Line, Lines};
use crate::{Form, ReadError};

/// Lists of lists of squares are read, and so on to this depth.
const MOST_DEPTH: usize = 8;

/// Where the list in a line opens, if only a name or a call stands before it.
fn opening(text: &str) -> Option<usize> {
    let opens = unquoted(text).filter(|&(_, c)| "[{(".contains(c));
    opens.take(MOST_DEPTH).find_map(|(at, c)| {
        let before = text[..at].trim_end();
        let rest = text[at + 1..].trim_start();
        let is_call = before.ends_with(|c: char| c.is_alphanumeric() || c == '_');
        let is_nested = rest.starts_with(['[', '{', '(', '|']) || rest.starts_with("array(");
        let is_placed = before.is_empty() || before.ends_with(['=', '(', ',', ':', '"']);
        let is_list = match c {
            '(' => !is_call && rest.starts_with('('),
            '{' => {
                is_nested
                    || !rest.contains('}')
                    || rest.contains(['[', ':'])
                    || rest.starts_with('}')
            }
            // A flat list that closes on its own line is an ordinary row, unless it has a name.
            _ => {
                let (row, after) = rest.split_once(']').map_or((rest, None), |(a, b)| (a, Some(b)));
                let is_named = before.ends_with('=');
                let is_numbers =
                    (is_named || row.contains(char::is_numeric) || row.contains("NaN"))
                        && !row.contains(':');
                is_nested
                    || rest.is_empty()
                    || rest.starts_with(", [")
                    || is_numbers && (after.is_none() || row.contains(';') && !row.ends_with(';'))
                    || before.contains("array2d")
                    || is_named
                        && row.len() > 6
                        && row.chars().all(|c| c.is_ascii_digit() || ", -".contains(c))
            }
        };
        (is_list && (is_placed || is_nested && is_call && !before.contains(' '))).then_some(at)
    })
}

pub(crate) fn starts(text: &str) -> bool {
    opening(text).is_some()
}

/// The N of MiniZinc's `N = 30;`.
fn declared_order(text: &str) -> Option<usize> {
    let (name, value) = text.split_once(';')?.0.split_once('=')?;
    let name = name.trim().trim_start_matches("int:").trim().to_lowercase();
    number(value.trim()).filter(|_| ["n", "order", "size"].contains(&name.as_str()))
}

#[derive(Default)]
pub(crate) struct Lists {
    declared: Option<Declared>,
    /// The list that is being read, with its line breaks, and what stood before it.
    list: String,
    before: String,
    counter: Option<LineCounter>,
    /// The items that are still to be read, of each list of squares that is open.
    pending: Vec<Range<usize>>,
}

impl FormReader for Lists {
    fn read(&mut self, text: &mut Text, found: &mut VecDeque<Found>) -> bool {
        if let Some(range) = self.pending.pop() {
            self.next_item(range, text, found);
            return true;
        }
        let Some(line) = text.lines.peek(0) else { return false };
        let number = line.number;
        if let Some(order) = declared_order(&line.text) {
            self.declared = Some(Declared { line: number, order });
        }
        let is_comment = line.text.trim_start().starts_with('%');
        let Some(at) = opening(&line.text).filter(|_| !is_comment) else {
            text.pass_over(Marked::Lists, found);
            return true;
        };
        self.before = line.text[..at].into();
        match gather(&mut text.lines, at) {
            Ok(list) => {
                self.list = list;
                self.counter = Some(LineCounter::new(number));
                self.pending.push(0..self.list.len());
            }
            Err(error) => found.push_back(Err(error)),
        }
        true
    }
}

impl Lists {
    fn next_item(&mut self, range: Range<usize>, text: &mut Text, found: &mut VecDeque<Found>) {
        let whole = self.list.as_str();
        let range_of = |part: &str| offset(whole, part)..offset(whole, part) + part.len();
        let Some((item, rest)) = split_first(&whole[range]) else { return };
        let Some(counter) = &mut self.counter else { return };
        let line = counter.line_of(whole, item);
        self.pending.push(range_of(rest));
        let Some(content) = inside(item) else {
            let message = format!("{} stands where a list should", excerpt(item));
            self.pending.clear();
            return found.push_back(Err(ReadError::syntax(line, message)));
        };
        if is_object(item) && item != "{}" || item == "{}" && self.pending.len() > 1 {
            return json::read(item, line, text, found);
        }
        let depth = depth(item);
        let holds_objects = items(content).next().is_some_and(is_object) && item.starts_with('[');
        if depth > MOST_DEPTH {
            self.pending.clear();
            return found
                .push_back(Err(ReadError::syntax(line, "these lists are nested too deep")));
        } else if depth > 2 || holds_objects {
            return self.pending.push(range_of(content));
        } else if content.trim().is_empty() {
            return;
        }
        let mut line_of = |part: &str| counter.line_of(whole, part);
        let is_dzn = content.trim_start().starts_with('|')
            || self.before.contains("array2d")
            || text.options.form == Some(Form::Dzn);
        let block = match depth {
            2 => nested(item, content, &self.before, text, &mut line_of),
            _ => flat(content, is_dzn, &text.lexer, &mut line_of),
        };
        let declared = self.declared.take();
        found.push_back(block.map(|block| match is_dzn {
            true => Block { base: Base::Fixed(1), declared, ..block },
            false => block,
        }));
    }
}

/// How many lists open one within the other at the start of an item.
pub(crate) fn depth(item: &str) -> usize {
    let mut depth = 0;
    let mut rest = item;
    while depth <= MOST_DEPTH {
        let call = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "._".contains(c));
        let list =
            if call.len() < rest.len() { call.strip_prefix('(').unwrap_or("") } else { rest };
        let Some(content) = list.strip_prefix(['[', '{', '(']) else { break };
        rest = content.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        depth += 1;
    }
    depth
}

/// The text from a bracket to the one that closes it, with its line breaks.
fn gather(lines: &mut Lines, mut from: usize) -> Result<String, ReadError> {
    let mut list = String::new();
    let mut scanner = Scanner::default();
    let start = lines.peek(0).map_or(0, |line| line.number);
    let mut last = start;
    let mut is_wrapped = false;
    while let Some(line) = lines.take() {
        // GAP breaks a long line anywhere, with a backslash. The break is put off to the next one.
        if !is_wrapped && line.number > last {
            list.extend(std::iter::repeat_n('\n', (line.number - last).min(1 << 10)));
            scanner.step(b'\n');
            last = line.number;
        }
        let code = &line.text[std::mem::take(&mut from)..];
        let unwrapped = code.trim_end().strip_suffix('\\');
        is_wrapped = unwrapped.is_some();
        let mut code = unwrapped.unwrap_or(code);
        let mut is_between = false;
        for (at, byte) in code.bytes().enumerate() {
            if !scanner.step(byte) {
                continue;
            }
            if byte == b'%' {
                code = &code[..at];
                break;
            }
            is_between &= scanner.depth == 0;
            if scanner.depth == 0 && !is_between {
                // Lists that follow one another on a line are gathered as one text.
                is_between = code[at + 1..].trim_start_matches([' ', ',']).starts_with(['[', '{']);
                if is_between {
                    continue;
                }
                let rest = code[at + 1..].trim_start_matches([' ', '\t', ',', ';', ')']);
                list += &code[..=at];
                if starts(rest) {
                    lines.put_back(Line { text: rest.into(), after_blank: false, ..line });
                }
                return Ok(list);
            }
        }
        list += code;
    }
    Err(ReadError::syntax(
        start,
        "a list should start here and be closed, but the input ends first",
    ))
}
