//! Plain text, in which only the cells themselves tell a square from the prose around it.

mod belonging;
mod block;
mod headers;
mod item;
pub(crate) mod line;
mod lost;
mod records;
mod rows;

pub(crate) use self::block::read_texts;
use self::item::{LONGEST_RUN, lone_number};
pub(crate) use self::lost::{Vocabulary, check_prose};
use crate::error::ReadError;
use crate::judge::{Context, Declared, Reading, layouts, symbols};
use crate::options::Form;
use crate::record::Record;
use crate::scanner::Scanner;
use crate::table::{MOST_KEPT, Row, Setting, Table};
use crate::text::fields::{cells, is_rule, split, unquote, unquoted};
use crate::text::lines::Line;
use crate::text::skip::Skip;
use crate::token::Token;

/// Reads a square that needs no search: one in a given range, the next of a list of lines, or one
/// whose symbols a comment states. It says whether there is one.
pub(crate) fn read_evident(line: &Line, scanner: &mut Scanner) -> bool {
    let context = &scanner.context;
    let reading = if context.options.range.is_some() {
        Some(in_range(scanner))
    } else if line.is_rest() {
        None
    } else if let Some(grid) =
        (scanner.line_size == Some(line.len())).then(|| line::quick(line, context)).flatten()
    {
        scanner.context.before = context.stated.is_none().then(|| grid.symbols().clone());
        scanner.lines.take();
        scanner.push(Ok(Record::new(grid, line.number)));
        return true;
    } else {
        as_written(line, scanner)
    };
    reading.map(|reading| scanner.emit(reading)).is_some()
}

/// A square as `ls-write` gives it with a comment, whose cells may hold anything: one line that
/// ends with the comment, or n rows above it.
fn as_written(first: &Line, scanner: &mut Scanner) -> Option<Reading> {
    let is_line = first.stated.is_some();
    // On a pipe, a square on one line must not wait for the lines below it.
    let may_be_row = || !first.starts_with(['{', '[']) && line::fields(first).next().is_none();
    (is_line || (scanner.line_size.is_none() || first.after_blank) && may_be_row()).then_some(())?;
    let fields = |line: &Line| {
        let between = if unquoted(line).any(|(_, c)| c == ',') { ',' } else { ' ' };
        let fields = split(line, move |c| c == between).filter(|field| !field.is_empty());
        Row::new(line.number, fields.map(|field| Token::of(&unquote(field))))
    };
    let mut row = fields(first);
    let height = if is_line { 0 } else { row.len().min(MOST_KEPT) };
    let stated = scanner.lines.peek(height).filter(|it| is_line || it.only_states())?.stated?;
    let table = if is_line {
        if row.len() == 1 && stated.order > Some(1) {
            row = Row::new(first.number, first.chars().map(Token::of_character));
        }
        Table::of_flat(&row, Setting { is_line, ..Setting::default() })?
    } else {
        let lines = Vec::from_iter((0..=height).filter_map(|at| scanner.lines.peek(at)));
        lines[1..].iter().all(|line| !line.after_blank).then_some(())?;
        Table::new(lines[..height].iter().map(fields).collect(), Setting::default())
    };
    let order = stated.order.filter(|&order| order == table.height())?;
    table.rows.iter().all(|row| row.len() == order).then_some(())?;
    let context = Context { stated: Some(stated), ..scanner.context.clone() };
    let reading = Some(symbols::read(&table, &context)).filter(|it| is_line || it.is_faithful())?;
    (0..height.max(1)).for_each(|_| _ = scanner.lines.take());
    if !is_line {
        scanner.take_stated();
    }
    scanner.line_size = reading.size().filter(|_| is_line);
    Some(reading)
}

