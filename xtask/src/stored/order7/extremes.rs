//! The smallest and the largest critical sets of each class.

use anyhow::{Result, ensure};
use ls_census::Label;
use ls_critical::{CriticalSet, EmptyLines, Enumeration, Search};
use xtask_front::console::{for_each, say};
use xtask_front::folder::{Files, Folder};
use xtask_front::sheet::Sheet;

use super::files::{EXAMPLES, LARGEST, RECORD, SMALLEST};
use crate::audit::Audit;
use crate::stored::{critical, steps};

#[derive(clap::Args)]
pub struct Effort {
    /// The moves for each class that has no set of size 25
    #[arg(long, default_value_t = 20_000_000)]
    steps: u64,
    /// The moves for each class in the search for a larger set
    #[arg(long, default_value_t = 2_000_000)]
    steps_beyond: u64,
    /// Go through all sets with this many of an empty row, an empty column and a missing symbol
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=3))]
    empty_lines: u8,
    /// The seed of the searches
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

fn sheet(sets: &[CriticalSet]) -> Sheet {
    let mut sheet = Sheet::new(["square", "size", "set"]);
    for (label, set) in Label::of_order(7).iter().zip(sets) {
        sheet.add(&[label, &set.size(), set.entries()]);
    }
    sheet
}

fn load(results: &Folder, file: &str) -> Result<Vec<CriticalSet>> {
    let lines = results.sheet(file)?.column::<String>("set")?;
    let labels = Label::of_order(7);
    ensure!(
        lines.len() == labels.len(),
        "{} should have {} rows",
        results.name(file),
        labels.len()
    );
    let one = |((line, label), number): ((&String, Label), usize)| {
        let place = format!("{}, line {number}", results.name(file));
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
    let stored = load(results, SMALLEST)?;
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

pub fn largest(results: &Folder, effort: &Effort) -> Result<Files> {
    let stored = if results.has(LARGEST) { load(results, LARGEST)? } else { Vec::new() };
    let examples = if results.has(EXAMPLES) { results.sheet(EXAMPLES)?.rows } else { Vec::new() };
    let sets = for_each(&Label::of_order(7), |label| {
        let square = label.square();
        if let Some(example) = examples.iter().rfind(|row| row[0] == label.to_string()) {
            return critical(&example[2], EXAMPLES);
        }
        let search = |count| Search::new(&square).seed(effort.seed).budget(steps(count));
        let mut sets =
            Vec::from_iter(stored.iter().find(|set| *set.completion() == square).cloned());
        sets.push(search(effort.steps_beyond).largest()?.set().clone());
        let is_short = |sets: &[CriticalSet]| sets.iter().all(|set| set.size() < RECORD);
        for lines in [EmptyLines::Three, EmptyLines::Two, EmptyLines::One] {
            if lines as u8 >= effort.empty_lines && is_short(&sets) {
                sets.extend(Enumeration::new(&square)?.find_with_empty_lines(lines, RECORD));
            }
        }
        if is_short(&sets) {
            sets.extend(search(effort.steps).seed(!effort.seed).find(RECORD).ok().flatten());
        }
        Ok(sets.into_iter().rev().max_by_key(CriticalSet::size).expect("there is a set"))
    })?;
    let reaching = |size| sets.iter().filter(|set| set.size() >= size).count();
    say(format!(
        "{} classes reach {RECORD}, and {} go beyond",
        reaching(RECORD),
        reaching(RECORD + 1)
    ));
    Ok([(LARGEST.into(), sheet(&sets).csv())].into())
}

pub fn verify(audit: &mut Audit) -> Result<()> {
    for (file, job) in [(SMALLEST, "order-7 smallest"), (LARGEST, "order-7 largest")] {
        audit.expect(&[(file.into(), sheet(&load(&audit.results, file)?).csv())].into(), job);
    }
    Ok(())
}
