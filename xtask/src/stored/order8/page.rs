//! The README of `results/order-8`, and its plot.

use anyhow::Result;
use xtask_front::census::plot::{Spectrum, spectra};
use xtask_front::folder::{Files, Folder};
use xtask_front::sheet::{Sheet, grouped};

use super::exact::{counted, deviation};
use super::files::{CENSUS, COSTS, COUNTS, ESTIMATES};

const COUNTED: &str = "Group,Autoparatopisms,Critical sets,Main classes,Sizes,Times counted,\
    Standard errors from the estimate";
const UNCOUNTED: &str = "Group,Autoparatopisms,Critical sets,CPU hours to count them";

pub fn files(results: &Folder) -> Result<Files> {
    let (mut exact, mut others) =
        (Sheet::new(COUNTED.split(',')), Sheet::new(UNCOUNTED.split(',')));
    let (estimates, groups) = (results.sheet(ESTIMATES)?, counted(results)?);
    let mut panels = Vec::new();
    for group in &groups {
        let rows = results.sheet(CENSUS)?.rows_of(group);
        let (sizes, sets) = (rows.column::<usize>("size")?, rows.column::<u64>("critical_sets")?);
        exact.add(&[
            group,
            &grouped(estimates.rows_of(group).only::<u64>("autoparatopisms")?),
            &grouped(sets.iter().sum::<u64>()),
            &grouped(rows.column::<u64>("main_classes")?.iter().sum::<u64>()),
            &in_runs(&sizes),
            &results.sheet(COUNTS)?.rows_of(group).rows.len(),
            &format!("{:.1}", deviation(results, group)?),
        ]);
        let counts = sizes.into_iter().zip(sets).collect();
        panels.push(Spectrum { name: group.clone(), order: 8, counts });
    }
    for row in estimates.rows.iter().filter(|row| !groups.contains(&row[0])) {
        let hours =
            results.sheet(COSTS)?.rows_of(&row[0]).only("cpu_hours").unwrap_or(String::new());
        others.add(&[&row[0], &grouped(&row[1]), &format!("{} ± {}", row[2], row[3]), &hours]);
    }
    let readme = include_str!("page.md")
        .replace("{exact}", exact.markdown().trim_end())
        .replace("{others}", others.markdown().trim_end());
    Ok([("order-8/README.md".into(), readme), ("order-8/spectra.svg".into(), spectra(&panels))]
        .into())
}

/// Ascending sizes as runs, so that a gap shows: `25 to 35, 37`.
fn in_runs(sizes: &[usize]) -> String {
    let runs = sizes.chunk_by(|size, next| size + 1 == *next).map(|run| match run {
        [first, .., last] => format!("{first} to {last}"),
        _ => run[0].to_string(),
    });
    Vec::from_iter(runs).join(", ")
}
