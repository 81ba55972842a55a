//! The exact tables.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use ls_census::Label;
use ls_core::Kernel;

use super::confirmed::{self, CONFIRMED};
use crate::audit::Audit;
use crate::census::tables;
use crate::folder::{Files, Folder};
use crate::sheet::Sheet;
use crate::stored::critical;

pub const CENSUS: &str = "order-7/census.csv";
pub const EXAMPLES: &str = "order-7/examples.csv";

pub fn add(results: &Folder, parts: &[PathBuf]) -> Result<Files> {
    let new = parts.iter().map(|part| ls_census::merge(&[part])).collect::<Result<Vec<_>, _>>()?;
    let mut confirmations = confirmed::load(results)?;
    for (table, path) in new.iter().zip(parts) {
        let is_labelled = table.square().order() == 7 && *table.square() == table.label().square();
        ensure!(
            is_labelled,
            "{} is not of a square of order 7 as `latin census --class` takes it",
            path.display()
        );
        confirmed::add(&mut confirmations, path, table)?;
    }
    let mut files = Files::from([(CONFIRMED.into(), confirmed::csv(&confirmations))]);
    for (file, mut sheet) in [(CENSUS, tables::census(&new)), (EXAMPLES, tables::examples(&new))] {
        sheet.rows.extend(if results.has(file) { results.sheet(file)?.rows } else { Vec::new() });
        sheet.rows.sort_by_cached_key(|row| {
            (row[0].parse::<Label>().ok(), row[1].parse::<usize>().ok(), row.clone())
        });
        sheet.rows.dedup();
        let clash = sheet.rows.windows(2).find(|pair| pair[0][..2] == pair[1][..2]);
        ensure!(
            clash.is_none(),
            "{} has another count for the same square and size: {clash:?}",
            results.name(file)
        );
        files.insert(file.into(), sheet.csv());
    }
    Ok(files)
}

pub fn verify(audit: &mut Audit, steiner: Label) -> Result<()> {
    audit.read(CONFIRMED)?;
    let [census, examples] =
        [audit.read(CENSUS)?, audit.read(EXAMPLES)?].map(|text| Sheet::from_csv(&text));
    let census = census?;
    let examples = examples?;
    ensure!(
        census.rows.len() == examples.rows.len(),
        "results/{CENSUS} and results/{EXAMPLES} differ in length"
    );
    for ((counts, example), line) in census.rows.iter().zip(&examples.rows).zip(2..) {
        let set = critical(&example[2], format!("results/{EXAMPLES}, line {line}"))?;
        let fits = counts[..2] == example[..2]
            && set.size().to_string() == example[1]
            && *set.completion() == example[0].parse::<Label>()?.square();
        ensure!(
            fits,
            "results/{EXAMPLES}, line {line}: the set is not of the square and size that \
             results/{CENSUS} has there"
        );
    }
    recount(&audit.results, steiner)
}

/// Computes the table of a class afresh, and compares it with the stored one.
pub fn recount(results: &Folder, label: Label) -> Result<()> {
    let table = crate::census::compute(&[label], Kernel::best())?;
    results.expect_rows(CENSUS, &tables::census(&table))?;
    results.expect_rows(EXAMPLES, &tables::examples(&table))
}
