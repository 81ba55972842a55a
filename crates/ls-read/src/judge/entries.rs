//! Lists of entries: a row, a column and a symbol each.

use std::collections::HashSet;

use ls_core::{MAX_ORDER, PartialSquare};

use super::symbols::{self, least_order};
use super::{Context, Judge, MISSHAPEN, Reading};
use crate::error::{ReadError, Remedy};
use crate::options::Form;
use crate::table::{Numbering, Row, Setting, Table};
use crate::token::Token;

const AS_BLOCKS: &str = "the triples are taken for entries (row, column, symbol), but they are \
    also the blocks of a Steiner triple system: `latin steiner square` gives its square";

#[derive(Clone)]
pub(crate) struct Triple {
    pub line: usize,
    pub row: usize,
    pub col: usize,
    pub symbol: Token,
}

impl Triple {
    pub fn of(row: &Row) -> Option<Self> {
        let [first, second, symbol] = &row[..row.reach().max(3).min(row.len())] else {
            return None;
        };
        Some(Self {
            line: row.line,
            row: first.number()?,
            col: second.number()?,
            symbol: symbol.clone(),
        })
    }

    fn shown(&self) -> String {
        format!("({},{};{})", self.row, self.col, self.symbol)
    }
}

/// Rows of three cells as entries. Unless that `is_sure`, they must not look like rows of a grid.
pub(super) fn of_table(table: &Table, context: &Context, is_sure: bool) -> Option<Reading> {
    let triples: Vec<_> = table.rows.iter().map(Triple::of).collect::<Option<_>>()?;
    let repeats = |cells: Vec<&Token>| HashSet::<_>::from_iter(&cells).len() < cells.len();
    let is_no_row = |row: &Row| repeats(row.iter().collect()) || least_order(row.iter()) > 3;
    let is_no_array = table.rows.iter().any(|row| repeats(row.iter().collect()))
        || (0..3).any(|col| repeats(table.column(col).collect()));
    let are_entries = table.height() > 3 && is_no_array && table.rows.iter().any(is_no_row);
    let may_be = context.options.form.is_none_or(|form| form == Form::Spreadsheet);
    (is_sure || are_entries && may_be).then(|| read(&triples, table.line(), context))
}

/// Whether a partial square that only just fits its order may as well be a large critical set of
/// the next, with an empty row, an empty column and a missing symbol.
pub(super) fn may_be_larger(square: &PartialSquare) -> bool {
    let (order, size) = (square.order(), square.size());
    let uses_all = |axis: usize| {
        let used = square.entries().map(|entry| <[usize; 3]>::from(entry)[axis]);
        HashSet::<_>::from_iter(used).len() == order
    };
    2 * size > order * order && size < order * order && order < MAX_ORDER && (0..3).all(uses_all)
}

