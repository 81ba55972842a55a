//! Plain text: a square on each line, or a row on each line. The readings are tried in turn.

use std::collections::{BTreeSet, HashSet};

use ls_core::MAX_ORDER;

use super::block::{Base, Block, Row};
use super::parser::Parser;
use super::token::{Token, fields, split};
use super::{Form, ReadError, ReadErrorKind, Record};
use crate::Grid;

/// The most lines that one grid can take, with a rule or an empty row after each row.
const MOST_LINES: usize = 2 * MAX_ORDER + 8;
const MOST_TITLES: usize = 3;

/// An outcome, and the number of lines that it accounts for.
type Attempt = (Result<Record, ReadError>, usize);

struct GridAttempt {
    outcome: Result<Record, ReadError>,
    lines: usize,
    /// Whether there were just as many rows as a grid needs.
    exact: bool,
}

/// A row that has been looked at. Rules are left out, and count as part of the row before.
#[derive(Clone)]
struct Seen {
    row: Row,
    after_blank: bool,
    /// A row of empty fields or of dashes: part of the grid only if the grid needs it.
    optional: bool,
    /// The number of lines up to and with this one.
    end: usize,
}

impl Parser<'_> {
    pub fn read_rows(&mut self) -> Result<Option<Record>, ReadError> {
        let attempt = if self.is_padded_title() { None } else { self.attempt(0, Base::Unknown) };
        let Some((outcome, lines)) = attempt else {
            self.lines.skip(1);
            return Ok(None);
        };
        // A lone letter above a grid names it; it is not a square of order 1.
        let is_label = outcome.as_ref().is_ok_and(|record| record.grid.square().order() == 1);
        if outcome.is_err() || is_label {
            for titles in 1..=MOST_TITLES {
                let Some(line) = self.lines.peek(titles).map(|line| line.text.clone()) else {
                    break;
                };
                let other_form = super::latex::starts(line.trim())
                    || super::lists::starts(line.trim())
                    || super::headed::Header::of(&mut self.lines, titles, None).is_some();
                let next = self
                    .attempt(titles, Base::Unknown)
                    .and_then(|(next, _)| next.ok())
                    .filter(|_| !other_form);
                let names = next.as_ref().map(|record| record.grid.names()).unwrap_or_default();
                let last =
                    self.lines.peek(titles - 1).map(|line| line.text.clone()).unwrap_or_default();
                if fields(&last).iter().all(|field| field.is_empty()) {
                    continue;
                }
                if !is_title(&last, &names) || is_label && names.len() <= 1 {
                    break;
                }
                // A wordy line is a title even above a faulty grid, whose fault is then reported.
                let is_prose = last.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 2);
                let above_numbers = is_prose
                    && !line.contains(char::is_alphabetic)
                    && line.contains(char::is_numeric);
                if next.is_some() || other_form || above_numbers {
                    self.lines.skip(titles);
                    return Ok(None);
                }
            }
        }
        self.lines.skip(lines);
        outcome.map(Some)
    }

    /// A spreadsheet pads a title with empty fields, so that it looks like a row with one entry.
    fn is_padded_title(&mut self) -> bool {
        let cells = self
            .lines
            .peek(0)
            .filter(|line| line.text.contains([',', ';', '\t']))
            .map(|line| self.lexer.cells(&line.text));
        let Some([Token::Word(title), padding @ ..]) = cells.as_deref() else { return false };
        let is_below = |grid: &Grid| {
            let fits = grid.square().order() == padding.len() + 1 || title.contains(' ');
            fits && grid.square().size() > 0 && !grid.names().iter().any(|name| **name == **title)
        };
        padding.iter().all(|cell| *cell == Token::Void)
            && matches!(self.attempt(1, Base::Unknown), Some((Ok(record), _)) if is_below(&record.grid))
    }

    /// Reads the square that starts `from` lines ahead; `None` if that line is only padding.
    pub fn attempt(&mut self, from: usize, base: Base) -> Option<Attempt> {
        let line = self.lines.peek(from)?;
        let (number, after_blank, text) = (line.number, line.after_blank, line.text.clone());
        let cells = self.lexer.cells(unbracketed(&text));
        let base = if self.form() == Some(Form::Pls) { Base::Fixed(0) } else { base };
        let as_line = |parser: &Self, block: Result<Block, ReadError>| {
            parser.numbering.record(&Block { base, ..block? })
        };
        let form =
            self.form().filter(|form| matches!(form, Form::Line | Form::Grid | Form::Cayley));
        let apart = self.rows_apart(number, &text).map(|block| as_line(self, Ok(block)));
        if form == Some(Form::Line) || apart.as_ref().is_some_and(Result::is_ok) {
            return Some((
                apart.unwrap_or_else(|| as_line(self, Block::from_flat(number, &cells))),
                from + 1,
            ));
        }
        let could_be_line = form.is_none()
            && !is_rule(&text)
            && (cells.len() > MAX_ORDER || !cells.contains(&Token::Void));
        let flat = could_be_line.then(|| as_line(self, Block::from_flat(number, &cells)));
        let Some(own) = apart.or(flat) else {
            return self.as_grid(from, base).map(|grid| (grid.outcome, grid.lines));
        };
        let mut seen = HashSet::new();
        let could_be_row = cells
            .iter()
            .all(|cell| cell.is_blank() || *cell == Token::Number(0) || seen.insert(cell));
        let before = self.last_line_square.take();
        let in_stream =
            before == Some(cells.len()) || before.is_some() && own.is_err() && !after_blank;
        let is_settled = own.is_ok() && (in_stream || !could_be_row);
        if let Some(GridAttempt { outcome, lines, exact }) =
            (!is_settled).then(|| self.as_grid(from, base)).flatten()
        {
            let is_grid = match (&outcome, &own) {
                (Ok(_), _) => exact || own.is_err(),
                (Err(_), Ok(_)) => exact && !self.all_flat(from, lines),
                // Both readings fail, so report the likelier one.
                (Err(_), Err(fault)) => {
                    let has_shape = fault.kind() == ReadErrorKind::NotLatin || !could_be_row;
                    !in_stream && (exact || lines > from + 1 && !(has_shape && cells.len() > 8))
                }
            };
            if is_grid {
                return Some((outcome, lines));
            }
        }
        self.last_line_square = if own.is_ok() { Some(cells.len()) } else { before };
        Some((own, from + 1))
    }

    /// Whether each of these lines is a square by itself.
    fn all_flat(&mut self, from: usize, to: usize) -> bool {
        (from..to).all(|index| {
            let Some(line) = self.lines.peek(index) else { return false };
            let block = Block::from_flat(line.number, &self.lexer.cells(&line.text));
            block.and_then(|block| self.numbering.record(&block)).is_ok()
        })
    }

    /// A square with its rows side by side, as in `123/231/312` or `123 231 312`.
    fn rows_apart(&self, line: usize, text: &str) -> Option<Block> {
        let text = unbracketed(text);
        let row = |cells| Row { line, cells };
        // `1,0;2,0` is a row with decimal commas.
        let is_number = |field: &str| matches!(Token::symbol(field), Token::Number(_));
        let divides = |&between: &char| {
            text.contains(between) && (between == '/' || !text.split(';').all(is_number))
        };
        for between in ['/', ';'].into_iter().filter(divides) {
            let parts: Vec<_> = split(text, |c| c == between)
                .take(MAX_ORDER + 1)
                .map(|part| row(self.lexer.cells(part)))
                .collect();
            if parts.len() > 1
                && parts.iter().all(|part| part.cells.len() > 1)
                && (between == '/' || parts[0].cells.len() == parts.len())
            {
                return Some(Block::new(line, parts));
            }
        }
        let parts = text.contains([' ', '\t', ',', '|']).then(|| fields(text))?;
        let of_full_length =
            parts.iter().filter(|part| part.chars().count() == parts.len()).count();
        let are_marks = parts.iter().all(|part| self.lexer.token(part).is_blank())
            || parts.iter().any(|part| part == "-1");
        let rows = parts.iter().map(|part| row(self.lexer.characters(part)));
        (parts.len() > 1 && 2 * of_full_length > parts.len() && !are_marks)
            .then(|| Block::new(line, rows.collect()))
    }

    /// The lines ahead as rows, as far as one grid could reach.
    fn look_ahead(&mut self, from: usize) -> Vec<Seen> {
        let mut seen: Vec<Seen> = Vec::new();
        let (mut width, mut after_blank) = (0, false);
        for index in from..from + MOST_LINES {
            let Some(line) = self.lines.peek(index) else { break };
            after_blank |= line.after_blank && index > from;
            let cells = self.lexer.cells(unbracketed(&line.text));
            let is_dashes = is_rule(&line.text);
            let solid = seen.iter().filter(|seen| !seen.optional).count();
            if width > 0 && (solid > 2 * width || after_blank && solid >= width)
                || width > MAX_ORDER + 2
            {
                break;
            }
            if is_dashes && !cells.iter().all(Token::is_blank) {
                seen.last_mut().into_iter().for_each(|last| last.end = index + 1);
                continue;
            }
            let row = Row { line: line.number, cells };
            let optional = is_dashes || row.is_void();
            width = width.max(if optional || solid > 1 { 0 } else { row.cells.len() });
            seen.push(Seen {
                row,
                after_blank: std::mem::take(&mut after_blank),
                optional,
                end: index + 1,
            });
        }
        // Dashes of another width are a rule, and too few empty fields are no row either.
        let filled = seen.iter().find(|seen| !seen.optional).map_or(0, |first| first.row.filled());
        seen.retain(|Seen { row, optional, .. }| match row.is_void() {
            true => row.cells.len() >= filled,
            false => !optional || width == 0 || row.cells.len() == width,
        });
        seen
    }

    fn as_grid(&mut self, from: usize, base: Base) -> Option<GridAttempt> {
        let seen = self.look_ahead(from);
        let run_ends: Vec<_> = (1..=seen.len())
            .filter(|&end| seen.get(end).is_none_or(|next| next.after_blank))
            .collect();
        let first_run = &seen[..*run_ends.first()?];
        let attempt = |rows: Vec<Row>, used: usize, exact| {
            let outcome = self.numbering.record(&Block { base, ..Block::new(rows[0].line, rows) });
            Some(GridAttempt { outcome, lines: seen[used - 1].end, exact })
        };
        // Blank lines within a grid change nothing, so later runs may belong to it.
        for run in run_ends.iter().map(|&end| &seen[..end]) {
            if let Some(rows) = square_up(run) {
                return attempt(rows, run.len(), true);
            }
            if run.iter().all(|seen| seen.optional) {
                return None;
            }
            if let Some((rows, used)) =
                first_of_several(run).filter(|_| run.len() == first_run.len())
            {
                return attempt(rows, used, false);
            }
        }
        let rows: Vec<_> =
            first_run.iter().filter(|seen| !seen.optional).map(|seen| seen.row.clone()).collect();
        let exact = rows.iter().any(|row| row.cells.len() == rows.len());
        attempt(rows, first_run.len(), exact)
    }
}

