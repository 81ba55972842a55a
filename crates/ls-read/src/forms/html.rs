//! HTML tables, as a notebook or a web page has them.

use std::collections::VecDeque;

use ls_core::MAX_ORDER;

use super::{FormReader, Text};
use crate::block::{Block, Found, Row};
use crate::source::Line;
use crate::{ReadError, prose};

pub(crate) fn starts(text: &str) -> bool {
    find(text, "<table").is_some()
}

fn find(text: &str, tag: &str) -> Option<usize> {
    text.as_bytes()
        .windows(tag.len())
        .position(|window| window.eq_ignore_ascii_case(tag.as_bytes()))
}

pub(crate) struct Html;

impl FormReader for Html {
    fn read(&mut self, text: &mut Text, found: &mut VecDeque<Found>) -> bool {
        let Some(first) = text.lines.take() else { return false };
        let Some(at) = find(&first.text, "<table") else { return true };
        let start = first.number;
        let mut table = Table::default();
        let mut next = Some(Line { text: first.text[at..].into(), ..first });
        while let Some(line) = next {
            let end = find(&line.text, "</table");
            table.add(&line.text[..end.unwrap_or(line.text.len())], line.number, text);
            if let Some(end) = end {
                text.lines.put_back(Line { text: line.text[end + 1..].into(), ..line });
                table.end_cell(text);
                found.extend(table_block(start, table.rows).map(Ok));
                return true;
            }
            next = text.lines.take();
        }
        found
            .push_back(Err(ReadError::syntax(start, "the table that starts here has no </table>")));
        true
    }
}

/// The rows of a table as a block, without any title that spans it; `None` for a table of prose.
pub(super) fn table_block(line: usize, mut rows: Vec<Row>) -> Option<Block> {
    if rows.iter().any(|row| row.cells.len() > 1) {
        rows.retain(|row| !matches!(&row.cells[..], [only] if only.is_language()));
    }
    let width = rows.first()?.cells.len();
    let is_grid = rows.len() == 1 && width == 1 || width > MAX_ORDER || !prose::is_text(&rows);
    is_grid.then(|| Block { may_have_headings: true, ..Block::new(line, rows) })
}

#[derive(Default)]
struct Table {
    rows: Vec<Row>,
    cell: Option<String>,
    /// Whether the last line ended within a tag.
    is_in_tag: bool,
}

impl Table {
    fn add(&mut self, markup: &str, line: usize, text: &Text) {
        for (index, piece) in markup.split('<').enumerate() {
            let mut content = piece;
            if index > 0 || self.is_in_tag {
                self.is_in_tag = !piece.contains('>');
                content = piece.split_once('>').map_or("", |(_, content)| content);
            }
            let name = piece.split(['>', ' ']).next().filter(|_| index > 0).unwrap_or("");
            match name.to_ascii_lowercase().as_str() {
                "tr" if self.rows.len() <= 2 * MAX_ORDER => {
                    self.end_cell(text);
                    self.rows.push(Row { line, cells: Vec::new() });
                }
                "td" | "th" | "td/" => {
                    self.end_cell(text);
                    self.cell = Some(String::new());
                }
                "/td" | "/th" => self.end_cell(text),
                _ => {}
            }
            if let Some(cell) = &mut self.cell {
                *cell += content;
            }
        }
    }

    fn end_cell(&mut self, text: &Text) {
        let entities =
            [("&nbsp;", " "), ("&#160;", " "), ("&lt;", "<"), ("&gt;", ">"), ("&amp;", "&")];
        if let Some(mut cell) = self.cell.take()
            && let Some(row) = self.rows.last_mut().filter(|row| row.cells.len() <= 2 * MAX_ORDER)
        {
            for (entity, character) in entities {
                cell = cell.replace(entity, character);
            }
            row.cells.push(text.lexer.token(cell.trim()));
        }
    }
}
