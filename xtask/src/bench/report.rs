//! What a part of the benchmarks reports, and its place in the manual.

use anyhow::{Context, Result, ensure};
use xtask_front::checkout::{Checkout, spliced};
use xtask_front::console::say;
use xtask_front::sheet::Sheet;

use super::measure::{cpu_model, exists};

const PAGE: &str = "docs/benchmarks.md";
const SUMMARY: [&str; 4] = ["Job", "Best rival", "Times as fast", "Rows lost"];

/// The tables of one part. They are printed as they come.
#[derive(Default)]
pub struct Report {
    markdown: String,
    races: Vec<Race>,
    /// The programs that were looked for in vain.
    missing: Vec<String>,
}

/// One row in which we and a rival have done the same work.
struct Race {
    job: String,
    rival: String,
    /// The rival's time divided by ours.
    ratio: f64,
}

impl Report {
    pub fn table(&mut self, title: impl AsRef<str>, sheet: &Sheet) {
        say(format!("{}\n\n{}", title.as_ref(), sheet.text()));
        self.markdown += &format!("\n{}\n\n{}", title.as_ref(), sheet.markdown());
    }

    pub fn paragraph(&mut self, text: impl AsRef<str>) {
        say(format!("{}\n", text.as_ref()));
        self.markdown += &format!("\n{}\n", text.as_ref());
    }

    /// Enters a row's best rival, which takes so many times as long as we do.
    pub fn race(&mut self, job: &str, rival: &str, ratio: f64) {
        self.races.push(Race { job: job.into(), rival: rival.into(), ratio });
    }

    pub fn is_installed(&mut self, program: &str) -> bool {
        self.has(program, exists(program))
    }

    /// Notes what is missing, and passes the answer on.
    pub fn has(&mut self, name: &str, is_found: bool) -> bool {
        if !is_found {
            say(format!("{name} is not installed, and is skipped\n"));
            self.missing.push(name.into());
        }
        is_found
    }

    /// Puts the tables in the manual's block for a part, and its jobs in the summary.
    pub fn write(&self, part: &str) -> Result<()> {
        ensure!(self.missing.is_empty(), "{PAGE} is not written without {:?}", self.missing);
        let root = Checkout::find()?.root();
        let page = self.written_into(&root.read(PAGE)?, part).context(PAGE)?;
        root.write_one(PAGE, &page)
    }

    fn written_into(&self, page: &str, part: &str) -> Result<String> {
        let old = page.split_once("<!-- summary -->\n").context("there is no summary")?.1;
        let rows = old.lines().take_while(|line| line.starts_with('|')).skip(2);
        let mut summary = Sheet::new(SUMMARY);
        for row in rows {
            summary.push(row.trim_matches('|').split('|').map(str::trim));
        }
        for row in self.summary() {
            match summary.rows.iter_mut().find(|old| old[0] == row[0]) {
                Some(old) => *old = row,
                None => summary.rows.push(row),
            }
        }
        let page = spliced(page, "summary", &summary.markdown())?;
        spliced(&page, part, self.markdown.trim_start())
    }

    /// A row for each job, with the least and the greatest of its ratios.
    fn summary(&self) -> Vec<Vec<String>> {
        let mut races = Vec::from_iter(&self.races);
        races.sort_by_key(|race| self.races.iter().position(|first| first.job == race.job));
        let row = |races: &[&Race]| {
            let mut rivals = Vec::from_iter(races.iter().map(|race| race.rival.as_str()));
            rivals.sort_unstable();
            rivals.dedup();
            let ratios = || races.iter().map(|race| race.ratio);
            let mut ends = vec![ratios().fold(f64::MAX, f64::min), ratios().fold(0.0, f64::max)];
            ends.dedup();
            let range = Vec::from_iter(ends.into_iter().map(times)).join(" to ");
            let lost = ratios().filter(|&ratio| ratio < 1.0).count();
            vec![
                races[0].job.clone(),
                rivals.join(", "),
                range,
                format!("{lost} of {}", races.len()),
            ]
        };
        races.chunk_by(|a, b| a.job == b.job).map(row).collect()
    }
}

/// A ratio, to about two digits or more.
pub fn times(ratio: f64) -> String {
    let decimals = usize::from(ratio < 10.0) + usize::from(ratio < 1.0);
    format!("{ratio:.decimals$}")
}

/// Names this CPU in the manual. If that had another, its figures go, so that none are mixed.
pub fn claim_page(parts: &[String]) -> Result<()> {
    let root = Checkout::find()?.root();
    let (threads, kernel) = (rayon::current_num_threads(), ls_core::Kernel::best());
    let machine =
        format!("The CPU was {}, with {threads} threads and the kernel {kernel}.\n", cpu_model());
    let mut page = root.read(PAGE)?;
    if !page.contains(&machine) {
        for block in parts.iter().map(String::as_str).chain(["summary"]) {
            page = spliced(&page, block, "").context(PAGE)?;
        }
    }
    root.write_one(PAGE, &spliced(&page, "machine", &machine).context(PAGE)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_replaces_its_own_block_and_rows_and_keeps_the_others() {
        let written = |page: &str, job, ratios: &[f64]| {
            let mut report = Report::default();
            report.paragraph(job);
            for &ratio in ratios {
                report.race(job, "rival", ratio);
            }
            report.written_into(page, job).unwrap()
        };
        let blocks = ["summary", "a", "b"].map(|name| format!("<!-- {name} -->\n<!-- end -->\n"));
        let page = written(&written(&blocks.concat(), "a", &[3.0]), "b", &[2.0]);
        let page = written(&page, "a", &[40.0, 0.5]);
        let rows = "| a | rival | 0.50 to 40 | 1 of 2 |\n| b | rival | 2.0 | 0 of 1 |\n<!-- end";
        assert!(page.contains(rows) && page.contains("<!-- b -->\nb\n<!-- end"), "{page}");
    }
}
