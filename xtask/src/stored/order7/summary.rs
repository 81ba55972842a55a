//! The table of the classes, the README and its plot.

use std::collections::{BTreeMap, BTreeSet};

use xtask_front::folder::Files;
use xtask_front::sheet::{Sheet, grouped};

use super::classes::{Class, HasRecord};
use super::estimates::WALKS;
use super::files::RECORD;
use super::observations::observations;
use super::plot;

pub fn files(classes: &[Class]) -> Files {
    Files::from([
        ("order-7/classes.csv".into(), table(classes).csv()),
        ("order-7/README.md".into(), readme(classes)),
        ("order-7/spectra.svg".into(), plot::spectra(classes)),
    ])
}

/// The result, for the first screen of the project's README.
pub fn headline(classes: &[Class]) -> String {
    let Totals { tables, sets, largest, .. } = Totals::of(classes);
    let with_record = with_answer(classes, HasRecord::Yes).len();
    let sets = grouped(sets);
    let extent = if tables == classes.len() {
        format!(
            "All {tables} main classes are counted, with {sets} critical sets.\n  \
             None has more than {largest} entries"
        )
    } else {
        format!(
            "{tables} of the 147 main classes are counted so far, with {sets} critical sets.\n  \
             None of those has more than {largest} entries"
        )
    };
    format!(
        "- **[Order 7](results/order-7/README.md)**, which the thesis called out of reach.\n  \
         {extent}, and **{} {with_record} of the 147 have a critical set of {RECORD}**.\n",
        exactly(classes).to_lowercase(),
    )
}

/// Sums over the exact tables.
struct Totals {
    tables: usize,
    sets: u64,
    orbits: u64,
    largest: usize,
}

impl Totals {
    fn of(classes: &[Class]) -> Self {
        let rows = || classes.iter().flat_map(Class::rows);
        Self {
            tables: classes.iter().filter(|class| class.exact.is_some()).count(),
            sets: rows().map(|row| row.sets).sum(),
            orbits: rows().map(|row| row.orbits).sum(),
            largest: rows().map(|row| row.size).max().unwrap_or(0),
        }
    }
}

fn with_answer(classes: &[Class], answer: HasRecord) -> Vec<String> {
    let chosen = classes.iter().filter(|class| class.has_record() == answer);
    chosen.map(|class| class.label.to_string()).collect()
}

fn exactly(classes: &[Class]) -> &'static str {
    if with_answer(classes, HasRecord::Unknown).is_empty() { "Exactly" } else { "At least" }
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
                  Largest,Evidence";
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
        overview.add(&[
            &class.label,
            &class.autoparatopisms,
            &class.label.square().count_intercalates(),
            &sets,
            &orbits,
            &class.smallest,
            &largest,
            &evidence(class),
        ]);
    }
    overview
}

/// The answer to the thesis's question, as far as it is known.
fn record_sets(classes: &[Class]) -> String {
    let [found, none, open] = [HasRecord::Yes, HasRecord::No, HasRecord::Unknown]
        .map(|answer| with_answer(classes, answer));
    let mut text = format!(
        "**{} {} classes have a critical set of size {RECORD}**; the thesis found 113.\n\
         The exact tables prove that {} have none: {}.\n",
        exactly(classes),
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

type Test = fn(&Class) -> bool;

/// The kinds of evidence: a letter, a meaning, and whether a class has it.
const EVIDENCE: [(&str, &str, Test); 4] = [
    ("C", "*Certified*: the count checked its own list of trades", |class| {
        class.evidence.is_certified
    }),
    (
        "X",
        "*Cross-checked*: a relabelled conjugate gave the same list of trades, and both methods \
         agree on the runs of units that hold an example of the smallest and of the largest size",
        |class| class.evidence.cross_check.is_some(),
    ),
    ("W", "Both methods counted the *whole* table, with the same result", |class| {
        class.evidence.is_counted_twice()
    }),
    ("S", "Both methods agree on one small *shard*, which seldom holds an extreme size", |class| {
        class.evidence.confirmed.is_some() && !class.evidence.is_counted_twice()
    }),
];

fn evidence(class: &Class) -> String {
    let kinds = EVIDENCE.iter().filter(|(_, _, has)| has(class));
    Vec::from_iter(kinds.map(|&(letter, ..)| letter)).join(" ")
}

fn evidence_table(classes: &[Class]) -> Sheet {
    let mut sheet = Sheet::new(["Mark", "Evidence", "Tables"]);
    for (letter, meaning, has) in EVIDENCE {
        sheet.add(&[&letter, &meaning, &classes.iter().filter(|class| has(class)).count()]);
    }
    sheet
}

fn by_size(classes: &[Class]) -> Sheet {
    let header = "Size,Critical sets,Main classes of them,Tables with this size,\
                  Classes whose smallest it is,Tables whose largest it is";
    let mut sheet = Sheet::new(header.split(','));
    let mut rows = BTreeMap::<_, Vec<_>>::new();
    for row in classes.iter().flat_map(Class::rows) {
        rows.entry(row.size).or_default().push(row);
    }
    let sizes = classes.iter().map(|class| class.smallest).chain(rows.keys().copied());
    for size in BTreeSet::from_iter(sizes) {
        let rows = rows.get(&size).map_or(&[][..], Vec::as_slice);
        let ending = classes.iter().filter(|class| class.exact.is_some() && class.largest == size);
        sheet.add(&[
            &size,
            &grouped(rows.iter().map(|row| row.sets).sum::<u64>()),
            &grouped(rows.iter().map(|row| row.orbits).sum::<u64>()),
            &rows.len(),
            &classes.iter().filter(|class| class.smallest == size).count(),
            &ending.count(),
        ]);
    }
    sheet
}

fn observed(classes: &[Class]) -> Sheet {
    let mut sheet = Sheet::new(["At order 6", "At order 7", "Figures"]);
    for found in observations(classes) {
        sheet.add(&[
            &found.statement,
            &if found.holds { "holds" } else { "**fails**" },
            &found.detail,
        ]);
    }
    sheet
}

/// What the tables prove of lcs(7), and what is left to count.
fn extent(classes: &[Class], largest: usize) -> String {
    let rest = Vec::from_iter(classes.iter().filter(|class| class.exact.is_none()));
    if rest.is_empty() {
        return format!(
            "No critical set has more than {largest} entries, so **lcs(7) = {largest}**."
        );
    }
    format!(
        "No set in them has more than {largest} entries. That does not yet prove \
         lcs(7) = {largest}, since the other {} classes\nhave only an estimate: together about \
         {:.1e} sets in {:.1e} main classes.",
        rest.len(),
        rest.iter().map(|class| class.estimate).sum::<f64>(),
        rest.iter().map(|class| class.estimated_orbits()).sum::<f64>(),
    )
}

fn readme(classes: &[Class]) -> String {
    let totals = Totals::of(classes);
    let deviation = classes.iter().map(|class| class.deviation().abs()).fold(0.0, f64::max);
    format!(
        include_str!("page.md"),
        tables = totals.tables,
        sets = grouped(totals.sets),
        orbits = grouped(totals.orbits),
        extent = extent(classes, totals.largest),
        record_sets = record_sets(classes),
        by_size = by_size(classes).markdown(),
        observed = observed(classes).markdown(),
        evidence = evidence_table(classes).markdown(),
        deviation = deviation,
        walks = grouped(WALKS),
        overview = overview(classes).markdown(),
    )
}
