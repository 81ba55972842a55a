//! From triples to a table: their order, and whether they count from 0 or 1.

use ls_core::MAX_ORDER;

use crate::error::ReadError;
use crate::fields::number;
use crate::options::{Form, ReadOptions};
use crate::table::{
    Declared, Found, Numbering, Row, Table, cells_of, count_symbols, has_many_clashes,
};
use crate::token::{MOST_CELLS, Token};

pub(crate) struct Triple {
    pub line: usize,
    pub row: usize,
    pub col: usize,
    pub symbol: Token,
}

/// The table of some triples, in the order that is given or else the least that fits.
pub(crate) fn place(
    start: usize,
    triples: &[Triple],
    declared: Option<Declared>,
    options: &ReadOptions,
) -> Found {
    if triples.len() >= MOST_CELLS {
        return Err(ReadError::too_large(start, "a set of more than 65536 triples"));
    }
    let given = declared.map(|declared| declared.order).or(options.names().map(<[_]>::len));
    let places = || triples.iter().flat_map(|triple| [triple.row, triple.col]);
    let numbers = || triples.iter().filter_map(|triple| triple.symbol.number());
    let has_symbol = |wanted| numbers().any(|number| number == wanted);
    let last_place = places().max().unwrap_or(0);
    let is_full = last_place > 1
        && last_place.checked_mul(last_place) == Some(triples.len())
        && numbers().all(|number| number <= last_place)
        && !(has_symbol(0) && has_symbol(last_place));
    let asked = options.symbols.as_ref().and_then(|symbols| match symbols.names() {
        None => symbols.first_number(),
        Some(names) => number(&names[0]).filter(|&first| first <= 1),
    });
    let evidence = [
        (places().any(|place| place == 0), 0),
        (given.map_or(is_full, |order| order == last_place), 1),
        (has_symbol(0) || asked == Some(0), 0),
        (given.is_some_and(has_symbol) || asked == Some(1), 1),
    ];
    let shown = evidence.into_iter().find_map(|(is_found, first)| is_found.then_some(first));
    let first = shown.unwrap_or(1);
    let for_places = last_place.saturating_add(1) - first;
    let first_symbol = if has_symbol(0) { 0 } else { asked.unwrap_or(first) };
    let for_symbols = match numbers().max() {
        Some(largest) => largest.saturating_add(1) - first_symbol,
        None => count_symbols(triples.iter().map(|triple| &triple.symbol)),
    };
    let order = given.unwrap_or(for_places.max(for_symbols).max(1));
    if order > MAX_ORDER {
        return Err(ReadError::too_large(start, format!("the order of these triples, {order},")));
    }
    let mut table = Table::new(start, vec![Row::new(start, vec![Token::EMPTY; order]); order]);
    for triple in triples {
        insert(triple, first, &mut table.rows)?;
    }
    table.numbering = Numbering::Likely(first);
    if given.is_none() && triples.len() < order * order {
        let next = order + 1;
        let flag = format!("--symbols {first_symbol}-{} or ", first_symbol + order);
        table.note(format!(
            "the triples are taken to have order {order}, the least that fits ({}a line \
             `order {next}` before them gives order {next})",
            if numbers().count() == triples.len() { &flag } else { "" }
        ));
    }
    if first == 1 && first_symbol == 0 {
        table.note("rows and columns are taken to count from 1, and symbols from 0");
    }
    if shown.is_none() && !triples.is_empty() {
        table.note("the triples are taken to count from 1 (--symbols 0 counts from 0)");
    }
    if triples.len() == 3 && options.form != Some(Form::Triples) {
        let row = |t: &Triple| {
            Row::new(0, [Token::Number(t.row), Token::Number(t.col), t.symbol.clone()])
        };
        let rows: Vec<_> = triples.iter().map(row).collect();
        if !has_many_clashes(&rows) && count_symbols(cells_of(&rows)) == 3 {
            table.note("the three tuples are taken for triples (--from grid reads rows)");
        }
    }
    Ok(table)
}

fn insert(triple: &Triple, first: usize, rows: &mut [Row]) -> Result<(), ReadError> {
    let Triple { line, row, col, symbol } = triple;
    let order = rows.len();
    let fault = |cause| Err(ReadError::not_latin(*line, format!("({row},{col};{symbol}) {cause}")));
    if row.max(col) - first >= order {
        return fault(format!("lies outside a square of order {order} that counts from {first}"));
    }
    rows[row - first].line = *line;
    let held = std::mem::replace(&mut rows[row - first].cells[col - first], symbol.clone());
    if !held.is_blank() && held != *symbol {
        return fault(format!("clashes with ({row},{col};{held}) in the same cell"));
    }
    Ok(())
}
