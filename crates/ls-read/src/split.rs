//! Tables that hold several squares: grids side by side, and a grid of pairs.

use crate::stack::is_whole;
use crate::table::{Edges, Numbering, Row, Table, cells_of, count_symbols, has_many_clashes};
use crate::token::Token;

/// The most empty columns between two grids that are told apart by their size alone.
const WIDEST_GAP: usize = 3;

/// The squares of a table, from left to right.
pub(crate) fn squares(mut table: Table) -> Vec<Table> {
    if matches!(table.numbering, Numbering::Fixed(_)) {
        return vec![table];
    }
    remove_box_rules(&mut table);
    let Some(parts) = side_by_side(&mut table).or_else(|| two_squares(&mut table)) else {
        return vec![table];
    };
    table.rows.clear();
    let part = |(left, rows): Part| Table {
        line: rows[0].line,
        rows,
        left: table.left + left,
        ..table.clone()
    };
    parts.into_iter().map(part).collect()
}

/// The first column of a grid, and its rows.
type Part = (usize, Vec<Row>);

fn is_void_column(rows: &[Row], col: usize) -> bool {
    rows.iter().all(|row| row.get(col).is_none_or(Token::is_void))
}

fn columns(rows: &[Row], left: usize, width: usize) -> Vec<Row> {
    let cell = |row: &Row, col| row.get(col).cloned().unwrap_or(Token::Void);
    rows.iter().map(|row| Row::new(row.line, (left..left + width).map(|c| cell(row, c)))).collect()
}

/// Double bars between the boxes of a Sudoku grid look like empty columns, and `!` like a symbol.
fn remove_box_rules(table: &mut Table) {
    let height = table.rows.len();
    let boxes = table.width().saturating_sub(height) + 1;
    if boxes == 1 || boxes == height || !height.is_multiple_of(boxes) {
        return;
    }
    let is_bar = |cell: &Token| {
        cell.is_void() && table.has_double_bars || matches!(cell, Token::Letter('!' | ':'))
    };
    let rules = (1..boxes).map(|index| index * (height / boxes + 1) - 1);
    if rules.clone().all(|col| table.rows.iter().all(|row| row.get(col).is_some_and(is_bar))) {
        for col in rules.rev() {
            for row in &mut table.rows {
                row.cells.remove(col);
            }
        }
    }
}

fn side_by_side(table: &mut Table) -> Option<Vec<Part>> {
    let top = table.rows.iter().position(|row| !row.is_void())?;
    let bottom = table.rows.iter().rposition(|row| !row.is_void())? + 1;
    let filled = &table.rows[top..bottom];
    // Empty rows and columns are nothing unusual within one partial square.
    if table.width() <= table.rows.len() && !(table.has(Token::is_void) && has_many_clashes(filled))
    {
        return None;
    }
    let split = |rows: &[Row]| apart(rows).or_else(|| by_size(rows, table.gutters, false));
    let band = |rows: &[Row]| {
        // Two titles side by side are a row to the steps before.
        let (count, span) = (rows[0].filled().count(), rows[0].reach() - rows[0].indent());
        let is_titled =
            |parts: &Vec<Part>| parts.len() == count && (span > count || rows[0].len() == count);
        split(rows).or_else(|| split(&rows[1..]).filter(is_titled))
    };
    let bands = filled.split(Row::is_void).filter(|rows| !rows.is_empty());
    let in_bands = bands.map(band).collect::<Option<Vec<_>>>().map(|bands| bands.concat());
    let has_all_rows = table.edges != Edges::Open && table.rows.len() > 2;
    let parts = in_bands
        .or_else(|| band(filled))
        .or_else(|| by_size(&table.rows, table.gutters, has_all_rows))?;
    let has_gaps = parts.iter().any(|(_, rows)| cells_of(rows).any(Token::is_void));
    if has_gaps && table.edges != Edges::Exact || table.gutters == 0 && !table.has(Token::is_void) {
        let note = "the rows are taken for those of several grids side by side (--range names one)";
        table.note(note);
    }
    Some(parts)
}

/// Whole grids of any orders, with empty columns between them.
fn apart(rows: &[Row]) -> Option<Vec<Part>> {
    let all = Vec::from_iter(0..rows.iter().map(Row::reach).max()?);
    let part = |cols: &[usize]| {
        let mut rows = columns(rows, cols[0], cols.len());
        while rows.pop_if(|row| row.is_void()).is_some() {}
        (is_whole(&rows) && has_few_symbols(&rows)).then_some((cols[0], rows))
    };
    let groups = all.split(|&col| is_void_column(rows, col)).filter(|cols| !cols.is_empty());
    groups.map(part).collect::<Option<Vec<_>>>().filter(|parts| parts.len() > 1)
}

