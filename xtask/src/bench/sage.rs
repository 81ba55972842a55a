//! The Python package beside Sage.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::measure::has_python_package;
use super::report::Report;
use xtask_front::checkout::Checkout;

const SCRIPT: &str = "crates/ls-python/benchmarks/against_sage.py";

pub fn run(report: &mut Report) -> Result<()> {
    if !["latin", "sage"].iter().all(|name| report.has(name, has_python_package(name))) {
        return Ok(());
    }
    let output =
        Command::new("python3").arg(Checkout::find()?.root().path().join(SCRIPT)).output()?;
    ensure!(output.status.success(), "{SCRIPT}: {}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout)?;
    for row in printed.lines().filter(|line| line.starts_with('|')).skip(2) {
        let ratio = row.rsplit('|').nth(1).and_then(|cell| cell.trim().parse().ok());
        report.race("Critical sets and counts, from Python", "Sage", ratio.context(SCRIPT)?);
    }
    report.paragraph(printed.trim_end());
    Ok(())
}
