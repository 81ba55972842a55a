//! One row on each line, with any separator or none.

use std::collections::BTreeSet;

use ls_core::MAX_ORDER;

use super::decoration::{groups, gutters};
use super::paragraph::{Draft, Paragraph};
use super::shape::{Shape, is_unmistakable};
use super::text::{FormReader, LONE_ONE, Text, other_form};
use crate::error::ReadError;
use crate::fields::{Cells, between, is_rule};
use crate::lines::Line;
use crate::lost::{is_hidden_row, is_lost_row, lost_row};
use crate::options::Form;
use crate::prose::{Piece, pieces};
use crate::range::CellRange;
use crate::skip::Skip;
use crate::table::{Clashes, Edges, Found, Numbering, Row, Table};
use crate::token::Token;

#[derive(Default)]
pub(crate) struct Rows {
    /// Whether the grids are numbered, so that a lone 1 is no square.
    are_numbered: bool,
    is_grouped: bool,
}

impl FormReader for Rows {
    fn read(&mut self, line: &Line, text: &mut Text) -> Result<(), ReadError> {
        if let Some(range) = text.options.range {
            read_range(range, text);
            return Ok(());
        }
        let paragraph = Paragraph::ahead(text, self.is_grouped);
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
    pub fn grouped() -> Self {
        Self { is_grouped: true, ..Self::default() }
    }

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
            table.note(LONE_ONE);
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
    let mut pieces = pieces(paragraph.rows(), edges, &text.options);
    // The last tables before a cut may be incomplete, so they are read again with what follows.
    let mut end = usize::MAX;
    if paragraph.is_cut() && pieces.len() > 2 {
        end = pieces[pieces.len() - 2].line();
        pieces.truncate(pieces.len() - 2);
    }
    let tables = pieces.iter().filter_map(|piece| match piece {
        Piece::Table(table) => Some(table),
        Piece::Order(_) => None,
    });
    let rows: BTreeSet<_> = tables.flat_map(|table| &table.rows).map(|row| row.line).collect();
    let is_prose = |draft: &&Draft| {
        let line = draft.line.number;
        line < end && !rows.contains(&line) && draft.reason_to_skip() == Skip::Prose
    };
    let prose: Vec<_> = paragraph.drafts.iter().filter(is_prose).collect();
    let has_double_bars = paragraph.drafts.iter().any(|draft| draft.line.contains("||"));
    let mut orders = BTreeSet::new();
    for piece in pieces {
        match piece {
            Piece::Order(declared) => {
                orders.insert(declared.line);
                text.found.declare(declared);
            }
            Piece::Table(mut table) => {
                let is_pls = text.options.form == Some(Form::Pls)
                    || text.found.declared.is_some() && table.has(Token::is_minus_one);
                if is_pls || is_sage {
                    table.numbering =
                        if is_pls { Numbering::Fixed(0) } else { Numbering::Likely(0) };
                    table.may_have_headings = false;
                }
                name_other_readings(&mut table, paragraph);
                table.has_double_bars = has_double_bars;
                if text.options.form != Some(Form::Rectangles) {
                    table.gutters = count_gutters(&table, paragraph);
                }
                let lost = find_lost_row(&table, paragraph, &prose, text);
                text.found.push(lost.map_or(Ok(*table), Err));
            }
        }
    }
    for draft in paragraph.drafts.iter().take_while(|draft| draft.line.number < end) {
        match draft.line.number {
            line if rows.contains(&line) => drop(text.lines.take()),
            line if orders.contains(&line) => text.lines.skip(Skip::Header),
            _ if draft.reason_to_skip() == Skip::Prose => text.skip_text(&draft.line, 1),
            _ => text.lines.skip(draft.reason_to_skip()),
        }
    }
}

/// A skipped line that touches a table which lacks rows, and is made of its symbols.
fn find_lost_row(
    table: &Table,
    paragraph: &Paragraph,
    prose: &[&Draft],
    text: &Text,
) -> Option<ReadError> {
    if prose.is_empty() && text.lines.comments.is_empty() {
        return None;
    }
    // Only ruled lines may stand between the table and a line that touches it.
    let rules = paragraph.drafts.iter().filter(|draft| draft.reason_to_skip() == Skip::Rule);
    let rules: BTreeSet<_> = rules.map(|draft| draft.line.number).collect();
    let above = (0..table.line).rfind(|line| !rules.contains(line))?;
    let below = (table.rows.last()?.line + 1..).find(|line| !rules.contains(line))?;
    let touches = |line: usize| (above..=below).contains(&line);
    let prose = prose.iter().map(|draft| (draft.line.number, draft.line.trim()));
    let comments = text.lines.comments.iter().map(|(line, text)| (*line, text.trim()));
    let prose = prose.filter(|&(line, text)| touches(line) && is_lost_row(text, table));
    let comments = comments.filter(|&(line, text)| touches(line) && is_hidden_row(text, table));
    prose.chain(comments).next().map(|(line, text)| lost_row(line, text))
}

/// The number of wide gaps, if every row has as many.
fn count_gutters(table: &Table, paragraph: &Paragraph) -> usize {
    if table.width() < 2 * (table.rows.len() - 1) {
        return 0;
    }
    let count = |draft: &Draft| match groups(&draft.line).filter(|_| paragraph.is_grouped) {
        Some(runs) => runs.len() - 1,
        None => gutters(&draft.line),
    };
    // The first row may hold titles or headings, which are spaced otherwise.
    let is_row = |draft: &&Draft| table.rows[1..].iter().any(|row| row.line == draft.line.number);
    let counts: BTreeSet<_> = paragraph.drafts.iter().filter(is_row).map(count).collect();
    counts.first().copied().filter(|_| counts.len() == 1).unwrap_or(0)
}

fn name_other_readings(table: &mut Table, paragraph: &Paragraph) {
    if table.width() == 3
        && table.cells().all(Token::is_number)
        && (table.rows.len() != 3 || Clashes::of(&table.rows) == Clashes::Many)
    {
        table.hint = Some("--from triples reads each line as row, column and symbol");
    }
    if paragraph.joins_rectangles {
        table.note("a blank line within the grid is skipped (--from rectangles ends a grid there)");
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
        text.found.queue.push_back(Ok(Table { left: range.left, ..Table::new(range.top, rows) }));
    }
}