/// Makes a square of these rows, with as many optional rows and empty edge columns as it needs.
fn square_up(run: &[Seen]) -> Option<Vec<Row>> {
    let solid: Vec<_> = run.iter().filter(|seen| !seen.optional).map(|seen| &seen.row).collect();
    let width = solid.iter().map(|row| row.cells.len()).min().unwrap_or(run[0].row.cells.len());

    let indent = |row: &&Row| row.cells.iter().take_while(|cell| **cell == Token::Void).count();
    let (right, left) = (
        solid.iter().map(|row| row.filled()).max().unwrap_or(width),
        solid.iter().map(indent).min().unwrap_or(0),
    );
    let first = run.iter().position(|seen| !seen.optional).unwrap_or(0);
    let end = run.iter().rposition(|seen| !seen.optional).map_or(0, |last| last + 1);
    let order = width.min(run.len());
    let rows: Vec<_> = if solid.len() == width + 1
        && solid[0].cells.len() == width
        && solid[1..].iter().all(|row| row.cells.len() == width + 1)
    {
        // A Cayley table with no corner.
        return Some(solid.into_iter().cloned().collect());
    } else if right > width || order < right - left || order < solid.len() {
        return None;
    } else if order > solid.len() && order >= end - first {
        // Large critical sets have an empty first row, so the rows before are used first.
        let start = end.saturating_sub(order);
        run[start..start + order].iter().map(|seen| &seen.row).collect()
    } else if solid.len() >= right - left {
        solid
    } else {
        return None;
    };
    // A border of bars, or an indent, leaves an empty field at each end; a last comma only one.
    let surplus = width - rows.len();
    let start = left.min(surplus / 2).max(right.saturating_sub(rows.len()));
    let cut = |row: &&Row| {
        let cell = |col| row.cells.get(col).cloned().unwrap_or(Token::Void);
        Row { line: row.line, cells: (start..start + rows.len()).map(cell).collect() }
    };
    Some(rows.iter().map(cut).collect())
}

