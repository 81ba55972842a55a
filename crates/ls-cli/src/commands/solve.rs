//! `complete`.

use std::num::NonZeroU64;
use std::ops::ControlFlow;

use anyhow::Result;
use ls_critical::{Completions, Problem, ProblemError};
use ls_format::{Format, Record};
use serde_json::json;

use crate::arguments::Common;
use crate::formats::To;
use crate::input::Input;
use crate::output::{Output, note};
use crate::progress::Progress;
use crate::regions::RegionFlags;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Complete {
    /// List every completion, one a line
    #[arg(long, conflicts_with = "count")]
    all: bool,
    /// Count the completions
    #[arg(long)]
    count: bool,
    /// Stop counting or listing at this many
    #[arg(long, value_name = "K")]
    limit: Option<NonZeroU64>,
    /// Give up after this many branchings, which repeats exactly
    #[arg(long, value_name = "K")]
    steps: Option<u64>,
    #[command(flatten)]
    to: To,
    #[command(flatten)]
    regions: RegionFlags,
    #[command(flatten)]
    input: Input,
}

impl Complete {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        anyhow::ensure!(
            self.limit.is_none() || self.all || self.count,
            "--limit goes with --count or --all"
        );
        self.regions.each_in_parallel(&self.input, common, output, |record, problem, output| {
            let _progress = Progress::start("completing");
            let problem = problem.branchings(self.steps);
            if self.count {
                self.count(&problem, output)
            } else {
                self.list(&problem, record, output)
            }
        })
    }

    fn count(&self, problem: &Problem, output: &mut Output) -> Result<Status> {
        let completions = problem.count_completions(self.limit.map(u64::from))?;
        let (count, exact) = (completions.number(), matches!(completions, Completions::Exactly(_)));
        // The count may be too large for a `serde_json::Value`.
        output.text(&match output.json {
            true => format!("{{\"completions\":{count},\"exact\":{exact}}}\n"),
            false => format!("{}{count}\n", if exact { "" } else { "at least " }),
        })?;
        Ok(Status::yes_if(count > 0))
    }

    fn list(&self, problem: &Problem, record: &Record, output: &mut Output) -> Result<Status> {
        let grid = &record.grid;
        let limit = if self.all { self.limit.map_or(u64::MAX, u64::from) } else { 1 };
        let format = self.to.or(if self.all { Format::Line } else { Format::Grid });
        let mut count = 0;
        let mut print = |square: &ls_core::LatinSquare| {
            count += 1;
            let grid = grid.with_square(square.to_partial());
            let printed = output.grid(&grid, format, json!({"status": "complete"}));
            if printed.is_ok() && count < limit {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(printed)
            }
        };
        let flow = if self.all {
            problem.for_each_completion(print)
        } else {
            let found = problem.complete();
            found.map(|found| found.as_ref().map_or(ControlFlow::Continue(()), &mut print))
        };
        let (word, status) = match flow {
            Ok(ControlFlow::Break(Err(unwritable))) => return Err(unwritable.into()),
            Ok(_) if count > 0 => return Ok(Status::Yes),
            Ok(_) => ("impossible", Status::No),
            Err(ProblemError::GaveUp(gave_up)) => {
                note(gave_up);
                ("gave_up", Status::GaveUp)
            }
            Err(other) => return Err(other.into()),
        };
        let mut text = word.replace('_', " ");
        if !matches!(format, Format::Line | Format::Grid) {
            text = format!("the square of line {}: {text}", record.line);
        }
        output.no_grid(json!({"status": word, "rows": null}), &text, format)?;
        Ok(status)
    }
}
