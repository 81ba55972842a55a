//! What vouches for each exact table: certified counts, cross-checks, and shards counted twice.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use ls_census::{CrossCheck, Label, Merged, Method, Part, Shard};
use xtask_front::folder::{Files, Folder};
use xtask_front::sheet::Sheet;

use super::files::{CERTIFIED, CONFIRMED, CROSS_CHECKS};

/// The three files, each with its rows in the order of the labels.
pub struct Records {
    certified: Sheet,
    cross_checks: Sheet,
    confirmed: Sheet,
}

/// What the records say of one class.
#[derive(Clone, Copy)]
pub struct Evidence {
    pub is_certified: bool,
    pub cross_check: Option<CheckedRuns>,
    /// A shard that both methods counted, and its orbits.
    pub confirmed: Option<(Shard, u64)>,
}

#[derive(Clone, Copy)]
pub struct CheckedRuns {
    pub orbits: u64,
    pub largest_size: usize,
}

impl Records {
    pub fn load(results: &Folder) -> Result<Self> {
        let sheet = |file, header: &str| match results.has(file) {
            true => results.sheet(file),
            false => Ok(Sheet::new(header.split(','))),
        };
        let checks = "square,trades,trades_sha256,units,orbits,largest_size,orbits_of_that_size";
        Ok(Self {
            certified: sheet(CERTIFIED, "square,method,trades_sha256")?,
            cross_checks: sheet(CROSS_CHECKS, checks)?,
            confirmed: sheet(CONFIRMED, "square,shard,orbits")?,
        })
    }

    pub fn files(mut self) -> Files {
        for sheet in [&mut self.certified, &mut self.cross_checks, &mut self.confirmed] {
            sheet.rows.sort_by_cached_key(|row| (row[0].parse::<Label>().ok(), row.clone()));
            sheet.rows.dedup();
        }
        let sheets = [self.certified, self.cross_checks, self.confirmed].map(|sheet| sheet.csv());
        [CERTIFIED, CROSS_CHECKS, CONFIRMED].map(String::from).into_iter().zip(sheets).collect()
    }

    pub fn of(&self, label: Label) -> Result<Evidence> {
        let [certified, checks, confirmed] = [&self.certified, &self.cross_checks, &self.confirmed]
            .map(|sheet| sheet.rows_of(label));
        let mut lists = certified.column::<String>("trades_sha256")?;
        lists.extend(checks.column("trades_sha256")?);
        lists.retain(|list| !list.is_empty());
        ensure!(
            lists.iter().all(|list| *list == lists[0]),
            "results/{CERTIFIED} and results/{CROSS_CHECKS} name two lists of trades for {label}"
        );
        let mut runs = checks.column("orbits")?.into_iter().zip(checks.column("largest_size")?);
        let shards = confirmed.column("shard")?.into_iter().zip(confirmed.column("orbits")?);
        Ok(Evidence {
            is_certified: !certified.rows.is_empty(),
            cross_check: runs
                .next()
                .map(|(orbits, largest_size)| CheckedRuns { orbits, largest_size }),
            confirmed: shards.max_by_key(|&(_, orbits)| orbits),
        })
    }

    /// Notes how a table was counted, and the checks that the drivers left in its folder.
    /// `is_stored` says that an earlier count gave the same table.
    pub fn add_count(&mut self, merged: &Merged, folder: &Path, is_stored: bool) -> Result<()> {
        let label = merged.table.label();
        if let Some(method) = merged.provenance.method() {
            let name = if method == Method::Witnesses { "witnesses" } else { "all-trades" };
            let earlier = self.certified.rows_of(label).column::<String>("method")?;
            // A table with no record of its method was counted from all trades.
            let is_second_method = earlier.iter().any(|other| other != name)
                || earlier.is_empty() && is_stored && method == Method::Witnesses;
            if is_second_method {
                let orbits = merged.table.rows().iter().map(|row| row.main_classes).sum();
                self.confirm(label, Shard::WHOLE, orbits)?;
            }
            let list = merged.provenance.trades().map(|list| list.to_string()).unwrap_or_default();
            self.certified.add(&[&label, &name, &list]);
        }
        let check = folder.join("cross-check.json");
        if check.exists() {
            let read = || anyhow::Ok(serde_json::from_slice(&fs::read(&check)?)?);
            let check: CrossCheck = read().with_context(|| check.display().to_string())?;
            ensure!(check.label == label, "{} holds another cross-check", folder.display());
            self.add_cross_check(&check)?;
        }
        // Earlier drivers counted one shard by both methods, in place of a cross-check.
        let [listed, witnessed] =
            ["all-trades.check", "witnesses.check"].map(|name| folder.join(name));
        if witnessed.exists() {
            let part = Part::read(&listed)?;
            let is_whole =
                part.count_done() == part.count_units() && part.square() == merged.table.square();
            ensure!(is_whole, "{} is not a finished part of {label}", listed.display());
            ensure!(
                Part::read(&witnessed)? == part,
                "the methods disagree in {}",
                folder.display()
            );
            self.confirm(label, part.shard(), part.count_orbits())?;
        }
        Ok(())
    }

    pub fn add_cross_check(&mut self, check: &CrossCheck) -> Result<()> {
        let CrossCheck { label, trades, trades_sha256, runs, orbits, .. } = check;
        let runs = runs.iter().map(|[first, last]| format!("{first}-{last}"));
        let (size, of_that_size) = orbits.last().context("a cross-check has no orbits")?;
        self.cross_checks.rows.retain(|row| row[0] != label.to_string());
        self.cross_checks.add(&[
            label,
            trades,
            trades_sha256,
            &Vec::from_iter(runs).join(" "),
            &check.count_orbits(),
            size,
            of_that_size,
        ]);
        Ok(())
    }

    /// Keeps the largest shard of each class.
    fn confirm(&mut self, label: Label, shard: Shard, orbits: u64) -> Result<()> {
        if self.of(label)?.confirmed.is_none_or(|(_, known)| orbits > known) {
            self.confirmed.rows.retain(|row| row[0] != label.to_string());
            self.confirmed.add(&[&label, &shard, &orbits]);
        }
        Ok(())
    }
}

impl Evidence {
    pub fn is_counted_twice(&self) -> bool {
        self.confirmed.is_some_and(|(shard, _)| shard == Shard::WHOLE)
    }
}
