//! The record that `verify-tables` keeps while each stored result checks itself.

use std::collections::BTreeSet;

use anyhow::{Result, anyhow, ensure};
use xtask_front::console::say;
use xtask_front::folder::{Files, Folder, SUMS, checksum};

/// What has been looked at in `results/`, and what was wrong.
pub struct Audit {
    pub results: Folder,
    seen: BTreeSet<String>,
    faults: usize,
}

impl Audit {
    pub fn new(results: Folder) -> Self {
        Self { results, seen: BTreeSet::new(), faults: 0 }
    }

    pub fn is_clean(&self) -> bool {
        self.faults == 0
    }

    /// Notes a file that a later step will check.
    pub fn await_check(&mut self, file: &str) {
        self.seen.insert(file.into());
    }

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
                compared.map_err(|fault| {
                    anyhow!("{fault:#}\n    `cargo xtask {command}` regenerates it")
                }),
            );
        }
    }

    pub fn step(&mut self, title: &str, check: impl FnOnce(&mut Self) -> Result<()>) {
        let before = self.faults;
        let outcome = check(self);
        self.report(outcome);
        say(format!("{} {title}", if self.faults == before { "ok    " } else { "FAILED" }));
    }

    pub fn checksums(&mut self) -> Result<()> {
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

    pub fn strays(&mut self) -> Result<()> {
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
