//! Lists in brackets: JSON, Python, NumPy, GAP, Mathematica, MATLAB and MiniZinc.

use std::ops::Range;

use super::items::{MOST_DEPTH, Scanner, depth, inside, is_object, items, split_first};
use super::markers::{Marker, list_start};
use super::text::{FormReader, Text};
use super::{json, matrix};
use crate::error::excerpt;
use crate::fields::number;
use crate::lines::Passage;
use crate::options::Form;
use crate::table::{Declared, Numbering, Table};

#[derive(Default)]
pub(crate) struct Lists {
    /// The N of MiniZinc's `N = 30;`.
    declared: Option<Declared>,
    /// The list that is being read, and what stood before it.
    passage: Passage,
    before: String,
    /// The items that are still to be read, of each list of squares that is open.
    pending: Vec<Range<usize>>,
}

impl FormReader for Lists {
    fn read(&mut self, text: &mut Text) -> bool {
        if let Some(range) = self.pending.pop() {
            self.read_item(range, text);
            return true;
        }
        text.lines.cut_comments(comment_start);
        let Some(line) = text.lines.peek(0) else { return false };
        let declaration = regex!(r"(?i)^\s*(?:int:)?\s*(?:n|order|size)\s*=\s*(\d+)\s*;");
        if let Some(order) = declaration.captures(&line).and_then(|found| number(&found[1])) {
            self.declared = Some(Declared { line: line.number, order });
        }
        let rest = line.trim_start_matches(|c| line.is_rest() && " \t,;)".contains(c));
        let Some(at) = list_start(rest) else {
            text.skip_prose(&line, Marker::Lists);
            return true;
        };
        self.before = rest[..at].into();
        text.lines.advance(line.len() - rest.len() + at);
        let mut scanner = Scanner::default();
        let unclosed = "a list should start here and be closed, but the input ends first";
        match text.lines.take_passage(|line| scanner.find_end(line)) {
            Ok(Some(passage)) => {
                self.pending.push(0..passage.text.len());
                self.passage = passage;
            }
            Ok(None) => text.found.fault(line.number, unclosed),
            Err(error) => text.found.push(Err(error)),
        }
        true
    }
}

/// Where a comment of MiniZinc or MATLAB starts.
fn comment_start(text: &str) -> Option<usize> {
    text.find('%')?;
    let mut scanner = Scanner::default();
    scanner.depth = text.len();
    text.bytes().position(|byte| scanner.step(byte) && byte == b'%')
}

impl Lists {
    fn read_item(&mut self, range: Range<usize>, text: &mut Text) {
        let passage = &self.passage;
        let range_of = |part: &str| passage.offset(part)..passage.offset(part) + part.len();
        let Some((item, rest)) = split_first(&passage.text[range]) else { return };
        let line = passage.line_of(item);
        self.pending.push(range_of(rest));
        let depth = depth(item);
        let Some(content) = inside(item).filter(|_| depth <= MOST_DEPTH) else {
            self.pending.clear();
            return match depth {
                ..=MOST_DEPTH => {
                    text.found.fault(line, excerpt(item) + " stands where a list should")
                }
                _ => text.found.fault(line, "these lists are nested too deep"),
            };
        };
        if is_object(item) && (item != "{}" || self.pending.len() > 1) {
            return json::read(item, line, text);
        } else if depth > 2 || item.starts_with('[') && items(content).next().is_some_and(is_object)
        {
            return self.pending.push(range_of(content));
        } else if content.trim().is_empty() {
            return;
        }
        let is_dzn = content.trim_start().starts_with('|')
            || self.before.contains("array2d")
            || text.options.form == Some(Form::Dzn);
        let table = match depth {
            2 => matrix::nested(passage, item, self.before.contains(":="), text),
            _ => matrix::flat(passage, content, is_dzn, &text.lexer),
        };
        let declared = self.declared.take();
        let as_dzn = |table| Table { numbering: Numbering::Fixed(1), declared, ..table };
        text.found.push(if is_dzn { table.map(as_dzn) } else { table });
    }
}
