//! The edges of a grid among the empty fields of CSV or of a spreadsheet.

use std::collections::HashSet;
use std::ops::Range;

use ls_core::MAX_ORDER;

use super::layouts::{exact, misshapen};
use super::symbols::least_order;
use super::{Choice, Context, Judge, Reading, entries, headings};
use crate::error::Remedy;
use crate::range::CellRange;
use crate::table::{Edges, Row, Table};
use crate::token::{Token, count_up};

const OPEN: &str = "empty rows and columns leave the edges of the grid open";

pub(super) fn read(table: &Table, context: &Context) -> Reading {
    let is_square = table.setting.edges == Edges::Padded && table.height() == table.width();
    let (Some(bounds), Some(inner)) = (table.bounds(), table.trimmed()) else {
        return if is_square { headings::read(table, context) } else { Reading::default() };
    };
    let mut judge = Judge::default();
    // So small a full square may well be all the entries of a larger one.
    let is_small = is_square && inner.height().max(inner.width()) < 3;
    if is_small && inner.height() == 2 && inner.width() == 2 && !inner.has(Token::is_void) {
        judge.consider_equals(OPEN, [&inner, table].map(|grid| candidate(grid, context)));
    } else if !is_small {
        judge.consider(1, || shown(&inner, context, is_square));
        judge.consider(1, || several(&inner, context, if is_square { 3 } else { 2 }));
    }
    let grids = grids(table, &bounds, context);
    if bounds.iter().all(|range| range.start > 0) && !grids.is_empty() {
        judge.consider(0, || with_both_margins(table, &bounds, context));
    }
    judge.consider_equals(OPEN, grids.iter().map(|grid| candidate(grid, context)));
    if table.setting.edges == Edges::Padded {
        judge.consider(1, || Some(exact(table, context)));
        judge
            .consider(0, || without_empty_rows(table).map(|table| headings::read(&table, context)));
    }
    judge.consider(0, || Some(misshapen(&inner)));
    let reading = judge.verdict();
    match (&grids[..], &reading.results[..]) {
        ([grid], [Ok(record)])
            if table.setting.edges == Edges::Open
                && reading.is_short
                && context.order().is_none()
                && entries::may_be_larger(record.grid.square()) =>
        {
            let larger = grid.cut(0..grid.height() + 1, 0..grid.height() + 1);
            Reading::ambiguous(grid.line(), OPEN, [choice(grid), choice(&larger)])
        }
        _ => reading,
    }
}

fn choice(grid: &Table) -> Choice {
    let (top, bottom) = (grid.line(), grid.rows[grid.height() - 1].line);
    let range = CellRange { top, bottom, left: grid.setting.left, side: grid.width() };
    (Remedy::Range(Some(range)), format!("reads one of order {}", grid.width()))
}

fn candidate(grid: &Table, context: &Context) -> (Choice, Reading) {
    let is_short = grid.setting.edges == Edges::Open;
    (choice(grid), Reading { is_short, ..headings::read(grid, context) })
}

/// The cells that hold anything, if they show their own edges: by being full, or by dots or
/// headings.
fn shown(inner: &Table, context: &Context, is_in_square: bool) -> Option<Reading> {
    let (height, width) = (inner.height(), inner.width());
    // Where the rows are numbered, an empty one is none of them.
    let is_numbered = |it: &Table| {
        !it.rows[0][0].is_number() && count_up(it.column(0).skip(1)) && count_up(&it.rows[0][1..])
    };
    if let Some(headed) = without_empty_rows(inner).filter(is_numbered) {
        return Some(headings::read(&headed, context));
    }
    if is_in_square && height != width {
        return None;
    }
    let is_solid = |table: &Table| !table.has(Token::is_void) && table.height() > 1;
    if is_solid(inner) {
        let reading = exact(inner, context);
        // A rectangle or a column of entries says nothing of the empty fields around it.
        let is_whole = !reading.is_short || width == 3 && height > 3 || inner.has(Token::is_mark);
        return (is_whole && reading.wrong <= 1 || height == width && reading.wrong <= width / 2)
            .then_some(reading);
    }
    let corners = [0, height - 1].map(|row| [0, width - 1].map(|col| &inner.rows[row][col]));
    let is_dotted = corners.as_flattened().iter().any(|corner| corner.is_mark());
    let is_headed =
        inner.rows[0][1..].iter().chain(inner.column(0).skip(1)).all(|it| !it.is_void())
            && (inner.rows[0][0].is_void() || !inner.rows[0][0].is_number());
    if height == width && (is_dotted || height > 2 && is_headed && !is_in_square) {
        let reading = headings::read(inner, context);
        let has_headings = reading.records().all(|it| it.grid.square().order() < height);
        return (is_dotted || has_headings).then_some(reading);
    }
    // A title of one word looks like a cell among words.
    let is_title = inner.rows[0].filled().count() == 1 && inner.rows[0].has(Token::is_language);
    let below = inner.cut(1..height.max(2), 0..width).trimmed().filter(|_| is_title);
    let full = below.or_else(|| without_empty_rows(inner).filter(|_| !is_in_square))?;
    (is_solid(&full) && full.height() == full.width()).then(|| headings::read(&full, context))
}

