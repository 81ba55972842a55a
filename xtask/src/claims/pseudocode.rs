//! Six slips in the pseudocode of chapter 3, each run as it is printed and as it was meant.

use std::ops::ControlFlow;

use anyhow::Result;
use ls_construct::{cyclic, elementary};
use ls_core::{CellSet, LatinSquare, PartialSquare};
use ls_critical::{NearSearch, check, is_critical};
use ls_interchange::TradeSearch;

use super::ledger::Section;
use super::sources::Sources;
use super::words::yes;

/// The search for transversals, whose clash test looks at the first `rows(depth)` slots.
fn transversals(
    square: &LatinSquare,
    depth: usize,
    slots: &mut [Option<(usize, usize)>],
    rows: fn(usize) -> usize,
) -> usize {
    if depth == square.order() {
        return 1;
    }
    let mut count = 0;
    for (col, symbol) in (0..square.order()).map(|col| (col, square.get(depth, col))) {
        if !slots.iter().take(rows(depth)).flatten().any(|&(c, s)| c == col || s == symbol) {
            slots[depth] = Some((col, symbol));
            count += transversals(square, depth + 1, slots, rows);
        }
    }
    count
}

pub fn claims(sources: &Sources) -> Result<Section> {
    let mut s = Section::new("Chapter 3: the pseudocode, as printed and as meant");
    let three = cyclic(3)?;
    let trades: Vec<_> =
        TradeSearch::new(&three).minimal()?.iter().filter_map(CellSet::as_word).collect();
    let cells: Vec<_> =
        three.all_cells().iter().map(|cell| 1u64 << (8 * cell.row + cell.col)).collect();
    let pairs = (0..9).flat_map(|a| (0..a).map(move |b| (a, b))).map(|(a, b)| cells[a] | cells[b]);
    let meeting = |test: fn(u64, u64) -> u64| {
        pairs.clone().filter(|&pair| trades.iter().all(|&trade| test(pair, trade) != 0)).count()
    };
    let or = meeting(|a, b| a | b);
    let and = meeting(|a, b| a & b);
    s.at("§3.1").correct(
        "The test whether two bitmaps meet: pairs of entries of BC₃ that meet every interchange",
        format!("OR, giving {or}"),
        format!("AND, giving {and}"),
        "AND, giving 9",
    );

    let klein = elementary(4)?;
    let row_of = klein.conjugate(ls_core::Conjugate::Csr);
    let hits_of = |entry: ls_core::Entry| {
        (entry.col + 1..4)
            .filter(|&b| {
                klein.get(row_of.get(entry.col, klein.get(entry.row, b)), b) == entry.symbol
            })
            .count()
    };
    let hits: usize = klein.entries().map(hits_of).sum();
    s.at("§3.2").correct(
        "Each hit of the O(n³) search is an intercalate: the count for Z₂²",
        hits,
        format!("{}, each met twice", klein.count_intercalates()),
        "12, each met twice",
    );

    let reduce = |tested: fn(&LatinSquare, &PartialSquare) -> PartialSquare| {
        let step = |rest: PartialSquare, entry: ls_core::Entry| match ls_solve::count(
            &tested(&klein, &rest).without(entry.cell()),
            2,
        ) {
            1 => rest.without(entry.cell()),
            _ => rest,
        };
        let left = klein.entries().fold(klein.to_partial(), step);
        format!(
            "leaving {} entries, {}",
            left.size(),
            if is_critical(&left) { "critical" } else { "not critical" }
        )
    };
    let printed = reduce(|square, _| square.to_partial());
    let meant = reduce(|_, rest| rest.clone());
    s.at("§3.3").correct(
        "What must still complete uniquely without an entry, run on Z₂²",
        format!("L, {printed}"),
        format!("P, {meant}"),
        "P, leaving 7 entries, critical",
    );

    let five = cyclic(5)?;
    let [all, above] =
        [|_| usize::MAX, |depth| depth].map(|rows| transversals(&five, 0, &mut [None; 5], rows));
    s.at("§3.4").correct(
        "The rows that the clash test looks at: transversals of BC₅",
        format!("all rows, giving {all}"),
        format!("those above, giving {above}"),
        "those above, giving 15",
    );

    let start = check(sources.grid("ch6/A")?)?;
    let wanted = sources.grid("ch6/A-prime")?;
    let is_wanted = |set: ls_critical::CriticalSet| {
        if set.entries() == wanted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let is_found = NearSearch::new(&start).removing(1).adding(2).for_each(is_wanted)?.is_break();
    let is_within = wanted
        .entries()
        .all(|entry| start.entries().get(entry.row, entry.col) == Some(entry.symbol));
    s.at("§3.6").correct(
        "Where the added entries come from, and whether A′ is then found from A",
        format!("from C: {}", yes(is_within)),
        format!("anywhere: {}", yes(is_found)),
        "anywhere: yes",
    );

    let set = start.entries();
    let square = start.completion();
    let absent: Vec<_> =
        square.entries().filter(|entry| set.get(entry.row, entry.col).is_none()).collect();
    let in_lines = absent
        .iter()
        .filter(|e| {
            set.entries().any(|o| o.symbol == e.symbol && (o.row == e.row || o.col == e.col))
        })
        .count();
    let printed = format!("in its row or column: {in_lines}");
    let meant = format!("in neither: {}", absent.len() - in_lines);
    s.at("§3.10").correct(
        "The symbols that `force` lists for a cell, and the empty cells of A \
         whose own symbol is listed",
        printed,
        meant,
        "in neither: 27",
    );
    Ok(s)
}