/// The first of several grids with no blank line between them, and the rows that it uses up.
fn first_of_several(run: &[Seen]) -> Option<(Vec<Row>, usize)> {
    let width = run.iter().find(|seen| !seen.optional)?.row.cells.len();
    let margin = run.iter().take_while(|seen| seen.optional).count();
    let is_whole =
        run.get(margin..margin + width).is_some_and(|rows| rows.iter().all(|seen| !seen.optional));
    let start = if is_whole { margin } else { 0 };
    let after = run.get(start + width..).filter(|after| after.len() >= width)?;
    Some((square_up(&run[start..start + width])?, start + width + usize::from(after[0].optional)))
}

/// A row of a Sage matrix, without its brackets.
fn unbracketed(text: &str) -> &str {
    let inner =
        text.trim().trim_end_matches(',').strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    inner.unwrap_or(text)
}

/// A ruled line, or the fence of a Markdown code block.
fn is_rule(text: &str) -> bool {
    let languages = ["", "text", "txt", "csv", "tsv", "json", "latex", "python"];
    text.trim().strip_prefix("```").is_some_and(|language| languages.contains(&language))
        || text.chars().all(|c| "-_=+|: \t".contains(c))
            && ["--", "__", "==", "-+", "|-|", ":-"].iter().any(|run| text.contains(run))
}

/// Whether a line is mostly foreign to the square after it. A slip in a line of data is not.
fn is_title(text: &str, symbols: &[String]) -> bool {
    let words: Vec<_> = fields(text).into_iter().filter(|word| !word.is_empty()).collect();
    let is_foreign = |text: &str| !symbols.iter().any(|name| name == text);
    let foreign_letters = |word: &str| {
        let letters = word.chars().filter(|c| c.is_alphabetic() && is_foreign(&c.to_string()));
        letters.collect::<BTreeSet<_>>().len()
    };
    let wordy = words
        .iter()
        .filter(|word| is_foreign(word) && foreign_letters(word) >= word.chars().count().min(2))
        .count();
    wordy > 0 && (words.len() != symbols.len() || 2 * wordy >= words.len())
}
