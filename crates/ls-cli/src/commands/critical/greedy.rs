//! `critical greedy`.

use std::num::NonZeroU64;

use anyhow::Result;
use clap::Args;
use ls_critical::{Passes, ProblemError, Reached, Removal};
use ls_format::Format;
use serde_json::json;

use super::printing::{print, refuse};
use crate::arguments::{Common, named};
use crate::input::Input;
use crate::interrupt::Interruptible;
use crate::output::{Output, complain};
use crate::progress::Progress;
use crate::regions::RegionFlags;
use crate::status::Status;

#[derive(Args)]
pub struct Greedily {
    /// Which entry goes next: the first, a random one, or that with the highest or lowest number of
    /// symbols in its row and column [default: highest; from order 24 first, which is far
    /// quicker; with regions random]
    #[arg(long, value_parser = named(&Removal::NAMES))]
    rule: Option<Removal>,
    /// Try the rule in all six conjugates
    #[arg(long)]
    conjugates: bool,
    /// Clear a row, a column and a symbol first, trying every choice
    #[arg(long)]
    clear: bool,
    /// Repeat with this many seeds
    #[arg(long, value_name = "K", default_value = "1")]
    tries: NonZeroU64,
    /// Print the smallest set of all tries, not the largest
    #[arg(long)]
    smallest: bool,
    #[command(flatten)]
    regions: RegionFlags,
    #[command(flatten)]
    input: Input,
}

impl Greedily {
    pub fn run(&self, format: Format, common: &Common, output: &mut Output) -> Result<()> {
        let Self { rule, conjugates, clear, tries, smallest, .. } = *self;
        let passes = Passes { rule, tries, conjugates, clear, smallest };
        self.regions.each_in_parallel(&self.input, common, output, |record, problem, output| {
            let interruptible = Interruptible::begin()?;
            let progress = Progress::start("removing");
            let budget = progress.watch(interruptible.budget(common.budget()));
            let outcome = problem.budget(budget).greedy(passes);
            if let Err(error @ ProblemError::Unfinished(_, Reached::Completable(left))) = &outcome {
                let fields = json!({
                    "status": "gave_up", "message": error.to_string(), "size": left.size()
                });
                output.grid(&record.grid.with_square(left.clone()), format, fields)?;
                output.flush()?;
                complain(error);
                return Ok(Status::GaveUp);
            }
            let Some(set) = outcome? else {
                let reason = "clearing any row, column and symbol leaves a second completion";
                return refuse(reason, json!({}), format, output);
            };
            print(set.entries().clone(), &record.grid, format, output)?;
            Ok(Status::Yes)
        })
    }
}
