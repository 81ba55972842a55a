//! Ian Wanless's lists: a header `n k [m] [description]`, then k × n rectangles of letters with a
//! backtick for an empty cell, then any text.

use ls_write::Symbols;
use ls_write::spelling::DIGITS;

use super::text::{FormReader, Text};
use crate::error::{ReadError, counted, ensure};
use crate::fields::number;
use crate::lines::{Line, Lines};
use crate::skip::Skip;
use crate::table::{Found, Numbering, Row, Table};
use crate::token::Lexer;

struct Header {
    line: usize,
    order: usize,
    height: usize,
    count: Option<usize>,
    /// What follows the numbers, without its spaces.
    description: String,
}

impl Header {
    fn of(line: &Line) -> Option<Self> {
        let mut words = line.split_whitespace().peekable();
        let order = number(words.next()?).filter(|order| (1..=52).contains(order))?;
        let height = number(words.next()?).filter(|height| (1..=order).contains(height))?;
        let count = words.next_if(|word| number(word).is_some()).and_then(number);
        Some(Self { line: line.number, order, height, count, description: words.collect() })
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

    fn table(&self, lines: &[Line], lexer: &Lexer) -> Found {
        let row =
            |line: &Line| Row::new(line.number, lexer.characters(&line.replace([' ', '\t'], "")));
        let mut table = Table::new(lines[0].number, lines.iter().map(row).collect());
        let found = counted(lines.len(), "row");
        let Self { order, height, .. } = *self;
        ensure!(
            lines.len() >= height,
            table.line,
            "there are only {found} of the {height} that the header gives"
        );
        for row in &table.rows {
            let cells = counted(row.len(), "cell");
            ensure!(row.len() == order, row.line, "this row has {cells}, not {order}");
        }
        if lines.len() > height {
            let given = counted(self.height, "row");
            table.note(format!(
                "the header gives {given}, but {found} are read, up to a blank line"
            ));
        }
        let names = Symbols::named(self.letters().chars());
        Ok(Table { numbering: names.map(Numbering::Names).unwrap_or_default(), ..table })
    }
}

/// Whether the line that is `index` ahead is a header, with a row after it.
pub(crate) fn starts(lines: &mut Lines, index: usize) -> bool {
    let Some(header) = lines.peek(index).as_ref().and_then(Header::of) else { return false };
    let is_row = |text: &str| {
        let length = text.chars().filter(|c| !c.is_whitespace()).count();
        // `1 2` above `. .` is a grid, and so is `2 1 a` above `a . b`.
        let is_spaced = text.trim().contains([' ', '\t']);
        let has_letters = text.contains(|c: char| c == '`' || c.is_ascii_alphabetic());
        let has_numbers = number(&header.description).is_some();
        let is_grid = has_numbers && !has_letters
            || is_spaced
                && (!has_letters
                    || header.description.len() + 3 >= header.order && header.count.is_some());
        header.is_row(text) && length > 0 && length.abs_diff(header.order) <= 1 && !is_grid
    };
    // A slip in the first row must not hide the header.
    let is_word =
        |line: &Line| header.order > 2 && line.len() == header.order && !line.contains('.');
    header.holds_square()
        || lines.peek(index + 1).is_some_and(|next| is_row(&next))
        || lines
            .peek(index + 2)
            .is_some_and(|next| !next.after_blank && is_word(&next) && is_row(&next))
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
    /// The lines of the rectangle that starts with the next line, if one does.
    fn rectangle(&self, lines: &mut Lines) -> Option<Vec<Line>> {
        let header = self.header.as_ref()?;
        let row = |index| {
            // One more row than the header says is part of the same square.
            let is_wanted =
                |line: &Line| index < header.height || !line.after_blank && header.count.is_none();
            lines.peek(index).filter(|line| header.is_row(line) && is_wanted(line))
        };
        let rows: Vec<_> = (0..header.order).map_while(row).collect();
        let is_whole_row = rows.first()?.trim().len() == header.order;
        let is_text = match header.count == Some(self.seen) {
            true => self.has_ended || !is_whole_row,
            false => self.has_ended && (rows.len() < header.height || !is_whole_row),
        };
        (!is_text).then_some(rows)
    }
}

impl FormReader for Wanless {
    fn finish(&mut self, text: &mut Text) {
        let Self { header, seen, .. } = std::mem::take(self);
        if let Some(Header { line, count: Some(count), .. }) = header
            && count != seen
        {
            let promised = counted(count, "rectangle");
            text.found.fault(line, format!("the header promises {promised}, but {seen} follow"));
        }
    }

    fn read(&mut self, line: &Line, text: &mut Text) -> Result<(), ReadError> {
        if starts(&mut text.lines, 0) {
            self.finish(text);
            self.header = Header::of(line);
            if let Some(header) = self.header.take_if(|header| header.holds_square()) {
                text.found.push(Table::from_flat(
                    line.number,
                    &text.lexer.characters(&header.description),
                ));
                text.lines.take();
            } else {
                text.lines.skip(Skip::Header);
            }
        } else if let Some((rows, header)) =
            self.rectangle(&mut text.lines).zip(self.header.as_ref())
        {
            text.found.push(header.table(&rows, &text.lexer));
            for _ in rows {
                text.lines.take();
            }
            self.seen += 1;
        } else {
            self.has_ended = self.header.is_some();
            // Any text may follow the last rectangle, so only a whole square there is suspect.
            text.skip_text(line, usize::from(!self.has_ended || self.seen == 0));
        }
        Ok(())
    }
}
