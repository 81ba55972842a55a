//! `check` and `verify`.

use std::io::{BufRead, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use ls_core::{Cell, Entry, LatinSquare};
use ls_critical::{Certificate, Explanation, Problem, Uniqueness, Verdict};
use ls_file::OutputFile;
use ls_format::{Format, Grid, MAX_SQUARE_BYTES, Record};
use ls_regions::Request;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::arguments::Common;
use crate::input::{Input, name_of, open, or_standard_input, settle};
use crate::output::{Output, describe, line, note};
use crate::progress::Progress;
use crate::regions::RegionFlags;
use crate::saving::{Force, unwritable};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Check {
    /// Give the proof in words: each forced entry, each case, and a trade for each entry
    #[arg(long)]
    explain: bool,
    /// Write a proof for each critical set to this file, one a line
    #[arg(long, value_name = "OUT")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    regions: RegionFlags,
    #[command(flatten)]
    input: Input,
}

impl Check {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        let Some(out) = &self.certificate else {
            return self.regions.each_in_parallel(
                &self.input,
                common,
                output,
                |record, problem, output| self.check(None, record, &problem, output),
            );
        };
        let file = self.force.create(out, [&self.input.files, &[]], holds_certificates)?;
        let mut proofs = Proofs { file, is_empty: true, failure: None };
        output.outlive_pipe();
        let checked = self.regions.each(&self.input, common, output, |record, problem, output| {
            self.check(Some(&mut proofs), record, &problem, output)
        });
        match proofs.failure {
            Some(failure) => Err(failure).with_context(|| unwritable(out))?,
            None if proofs.is_empty => {
                note(format!("{} is not written: no set was shown critical", out.display()));
            }
            None => proofs.file.finish().with_context(|| unwritable(out))?,
        }
        checked
    }

    fn check(
        &self,
        proofs: Option<&mut Proofs>,
        record: &Record,
        problem: &Problem,
        output: &mut Output,
    ) -> Result<Status> {
        let _progress = Progress::start("checking");
        let explanation = self.explain.then(|| problem.explain()).transpose()?;
        let verdict = match &explanation {
            Some(explanation) => explanation.verdict().clone(),
            None => problem.check()?,
        };
        if let Some(proofs) = proofs.filter(|_| verdict.is_critical()) {
            let json = serde_json::to_string(&problem.certificate()?)?;
            proofs.is_empty = false;
            proofs.failure = proofs.failure.take().or(writeln!(proofs.file, "{json}").err());
        }
        match explanation {
            Some(explanation) => print_explained(&explanation, &record.grid, output)?,
            None => output.answer(|| json!(verdict), || summary(&verdict, &record.grid))?,
        }
        Ok(Status::yes_if(verdict.is_critical()))
    }
}

fn print_explained(explanation: &Explanation, grid: &Grid, output: &mut Output) -> Result<()> {
    #[derive(Serialize)]
    struct Explained<'a> {
        #[serde(flatten)]
        verdict: &'a Verdict,
        explanation: &'a Explanation,
    }
    let verdict = explanation.verdict();
    if output.json {
        output.text(&(serde_json::to_string(&Explained { verdict, explanation })? + "\n"))?;
    } else {
        let words = explanation.in_words(|symbol| grid.symbols().name(symbol));
        output.block(Format::Grid, &format!("{}\n\n{words}", summary(verdict, grid)))?;
    }
    Ok(())
}

struct Proofs {
    file: OutputFile,
    is_empty: bool,
    /// After this the file would lack a proof, so it is not written.
    failure: Option<std::io::Error>,
}

fn holds_certificates(file: &mut dyn BufRead) -> bool {
    let is_ours = |heading: Heading| {
        Certificate::check_version(heading.format.as_deref(), heading.version).is_ok()
    };
    let mut headings = serde_json::Deserializer::from_reader(file).into_iter();
    headings.all(|heading| heading.is_ok_and(is_ours))
}

fn summary(verdict: &Verdict, grid: &Grid) -> String {
    let strength = verdict.strength_in_words().unwrap_or_default();
    match verdict.uniqueness() {
        Uniqueness::Impossible => not_critical(grid, "there is no completion"),
        Uniqueness::Several(two) => second_completion(grid, two),
        Uniqueness::Unique(_) => unique(grid, &strength, verdict.redundant()),
    }
}