/// Grids that are as wide as the rows are many, with the same gap between each two.
fn by_size(rows: &[Row], gutters: usize, trusts_gaps: bool) -> Option<Vec<Part>> {
    let order = rows.len();
    let width = rows.last()?.len();
    if order < 2 || width < 2 * order || rows[1..].iter().any(|row| row.len() != width) {
        return None;
    }
    let mut rows = rows.to_vec();
    // Headings with no corner leave the first row short.
    if rows[0].len() * order == width * (order - 1) {
        let cornered = rows[0].chunks(order - 1).map(|labels| [&[Token::Void], labels].concat());
        rows[0].cells = cornered.flatten().collect();
    }
    let indent = rows.iter().map(Row::indent).min()?;
    let mut layouts = (0..=WIDEST_GAP).rev().flat_map(|gap| [(gap, 0), (gap, indent)]);
    layouts.find_map(|(gap, start)| {
        let lefts = (start..width).step_by(order + gap);
        let is_gap = |left| (left + order..left + order + gap).all(|c| is_void_column(&rows, c));
        let parts: Vec<_> = lefts.clone().map(|left| (left, columns(&rows, left, order))).collect();
        // The same cells may be a Latin rectangle, unless the spacing or the clashes say otherwise.
        let is_shown = trusts_gaps && gap > 0
            || gutters + 1 == parts.len()
            || order > 2 && has_many_clashes(&rows);
        let fits = (width - start + gap).is_multiple_of(order + gap) && rows[0].len() == width;
        let are_grids = parts.len() > 1 && parts.iter().all(|(_, rows)| has_few_symbols(rows));
        (fits && is_shown && are_grids && lefts.clone().all(is_gap)).then_some(parts)
    })
}

/// Whether the symbols can be those of a square with these rows, which may have headings.
fn has_few_symbols(rows: &[Row]) -> bool {
    let order = rows.len();
    let inside = rows[1..].iter().flat_map(|row| &row[1..]);
    let is_full =
        order > 3 && count_symbols(cells_of(rows)) == order && !cells_of(rows).any(Token::is_blank);
    count_symbols(cells_of(rows)) > 0
        && count_symbols(inside.filter(|cell| !cell.is_zero())) <= order
        && (is_full || cells_of(rows).all(|cell| cell.number() <= Some(order)))
}

fn two_squares(table: &mut Table) -> Option<Vec<Part>> {
    let sides = pairs(&table.rows, table.may_have_headings)?;
    table.note("each cell is taken for a pair, and the grid for two squares");
    Some(sides.map(|rows| (0, rows)).into())
}

/// A grid of pairs such as `Aα`, `12` or `(1,2)`, as two squares.
pub(crate) fn pairs(rows: &[Row], may_have_headings: bool) -> Option<[Vec<Row>; 2]> {
    let top = rows.iter().position(|row| !row.is_void())?;
    let left = rows.iter().map(Row::indent).min()?;
    sides(rows, top, left).or_else(|| sides(rows, top + 1, left + 1).filter(|_| may_have_headings))
}

/// The rows twice, with one half of each pair from a row and a column on, if both are squares.
fn sides(rows: &[Row], top: usize, left: usize) -> Option<[Vec<Row>; 2]> {
    let order = rows.iter().map(Row::reach).max()?.saturating_sub(left);
    // A square on symbols such as 11 and 22 has no more of them than its order, but for a slip.
    let cells = rows[top..].iter().flat_map(|row| row.iter().skip(left));
    let long = cells.filter(|cell| cell.is_word() || cell.number() > Some(9));
    if order < 3 || count_symbols(long) <= order + 1 {
        return None;
    }
    let mut sides = [rows.to_vec(), rows.to_vec()];
    for (r, row) in rows.iter().enumerate().skip(top) {
        for (c, cell) in row.iter().enumerate().skip(left).filter(|(_, cell)| !cell.is_blank()) {
            [sides[0][r].cells[c], sides[1][r].cells[c]] = halves(cell)?;
        }
    }
    let is_square = |side: &Vec<Row>| {
        let inside = columns(&side[top..], left, order);
        count_symbols(cells_of(&inside)) <= order && !has_many_clashes(&inside)
    };
    sides.iter().all(is_square).then_some(sides)
}

pub(crate) fn halves(cell: &Token) -> Option<[Token; 2]> {
    let text = match cell {
        Token::Number(number) => format!("{number:02}"),
        _ => cell.to_string(),
    };
    let text = text.trim_matches(['(', ')', '[', ']']);
    let pair = regex!(r"^([^\s,;/:_-]+) *[ ,;/:_-] *([^\s,;/:_-]+)$|^(\D)(\d+)$|^(.)(.)$")
        .captures(text)?;
    let mut halves = pair.iter().skip(1).flatten().map(|half| Token::symbol(half.as_str()));
    Some([halves.next()?, halves.next()?])
}