/// The rows that hold anything, if they make a square.
fn without_empty_rows(table: &Table) -> Option<Table> {
    let rows = Vec::from_iter(table.rows.iter().filter(|row| !row.is_void()).cloned());
    (rows.len() == table.width()).then(|| Table::new(rows, table.setting))
}

/// Squares that show their own edges, with empty rows and columns between them.
fn several(inner: &Table, context: &Context, least_order: usize) -> Option<Reading> {
    let mut squares = Vec::new();
    for rows in inner.rows.split(Row::is_void).filter(|rows| !rows.is_empty()) {
        let band = Table::new(rows.to_vec(), inner.setting);
        let cols = Vec::from_iter(0..band.width());
        for cols in cols.split(|&col| band.column(col).all(Token::is_void)) {
            let Some(&left) = cols.first() else { continue };
            let square = band.cut(0..rows.len(), left..left + cols.len()).trimmed()?;
            let is_whole =
                square.height() == cols.len() && !square.cells().skip(1).any(Token::is_void);
            squares.push((is_whole && cols.len() >= least_order).then_some(square)?);
        }
    }
    (squares.len() > 1).then(|| Reading::of_each(&squares, context, headings::read))
}

/// The square ranges that hold all the cells, of the order that the table shows or else of the
/// least that fits.
fn grids(table: &Table, [rows, cols]: &[Range<usize>; 2], context: &Context) -> Vec<Table> {
    let (height, width) = (table.height(), table.width());
    let extent = rows.len().max(cols.len());
    let is_open = table.setting.edges == Edges::Open;
    // Empty rows beside a title or a note may only set it off.
    let [has_title, has_note] = table.setting.has_text.map(usize::from);
    let spare = has_title * rows.start + has_note * (height - rows.end);
    // Words among numbers are more likely labels than symbols, and so do not raise the order.
    let words = HashSet::<_>::from_iter(table.cells().filter(|cell| cell.is_language()));
    let is_mixed = words.len() > 1 && table.has(Token::is_number);
    let least = if is_mixed { extent } else { extent.max(least_order(table.cells())) };
    let orders = match context.order() {
        Some(order) => order..=order,
        None if is_open => least..=least,
        None => (height - spare).min(width)..=height.min(width),
    };
    let mut grids = Vec::new();
    for order in orders.filter(|order| (extent.max(2)..=MAX_ORDER).contains(order)) {
        let starts = |used: &Range<usize>, length: usize| {
            let fits = move |start: &usize| is_open || start + order <= length;
            // Two are enough to show that there is a choice.
            let all = (used.end.saturating_sub(order)..=used.start).filter(fits);
            Vec::from_iter(all.clone().next().into_iter().chain(all.skip(1).last()))
        };
        for top in starts(rows, height) {
            let cut = |left: usize| table.cut(top..top + order, left..left + order);
            grids.extend(starts(cols, width).into_iter().map(cut));
        }
    }
    grids
}

/// A large critical set often has an empty row and column, so margins both above and to the left
/// may belong to the grid or not, whatever the order that fits.
fn with_both_margins(
    table: &Table,
    [rows, cols]: &[Range<usize>; 2],
    context: &Context,
) -> Option<Reading> {
    let least = least_order(table.cells());
    let grid = |top: usize, left: usize| {
        let order = (rows.end - top).max(cols.end - left).max(least);
        let shown = (table.height() - top).min(table.width() - left);
        let order = if table.setting.edges == Edges::Open { order } else { order.max(shown) };
        (order <= MAX_ORDER).then(|| table.cut(top..top + order, left..left + order))
    };
    let (whole, near) = (grid(0, 0), grid(rows.start, cols.start)?);
    let reading = headings::read(&near, context);
    let choices = whole.iter().chain([&near]).map(choice);
    (context.order().is_none() && reading.is_faithful())
        .then(|| Reading::ambiguous(table.line(), OPEN, choices))
}