fn in_range(scanner: &mut Scanner) -> Reading {
    let range = scanner.context.options.range.expect("a range is given");
    let is_tall = range.bottom + 1 - range.top > range.side;
    let mut rows = Vec::from_iter((range.top..=range.bottom).map(|line| Some(Row::new(line, []))));
    while let Some(line) = scanner.lines.peek(0) {
        match line.number.checked_sub(range.top).and_then(|at| rows.get_mut(at)) {
            Some(row) => {
                *row = scanner
                    .lines
                    .take()
                    .filter(|it| !is_tall || !is_rule(it))
                    .map(|it| cells(it.number, &it).0)
            }
            None => scanner.lines.skip(Skip::OutsideRange),
        }
    }
    let rows = Vec::from_iter(rows.into_iter().flatten().filter(|row| !is_tall || !row.is_empty()));
    if rows.is_empty() {
        return Reading::default();
    }
    let mut table = Table::new(rows, Setting::default());
    table = table.cut(0..table.height(), range.left..range.left + range.side);
    match scanner.edges == crate::table::Edges::Open && table.bounds().is_none() {
        true => Reading::default(),
        false => layouts::read(&table, &scanner.context),
    }
}

/// Reads what starts in a line of plain text: a square on that line, a header, a block or prose.
pub(crate) fn read(line: &Line, scanner: &mut Scanner) -> Result<(), ReadError> {
    if line.is_rest() {
        scanner.lines.take();
        check_prose(line, line)?;
    } else if let Some(reading) = whole_line(line, scanner) {
        scanner.lines.take();
        scanner.line_size = reading.size().or(scanner.line_size);
        emit_listed(reading, scanner);
    } else if !records::read(line, scanner)? && !headers::read(line, scanner)? {
        block::read(line, scanner)?;
    }
    Ok(())
}

fn allows_lines(context: &Context) -> bool {
    context.options.form.is_none_or(|it| matches!(it, Form::Line | Form::Lists | Form::Spreadsheet))
}

/// The square of a line that goes on with a list, or that cannot be a row of a larger one.
fn whole_line(line: &Line, scanner: &Scanner) -> Option<Reading> {
    let (context, expected) = (&scanner.context, scanner.line_size);
    let reading =
        allows_lines(context).then(|| line::read(line.number, line, expected, context))??;
    let is_listed = match reading.size() {
        None => expected > Some(1) && !line.after_blank,
        size => size == expected,
    };
    let is_long = || {
        line::fields(line).any(|field| field.len() > LONGEST_RUN)
            || line.contains('/') && reading.is_faithful()
    };
    // A row has each symbol once, and wide gaps or bars set grids side by side.
    let repeats = |record: &Record| record.grid.square().size() > record.grid.square().order() + 1;
    let is_no_row = || {
        reading.is_faithful()
            && reading.records().all(repeats)
            && !line.trim().contains("  ")
            && !line.contains('|')
    };
    ((context.is(Form::Line) || is_listed || is_long() || is_no_row()) && !is_rule(line))
        .then_some(reading)
}

/// Passes on some squares, after the fault of a title that turns out to be like them.
fn emit_listed(reading: Reading, scanner: &mut Scanner) {
    scanner.context.follow(&reading);
    if let Err(error) = lost::check_listed(scanner) {
        scanner.push(Err(error));
    }
    scanner.emit(reading);
}

/// Skips a line that is no row, unless it holds what is left of a square.
fn pass_over(line: &Line, scanner: &mut Scanner) -> Result<(), ReadError> {
    let declared = &mut scanner.context.declared;
    let number = lone_number(line.trim_end_matches([' ', '\t', ',', ';']));
    if let Some(number) = number.filter(|_| declared.is_none_or(|it| !it.is_order)) {
        *declared = Some(Declared { line: line.number, number, is_order: false });
    }
    match number {
        None if is_rule(line) => scanner.lines.skip(Skip::Rule),
        None => scanner.skip_title(Skip::Prose),
        Some(_) => scanner.skip_title(Skip::Header),
    }
    check_prose(line, line)?;
    lost::check_listed(scanner)
}
