//! The smallest and the largest critical sets of each class.

use anyhow::{Context, Result, ensure};
use ls_census::Label;
use ls_critical::{CriticalSet, Search};
use xtask_front::console::for_each;
use xtask_front::folder::{Files, Folder};
use xtask_front::sheet::Sheet;

use super::files::{EXAMPLES, LARGEST, SMALLEST};
use crate::audit::Audit;
use crate::stored::critical;

fn sheet(sets: &[CriticalSet]) -> Sheet {
    let mut sheet = Sheet::new(["square", "size", "set"]);
    for (label, set) in Label::of_order(7).iter().zip(sets) {
        sheet.add(&[label, &set.size(), set.entries()]);
    }
    sheet
}

fn load_smallest(results: &Folder) -> Result<Vec<CriticalSet>> {
    let lines = results.sheet(SMALLEST)?.column::<String>("set")?;
    let labels = Label::of_order(7);
    ensure!(
        lines.len() == labels.len(),
        "{} should have {} rows",
        results.name(SMALLEST),
        labels.len()
    );
    let one = |((line, label), number): ((&String, Label), usize)| {
        let place = format!("{}, line {number}", results.name(SMALLEST));
        let set = critical(line, &place)?;
        ensure!(
            *set.completion() == label.square(),
            "{place}: the set does not complete to {label}"
        );
        Ok(set)
    };
    lines.iter().zip(labels).zip(2..).map(one).collect()
}

fn prove_smallest(label: Label) -> Result<CriticalSet> {
    let best = Search::new(&label.square()).smallest()?;
    ensure!(best.is_proved(), "{label} is not settled");
    Ok(best.set().clone())
}

pub fn smallest() -> Result<Files> {
    let sets = for_each(&Label::of_order(7), prove_smallest)?;
    Ok([(SMALLEST.into(), sheet(&sets).csv())].into())
}

/// Proves the smallest sizes of some classes again. Any set of that size will do.
pub fn verify_smallest(results: &Folder, labels: &[Label]) -> Result<()> {
    let stored = load_smallest(results)?;
    for (label, proved) in labels.iter().zip(for_each(labels, prove_smallest)?) {
        let is_stored = |set: &CriticalSet| {
            set.completion() == proved.completion() && set.size() == proved.size()
        };
        ensure!(
            stored.iter().any(is_stored),
            "results/{SMALLEST}: the smallest sets of {label} have size {}",
            proved.size()
        );
    }
    Ok(())
}

/// The last example of each table.
pub fn largest(results: &Folder) -> Result<Files> {
    let examples = results.sheet(EXAMPLES)?;
    let last = |label| {
        let lines = examples.rows_of(label).column::<String>("example")?;
        let line = lines.last().with_context(|| format!("results/{EXAMPLES} lacks {label}"))?;
        critical(line, EXAMPLES)
    };
    let sets = Label::of_order(7).into_iter().map(last).collect::<Result<Vec<_>>>()?;
    Ok([(LARGEST.into(), sheet(&sets).csv())].into())
}

pub fn verify(audit: &mut Audit) -> Result<()> {
    let smallest = sheet(&load_smallest(&audit.results)?);
    audit.expect(&[(SMALLEST.into(), smallest.csv())].into(), "order-7 smallest");
    audit.expect(&largest(&audit.results)?, "order-7 add");
    Ok(())
}
