//! How the rows of a table make squares: one, its first rows, or several.

use super::headings::{self, are_foreign};
use super::{Context, Judge, MISSHAPEN, Reading, entries, margins, pairs};
use crate::error::{ReadError, Remedy, counted};
use crate::options::Form;
use crate::table::{Edges, Row, Table, commonest};
use crate::token::{Token, count_up};

/// Reads any table.
pub(crate) fn read(table: &Table, context: &Context) -> Reading {
    let table = match even(table) {
        Ok(table) => without_remarks(table),
        Err(reading) => return reading,
    };
    match table.setting.edges {
        Edges::Padded | Edges::Open if table.has(Token::is_void) && !context.is_trade => {
            margins::read(&table, context)
        }
        Edges::Open if !context.is_trade => margins::read(&table, context),
        _ => exact(&table, context),
    }
}

/// The table with rows of one length. Only spare empty rows may differ, and the rows of a full grid
/// by empty fields at their ends.
fn even(table: &Table) -> Result<Table, Reading> {
    let width = commonest(table.rows.iter().filter(|it| !it.is_void()).map(|row| row.len()));
    let width = if width == 0 { table.width() } else { width };
    let mut odd = table.rows.iter().enumerate().filter(|(_, row)| row.len() != width);
    let Some((at, row)) = odd.next() else {
        return if width > 0 { Ok(table.clone()) } else { Err(misshapen(table)) };
    };
    let rows = Vec::from_iter(table.rows.iter().filter(|row| row.len() == width).cloned());
    let are_spare = row.is_void() && odd.clone().all(|(_, row)| row.is_void());
    if are_spare && rows.len() >= width && table.setting.edges != Edges::Exact {
        return Ok(Table::new(rows, table.setting));
    }
    // Where cells are empty, a separator too many or too few may have moved the entries.
    let shortest = table.rows.iter().filter(|it| !it.is_void()).map(|row| row.len()).min();
    let is_solid = |inner: Table| {
        let has_all_rows = inner.height() == table.height() || inner.height() >= inner.width();
        let rows = inner.rows.iter().filter(|row| !row.is_void());
        // The corner of the headings may be empty.
        let cells = rows.flat_map(|row| row.iter());
        has_all_rows && !cells.skip(1).any(Token::is_void)
    };
    if let Some(shortest) = shortest.filter(|_| table.trimmed().is_some_and(is_solid)) {
        return Ok(table.cut(0..table.height(), 0..shortest));
    }
    let kind = if row.len() < width { "short" } else { "long" };
    let cells = counted(row.len(), "cell");
    let message = match row.iter().find(|cell| matches!(cell, Token::Fault(_))) {
        Some(fault) => format!("row {} holds {fault}", at + 1),
        None => format!("row {} is too {kind}: it has {cells}, not {width}", at + 1),
    };
    Err(Reading::fault(1 + odd.count(), ReadError::syntax(row.line, message)))
}

/// Drops columns of words to the right of a grid that has none.
fn without_remarks(mut table: Table) -> Table {
    while let Some([rows, cols]) = table.bounds().filter(|[_, cols]| cols.len() > 2) {
        let (last, rest) = (cols.end - 1, table.cut(0..table.height(), 0..cols.end - 1));
        let mut remarks = table.column(last).filter(|cell| !cell.is_void());
        let is_headed = table.rows[rows.start][last].is_language();
        let is_beside = cols.len() > rows.len() || rest.column(last - 1).all(Token::is_void);
        let is_beside =
            is_beside && (table.setting.edges == Edges::Open || table.width() > table.height());
        let is_wordless = !rest.cut(rows, cols.start + 1..last).has(Token::is_language)
            && rest.has(|cell| !cell.is_blank() && !cell.is_language());
        if !(is_beside && is_wordless && (is_headed || remarks.all(Token::is_language))) {
            break;
        }
        drop(remarks);
        table = rest;
    }
    table
}

/// Reads a table whose empty fields are cells, or else lie between its grids.
pub(super) fn exact(table: &Table, context: &Context) -> Reading {
    let (height, width) = (table.height(), table.width());
    let mut judge = Judge::default();
    let are_entries = context.is(Form::Triples)
        || context.declared.is_some_and(|it| {
            it.number > 3 && (it.is_order || height != 3 || table.has(|it| it.number() > Some(3)))
        });
    let as_entries = |is_sure| entries::of_table(table, context, is_sure);
    judge.consider(MISSHAPEN, || are_entries.then(|| as_entries(true)).flatten());
    if table.setting.has_tuples && width == 3 && context.options.form.is_none() {
        let as_rows = (height == 3).then(|| headings::read(table, context));
        let form = |form| (Remedy::Form(Some(form)), "reads them so".into());
        judge.consider(0, || {
            as_rows.as_ref().filter(|it| it.is_full()).map(|_| headings::read(table, context))
        });
        let both = [
            as_rows.map(|it| (form(Form::Grid), it)),
            as_entries(true).map(|it| (form(Form::Triples), it)),
        ];
        judge.consider_equals("these tuples may be rows or entries", both.into_iter().flatten());
    }
    if height == width {
        judge.consider(1, || Some(headings::read(table, context)));
    } else if height < width {
        let is_labelled = table.has_gap(1) && !table.has_gap(2);
        let labelled = || with_row_labels(table, context);
        judge.consider(1, || is_labelled.then(labelled).flatten());
        judge.consider(1, || side_by_side(table, context, true));
        judge.consider(1, || without_spacers(table, context));
        let may_be_rectangle =
            height > 1 || context.is(Form::Rectangles) || context.is(Form::Wanless);
        judge.consider(1, || may_be_rectangle.then(|| pairs::read(table, context)));
        judge.consider(1, labelled);
        judge.consider(1, || side_by_side(table, context, false).filter(|it| it.wrong <= 1));
    } else {
        judge.consider(1, || with_header(table, context));
        judge.consider(1, || stacked(table, context));
    }
    judge.consider(0, || as_entries(false));
    judge.consider(0, || (context.is_trade && height > width).then(|| pairs::read(table, context)));
    judge.consider(0, || Some(misshapen(table)));
    let reading = judge.verdict();
    match width == 3
        && (2..=9).contains(&reading.wrong)
        && height <= 3
        && as_entries(true).is_some_and(|it| it.is_faithful())
    {
        true => reading.or_try(Remedy::Form(Some(Form::Triples)), "reads each row as an entry"),
        false => reading,
    }
}

