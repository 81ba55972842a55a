//! Lists in brackets: JSON, Python, NumPy, GAP, Mathematica, MATLAB and MiniZinc.

use std::ops::Range;

use super::items::{MOST_DEPTH, Scanner, depth, inside, is_object, items, split_first};
use super::markers::{Marker, list_start};
use super::text::{FormReader, Text};
use super::{json, matrix};
use crate::error::{ReadError, ensure, excerpt};
use crate::fields::number;
use crate::lines::{Line, Passage};
use crate::options::{Form, ReadOptions};
use crate::table::{Clashes, Declared, Numbering, Table};
use crate::token::Token;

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

/// Where a comment starts in the manner of MiniZinc, MATLAB, Python or C.
pub(crate) fn comment_start(text: &str) -> Option<usize> {
    if !text.contains(['%', '#', '/']) {
        return None;
    }
    let mut scanner = Scanner::default();
    scanner.depth = text.len();
    text.bytes().enumerate().position(|(at, byte)| {
        let follows_list = || text[..at].trim_end_matches([' ', ',']).ends_with([']', '}', ';']);
        scanner.step(byte)
            && (byte == b'%'
                || byte == b'#' && follows_list()
                || byte == b'/' && text[at..].starts_with("// "))
    })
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
        } else if depth > 2 && !holds_pairs(content) || holds_objects || content.trim().is_empty() {
            self.pending.push(range_of(content));
            return Ok(());
        }
        let is_dzn = content.trim_start().starts_with('|')
            || self.before.contains("array2d")
            || text.options.form == Some(Form::Dzn);
        let table = match depth {
            2.. => matrix::nested(passage, item, self.before.contains(":="), text),
            _ => matrix::flat(passage, content, is_dzn, &text.lexer),
        };
        let declared = self.declared.take();
        let as_dzn = |table| number_dzn(Table { declared, ..table }, &self.before, &text.options);
        text.found.push(if is_dzn { table.map(as_dzn) } else { table });
        Ok(())
    }
}

/// Whether the first row of a list is three or more pairs, which are then no rows of a square.
fn holds_pairs(content: &str) -> bool {
    let row = items(content).next().filter(|row| depth(row) == 2).and_then(inside).unwrap_or("");
    let is_pair = |item| inside(item).is_some_and(|pair| items(pair).take(3).count() == 2);
    items(row).take(3).filter(|item| is_pair(item)).count() == 3
}

/// MiniZinc data counts from 1, with 0 for an empty cell, unless it shows that 0 is a symbol.
fn number_dzn(mut table: Table, before: &str, options: &ReadOptions) -> Table {
    let order = table.width();
    let zeros = table.cells().filter(|cell| cell.is_zero()).count();
    let may_count_from_zero = table.cells().all(|cell| cell.number() < Some(order))
        && Clashes::among(&table.rows, Token::is_zero) == Clashes::None
        && !options.blanks.iter().any(|sign| sign == "0");
    let asked = options.symbols.as_ref().map(|symbols| symbols.name(0) == "0");
    let has_signs = table.has(Token::is_blank);
    // With a 0 in each row and column, it is full, or else it lacks all of its last symbol.
    let is_full = zeros == order && order > 2 && !has_signs;
    let is_indexed_from_zero = regex!(r"\(\s*0\s*\.\.").is_match(before);
    let is_shown =
        has_signs && (zeros > 0 || is_indexed_from_zero || table.has(Token::is_minus_one));
    // `ls-write` gives exactly this name, and always counts from 1.
    let is_likely = is_full && (before != "start=" || is_indexed_from_zero);
    let from_zero = may_count_from_zero && (is_shown || is_full && asked.unwrap_or(is_likely));
    if may_count_from_zero && asked.is_none() && (from_zero || is_full) {
        table.note(match from_zero {
            true if zeros == 0 => "the data is taken to count from 0 (--symbols 1 counts from 1)",
            true => "the data is taken to count from 0 (--blank 0 makes 0 an empty cell)",
            false => "0 is taken for an empty cell (--symbols 0 forbids this)",
        });
    }
    let from_zero = from_zero && (zeros > 0 || asked != Some(false));
    Table { numbering: Numbering::Fixed(usize::from(!from_zero)), ..table }
}
