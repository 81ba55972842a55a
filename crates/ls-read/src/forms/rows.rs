//! One row on each line, with any separator or none.

use std::collections::BTreeSet;

use ls_core::MAX_ORDER;

use super::paragraph::Paragraph;
use super::shape::{Shape, is_unmistakable};
use super::text::{FormReader, Text, other_form};
use crate::error::ReadError;
use crate::fields::{Cells, between, is_rule};
use crate::lines::Line;
use crate::options::Form;
use crate::prose::{Piece, pieces};
use crate::range::CellRange;
use crate::skip::Skip;
use crate::table::{Clashes, Edges, Found, Numbering, Row, Table};
use crate::token::{Sign, Token};

#[derive(Default)]
pub(crate) struct Rows {
    /// Whether the grids are numbered, so that a lone 1 is no square.
    are_numbered: bool,
}

impl FormReader for Rows {
    fn read(&mut self, line: &Line, text: &mut Text) -> Result<(), ReadError> {
        if let Some(range) = text.options.range {
            read_range(range, text);
            return Ok(());
        }
        let paragraph = Paragraph::ahead(text);
        if paragraph.drafts.is_empty() {
            text.lines.take();
            while text.lines.take_if(|line| !line.after_blank).is_some() {}
            return Err(other_form(line));
        } else if paragraph.drafts.len() == 1
            && text.found.declared.is_none()
            && let Some(square) = self.lone_square(line, text)
        {
            text.lines.take();
            text.found.push(square);
        } else {
            read_paragraph(&paragraph, text);
        }
        Ok(())
    }
}

impl Rows {
    /// A square that is a paragraph of one line: one of order 1, or one that can be nothing else.
    fn lone_square(&mut self, line: &Line, text: &mut Text) -> Option<Found> {
        if text.options.form != Some(Form::Rectangles) && is_unmistakable(line, &text.lexer) {
            return Some(Shape::of(line.number, line, &text.lexer).into_table(line.number));
        }
        let cells = Cells::of(line, &text.lexer).tokens;
        let is_one = cells == [Token::Number(1)];
        let is_two = |at| text.lines.peek(at).is_some_and(|line| line.trim() == "2");
        self.are_numbered |= is_one && (1..=2 * MAX_ORDER).any(is_two);
        let is_square = is_one && !self.are_numbered
            || cells == [Token::Number(0)]
            || [".", "[-1]"].contains(&line.trim());
        let mut table =
            is_square.then(|| Table::new(line.number, vec![Row::new(line.number, cells)]))?;
        if is_one && !line.contains('[') {
            table.note("the lone 1 is taken for a square of order 1 (# makes it a comment)");
        }
        Some(Ok(table))
    }
}

/// Takes the lines of a paragraph. Each becomes a row of a table, or is skipped for a reason.
fn read_paragraph(paragraph: &Paragraph, text: &mut Text) {
    let enclosed = |open, close| {
        paragraph.drafts.iter().filter_map(move |draft| between(draft.line.trim(), open, close))
    };
    // Bars around the rows show where each cell is. Sage prints rows in brackets, with no commas.
    let edges = if enclosed("|", "|").next().is_some() { Edges::Exact } else { Edges::Padded };
    let is_sage = enclosed("[", "]").any(|row| !row.contains(','));
    let mut pieces = pieces(paragraph.rows(), edges);
    // The last tables before a cut may be incomplete, so they are read again with what follows.
    let mut end = usize::MAX;
    if paragraph.is_cut() && pieces.len() > 2 {
        end = pieces[pieces.len() - 2].line();
        pieces.truncate(pieces.len() - 2);
    }
    let mut rows = BTreeSet::new();
    let mut orders = BTreeSet::new();
    for piece in pieces {
        match piece {
            Piece::Order(declared) => {
                orders.insert(declared.line);
                text.found.declare(declared);
            }
            Piece::Table(mut table) => {
                rows.extend(table.rows.iter().map(|row| row.line));
                let is_pls = text.options.form == Some(Form::Pls)
                    || text.found.declared.is_some()
                        && table.has(|c| *c == Token::Mark(Sign::MinusOne));
                if is_pls || is_sage {
                    table.numbering =
                        if is_pls { Numbering::Fixed(0) } else { Numbering::Likely(0) };
                    table.may_have_headings = false;
                }
                name_other_readings(&mut table, paragraph);
                text.found.push(Ok(table));
            }
        }
    }
    for draft in paragraph.drafts.iter().take_while(|draft| draft.line.number < end) {
        match draft.line.number {
            line if rows.contains(&line) => drop(text.lines.take()),
            line if orders.contains(&line) => text.lines.skip(Skip::Header),
            _ => text.lines.skip(draft.reason_to_skip()),
        }
    }
}

fn name_other_readings(table: &mut Table, paragraph: &Paragraph) {
    if table.width() == 3
        && table.cells().all(Token::is_number)
        && (table.rows.len() != 3 || Clashes::of(&table.rows) == Clashes::Many)
    {
        table.hint = Some("--from triples reads each line as row, column and symbol");
    }
    if paragraph.joins_rectangles {
        table.note(
            "a blank line within the grid is passed over (--from rectangles ends a grid there)",
        );
    }
}

/// Takes the lines of a range, as they stand.
fn read_range(range: CellRange, text: &mut Text) {
    let mut rows = Vec::new();
    while let Some(line) = text.lines.peek(0) {
        let is_inside = (range.top..=range.bottom).contains(&line.number);
        if !is_inside || is_rule(&line) {
            text.lines.skip(if is_inside { Skip::Rule } else { Skip::OutsideRange });
            continue;
        }
        let cells = Cells::of(&line, &text.lexer).tokens;
        rows.push(Row::new(line.number, cells.into_iter().skip(range.left)));
        text.lines.take();
    }
    if !rows.is_empty() {
        text.found.push(Ok(Table { left: range.left, ..Table::new(range.top, rows) }));
    }
}
