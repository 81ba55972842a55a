//! Defining sets of triple systems: the census, and proofs of the smallest.

use anyhow::{Result, ensure};
use ls_steiner::DefiningSearch;
use xtask_front::checkout::Checkout;
use xtask_front::sheet::{Sheet, grouped};

use super::measure::{on_threads, seconds, timed};
use super::report::Report;
use crate::stored::defining::{FILE, LARGE_ORDER, labelled};

/// The first and the last of their orders.
const COUNTED: [&str; 4] = ["13.1", "13.2", "15.1", "15.80"];

pub fn run(report: &mut Report) -> Result<()> {
    let stored = Checkout::find()?.results().sheet(FILE)?;
    let systems = labelled(&[13, LARGE_ORDER])?;
    let mut sheet = Sheet::new(["system", "automorphisms", "sets", "CPU s", "µs a set"]);
    for (label, system) in systems.iter().filter(|(label, _)| COUNTED.contains(&label.as_str())) {
        let (counts, times) = on_threads(1, || timed(|| DefiningSearch::new(system).count()))?;
        let counts = Vec::from_iter(counts?.into_values());
        let expected: Vec<u64> = stored.rows_of(label).column("defining_sets")?;
        ensure!(counts == expected, "{label}: the counts differ from the stored ones");
        let sets: u64 = counts.iter().sum();
        let each = format!("{:.2}", 1e6 * times.cpu / sets as f64);
        let automorphisms = system.count_automorphisms();
        sheet.add(&[label, &automorphisms, &grouped(sets), &seconds(times.cpu), &each]);
    }
    report.table("To count the minimal defining sets, on one thread.", &sheet);

    let mut walls = Vec::new();
    for (label, system) in systems.iter().filter(|(_, system)| system.order() == LARGE_ORDER) {
        let (best, times) = timed(|| DefiningSearch::new(system).smallest());
        let best = best?;
        let sizes: Vec<usize> = stored.rows_of(label).column("size")?;
        let agrees = sizes.first() == Some(&best.size());
        ensure!(best.is_proved() && agrees, "{label}: no proof, or the census differs");
        walls.push(times.wall);
    }
    walls.sort_by(f64::total_cmp);
    let [median, worst] = [walls.len() / 2, walls.len() - 1].map(|place| seconds(walls[place]));
    report.paragraph(format!(
        "To find and prove a smallest one in each of the {} systems of order {LARGE_ORDER}: \
         {median} wall s at the median, {worst} at worst.",
        walls.len()
    ));
    Ok(())
}
