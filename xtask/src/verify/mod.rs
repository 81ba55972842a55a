//! `cargo xtask verify-tables`.

pub mod thesis;

use std::collections::BTreeSet;

use anyhow::{Result, anyhow, ensure};
use ls_core::Kernel;

use crate::checkout::Checkout;
use crate::console::say;
use crate::folder::{Files, Folder, SUMS, checksum};
use crate::stored::{order8, records, spectrum, steiner};
use crate::{census, claims, order7};

/// What has been looked at in `results/`, and what was wrong.
pub struct Audit {
    pub results: Folder,
    seen: BTreeSet<String>,
    faults: usize,
}

impl Audit {
    pub fn report(&mut self, outcome: Result<()>) {
        if let Err(fault) = outcome {
            eprintln!("error: {fault:#}");
            self.faults += 1;
        }
    }

    /// A stored file, which the caller will check.
    pub fn read(&mut self, file: &str) -> Result<String> {
        self.seen.insert(file.into());
        self.results.read(file)
    }

    /// Compares stored files with what `command` would write.
    pub fn expect(&mut self, files: &Files, command: &str) {
        for (file, contents) in files {
            self.seen.insert(file.clone());
            let compared = self.results.expect(file, contents);
            self.report(
                compared
                    .map_err(|fault| anyhow!("{fault:#}\n    `cargo xtask {command}` renews it")),
            );
        }
    }

    fn step(&mut self, title: &str, check: impl FnOnce(&mut Self) -> Result<()>) {
        let before = self.faults;
        let outcome = check(self);
        self.report(outcome);
        say(format!("{} {title}", if self.faults == before { "ok    " } else { "FAILED" }));
    }

    fn checksums(&mut self) -> Result<()> {
        let sums = self.results.checksums()?;
        for (file, sum) in &sums {
            let name = self.results.name(file);
            self.report(self.results.read(file).and_then(|contents| {
                ensure!(checksum(&contents) == *sum, "{name} does not match its checksum");
                Ok(())
            }));
        }
        for file in self.results.list()?.iter().filter(|file| !sums.contains_key(*file)) {
            self.report(Err(anyhow!("{} has no line in {SUMS}", self.results.name(file))));
        }
        Ok(())
    }

    fn strays(&mut self) -> Result<()> {
        for file in self.results.list()? {
            if !self.seen.contains(&file) {
                self.report(Err(anyhow!(
                    "{} is stale: no check accounts for it",
                    self.results.name(&file)
                )));
            }
        }
        Ok(())
    }
}

pub fn run() -> Result<bool> {
    let checkout = Checkout::find()?;
    let mut audit = Audit { results: checkout.results(), seen: BTreeSet::new(), faults: 0 };
    audit.step("the checksums", Audit::checksums);
    let tables = census::compute(&census::thesis_labels(), Kernel::best())?;
    audit.step("the census of orders 3 to 6, computed afresh", |audit| {
        audit.expect(&census::files(&tables), "census");
        Ok(())
    });
    audit.step("the thesis's printed tables, but for the listed misprints", |_| {
        thesis::compare(&checkout, &tables)
    });
    audit.step("the records, by their certificates", |audit| records::verify(audit, &checkout));
    audit.step("a critical set of each known size up to order 10", |audit| {
        spectrum::verify(audit, &checkout)
    });
    audit.step("the intercalates of order 8, against the thesis", |audit| {
        order8::verify(audit, &checkout)
    });
    audit.step("order 7: every stored set, and the Steiner square computed afresh", order7::verify);
    audit.step("the ledger of slow claims is present", |audit| {
        audit.read(claims::SLOW_FILE).map(drop)
    });
    // What is left takes longest, or would only repeat the faults above.
    audit.seen.extend([claims::FILE, steiner::FILE].map(String::from));
    if audit.faults == 0 {
        audit.step("no other files", Audit::strays);
    }
    if audit.faults == 0 {
        audit.step("the Steiner trades and the ledger of claims, computed afresh", |audit| {
            audit.expect(&steiner::files()?, "steiner");
            audit.expect(&claims::quick(&checkout, &tables)?.files(), "claims");
            Ok(())
        });
    }
    Ok(audit.faults == 0)
}
