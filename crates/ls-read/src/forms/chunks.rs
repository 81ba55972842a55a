//! Matrices as R, MATLAB and pandas print them: a wide one comes in chunks of columns.

use super::markers::{Marker, first_column, is_wrapped_frame};
use super::text::{FormReader, Text};
use crate::error::ReadError;
use crate::fields::fields;
use crate::lines::Line;
use crate::skip::Skip;
use crate::table::{MOST_KEPT, Row, Table};
use crate::token::{Lexer, Token};

pub(crate) struct Chunks;

impl FormReader for Chunks {
    fn read(&mut self, text: &mut Text) -> bool {
        let Some(first) = text.lines.peek(0) else { return false };
        let is_frame = is_wrapped_frame(&first);
        if !is_frame && first_column(&first).is_none() {
            text.skip_prose(&first, Marker::Chunks);
            return true;
        }
        let mut table = Table::new(first.number, Vec::new());
        let mut fault = None;
        let mut next = Some(first);
        while let Some(header) = next {
            if !is_frame && first_column(&header) != Some(table.width() + 1) {
                let message = "these columns do not follow those before";
                fault.get_or_insert(ReadError::syntax(header.number, message));
            }
            text.lines.skip(Skip::Header);
            add_chunk(&mut table.rows, is_frame, text);
            next = text.lines.peek(0).filter(|line| match is_frame {
                true => header.trim_end().ends_with('\\'),
                false => first_column(line) > Some(1),
            });
        }
        text.found.push(fault.map_or(Ok(table), Err));
        true
    }
}

/// Adds the cells of one chunk to the ends of the rows.
fn add_chunk(rows: &mut Vec<Row>, is_frame: bool, text: &mut Text) {
    for index in 0..MOST_KEPT {
        let Some(line) = text.lines.peek(0).filter(|l| index == 0 || !l.after_blank) else { break };
        let Some(cells) = cells(&line, is_frame, &text.lexer) else { break };
        text.lines.take();
        if index == rows.len() {
            rows.push(Row::new(line.number, []));
        }
        let room = MOST_KEPT - rows[index].len();
        rows[index].cells.extend(cells.into_iter().take(room));
    }
}

/// The cells of a row of a chunk, without its label.
fn cells(line: &Line, is_frame: bool, lexer: &Lexer) -> Option<Vec<Token>> {
    let labelled = match is_frame {
        true => line.trim_start().split_once(' '),
        false => line.trim_start().strip_prefix('[').and_then(|rest| rest.split_once(",]")),
    };
    let cells = lexer.tokens(&fields(labelled.map_or(line, |(_, cells)| cells)));
    (labelled.is_some() || cells.iter().all(Token::is_plain)).then_some(cells)
}
