//! Steiner trades.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use ls_core::{Axis, Budget, Entry, PartialSquare};
use ls_interchange::{Trade, split, trades_in_partial};
use ls_steiner::{SteinerTrade, Triple, trades_of_volume};
use serde_json::{Value, from_value};

use super::ledger::Section;
use super::sources::Sources;
use super::words::{distinct, list, share, yes};

const VOLUMES: [usize; 5] = [4, 6, 7, 8, 9];

struct Printed {
    trade: SteinerTrade,
    is_valid: bool,
    facts: Value,
}

/// T′ of T₁₃ is corrected: 67A becomes 679.
fn printed(sources: &Sources) -> Result<Vec<Printed>> {
    let read = |line: &str| {
        let facts: Value = serde_json::from_str(line)?;
        let as_printed = from_value::<SteinerTrade>(facts.clone());
        let is_valid = as_printed.is_ok();
        Ok(Printed {
            trade: as_printed
                .or_else(|_| serde_json::from_str(&line.replace("[6,7,10]", "[6,7,9]")))?,
            is_valid,
            facts,
        })
    };
    sources.checkout.fixture("steiner-trades.jsonl")?.lines().map(read).collect()
}

fn square(triples: &[Triple]) -> Result<PartialSquare> {
    Ok(PartialSquare::from_entries(
        13,
        triples.iter().map(|triple| Entry::from(triple.map(usize::from))),
    )?)
}

/// The types of the Latin interchanges of a size, as sums in decreasing order. An interchange is a
/// Steiner trade whose points fall into rows, columns and symbols.
fn types(trades: &[SteinerTrade], size: usize) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    for trade in trades.iter().filter(|trade| trade.volume() == size) {
        // Digit p − 1 of the code, in base 3, is the axis of point p. The last point is a row.
        let codes = 3usize.pow(trade.foundation().len() as u32 - 1);
        for code in 0..codes {
            let axis_of = |point: u8| code / 3usize.pow(u32::from(point) - 1) % 3;
            found.extend(type_on_axes(trade, axis_of));
        }
    }
    found
}

/// The type of the interchange, if each triple has one point on each axis.
fn type_on_axes(trade: &SteinerTrade, axis_of: impl Fn(u8) -> usize) -> Option<String> {
    let is_entry = |triple: &Triple| (0..3).all(|axis| triple.map(&axis_of).contains(&axis));
    if !trade.t().iter().all(is_entry) {
        return None;
    }
    let mut sums = [0, 1, 2].map(|axis| {
        let points = trade.foundation().into_iter().filter(|&point| axis_of(point) == axis);
        let mut counts = Vec::from_iter(points.map(|point| trade.replication(point)));
        counts.sort_unstable_by(|a, b| b.cmp(a));
        list(counts).replace(", ", "+")
    });
    sums.sort_unstable_by(|a, b| b.cmp(a));
    Some(sums.join(" / "))
}

fn printed_list(printed: &[Printed], s: &mut Section) -> Result<()> {
    s.confirm(
        "The printed trades other than T₁₃ are trades",
        "all 24",
        share(printed.iter().filter(|p| p.facts["id"] != "T13").map(|p| p.is_valid)),
    );
    s.correct(
        "The triple of T′ in T₁₃ that makes it a trade",
        "67A",
        if printed[13].is_valid { "67A" } else { "679" },
        "679",
    );
    let forms = BTreeSet::from_iter(printed.iter().map(|p| p.trade.canonical_form()));
    s.confirm("Isomorphism classes among them", 25, forms.len());
    s.confirm(
        "Their verdicts",
        "all 25",
        share(printed.iter().map(|p| p.facts["decomposable"] == p.trade.decompose().is_some())),
    );
    s.correct(
        "How many of the 25 decompose",
        12,
        printed.iter().filter(|p| p.trade.decompose().is_some()).count(),
        "13",
    );
    let firsts = printed.iter().filter_map(|p| {
        Some((&p.trade, from_value::<Vec<Triple>>(p.facts["first_part"].clone()).ok()?))
    });
    let is_part = |(trade, first): (&SteinerTrade, Vec<Triple>)| {
        let sorted = |triple: &Triple| BTreeSet::from(*triple);
        BTreeSet::from_iter(first.iter().map(sorted)) == trade.t().iter().map(sorted).collect()
            && square(&first).is_ok_and(|first| Trade::find_mate(&first).is_some())
    };
    s.confirm(
        "Each printed I₁ is an interchange with one entry for each triple",
        "all 13",
        share(firsts.map(is_part)),
    );
    let replications = printed.iter().filter_map(|p| {
        Some((&p.trade, from_value::<Vec<usize>>(p.facts.get("replication")?.clone()).ok()?))
    });
    s.confirm(
        "The tables of replication numbers",
        "all 9",
        share(replications.map(|(trade, numbers)| {
            trade.foundation().iter().map(|&p| trade.replication(p)).eq(numbers)
        })),
    );
    let first = square(&from_value::<Vec<Triple>>(printed[0].facts["first_part"].clone())?)?;
    let trade = &printed[0].trade;
    let counts = |point: u8| {
        Axis::ALL.map(|axis| {
            first.entries().filter(|entry| entry.along(axis) == usize::from(point)).count()
        })
    };
    let all = |holds: &dyn Fn([usize; 3], usize) -> bool| {
        trade.foundation().into_iter().all(|point| holds(counts(point), trade.replication(point)))
    };
    let computed = if all(&|counts, r| counts == [r; 3]) {
        "each"
    } else if all(&|counts, r| counts.iter().sum::<usize>() == r) {
        "their sum"
    } else {
        "neither"
    };
    s.correct(
        "Which of a point's row, column and symbol counts in I₁ equals its replication \
         number, in T₀",
        "each",
        computed,
        "their sum",
    );
    let used: [Triple; 6] = [[1, 2, 4], [2, 3, 10], [4, 9, 10], [6, 7, 8], [1, 3, 6], [4, 5, 7]];
    let side = |triple: &Triple| {
        if printed[20].trade.t().contains(triple) {
            "T"
        } else if printed[20].trade.t_prime().contains(triple) {
            "T′"
        } else {
            "neither"
        }
    };
    s.correct(
        "The side of T₂₀ that 124, 23A, 49A, 678, 136 and 457 belong to",
        "T",
        distinct(used.iter().map(side)),
        "T′",
    );
    Ok(())
}

