//! Matrices as R, MATLAB and pandas print them: a wide one comes in chunks of columns.

use super::markers::{Marker, first_column, is_wrapped_frame};
use super::text::Text;
use crate::error::{ReadError, ensure};
use crate::fields::{fields, tokens};
use crate::lines::Line;
use crate::skip::Skip;
use crate::table::{MOST_KEPT, Row, Table};
use crate::token::{Lexer, Token};

pub(crate) fn read(line: &Line, text: &mut Text) -> Result<(), ReadError> {
    let is_frame = is_wrapped_frame(line);
    if !is_frame && first_column(line).is_none() {
        return text.skip_prose(line, Marker::Chunks);
    }
    let mut table = Table::new(line.number, Vec::new());
    let mut next = Some(line.clone());
    while let Some(header) = next {
        let follows = is_frame || first_column(&header) == Some(table.width() + 1);
        text.lines.skip(Skip::Header);
        add_chunk(&mut table.rows, is_frame, text);
        ensure!(follows, header.number, "these columns do not follow those before");
        ensure!(
            !table.rows.is_empty(),
            header.number,
            "no rows such as `[1,] 1 2` follow: if they have names, print unname(m)"
        );
        next = text.lines.peek(0).filter(|line| match is_frame {
            true => header.trim_end().ends_with('\\'),
            false => first_column(line) > Some(1),
        });
    }
    text.found.push(Ok(table));
    Ok(())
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
    let cells = tokens(&fields(labelled.map_or(line, |(_, cells)| cells)), lexer);
    (labelled.is_some() || cells.iter().all(Token::is_plain)).then_some(cells)
}
