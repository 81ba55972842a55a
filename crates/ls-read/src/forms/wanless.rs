//! Ian Wanless's lists: a header `n k [m] [description]`, then k × n rectangles of letters with a
//! backtick for an empty cell, then any text.

use std::collections::VecDeque;

use super::{FormReader, Text};
use crate::ReadError;
use crate::Symbols;
use crate::block::{Block, Found, Row, counted};
use crate::fields::number;
use crate::source::Lines;
use ls_write::spelling::DIGITS;

#[derive(Clone)]
struct Header {
    line: usize,
    order: usize,
    height: usize,
    count: Option<usize>,
    /// What follows the numbers, without its spaces.
    description: String,
}

impl Header {
    fn of(line: usize, text: &str) -> Option<Self> {
        let mut words = text.split_whitespace().peekable();
        let order = number(words.next()?).filter(|order| (1..=52).contains(order))?;
        let height = number(words.next()?).filter(|height| (1..=order).contains(height))?;
        let count = words.next_if(|word| number(word).is_some()).and_then(number);
        Some(Self { line, order, height, count, description: words.collect() })
    }

    fn letters(&self) -> &'static str {
        &DIGITS[10..10 + self.order]
    }

    fn is_cell(&self, c: char) -> bool {
        c == '`' || c == '.' || self.letters().contains(c)
    }

    /// Whether a line is a row, even one with a slip in it.
    fn is_row(&self, text: &str) -> bool {
        let cells = || text.chars().filter(|c| !c.is_whitespace());
        let strays = cells().filter(|&c| !self.is_cell(c)).count();
        let is_one_word = !text.trim().contains(' ');
        strays == 0 || strays == 1 && is_one_word && cells().count() == self.order && self.order > 2
    }

    /// Whether the description is itself the one square, as in `2 1 abba`.
    fn holds_square(&self) -> bool {
        self.description.len() == self.order.pow(2)
            && self.description.chars().all(|c| self.is_cell(c))
            && self.description.contains(|c| c != '.')
    }
}

/// Whether the line that is `index` ahead is a header, with a row after it.
pub(crate) fn starts(lines: &mut Lines, index: usize) -> bool {
    let Some(header) = lines.peek(index).and_then(|line| Header::of(0, &line.text)) else {
        return false;
    };
    let is_row = |text: &str| {
        let length = text.chars().filter(|c| !c.is_whitespace()).count();
        // `1 2` above `. .` is a grid, and so is `2 1 a` above `a . b`.
        let is_spaced = text.trim().contains([' ', '\t']);
        let has_letters = text.contains(|c: char| c == '`' || c.is_ascii_alphabetic());
        let is_grid = is_spaced
            && (!has_letters
                || header.description.len() + 3 >= header.order && header.count.is_some());
        header.is_row(text) && length > 0 && length.abs_diff(header.order) <= 1 && !is_grid
    };
    header.holds_square() || lines.peek(index + 1).is_some_and(|next| is_row(&next.text))
}

#[derive(Default)]
pub(crate) struct Wanless {
    header: Option<Header>,
    /// The number of rectangles since the header.
    seen: usize,
    /// Whether the text after the rectangles has begun.
    has_ended: bool,
}

impl Wanless {
    fn close(&mut self, found: &mut VecDeque<Found>) {
        if let Some(Header { line, count: Some(count), .. }) = self.header.take()
            && count != self.seen
        {
            let promised = counted(count, "rectangle");
            let message = format!("the header promises {promised}, but {} follow", self.seen);
            found.push_back(Err(ReadError::syntax(line, message)));
        }
        self.seen = 0;
        self.has_ended = false;
    }
}

impl FormReader for Wanless {
    fn read(&mut self, text: &mut Text, found: &mut VecDeque<Found>) -> bool {
        let is_header = starts(&mut text.lines, 0);
        let Some(line) = text.lines.take() else {
            self.close(found);
            return false;
        };
        if is_header {
            self.close(found);
            self.header = Header::of(line.number, &line.text);
            if let Some(header) = self.header.take_if(|header| header.holds_square()) {
                let cells = text.lexer.characters(&header.description);
                found.push_back(Block::from_flat(line.number, cells));
            }
            return true;
        }
        let Some(header) = &self.header else { return true };
        let is_complete = header.count == Some(self.seen);
        let is_whole_row = line.text.trim().len() == header.order;
        if !header.is_row(&line.text) || is_complete && (self.has_ended || !is_whole_row) {
            self.has_ended = true;
            return true;
        }
        let mut lines = vec![line];
        while lines.len() < header.order
            && let Some(next) = text.lines.take_if(|next| {
                let is_needed = lines.len() < header.height;
                // One more row than the header says is part of the same square.
                header.is_row(&next.text)
                    && (is_needed || !next.after_blank && header.count.is_none())
            })
        {
            lines.push(next);
        }
        if self.has_ended && (lines.len() < header.height || !is_whole_row) {
            return true;
        }
        self.seen += 1;
        let start = lines[0].number;
        if lines.len() < header.height {
            let message = format!(
                "{} of the {} that the header gives",
                counted(lines.len(), "row"),
                header.height
            );
            found.push_back(Err(ReadError::syntax(start, format!("there are only {message}"))));
            return true;
        }
        let mut block = Block::new(start, Vec::new());
        for line in &lines {
            let cells = text.lexer.characters(&line.text.replace([' ', '\t'], ""));
            if cells.len() != header.order {
                let cells = counted(cells.len(), "cell");
                let message = format!("this row has {cells}, not {}", header.order);
                found.push_back(Err(ReadError::syntax(line.number, message)));
                return true;
            }
            block.rows.push(Row { line: line.number, cells });
        }
        if lines.len() > header.height {
            block.notes.push(format!(
                "the header gives {}, but {} are read, up to a blank line",
                counted(header.height, "row"),
                lines.len()
            ));
        }
        block.names = Symbols::named(header.letters().chars()).ok();
        found.push_back(Ok(block));
        true
    }
}
