//! Matrices as R, MATLAB and pandas print them: a wide one comes in chunks of columns.

use std::collections::VecDeque;

use ls_core::MAX_ORDER;

use super::{FormReader, Text};
use crate::ReadError;
use crate::block::{Block, Found, Row};
use crate::detect::Marked;
use crate::fields::{fields, number};
use crate::headings::count_up;
use crate::source::Line;
use crate::token::{Lexer, Token};

/// The first column, from 1, of the chunk that a line such as `[,14] [,15]` or
/// `Columns 14 through 15` heads.
fn first_column(text: &str) -> Option<usize> {
    let text = text.trim();
    if let Some(rest) = text.strip_prefix("[,") {
        return number(rest.split_once(']')?.0);
    }
    let mut words = text.trim_end_matches(':').split_whitespace();
    let has_last = match words.next()? {
        "Columns" => true,
        "Column" => false,
        _ => return None,
    };
    let first = number(words.next()?)?;
    let is_header = match words.next() {
        Some("through" | "and") => has_last,
        next => next.is_none() && first > 1,
    };
    is_header.then_some(first)
}

pub(crate) fn starts(text: &str) -> bool {
    first_column(text) == Some(1) || is_wrapped_frame(text)
}

/// Whether a line heads a chunk of a data frame that pandas goes on with below.
fn is_wrapped_frame(text: &str) -> bool {
    text.trim_end().strip_suffix(" \\").is_some_and(|labels| {
        count_up(&Vec::from_iter(labels.split_whitespace().take(MAX_ORDER).map(Token::symbol)))
    })
}

/// Takes a wrapped data frame, without the labels of its rows and columns.
fn take_frame(text: &mut Text, start: usize) -> Block {
    let mut block = Block::new(start, Vec::new());
    let mut goes_on = true;
    while goes_on && let Some(header) = text.lines.take() {
        goes_on = header.text.trim_end().ends_with('\\');
        let mut index = 0;
        while let Some(line) = text.lines.take_if(|line| !line.after_blank && index <= MAX_ORDER) {
            if index == block.rows.len() {
                block.rows.push(Row { line: line.number, cells: Vec::new() });
            }
            let cells = &mut block.rows[index].cells;
            let room = (MAX_ORDER + 1).saturating_sub(cells.len());
            cells.extend(
                line.text
                    .split_whitespace()
                    .skip(1)
                    .take(room)
                    .map(|field| text.lexer.token(field)),
            );
            index += 1;
        }
    }
    block
}

/// The cells of a row of a chunk, without R's label.
fn cells(line: &Line, lexer: &Lexer) -> Option<Vec<Token>> {
    let labelled = line.text.trim_start().strip_prefix('[').and_then(|rest| rest.split_once(",]"));
    let fields = fields(labelled.map_or(&line.text, |(_, cells)| cells));
    let cells: Vec<_> = fields.iter().take(MAX_ORDER + 1).map(|field| lexer.token(field)).collect();
    let is_row = labelled.is_some() || cells.iter().all(|cell| cell.is_number() || cell.is_blank());
    is_row.then_some(cells)
}

pub(crate) struct Chunks;

impl FormReader for Chunks {
    fn read(&mut self, text: &mut Text, found: &mut VecDeque<Found>) -> bool {
        let Some(first) = text.lines.peek(0) else { return false };
        if is_wrapped_frame(&first.text) {
            let start = first.number;
            found.push_back(Ok(take_frame(text, start)));
            return true;
        }
        if first_column(&first.text).is_none() {
            text.pass_over(Marked::Chunks, found);
            return true;
        }
        let mut block = Block::new(first.number, Vec::new());
        let mut fault = None;
        let mut is_first = true;
        while let Some(header) =
            text.lines.take_if(|line| first_column(&line.text).is_some_and(|at| is_first || at > 1))
        {
            let mut index = 0;
            if first_column(&header.text) != Some(block.width() + 1) {
                let message = "these columns do not follow those before";
                fault.get_or_insert(ReadError::syntax(header.number, message));
            }
            while let Some(line) = text.lines.peek(0).filter(|line| index == 0 || !line.after_blank)
            {
                let Some(mut cells) = cells(line, &text.lexer) else { break };
                if index == block.rows.len() && index <= MAX_ORDER {
                    block.rows.push(Row { line: line.number, cells: Vec::new() });
                }
                if let Some(row) = block.rows.get_mut(index).filter(|_| fault.is_none()) {
                    row.cells.append(&mut cells);
                    row.cells.truncate(MAX_ORDER + 1);
                }
                index += 1;
                text.lines.skip(1);
            }
            is_first = false;
        }
        found.push_back(fault.map_or(Ok(block), Err));
        true
    }
}