fn sizes(grid: &Grid) -> String {
    format!("order {}, size {}", grid.square().order(), grid.square().size())
}

fn not_critical(grid: &Grid, reason: &str) -> String {
    format!("not critical: {}; {reason}", sizes(grid))
}

fn second_completion(grid: &Grid, two: &[LatinSquare; 2]) -> String {
    let [first, second] = two.each_ref().map(|square| line(&grid.with_square(square.to_partial())));
    let place = |cell: Cell| format!("({},{})", cell.row + 1, cell.col + 1);
    let cells = Vec::from_iter(two[0].difference(&two[1]).iter().map(place)).join(" ");
    let reason = format!(
        "there is a second completion: {first} and {second}, which differ in (row,column) {cells}"
    );
    not_critical(grid, &reason)
}

fn unique(grid: &Grid, strength: &str, redundant: &[Entry]) -> String {
    if redundant.is_empty() {
        return format!("critical: {}, {strength}", sizes(grid));
    }
    let list = Vec::from_iter(redundant.iter().map(|&entry| describe(entry, grid))).join("; ");
    let reason =
        format!("the completion is unique ({strength}), but each of these is redundant: {list}");
    not_critical(grid, &reason)
}

#[derive(clap::Args)]
pub struct Verify {
    /// Files written by `latin check --certificate`; `-` or none for standard input
    #[arg(value_name = "CERTIFICATE")]
    files: Vec<PathBuf>,
}

/// The most numbers and lists in one certificate. They are counted before anything is built.
const MOST_ITEMS: usize = 1 << 24;

/// What a certificate says it is.
#[derive(Deserialize)]
struct Heading {
    format: Option<String>,
    version: Option<u64>,
}

impl Verify {
    pub fn run(&self, output: &mut Output) -> Result<()> {
        for path in or_standard_input(&self.files) {
            let outcome = verify_file(path, output).with_context(|| name_of(path));
            settle(outcome, output)?;
        }
        Ok(())
    }
}

fn verify_file(path: &Path, output: &mut Output) -> Result<Status> {
    let unreadable = "not a certificate that can be read";
    let text = ls_format::read_text(open(path)?)?;
    anyhow::ensure!(!text.trim().is_empty(), "there is no certificate in it");
    let mut values = serde_json::Deserializer::from_str(&text).into_iter::<IgnoredAny>();
    let mut start = 0;
    while let Some(value) = values.next() {
        value.context(unreadable)?;
        let json = text[start..values.byte_offset()].trim();
        start = values.byte_offset();
        anyhow::ensure!(json.starts_with('{'), "{unreadable}: it is not a JSON object");
        let heading: Heading = serde_json::from_str(json).context(unreadable)?;
        Certificate::check_version(heading.format.as_deref(), heading.version)
            .context(unreadable)?;
        let items = json.bytes().filter(|byte| b",[{".contains(byte)).count();
        anyhow::ensure!(
            json.len() <= MAX_SQUARE_BYTES && items <= MOST_ITEMS,
            "a certificate is above the limit of 64 MiB, or of {MOST_ITEMS} numbers and lists"
        );
        verify(json, output)?;
    }
    Ok(Status::Yes)
}

#[derive(Serialize)]
struct Valid {
    valid: bool,
    order: usize,
    size: usize,
    #[serde(flatten)]
    regions: Request,
}

/// Once a text says that it is a certificate, whatever it lacks makes it a wrong proof.
fn verify(json: &str, output: &mut Output) -> Result<()> {
    let certificate = serde_json::from_str::<Certificate>(json).map_err(|error| error.to_string());
    let verdict = certificate
        .and_then(|proof| proof.verify_with_regions().map_err(|error| error.to_string()));
    output.raise(Status::yes_if(verdict.is_ok()));
    match verdict {
        Ok(set) => {
            let (order, size) = (set.entries.order(), set.entries.size());
            let regions = Request::naming(&set.regions);
            let under =
                if regions.is_empty() { String::new() } else { format!(", with {regions}") };
            output.answer(
                || json!(Valid { valid: true, order, size, regions }),
                || format!("valid: a critical set of order {order} and size {size}{under}"),
            )?;
        }
        Err(reason) => output.answer(
            || json!({"valid": false, "reason": reason}),
            || format!("invalid: {reason}"),
        )?,
    }
    Ok(())
}
