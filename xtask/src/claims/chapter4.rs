//! The bound on lcs(n), and the conjectures and questions on our data.

use anyhow::Result;
use ls_census::Label;
use ls_critical::bounds::*;
use ls_critical::{CriticalSet, check};

use super::ledger::Section;
use super::sources::{Sources, most_intercalates, orbits};
use super::words::{list, share, yes};
use crate::stored::order7::{self, Class};
use crate::stored::records;

pub fn claims(sources: &Sources) -> Result<Section> {
    let mut s = Section::new("Chapter 4: the largest critical sets");
    let printed = sources.checkout.fixture_sheet("ch4-lcs.csv")?;
    let column = |name| printed.column::<usize>(name);
    let small = ls_census::Census::new()
        .run_all(&Vec::from_iter((1..=2).flat_map(Label::of_order).map(Label::square)))?;
    let tables: Vec<_> = small.iter().chain(sources.census).collect();
    let largest_in = |table: &ls_census::Table| table.rows().last().map_or(0, |row| row.size);
    let lcs = |n| {
        tables
            .iter()
            .filter(|table| table.square().order() == n)
            .map(|table| largest_in(table))
            .max()
            .unwrap_or(0)
    };
    s.at("§4.1").confirm("lcs(n), n = 1 to 6", list(&column("lcs")?[..6]), list((1..=6).map(lcs)));
    let stored = records::load(&sources.checkout.results())?;
    let known: Vec<_> = (1..=6).map(lcs).chain(stored.iter().map(CriticalSet::size)).collect();
    let bounds = column("lcs")?;
    s.confirm_bound(
        "Lower bounds on lcs(n), n = 7 to 10, against the stored records",
        format!("≥ {}", list(&bounds[6..])),
        list(known.iter().skip(6).take(4)),
    );
    s.confirm(
        "The column n² − 3n + 3",
        list(column("n2_minus_3n_plus_3")?),
        list((1..=10).map(lcs_upper_bound)),
    );
    for (index, name, title) in [
        (0, "floor_n2_minus_n_to_3_halves", "⌊n² − n^(3/2)⌋"),
        (1, "floor_n2_times_1_minus_3_quarters_to_log2n", "⌊(1 − (3/4)^(log₂ n)) n²⌋"),
    ] {
        s.confirm(
            &format!("The column {title}"),
            list(column(name)?),
            list((1..=10).map(|n| conjectured_lcs_bounds(n)[index])),
        );
    }

    let mut sets: Vec<_> = sources
        .grids
        .iter()
        .filter_map(|grid| check(&grid.grid).ok())
        .chain(stored.iter().cloned())
        .collect();
    for table in tables.iter().filter(|table| table.square().order() <= 5) {
        sets.extend(orbits(table.square(), None)?.into_iter().map(|(set, _)| set));
    }
    let rows: Option<usize> = sets.iter().map(check_nearly_full_rows).sum();
    let tested = format!(
        "in every main class of sets to order 5, the printed sets and the records ({} sets, with \
         {} such rows)",
        sets.len(),
        rows.unwrap_or(0)
    );
    s.at("§4.2").confirm(
        &format!(
            "First lemma: a row that lacks one entry leaves its column and symbol unused, {tested}"
        ),
        "holds",
        if rows > Some(0) { "holds" } else { "fails" },
    );
    s.confirm(
        "Second lemma, on the same sets",
        "holds",
        if sets.iter().all(check_rows_leave_room) { "holds" } else { "fails" },
    );
    let orders = (1..=6).chain(stored.iter().map(|set| set.entries().order()));
    let sizes: Vec<(usize, usize)> = orders.zip(known).collect();
    s.confirm(
        "lcs(n) ≤ n² − 3n + 3, for the largest sets known here",
        format!("all {}", sizes.len()),
        share(sizes.iter().map(|&(n, size)| size <= lcs_upper_bound(n))),
    );
    s.skip(
        "The proofs of the lemmas and the theorem",
        "proofs",
        "a computation can test them only on examples",
    );

    let counterexample = |which: usize| {
        let bound = |n| conjectured_lcs_bounds(n)[which];
        match sizes.iter().find(|&&(n, size)| size > bound(n)) {
            Some((n, _)) => format!("false at order {n}"),
            None => "no counterexample".into(),
        }
    };
    s.at("§4.3").correct(
        "Conjecture lcs(n) ≤ n² − n^(3/2): the first stored record above it. \
         Bean's later sizes refuted it first, at order 33",
        "conjectured",
        counterexample(0),
        "false at order 18",
    );
    s.correct(
        "Conjecture lcs(n) ≤ (1 − (3/4)^(log₂ n)) n²: the first stored record above it. \
         Bean's later sizes refuted it first, at order 13",
        "conjectured",
        counterexample(1),
        "false at order 10",
    );
    let holders: Vec<_> =
        tables.iter().filter(|table| largest_in(table) == lcs(table.square().order())).collect();
    let mut largest = Vec::new();
    for table in &holders {
        largest.extend(
            orbits(table.square(), Some(largest_in(table)))?.into_iter().map(|(set, _)| set),
        );
    }
    let is_cleared = |set: &CriticalSet| has_empty_lines(set) == [true; 3];
    s.confirm(
        "Every largest set of orders 1 to 6 has an empty row, an empty column and a missing symbol",
        "yes",
        yes(largest.iter().all(is_cleared)),
    );
    let examples = [
        check(sources.grid("app1/order-9/size-44")?)?,
        check(sources.grid("app1/order-10/size-57")?)?,
    ];
    s.confirm(
        "So has the printed set of order 9, and that of order 10",
        "yes, no",
        list(examples.iter().map(|set| yes(is_cleared(set)))),
    );
    let seven = order7::load(&sources.checkout.results())?;
    s.answer(
        "What is lcs(7)? By the stored tables of all main classes",
        seven.iter().map(Class::largest).max().unwrap_or(0),
        "25",
    );
    let steiner = orbits(&ls_steiner::TripleSystem::of_order(7)?.square(), Some(25))?;
    s.answer(
        "Has every largest set an empty row, an empty column and a missing symbol? At order 7, by \
         the main classes of sets in the Steiner square",
        format!(
            "{}: {}",
            yes(steiner.iter().all(|(set, _)| is_cleared(set))),
            share(steiner.iter().map(|(set, _)| is_cleared(set)))
        ),
        "no: 17 of 46",
    );
    let richest = tables.iter().filter(|table| {
        table.square().count_intercalates() == most_intercalates(table.square().order())
    });
    s.confirm(
        "To order 6 the largest sets lie in the squares with I(n) intercalates, and only there",
        "yes",
        yes(richest.eq(holders)),
    );
    let reaching = seven.iter().filter(|class| class.has_record());
    let counts = Vec::from_iter(reaching.map(|class| class.label.square().count_intercalates()));
    s.confirm_bound(
        "Main classes of order 7 with a set of size 25, by the stored witnesses",
        "≥ 113",
        counts.len(),
    );
    s.observe("Their exact number, by the stored tables", counts.len(), "113");
    let most = most_intercalates(7);
    s.answer(
        "Do the largest sets need I(n) intercalates? At order 7",
        yes(counts.iter().all(|&count| count == most)),
        "no",
    );
    s.answer(
        "Does a square with I(n) intercalates hold a largest set? At order 7",
        yes(counts.contains(&most)),
        "yes",
    );
    s.confirm(
        "Intercalates of the squares of the printed sets of sizes 44 and 57",
        "53, 117",
        list(examples.iter().map(|set| set.completion().count_intercalates())),
    );
    s.skip(
        "No set above 55 was found in the square of order 10 with 125 intercalates",
        "none found",
        "reports a search",
    );
    Ok(s)
}
