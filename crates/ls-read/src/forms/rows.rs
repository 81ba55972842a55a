//! One row on each line, with any separator or none.

use std::collections::VecDeque;

use ls_core::MAX_ORDER;

use super::line::{Shape, is_unmistakable};
use super::paragraph::Paragraph;
use super::{FormReader, Text, other_form};
use crate::block::{Base, Block, Declared, Edges, Found, Row, beyond_one_slip};
use crate::detect::Marked;
use crate::fields::{Cells, is_rule, unbracketed};
use crate::prose::{Run, runs};
use crate::token::{Sign, Token};
use crate::{CellRange, Form, ReadError, stack};

#[derive(Default)]
pub(crate) struct Rows {
    /// A note for the first square.
    note: Option<&'static str>,
    /// An `order N` line that waits for its grid.
    declared: Option<Declared>,
    /// The start of a grid, where a long paragraph was cut.
    carried: Vec<Row>,
    /// Whether the grids are numbered, so that a lone 1 is no square.
    are_numbered: bool,
}

impl Rows {
    pub fn with_note(note: Option<&'static str>) -> Self {
        Self { note, ..Self::default() }
    }

    /// A square that is a paragraph of one line: one of order 1, or one that can be nothing else.
    fn lone_square(&mut self, paragraph: &Paragraph, text: &mut Text) -> Option<Found> {
        let line = paragraph.only_line.as_ref()?;
        let [row] = &paragraph.rows[..] else { return None };
        let is_bare = text.options.form != Some(Form::Rectangles);
        if is_bare && is_unmistakable(&line.text, &text.lexer) {
            return Some(Shape::of(line.number, &line.text, &text.lexer).into_block(line.number));
        }
        let is_square = match row.cells[..] {
            [Token::Number(0)] => true,
            [Token::Mark(_)] => [".", "[-1]"].contains(&line.text.trim()),
            [Token::Number(1)] => {
                let is_two = |at| text.lines.peek(at).is_some_and(|line| line.text.trim() == "2");
                self.are_numbered |= (0..2 * MAX_ORDER).any(is_two);
                !self.are_numbered
            }
            _ => false,
        };
        let mut block = is_square.then(|| Block::new(line.number, vec![row.clone()]))?;
        if row.cells[0] == Token::Number(1) && !paragraph.is_bracketed {
            block
                .notes
                .push("the lone 1 is taken for a square of order 1 (# makes it a comment)".into());
        }
        Some(Ok(block))
    }

    /// Keeps back the rows at the end of a cut paragraph that may be part of a grid.
    fn carry(&mut self, runs: &mut Vec<Run>) {
        let Some(last) = runs.last_mut() else { return };
        let Some(width) = last.rows.first().map(|row| row.cells.len()) else { return };
        if width > MAX_ORDER {
            return;
        }
        let period = stack::period(&last.rows, width.max(1));
        let grids = (last.rows.len() / period).saturating_sub(2);
        self.carried = last.rows.split_off(grids * period);
        if last.rows.is_empty() {
            self.declared = runs.pop().and_then(|run| run.declared);
        }
    }

    fn add(&mut self, run: Run, paragraph: &Paragraph, text: &Text, found: &mut VecDeque<Found>) {
        let edges = if paragraph.has_bars { Edges::Exact } else { Edges::Padded };
        for mut block in stack::blocks(run, edges) {
            let has_minus_one = block.cells().any(|cell| *cell == Token::Mark(Sign::MinusOne));
            if text.options.form == Some(Form::Pls) || block.declared.is_some() && has_minus_one {
                block.base = Base::Fixed(0);
                block.may_have_headings = false;
            } else if paragraph.is_bracketed {
                block.base = Base::Likely(0);
                block.may_have_headings = false;
            }
            if block.width() == 3
                && block.cells().all(Token::is_number)
                && (block.rows.len() != 3 || beyond_one_slip(&block.rows, true))
            {
                block.hint = Some("--from triples reads each line as row, column and symbol");
            }
            if paragraph.joins_rectangles {
                let note = "a blank line within the grid is passed over (--from rectangles ends a \
                    grid there)";
                block.notes.push(note.into());
            }
            block.hint = self.note.or(block.hint);
            block.notes.extend(self.note.take().map(String::from));
            found.push_back(Ok(block));
        }
    }
}

impl FormReader for Rows {
    fn read(&mut self, text: &mut Text, found: &mut VecDeque<Found>) -> bool {
        if let Some(range) = text.options.range {
            found.extend(within(range, text).map(Ok));
            return false;
        }
        let Some(first) = text.lines.peek(0) else {
            found.extend(self.declared.take().map(|declared| Err(no_grid(declared))));
            return false;
        };
        if text.options.form.is_none() && Marked::of(&first.text).is_some() {
            found.push_back(Err(other_form(first)));
            text.lines.skip(1);
            while text.lines.take_if(|line| !line.after_blank).is_some() {
                text.lines.start_square();
            }
            return true;
        }
        let mut paragraph = Paragraph::take(text);
        if self.carried.is_empty()
            && self.declared.is_none()
            && let Some(square) = self.lone_square(&paragraph, text)
        {
            found.push_back(square);
            return true;
        }
        let mut rows = std::mem::take(&mut self.carried);
        rows.append(&mut paragraph.rows);
        let mut runs = of_order_one(&rows).unwrap_or_else(|| runs(rows));
        if let Some(first) = runs.first_mut().filter(|run| run.declared.is_none()) {
            first.declared = self.declared.take();
        }
        found.extend(self.declared.take_if(|_| !runs.is_empty()).map(|d| Err(no_grid(d))));
        if paragraph.is_cut {
            self.carry(&mut runs);
        }
        if runs.last().is_some_and(|run| run.rows.is_empty()) {
            self.declared = runs.pop().and_then(|run| run.declared);
        }
        for run in runs {
            match run.declared {
                Some(declared) if declared.order > MAX_ORDER || run.rows.is_empty() => {
                    found.push_back(Err(no_grid(declared)));
                }
                _ => self.add(run, &paragraph, text, found),
            }
        }
        true
    }
}

/// `order 1` and its one cell, which by itself would be taken for a label.
fn of_order_one(rows: &[Row]) -> Option<Vec<Run>> {
    let [header, row] = rows else { return None };
    let declared = crate::prose::declared_order(header).filter(|given| given.order == 1)?;
    Some(vec![Run { rows: vec![row.clone()], declared: Some(declared) }])
}

pub(crate) fn no_grid(declared: Declared) -> ReadError {
    let Declared { line, order } = declared;
    match order {
        0 => ReadError::syntax(line, "the order must be at least 1"),
        1..=MAX_ORDER => {
            let message = "neither rows nor triples follow the order; {} is the empty set";
            ReadError::syntax(line, message)
        }
        _ => ReadError::too_large(line, format!("\"order {order}\"")),
    }
}

/// The lines of a range, as they stand.
fn within(range: CellRange, text: &mut Text) -> Option<Block> {
    let mut rows = Vec::new();
    while let Some(line) = text.lines.take_if(|line| line.number <= range.bottom) {
        text.lines.start_square();
        if line.number >= range.top && !is_rule(&line.text) {
            let content = unbracketed(&line.text).unwrap_or(&line.text);
            let mut cells = Cells::of(content, &text.lexer).tokens;
            cells.truncate(range.left + range.side);
            cells.shrink_to_fit();
            rows.push(Row { line: line.number, cells });
        }
    }
    (!rows.is_empty()).then(|| Block { may_have_headings: true, ..Block::new(range.top, rows) })
}
