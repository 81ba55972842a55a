//! The table of the classes, the README and its plot.

use std::collections::BTreeMap;

use anyhow::Result;
use ls_census::Shard;

use super::classes::{self, Class, HasRecord};
use super::extremes::RECORD;
use super::{WALKS, plot};
use crate::folder::{Files, Folder};
use crate::sheet::{Sheet, grouped};

pub fn files(results: &Folder) -> Result<Files> {
    let classes = classes::load(results)?;
    Ok(Files::from([
        ("order-7/classes.csv".into(), table(&classes).csv()),
        ("order-7/README.md".into(), readme(&classes)),
        ("order-7/spectra.svg".into(), plot::spectra(&classes)),
    ]))
}

fn record_in_words(class: &Class) -> &'static str {
    match class.has_record() {
        HasRecord::Yes => "yes",
        HasRecord::No => "none (proved)",
        HasRecord::Unknown => "not found",
    }
}

fn table(classes: &[Class]) -> Sheet {
    let header = "square,line,autotopisms,autoparatopisms,intercalates,status,exact_total,\
                  estimated_total,standard_error,smallest,largest_known,size_25";
    let mut table = Sheet::new(header.split(','));
    for class in classes {
        let square = class.label.square();
        table.add(&[
            &class.label,
            &square,
            &class.autotopisms,
            &class.autoparatopisms,
            &square.count_intercalates(),
            &if class.exact.is_some() { "exact" } else { "estimated" },
            &class.exact.as_ref().map(|exact| exact.sets.to_string()).unwrap_or_default(),
            &format!("{:.3e}", class.estimate),
            &format!("{:.1e}", class.standard_error),
            &class.smallest,
            &class.largest,
            &record_in_words(class),
        ]);
    }
    table
}

fn overview(classes: &[Class]) -> Sheet {
    let header = "Class,Autoparatopisms,Intercalates,Critical sets,Main classes of them,Smallest,\
                  Largest,Both methods";
    let mut overview = Sheet::new(header.split(','));
    for class in classes {
        let [sets, orbits, largest] = match &class.exact {
            Some(exact) => [grouped(exact.sets), grouped(exact.orbits), class.largest.to_string()],
            None => [
                format!("{:.2e} ± {:.1e}", class.estimate, class.standard_error),
                String::new(),
                format!("≥ {}", class.largest),
            ],
        };
        let confirmed = match class.confirmation {
            Some(both) if both.shard == Shard::WHOLE => "whole",
            Some(_) => "one shard",
            None => "",
        };
        overview.add(&[
            &class.label,
            &class.autoparatopisms,
            &class.label.square().count_intercalates(),
            &sets,
            &orbits,
            &class.smallest,
            &largest,
            &confirmed,
        ]);
    }
    overview
}

/// The answer to the thesis's question, as far as it is known.
fn record_sets(classes: &[Class]) -> String {
    let with = |answer| {
        let chosen = classes.iter().filter(|class| class.has_record() == answer);
        Vec::from_iter(chosen.map(|class| class.label.to_string()))
    };
    let [found, none, open] = [HasRecord::Yes, HasRecord::No, HasRecord::Unknown].map(with);
    let mut text = format!(
        "**{} {} classes have a critical set of size {RECORD}**; the thesis found 113.\n\
         The exact tables prove that {} have none: {}.\n",
        if open.is_empty() { "Exactly" } else { "At least" },
        found.len(),
        none.len(),
        none.join(", "),
    );
    if !open.is_empty() {
        text += &format!(
            "In {} more none was found, which proves nothing: {}.\n",
            open.len(),
            open.join(", ")
        );
    }
    text
}

fn smallest_sizes(classes: &[Class]) -> String {
    let mut counts = BTreeMap::new();
    for class in classes {
        *counts.entry(class.smallest).or_insert(0) += 1;
    }
    Vec::from_iter(counts.iter().map(|(size, count)| format!("{size} in {count}"))).join(", ")
}

fn readme(classes: &[Class]) -> String {
    let exact = Vec::from_iter(classes.iter().filter_map(|class| class.exact.as_ref()));
    let tables = exact.len();
    let sets = grouped(exact.iter().map(|exact| exact.sets).sum::<u64>());
    let orbits = grouped(exact.iter().map(|exact| exact.orbits).sum::<u64>());
    let rest = Vec::from_iter(classes.iter().filter(|class| class.exact.is_none()));
    let others = rest.len();
    let other_sets: f64 = rest.iter().map(|class| class.estimate).sum();
    let other_orbits: f64 = rest.iter().map(|class| class.estimated_orbits()).sum();
    let walks = grouped(WALKS);
    let deviation = classes.iter().map(|class| class.deviation().abs()).fold(0.0, f64::max);
    let most = classes.iter().map(|class| class.largest).max().unwrap_or(0);
    let record_sets = record_sets(classes);
    let smallest_sizes = smallest_sizes(classes);
    let overview = overview(classes).markdown();
    format!(
        "\
# Order 7

The 147 main classes are numbered in the order of their canonical lines, as `latin classes 7` prints
them. **{tables} have an exact table**, with {sets} critical sets in {orbits} main classes.
The other {others} have only an estimate, from {walks} random deletion walks each: together about
{other_sets:.1e} sets in {other_orbits:.1e} main classes. Every exact total is within \
         {deviation:.1} standard errors
of its estimate.

![The number of critical sets of each size, in each class with an exact table](spectra.svg)

## The extremes

{record_sets}
The largest set known here has size {most}.
The smallest critical sets have size {smallest_sizes} of the classes.

## The files

| File | Holds | Status |
| --- | --- | --- |
| [`classes.csv`](classes.csv) | Each class's square, groups and totals | Marked in each row |
| [`census.csv`](census.csv), [`examples.csv`](examples.csv) | The tables, with the columns of \
         orders 3 to 6, and a set for each row | Exact |
| [`confirmed.csv`](confirmed.csv) | The shard of each table that both methods have counted; \
         `0/1` is the whole | Exact |
| [`estimates.csv`](estimates.csv) | The spectrum of each class; a size that few walks reach is \
         unreliable or absent | Estimated |
| [`smallest.csv`](smallest.csv) | A smallest critical set of each class | Proved |
| [`largest.csv`](largest.csv) | The largest set that the search has of each class | Best found |

## The classes

A figure with ± is an estimate. *Both methods* says how much of the table was counted twice,
from all trades and by the witness method, with the same result in every column.

{overview}"
    )
}