pub(super) fn misshapen(table: &Table) -> Reading {
    let (rows, cells) = (counted(table.height(), "row"), counted(table.width(), "cell"));
    let error = ReadError::syntax(table.line(), format!("not a square: {rows} of {cells}"));
    if table.width() > ls_core::MAX_ORDER {
        return Reading::fault(
            MISSHAPEN,
            ReadError::too_large(table.line(), format!("a grid of {cells} in a row")),
        );
    }
    let reading = Reading::fault(MISSHAPEN, error);
    match table.setting.edges {
        Edges::Exact => reading,
        _ => reading.or_try(Remedy::Range(None), "names the cells of one"),
    }
}

/// A square under a row that names its columns.
fn with_header(table: &Table, context: &Context) -> Option<Reading> {
    let (header, width) = (&table.rows[0], table.width());
    let body = table.cut(1..table.height(), 0..width);
    // pandas numbers its columns from 0, and Markdown has a rule under a header. Otherwise a line
    // of the square's own symbols is a row too many.
    let is_set_off = body.rows[0].is_apart && !body.rows[1..].iter().any(|row| row.is_apart);
    let is_pandas = header[0] == Token::Number(0) && table.setting.edges != Edges::Exact;
    let is_header = header.is_void()
        || are_foreign(header.iter(), &body)
        || count_up(header.iter()) && (is_set_off || is_pandas);
    (body.height() == width && is_header).then(|| headings::read(&body, context))
}

/// A square after a column that names its rows.
fn with_row_labels(table: &Table, context: &Context) -> Option<Reading> {
    let body = table.cut(0..table.height(), 1..table.width());
    let are_labels = count_up(table.column(0)) || are_foreign(table.column(0), &body);
    (body.width() == body.height() && body.height() > 1 && are_labels)
        .then(|| pairs::read(&body, context))
}

/// A square whose boxes stand apart by double bars, which give columns of empty fields.
fn without_spacers(table: &Table, context: &Context) -> Option<Reading> {
    let (order, spacers) = (table.height(), table.width() - table.height());
    let is_spacer = |col: &usize| (col + 1).is_multiple_of(order / (spacers + 1) + 1);
    let kept = |row: &Row| {
        let cells = (0..row.len()).filter(|col| !is_spacer(col)).map(|col| row[col].clone());
        Row { is_apart: row.is_apart, ..Row::new(row.line, cells) }
    };
    let are_void =
        (0..table.width()).filter(is_spacer).all(|col| table.column(col).all(Token::is_void));
    let has_boxes = order.is_multiple_of(spacers + 1) && order > spacers + 1 && are_void;
    (has_boxes && table.setting.edges == Edges::Exact).then(|| {
        pairs::read(&Table::new(table.rows.iter().map(kept).collect(), table.setting), context)
    })
}

/// Where each of two or more squares of this order starts among some rows or columns. One that is
/// empty may stand between them.
fn starts(order: usize, length: usize, is_void: impl Fn(usize) -> bool) -> Option<Vec<usize>> {
    let is_spaced = [0, order].contains(&(length % (order + 1)))
        && (order..length).step_by(order + 1).all(is_void);
    let step = if is_spaced { order + 1 } else { order };
    let starts = Vec::from_iter((0..length).step_by(step));
    ((is_spaced || length.is_multiple_of(order)) && starts.len() > 1).then_some(starts)
}

/// Squares one below another.
fn stacked(table: &Table, context: &Context) -> Option<Reading> {
    let order = table.width();
    let tops = starts(order, table.height(), |row| table.rows[row].is_void())?;
    let read =
        |top: usize, context: &_| headings::read(&table.cut(top..top + order, 0..order), context);
    // A single column is more likely the start of one square than many of order 1.
    (order > 1 && !table.setting.is_bare).then(|| Reading::of_each(tops, context, read))
}

/// Squares from left to right; if `is_shown`, only where gaps set them apart.
fn side_by_side(table: &Table, context: &Context, is_shown: bool) -> Option<Reading> {
    let order = table.height();
    let lefts = starts(order, table.width(), |col| table.column(col).all(Token::is_void))?;
    let has_gaps = lefts[1] > order || lefts[1..].iter().all(|&left| table.has_gap(left));
    // Larger numbers show the gaps to be those between the boxes of one square.
    let is_possible = order > 1
        && !table.has(|cell| cell.number().is_some_and(|it| order < it && it <= table.width()));
    let read = |left: usize, context: &_| {
        headings::read(&table.cut(0..order, left..left + order), context)
    };
    (is_possible && has_gaps == is_shown).then(|| Reading::of_each(lefts, context, read))
}
