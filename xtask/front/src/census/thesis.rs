//! The computed tables against the printed ones.

use anyhow::{Context, Result, bail, ensure};
use ls_census::Table;

use crate::census::tables::{self, Titled};
use crate::checkout::Checkout;
use crate::sheet::Sheet;

/// A cell in which a printed table differs from the computed one.
#[derive(Debug, PartialEq, Eq)]
pub struct Difference {
    pub row: String,
    pub column: String,
    pub printed: String,
    pub computed: String,
}

/// Compares the columns that were printed. Rows are named by their first cell.
pub fn differences(printed: &Sheet, computed: &Sheet) -> Result<Vec<Difference>> {
    ensure!(computed.header.starts_with(&printed.header), "the columns differ");
    let mut found = Vec::new();
    for (ours, theirs) in computed.rows.iter().zip(&printed.rows) {
        let row = if printed.header[0] == "square" {
            theirs[..2].join(" size ")
        } else {
            theirs[0].clone()
        };
        for (column, (computed, printed)) in printed.header.iter().zip(ours.iter().zip(theirs)) {
            if printed != computed {
                let [row, column, printed, computed] =
                    [&row, column, printed, computed].map(String::clone);
                found.push(Difference { row, column, printed, computed });
            }
        }
    }
    let counts = [printed.rows.len(), computed.rows.len()];
    ensure!(
        counts[0] == counts[1] || !found.is_empty(),
        "{} rows are printed, and {} computed",
        counts[0],
        counts[1]
    );
    Ok(found)
}

pub fn compare(checkout: &Checkout, census: &[Table]) -> Result<()> {
    let mut misprints = checkout.fixture_sheet("misprints.csv")?.rows;
    for Titled { file, sheet, .. } in
        tables::all(census).iter().filter(|titled| titled.file != "scs-lcs.csv")
    {
        let name = if *file == "census.csv" { file.to_string() } else { format!("ch8-{file}") };
        let found = differences(&checkout.fixture_sheet(&name)?, sheet)
            .with_context(|| format!("fixtures/{name}"))?;
        for Difference { row, column, printed, computed } in found {
            let cells = [&name, &row, &column, &printed, &computed].map(String::clone);
            match misprints.iter().position(|misprint| misprint.starts_with(&cells)) {
                Some(listed) => drop(misprints.remove(listed)),
                None => bail!(
                    "fixtures/{name}, row {row}, column {column}: printed {printed:?}, computed \
                     {computed:?}"
                ),
            }
        }
    }
    ensure!(
        misprints.is_empty(),
        "fixtures/misprints.csv lists a misprint that is none: {}",
        misprints[0].join(",")
    );
    let lcs = checkout
        .fixture_sheet("ch4-lcs.csv")?
        .column::<usize>("lcs")
        .context("fixtures/ch4-lcs.csv")?;
    for order in census.chunk_by(|a, b| a.square().order() == b.square().order()) {
        let n = order[0].square().order();
        let largest = tables::sizes(order).pop_last();
        ensure!(
            lcs.get(n - 1) == largest.as_ref(),
            "fixtures/ch4-lcs.csv, row {n}: computed {largest:?}"
        );
    }
    Ok(())
}
