//! `critical smallest`, `largest` and `find`.

use anyhow::{Context, Result};
use clap::Args;
use ls_critical::{Search, Start};
use ls_format::{Format, Grid};

use serde_json::json;

use super::printing::{print, refuse};
use crate::arguments::{Common, Steps};
use crate::input::{Input, settle};
use crate::interrupt::Interruptible;
use crate::output::{Output, note};
use crate::progress::Progress;
use crate::status::Status;

#[derive(Args)]
pub struct Searching {
    /// Search all squares of this order, and read none
    #[arg(long, value_name = "N", conflicts_with = "files")]
    order: Option<usize>,
    /// Let the search change the square too
    #[arg(long)]
    vary_square: bool,
    #[command(flatten)]
    steps: Steps,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy)]
pub enum Goal {
    Smallest,
    Largest,
    Size(usize),
}

impl Searching {
    pub fn run(
        &self,
        goal: Goal,
        format: Format,
        common: &Common,
        output: &mut Output,
    ) -> Result<()> {
        let Some(order) = self.order else {
            return self.input.each(output, |record, output| {
                self.answer(goal, &record.grid, format, common, output)
            });
        };
        let any_square = ls_construct::cyclic(order).context("--order")?.to_partial();
        settle(self.answer(goal, &any_square.into(), format, common, output), output)
    }

    fn answer(
        &self,
        goal: Goal,
        grid: &Grid,
        format: Format,
        common: &Common,
        output: &mut Output,
    ) -> Result<Status> {
        let interruptible = Interruptible::begin(output)?;
        let budget = interruptible.budget(self.steps.budget(common));
        let progress = Progress::until("searching", &budget);
        let report = |size| progress.best(size);
        let start = Start::within(grid.square(), &budget)??;
        if start.is_unchecked() {
            note(
                "the given set could not be checked within the limits, so only its square is used",
            );
        }
        let search = start
            .search()
            .vary_square(self.vary_square || self.order.is_some())
            .seed(common.seed)
            .budget(progress.watch(budget))
            .progress(&report);
        let best = match goal {
            Goal::Smallest => search.smallest()?,
            Goal::Largest => search.largest()?,
            Goal::Size(size) => return self.find(&search, size, grid, format, output),
        };
        let set = best.set().entries();
        let fields = json!({"size": set.size(), "proved": best.is_proved()});
        output.grid(&grid.with_square(set.clone()), format, fields)?;
        output.flush()?;
        if !output.json {
            let verdict = if best.is_proved() { "proved" } else { "the best found, not proved" };
            note(format!("size {}, {verdict}", set.size()));
        }
        Ok(Status::Yes)
    }

    fn find(
        &self,
        search: &Search,
        size: usize,
        grid: &Grid,
        format: Format,
        output: &mut Output,
    ) -> Result<Status> {
        let Some(set) = search.find(size)? else {
            return refuse(&format!("there is no critical set of size {size}"), format, output);
        };
        if self.order.is_some() && output.json {
            // As for `largest`, whose fields these are, `proved` would say that none is larger.
            let fields = json!({"size": size, "proved": false});
            output.grid(&grid.with_square(set.entries().clone()), format, fields)?;
        } else {
            print(set.entries(), grid, format, output)?;
        }
        Ok(Status::Yes)
    }
}
