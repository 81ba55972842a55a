//! Lists in brackets: JSON, Python, NumPy, GAP, Mathematica, MATLAB and MiniZinc.

use std::ops::Range;

use super::items::{MOST_DEPTH, Scanner, depth, inside, is_object, split_first};
use super::markers::{Marker, list_start};
use super::text::{FormReader, Text};
use super::{json, matrix};
use crate::error::{ReadError, ensure, excerpt};
use crate::fields::number;
use crate::lines::{Line, Passage};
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
    fn read(&mut self, line: &Line, text: &mut Text) -> Result<(), ReadError> {
        // The line in which a list ends stays next until all its items are read.
        if let Some(range) = self.pending.pop() {
            return self.read_item(range, text);
        }
        let declaration = regex!(r"(?i)^\s*(?:int:)?\s*(?:n|order|size)\s*=\s*(\d+)\s*;");
        if let Some(order) = declaration.captures(line).and_then(|found| number(&found[1])) {
            self.declared = Some(Declared { line: line.number, order });
        }
        let rest = line.trim_start_matches(|c| line.is_rest() && " \t,;)".contains(c));
        let Some(at) = list_start(rest) else { return text.skip_prose(line, Marker::Lists) };
        self.before = rest[..at].into();
        let mut scanner = Scanner::default();
        let unclosed = "a list should start here and be closed, but the input ends first";
        let start = line.len() - rest.len() + at;
        self.passage = text.lines.take_passage(start, unclosed, |line| scanner.find_end(line))?;
        self.pending.push(0..self.passage.text.len());
        Ok(())
    }
}

/// Where a comment of MiniZinc or MATLAB starts.
pub(crate) fn comment_start(text: &str) -> Option<usize> {
    text.find('%')?;
    let mut scanner = Scanner::default();
    scanner.depth = text.len();
    text.bytes().position(|byte| scanner.step(byte) && byte == b'%')
}

impl Lists {
    fn read_item(&mut self, range: Range<usize>, text: &mut Text) -> Result<(), ReadError> {
        let passage = &self.passage;
        let range_of = |part: &str| passage.offset(part)..passage.offset(part) + part.len();
        let Some((item, rest)) = split_first(&passage.text[range]) else { return Ok(()) };
        let line = passage.line_of(item);
        let depth = depth(item);
        ensure!(depth <= MOST_DEPTH, line, "these lists are nested too deep");
        ensure!(inside(item).is_some(), line, "{} stands where a list should", excerpt(item));
        self.pending.push(range_of(rest));
        let content = inside(item).unwrap_or(item);
        let holds_objects = item.starts_with('[') && is_object(content.trim_start());
        if is_object(item) && (item != "{}" || self.pending.len() > 1) {
            return json::read(item, line, text);
        } else if depth > 2 || holds_objects || content.trim().is_empty() {
            self.pending.push(range_of(content));
            return Ok(());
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
        Ok(())
    }
}