pub(crate) fn read(triples: &[Triple], line: usize, context: &Context) -> Reading {
    if let Some(count) =
        context.declared.filter(|it| context.are_counted && it.number != triples.len())
    {
        let message = format!("this list has {} entries, not {}", triples.len(), count.number);
        return Reading::fault(1, ReadError::syntax(count.line, message));
    }
    let places = || triples.iter().flat_map(|it| [it.row, it.col]);
    let symbols = || triples.iter().map(|it| &it.symbol);
    let counts_from_zero = context.symbols().is_some_and(|it| it.name(0) == "0");
    let place_first = usize::from(!places().any(|place| place == 0));
    let symbol_first =
        usize::from(!symbols().any(|it| it.number() == Some(0)) && !counts_from_zero);
    let extent = |first: usize| places().max().map_or(0, |last| last.saturating_add(1) - first);
    let side = extent(place_first);
    let is_full = side.checked_pow(2) == Some(triples.len())
        && (side > 2 || least_order(symbols()) == side && place_first == symbol_first);
    // All three count alike, unless that would spoil a full square or pass the order.
    let first = place_first.min(symbol_first);
    let is_numbered = symbols().any(Token::is_number);
    let largest =
        symbols().filter_map(Token::number).max().map_or(0, |it| it.saturating_add(1) - first);
    let least = extent(first).max(largest).max(least_order(symbols()));
    let declared = context.declared.map(|it| it.number);
    let given =
        context.order().or(declared.filter(|&it| it > 2 && (it != triples.len() || it == least)));
    let are_apart =
        is_full && given.is_none() || given.is_some_and(|order| order + 1 == least) || !is_numbered;
    let firsts = if are_apart { [place_first, symbol_first] } else { [first; 2] };
    let order = given.unwrap_or(if is_full { side } else { least });
    let named = |order: usize| {
        let names = is_numbered.then(|| format!("{}-{}", firsts[1], firsts[1] + order - 1));
        (Remedy::Symbols(names), format!("reads one of order {order}"))
    };
    let mut judge = Judge::default();
    judge.consider(MISSHAPEN, || clash(triples));
    judge.consider(0, || Some(placed(triples, line, order, firsts, context)));
    let mut reading = Reading { is_short: !is_full || order > side, ..judge.verdict() };
    let [Ok(record)] = &mut reading.results[..] else { return reading };
    // A number above the triples that is also their count may be either.
    let other = match declared.filter(|&it| given.is_none() && it > order && !is_full) {
        None if given.is_none() && may_be_larger(record.grid.square()) => Some(order + 1),
        other => other,
    };
    if let Some(other) = other.filter(|_| !context.is_trade) {
        return Reading::ambiguous(
            line,
            "nothing shows the order of these entries",
            [order, other].map(named),
        );
    }
    record.notes.extend(are_blocks(record.grid.square()).then(|| AS_BLOCKS.into()));
    reading
}

/// Two entries that agree in two places.
fn clash(triples: &[Triple]) -> Option<Reading> {
    let mut holders = std::collections::HashMap::new();
    let mut clashes = triples.iter().filter_map(|it| {
        let symbol = Some(&it.symbol).filter(|symbol| !symbol.is_blank())?;
        let (row, col) = (Some(it.row), Some(it.col));
        let keys = [(row, col, None), (row, None, Some(symbol)), (None, col, Some(symbol))];
        let first = keys.map(|key| *holders.entry(key).or_insert(it));
        Some((it, first.into_iter().find(|first| !std::ptr::eq(*first, it))?))
    });
    let (second, first) = clashes.next()?;
    let message =
        format!("{} clashes with {} of line {}", second.shown(), first.shown(), first.line);
    Some(Reading::fault(1 + clashes.count() / 2, ReadError::not_latin(second.line, message)))
}

fn placed(
    triples: &[Triple],
    line: usize,
    order: usize,
    [first, symbols_first]: [usize; 2],
    context: &Context,
) -> Reading {
    if order > MAX_ORDER {
        let what = format!("the order of these triples, {order},");
        return Reading::fault(1, ReadError::too_large(line, what));
    } else if order == 0 {
        return Reading::fault(
            1,
            ReadError::syntax(line, "an empty set needs a line `order N` above it"),
        );
    }
    let mut rows = vec![Row::new(line, vec![Token::Null; order]); order];
    for triple in triples {
        let (row, col) = (triple.row - first, triple.col - first);
        if row.max(col) >= order {
            let message = format!("{} lies outside a square of order {order}", triple.shown());
            return Reading::fault(1, ReadError::not_latin(triple.line, message));
        }
        rows[row].cells[col] = triple.symbol.clone();
        rows[row].line = triple.line;
    }
    let setting = Setting { numbering: Numbering::Likely(symbols_first), ..Setting::default() };
    let mut reading = symbols::read(&Table::new(rows, setting), context);
    for record in reading.results.iter_mut().flatten() {
        record.line = line;
    }
    reading
}

/// Whether each two of the numbers stand together in just one entry.
fn are_blocks(square: &PartialSquare) -> bool {
    let (order, mut pairs) = (square.order(), HashSet::new());
    let mut is_new = |a: usize, b: usize| a != b && pairs.insert([a.min(b), a.max(b)]);
    order > 3
        && 6 * square.size() == order * (order - 1)
        && square.entries().all(|it| {
            is_new(it.row, it.col) && is_new(it.row, it.symbol) && is_new(it.col, it.symbol)
        })
}
