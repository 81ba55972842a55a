//! Counts and samples of the critical sets, beside the census that finds the same sets.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use ls_census::{Census, Label, Table};
use ls_critical::{Filter, Problem, StrengthClass};
use xtask_front::sheet::Sheet;

use super::measure::{on_threads, seconds, timed};
use super::report::Report;

const SAMPLE: usize = 1000;

pub fn run(report: &mut Report) -> Result<()> {
    on_threads(1, || compare(report))?
}

fn compare(report: &mut Report) -> Result<()> {
    let squares = Label::of_order(6).into_iter().map(Label::square);
    let census = || squares.clone().map(|square| Census::new().run(&square)).collect();
    let (tables, census): (Result<Vec<_>, _>, _) = timed(census);
    let tables = tables?;
    let mut sheet = Sheet::new(["question", "CPU s", "of the census"]);
    let mut add = |name: &str, ask: &dyn Fn(Problem, &Table) -> Result<bool>| {
        let each = |table: &Table| {
            let problem = Problem::new(table.square().to_partial()).stored(false);
            ensure!(ask(problem, table)?, "{name} differs from the census of {}", table.label());
            Ok(())
        };
        let (outcome, times) = timed(|| tables.iter().try_for_each(each));
        sheet.add(&[&name, &seconds(times.cpu), &format!("{:.2}", times.cpu / census.cpu)]);
        outcome
    };
    let all = Filter::default();
    add("count", &|problem, table| {
        Ok(problem.count(all)?.by_size.values().sum::<u64>() == table.total())
    })?;
    add("by entry", &|problem, table| {
        let entries = table.rows().iter().map(|row| row.size as u64 * row.critical_sets);
        Ok(problem.count_by_entry(all)?.iter().sum::<u64>() == entries.sum::<u64>())
    })?;
    add("sample", &|problem, _| {
        let sets = problem.sample(all, SAMPLE)?;
        Ok(sets.len() == SAMPLE && ls_critical::is_critical(&sets[0]))
    })?;
    for (name, class) in StrengthClass::NAMES {
        add(&format!("count {name} classes"), &|problem, table| {
            let rows = table.rows().iter().map(|row| (row.size, class.count_in(row)));
            let counts = problem.strength(class).count(Filter { classes: true, ..all })?;
            Ok(counts.by_size == BTreeMap::from_iter(rows.filter(|&(_, count)| count > 0)))
        })?;
    }
    report.table(
        format!(
            "The twelve squares of order 6 on one thread, whose census takes {} CPU s.",
            seconds(census.cpu)
        ),
        &sheet,
    );
    Ok(())
}
