//! The census of orders 3 to 6.

use std::ops::ControlFlow;

use anyhow::{Context, Result, ensure};
use ls_census::{Census, Table};
use ls_core::{Kernel, LatinSquare};
use ls_critical::{Enumeration, Method, StrengthMeter, SubsetSearch};
use xtask_front::census::thesis;
use xtask_front::census::thesis_labels;
use xtask_front::checkout::Checkout;
use xtask_front::sheet::Sheet;

use super::measure::{on_threads, say_peak_memory, seconds, timed, timed_thrice};
use super::report::Report;

pub fn run(report: &mut Report) -> Result<()> {
    let squares: Vec<_> = thesis_labels().into_iter().map(|label| label.square()).collect();
    let tables = Census::new().run_all(&squares)?;
    thesis::compare(&Checkout::find()?, &tables)?;
    settings(&squares, &tables, report)?;
    say_peak_memory();
    on_threads(1, || phases(&tables, report))??;
    on_threads(1, || subset_search(&tables, report))?
}

fn settings(squares: &[LatinSquare], expected: &[Table], report: &mut Report) -> Result<()> {
    let mut sheet = Sheet::new(["kernel", "method", "threads", "CPU s", "wall s", "cores busy"]);
    let one_thread = Kernel::available().map(|kernel| (kernel, Method::Automatic, 1));
    let others = [(Method::Automatic, rayon::current_num_threads()), (Method::Witnesses, 1)];
    for (kernel, method, threads) in
        one_thread.chain(others.map(|(method, k)| (Kernel::best(), method, k)))
    {
        let census = Census::new().kernel(kernel).method(method);
        let (tables, times) = on_threads(threads, || timed_thrice(|| census.run_all(squares)))?;
        ensure!(
            tables? == expected,
            "{kernel} with {method:?} on {threads} threads gives other tables"
        );
        let busy = format!("{:.2}", times.cpu / times.wall);
        sheet.add(&[
            &kernel,
            &format!("{method:?}"),
            &threads,
            &seconds(times.cpu),
            &seconds(times.wall),
            &busy,
        ]);
    }
    report
        .table("The census of orders 3 to 6 (median of three; all equal to the thesis's).", &sheet);
    Ok(())
}

fn phases(tables: &[Table], report: &mut Report) -> Result<()> {
    let mut sheet = Sheet::new(["kernel", "groups and trades", "hitting sets", "strengths"]);
    for kernel in Kernel::available() {
        let mut totals = [0.0; 3];
        for table in tables {
            let (enumeration, prepare) = timed(|| {
                let enumeration = Enumeration::with(table.square(), Method::Automatic, kernel)?;
                enumeration.check_trades()?;
                anyhow::Ok(enumeration)
            });
            let enumeration = enumeration?;
            let mut sets = Vec::new();
            let (_, search) = timed(|| {
                enumeration.for_each_orbit(|orbit| {
                    sets.push(orbit.word());
                    ControlFlow::<()>::Continue(())
                })
            });
            let mut meter = StrengthMeter::new(table.square(), kernel).expect("the order is small");
            let (counts, classify) = timed(|| {
                meter.add_all(&sets);
                meter.take_counts()
            });
            ensure!(
                table.rows().iter().all(|row| counts[row.size] == row.strengths),
                "the phases disagree"
            );
            for (total, times) in totals.iter_mut().zip([prepare, search, classify]) {
                *total += times.cpu;
            }
        }
        sheet.push([kernel.to_string()].into_iter().chain(totals.map(seconds)));
    }
    report.table("CPU seconds by phase, on one thread.", &sheet);
    Ok(())
}

fn subset_search(tables: &[Table], report: &mut Report) -> Result<()> {
    let mut sheet =
        Sheet::new(["square", "sizes", "sets", "bare", "filtered", "refined", "census, all sizes"]);
    // The rows that the subset search finishes in a few seconds, and its slowest form that does.
    for (label, largest, first_form) in
        [("4.1", 6, 0), ("4.2", 7, 0), ("5.1", 7, 0), ("5.2", 8, 1), ("6.1", 9, 2)]
    {
        let table =
            tables.iter().find(|table| table.label().to_string() == label).context("a label")?;
        let rows: Vec<_> = table.rows().iter().filter(|row| row.size <= largest).collect();
        let sets: u64 = rows.iter().map(|row| row.critical_sets).sum();
        let mut line =
            vec![label.into(), format!("{} to {largest}", rows[0].size), sets.to_string()];
        for form in 0..3 {
            if form < first_form {
                line.push("-".into());
                continue;
            }
            let bare = SubsetSearch::new(table.square())?;
            let (agrees, times) = timed(|| {
                let search = if form == 0 { bare } else { bare.filtered(12) };
                let search = if form == 2 { search.refined() } else { search };
                rows.iter().all(|row| search.count(row.size) == row.critical_sets)
            });
            ensure!(agrees, "the subset search disagrees on {label}");
            line.push(seconds(times.cpu));
        }
        let (again, times) = timed(|| Census::new().run(table.square()));
        ensure!(again? == *table, "a second census of {label} differs");
        sheet.push(line.into_iter().chain([seconds(times.cpu)]));
    }
    report.table("CPU seconds of the thesis's subset search, on one thread.", &sheet);
    Ok(())
}