pub fn claims(sources: &Sources) -> Result<Section> {
    let mut s = Section::new("Chapter 7: Steiner trades");
    let printed = printed(sources)?;
    let all = (1..=9)
        .map(|volume| trades_of_volume(volume, &Budget::unlimited()))
        .collect::<Result<Vec<_>, _>>()?
        .concat();
    s.at("§7.1").confirm(
        "Whether T₂ and T₁ decompose",
        "yes, no",
        list([2, 1].map(|i| yes(printed[i].trade.decompose().is_some()))),
    );
    let meeting: Vec<_> = all.iter().filter(|trade| trade.meets_lemma_condition()).collect();
    let decomposing = meeting.iter().map(|trade| trade.decompose().is_some());
    s.at("§7.2").confirm(
        "The trades to volume 9 that meet the lemma's condition decompose",
        format!("all {}", meeting.len()),
        share(decomposing),
    );
    let example: SteinerTrade =
        "136 148 159 239 246 257 347 358 / 139 158 146 259 236 247 357 348".parse()?;
    s.confirm(
        "The example decomposes, and meets that condition",
        "yes, no",
        list([example.decompose().is_some(), example.meets_lemma_condition()].map(yes)),
    );
    let by_volume = |trades: &[SteinerTrade]| {
        list(VOLUMES.map(|volume| trades.iter().filter(|trade| trade.volume() == volume).count()))
    };
    s.correct(
        "Steiner trades of volumes 4, 6, 7, 8, 9",
        "1, 2, 2, 9, 11",
        by_volume(&all),
        "1, 2, 2, 10, 14",
    );
    let ordered = BTreeSet::from_iter(
        all.iter()
            .flat_map(|trade| {
                [trade.ordered_canonical_form(), trade.reversed().ordered_canonical_form()]
            })
            .flatten(),
    );
    s.correct(
        "The same, if (T, T′) and (T′, T) count apart",
        "1, 2, 2, 9, 11",
        by_volume(&Vec::from_iter(ordered)),
        "1, 2, 2, 10, 17",
    );
    let omitted: Vec<_> = all
        .iter()
        .filter(|&trade| !printed.iter().any(|p| p.trade.canonical_form().as_ref() == Some(trade)))
        .collect();
    let describe = |trade: &&SteinerTrade| {
        format!(
            "{}/{}/{}/{}",
            trade.volume(),
            trade.foundation().len(),
            yes(trade.is_minimal()),
            yes(trade.decompose().is_some())
        )
    };
    s.correct(
        "The trades that the list omits, as volume/points/minimal/decomposes",
        "none",
        list(omitted.iter().map(describe)),
        "8/9/yes/yes, 9/9/yes/no, 9/9/yes/no, 9/9/yes/no",
    );
    let first = omitted.first().context("a trade is omitted")?;
    s.observe(
        "The first of them is the example above",
        yes(example.canonical_form().as_ref() == Some(first)),
        "yes",
    );
    printed_list(&printed, &mut s)?;
    s.correct(
        "How many of all trades to volume 9 decompose",
        12,
        all.iter().filter(|trade| trade.decompose().is_some()).count(),
        "14",
    );

    s.confirm(
        "An interchange of size 6 has type 3+3 / 3+3 / 2+2+2",
        "no",
        yes(types(&all, 6).contains("3+3 / 3+3 / 2+2+2")),
    );
    s.confirm("The types of interchanges of size 7", "3+2+2 / 3+2+2 / 3+2+2", list(types(&all, 7)));
    s.confirm(
        "An interchange of size 8 has type 3+3+2 / 3+3+2 / 3+3+2",
        "no",
        yes(types(&all, 8).contains("3+3+2 / 3+3+2 / 3+3+2")),
    );
    let has_only_threes = |kind: &String| !kind.contains(['2', '4']);
    s.confirm(
        "The types of size 9 with only 3s, which make a 3 × 3 subsquare",
        "3+3+3 / 3+3+3 / 3+3+3",
        list(types(&all, 9).into_iter().filter(has_only_threes)),
    );
    let whole = printed[5].trade.interchange();
    // Parts of at most 8 of the 48 entries are at least six, and unions of interchanges are
    // interchanges.
    let parts = trades_in_partial(whole.entries(), 8, &Budget::unlimited())?;
    let splits = split(&whole.cells(), &parts, &Budget::unlimited())?.is_some();
    s.confirm(
        "Whether T₅ decomposes, as the question is put",
        "no",
        yes(printed[5].trade.decompose().is_some()),
    );
    s.observe("Whether it does with any entries and any mates", yes(splits), "yes");
    s.skip(
        "The case arguments for the trades that do not decompose",
        "arguments",
        "their verdicts are checked, not their steps",
    );
    Ok(s)
}
