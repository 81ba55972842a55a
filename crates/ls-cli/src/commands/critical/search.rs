//! `critical smallest`, `largest` and `find`.

use anyhow::{Context, Result};
use clap::Args;
use ls_critical::{CriticalSet, Search, Start};
use ls_format::{Format, Grid};
use serde_json::{Value, json};

use super::printing::{print, refuse};
use crate::arguments::{Common, Steps};
use crate::input::{Input, settle};
use crate::interrupt::Interruptible;
use crate::output::{Output, note};
use crate::progress::Progress;
use crate::status::Status;

const THEOREM: &str = "Bean's theorem that no critical set has fewer than ⌊n²/4⌋ entries \
    (arXiv:2610.18199, a preprint)";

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
        let report_bound = |size| progress.bound(size);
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
            .progress(&report);
        let (set, fields, verdict) = match goal {
            Goal::Smallest => {
                // The stages of a proof each have their own share done, which would mislead.
                let is_staged = grid.square().order() <= Search::MAX_PROOF_ORDER;
                let budget = if is_staged { budget } else { progress.watch(budget) };
                smallest(&search.budget(budget).bound_progress(&report_bound))?
            }
            Goal::Largest => largest(&search.budget(progress.watch(budget)))?,
            Goal::Size(size) => {
                return self.find(&search.budget(budget), size, grid, format, output);
            }
        };
        output.grid(&grid.with_square(set.entries().clone()), format, fields)?;
        output.flush()?;
        if !output.json {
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
            let status =
                refuse(&format!("there is no critical set of size {size}"), format, output);
            if search.is_below_preprint_bound(size) {
                output.flush()?;
                note(format!("that rests on {THEOREM}"));
            }
            return status;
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

/// A set, its JSON fields, and what is known of it in words.
type Extreme = (CriticalSet, Value, String);

fn verdict(is_proved: bool) -> String {
    if is_proved { "proved" } else { "the best found, not proved" }.into()
}

fn smallest(search: &Search) -> Result<Extreme> {
    let best = search.smallest_with_bound()?;
    let fields = json!({
        "size": best.set().size(),
        "proved": best.is_proved(),
        "lower_bound": best.lower_bound(),
        "rests_on_preprint": best.rests_on_preprint(),
    });
    let mut verdict = verdict(best.is_proved());
    if !best.is_proved() {
        verdict += &format!("; none has fewer than {} entries", best.lower_bound());
    }
    if best.rests_on_preprint() {
        verdict += &format!(", by {THEOREM}");
    }
    Ok((best.set().clone(), fields, verdict))
}

fn largest(search: &Search) -> Result<Extreme> {
    let best = search.largest()?;
    let fields = json!({"size": best.set().size(), "proved": best.is_proved()});
    Ok((best.set().clone(), fields, verdict(best.is_proved())))
}
