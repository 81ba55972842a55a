//! A grid of pairs, which is two squares: a Graeco-Latin square, or a trade with its mate.

use super::{Context, Judge, Reading, symbols};
use crate::error::Remedy;
use crate::table::Table;
use crate::token::{Token, in_natural_order};

/// Reads a table whose every field is a cell, as one square or as two.
pub(super) fn read(table: &Table, context: &Context) -> Reading {
    let single = || symbols::read(table, context);
    let is_named = |cell: &Token| {
        let place = context.symbols().and_then(|it| it.position(&cell.to_string(), table.width()));
        cell.is_blank() || place.is_some()
    };
    let halves = halves(table, context).filter(|_| !table.cells().all(is_named));
    let Some(halves) = halves else { return single() };
    let two = Reading::of_each(&halves, context, symbols::read);
    let (one, mut judge) = (single(), Judge::default());
    if context.is_trade {
        return two;
    } else if !table.has(Token::is_blank) {
        judge.consider(1, || Some(one));
        judge.consider(0, || Some(two).filter(|two| two.wrong <= 2));
        return judge.verdict();
    }
    let names = Vec::from_iter(halves[0].cells().filter(|cell| !cell.is_blank()));
    let choices = [
        ((Remedy::Symbols(None), "with whole cells as its names reads one square".into()), one),
        ((Remedy::Symbols(None), format!("with names such as {} reads two", names[0])), two),
    ];
    judge.consider_equals("each cell may be one symbol or a pair", choices);
    judge.verdict()
}

/// The first and the second halves of the cells, if all have two and both halves vary.
fn halves(table: &Table, context: &Context) -> Option<[Table; 2]> {
    let order = table.width();
    let is_large = |cell: &Token| cell.is_word() || order < 10 && cell.number() > Some(10);
    if order < 3 && !context.is_trade
        || 2 * table.cells().filter(|it| is_large(it)).count()
            <= table.cells().filter(|it| !it.is_blank()).count()
    {
        return None;
    }
    let mut halves = [table.clone(), table.clone()];
    for (row, col) in (0..table.height()).flat_map(|row| (0..order).map(move |col| (row, col))) {
        let cell = &table.rows[row][col];
        if !cell.is_blank() {
            let pair = pair(cell, context.is_trade)?;
            [halves[0].rows[row].cells[col], halves[1].rows[row].cells[col]] = pair;
        }
    }
    let [firsts, seconds] =
        halves.each_ref().map(|half| in_natural_order(half.cells().filter(|it| !it.is_blank())));
    // In `a_1 a_2` the subscript is part of the name, but the sides of a trade share their symbols.
    let are_sides = !context.is_trade || firsts.iter().any(|first| seconds.contains(first));
    (firsts.len() > 1 && seconds.len() > 1 && are_sides).then_some(halves)
}

fn pair(cell: &Token, is_trade: bool) -> Option<[Token; 2]> {
    let text = cell.number().map_or_else(|| cell.to_string(), |number| format!("{number:02}"));
    let apart = regex!(r"^\(?\s*([^\s(),;/_]+) *[,;/_] *([^\s(),;/_]+)\s*\)?$|^(.+?)([₀-₉]+)$");
    let together = regex!(r"^(\S)(\S)$|^(\D)(\d+)$|^(\d+)(\D)$");
    let found = apart.captures(&text).or_else(|| together.captures(&text).filter(|_| !is_trade))?;
    let raised =
        |c: char| "₀₁₂₃₄₅₆₇₈₉".chars().zip('0'..).find(|it| it.0 == c).map_or(c, |it| it.1);
    let halves = found.iter().skip(1).flatten();
    let halves =
        halves.map(|half| Token::of(&String::from_iter(half.as_str().chars().map(raised))));
    Vec::from_iter(halves).try_into().ok()
}
