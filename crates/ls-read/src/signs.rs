//! Whether −1 is an empty cell, as programs write one, or a symbol, as in 1, i, −1, −i.

use crate::options::ReadOptions;
use crate::table::{Clashes, Numbering, Row, Table, count_symbols};
use crate::token::{Token, count_up};

const AS_SYMBOL: &str = "-1 is taken for a symbol (--blank -1 makes it an empty cell)";
const AS_EMPTY: &str = "-1 is taken for an empty cell (--symbols with a list makes it a symbol)";

/// Turns each −1 into a symbol, if the table shows that it is one.
pub(crate) fn settle_minus_one(table: &mut Table, options: &ReadOptions) {
    let is_given = options.symbols.is_some() || options.blanks.iter().any(|sign| sign == "-1");
    if is_given || matches!(table.numbering, Numbering::Fixed(_)) || !table.has(Token::is_minus_one)
    {
        return;
    }
    let mut signed = table.rows.clone();
    for cell in signed.iter_mut().flat_map(|row| &mut row.cells).filter(|cell| cell.is_minus_one())
    {
        *cell = Token::Word("-1".into());
    }
    let has_others = table.cells().filter(|cell| cell.is_negative()).count() > 1;
    if !has_others && !heads_row_and_column(&table.rows) {
        if !is_full_square(&signed) {
            return;
        }
        // As a partial square it would lack all of one symbol and nothing else. That is likely only
        // where symbols count from 0, and 0 is not simply the middle one of −1, 0, 1.
        let order = count_symbols(table.cells()) + 1;
        let counts_from_zero = table.has(Token::is_zero) && order != 3;
        if counts_from_zero || table.numbering == Numbering::Likely(0) {
            return table.note(AS_EMPTY);
        }
    }
    table.rows = signed;
    table.note(AS_SYMBOL);
}

/// Whether −1 is among the headings of a Cayley table.
fn heads_row_and_column(rows: &[Row]) -> bool {
    let [top, rest @ ..] = rows else { return false };
    let Some(corner) = top.first() else { return false };
    let is_operator = !corner.is_number()
        && rows.iter().all(|row| !row.iter().skip(1).any(|cell| cell == corner));
    (is_operator || rest.iter().all(|row| row.len() == top.len() + 1))
        && top.iter().filter(|cell| cell.is_minus_one()).count() == 1
        && rest.iter().filter(|row| row.first().is_some_and(Token::is_minus_one)).count() == 1
        && !corner.is_minus_one()
}

/// Whether rows are a full Latin square, apart from margins and any headings that count up.
fn is_full_square(rows: &[Row]) -> bool {
    let solid: Vec<_> = rows.iter().filter(|row| !row.is_void()).collect();
    let headings = usize::from(count_up(solid[0].filled()));
    let order = solid.len() - headings;
    let cells =
        |row: &&Row| Row::new(0, row[row.reach().saturating_sub(order)..row.reach()].to_vec());
    let body = Table::new(0, solid[headings..].iter().map(cells).collect());
    order > 1
        && solid[headings..].iter().all(|row| row.filled().count() <= order + headings)
        && body.cells().filter(|cell| cell.is_negative()).count() == order
        && body.cells().filter(|cell| !cell.is_blank()).count() == order * order
        && count_symbols(body.cells()) == order
        && Clashes::among(&body.rows, |_| true) == Clashes::None
}
