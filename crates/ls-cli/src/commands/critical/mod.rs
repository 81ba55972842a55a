//! `critical …`.

mod conditions;
mod estimate;
mod greedy;
mod list;
mod printing;
mod search;

use anyhow::{Result, bail};
use clap::{Args, Subcommand};
use ls_critical::{Estimator, Goal, PartitionSearch, ProblemError};
use ls_format::{Format, Record};
use serde_json::json;

use self::greedy::Greedily;
use self::list::Listing;
use self::printing::{print, refuse};
use self::search::Searching;
use super::{ended, go_on};
use crate::arguments::{Common, Steps};
use crate::formats::To;
use crate::input::{Input, whole};
use crate::output::Output;
use crate::progress::Progress;
use crate::regions::{RegionFlags, refuse_carried};
use crate::status::Status;

#[derive(Args)]
pub struct Critical {
    #[command(subcommand)]
    job: Job,
    #[command(flatten)]
    to: To,
}

#[derive(Subcommand)]
enum Job {
    /// List the critical sets within a square, one a line: to order 8, or to 11 for a small --size
    #[command(
        after_help = "Example:\n  latin construct cyclic 4 | latin critical list --size 5 --classes"
    )]
    List(Listing),
    /// Find a smallest critical set within a square, and a lower bound: proved as time allows
    #[command(after_help = "Example:\n  latin construct steiner 7 | latin critical smallest")]
    Smallest(Searching),
    /// Find a largest critical set within a square: proved where that can finish, else the best
    /// found
    #[command(after_help = "Example:\n  latin critical largest --order 11 --steps 100000")]
    Largest(Searching),
    /// Find a critical set of a given size: exit status 1 if there is none, 3 if none was found
    #[command(after_help = "Example:\n  latin construct cyclic 8 | latin critical find --size 24")]
    Find {
        /// The number of entries
        #[arg(long, value_name = "K")]
        size: usize,
        #[command(flatten)]
        searching: Searching,
    },
    /// Take entries away by a rule of the thesis until a critical set is left
    #[command(
        after_help = "Example:\n  latin construct rich 12 | latin critical greedy --rule lowest \
         --conjugates --tries 20"
    )]
    Greedy(Greedily),
    /// List the critical sets that are a few changes away from a given one
    #[command(after_help = "Example:\n  latin construct quarter-critical 6 | latin critical near \
         --remove 1 --add 2")]
    Near {
        /// The number of entries to take away
        #[arg(long, value_name = "X")]
        remove: usize,
        /// The number of other entries to put in
        #[arg(long, value_name = "Y")]
        add: usize,
        #[command(flatten)]
        regions: RegionFlags,
        #[command(flatten)]
        input: Input,
    },
    /// Split a square, or a partial one's completion, into critical sets: exit status 1 if it
    /// cannot
    #[command(
        after_help = "Example:\n  latin construct cyclic 6 | latin critical partition --parts 3"
    )]
    Partition {
        /// The number of sets
        #[arg(long, value_name = "K")]
        parts: usize,
        #[command(flatten)]
        steps: Steps,
        #[command(flatten)]
        input: Input,
    },
    /// Estimate the number of critical sets of each size, up to order 16
    #[command(
        after_help = "Example:\n  latin construct cyclic 7 | latin critical estimate --walks 2000"
    )]
    Estimate {
        /// The number of random walks; four times as many halve the errors
        #[arg(long, value_name = "W", default_value_t = Estimator::DEFAULT_WALKS)]
        walks: u64,
        #[command(flatten)]
        regions: RegionFlags,
        #[command(flatten)]
        input: Input,
    },
}

impl Critical {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        let one = self.to.or(Format::Grid);
        let many = self.to.or(Format::Line);
        match &self.job {
            Job::List(listing) => listing.run(many, common, output),
            Job::Smallest(searching) => searching.run(Goal::Smallest, one, common, output),
            Job::Largest(searching) => searching.run(Goal::Largest, one, common, output),
            Job::Find { size, searching } => searching.run(Goal::Size(*size), one, common, output),
            Job::Greedy(greedily) => greedily.run(one, common, output),
            Job::Near { remove, add, regions, input } => {
                regions.each_in_parallel(input, common, output, |record, problem, output| {
                    let progress = Progress::start("searching");
                    let problem = problem.budget(progress.watch(common.budget()));
                    let mut found = false;
                    let flow = problem.for_each_near(*remove, *add, |near| {
                        found = true;
                        go_on(print(near.entries().clone(), &record.grid, many, output))
                    });
                    if let Err(ProblemError::NotCritical(reason)) = flow {
                        bail!("this needs a critical set: {reason}");
                    }
                    ended(flow?)?;
                    Ok(Status::yes_if(found))
                })
            }
            Job::Partition { parts, steps, input } => input.each(output, |record, output| {
                refuse_carried(record)?;
                self.partition(record, *parts, steps, common, output)
            }),
            Job::Estimate { walks, regions, input } => {
                regions.each(input, common, output, |_, problem, output| {
                    estimate::run(problem, *walks, common, output)
                })
            }
        }
    }

    fn partition(
        &self,
        record: &Record,
        parts: usize,
        steps: &Steps,
        common: &Common,
        output: &mut Output,
    ) -> Result<Status> {
        let budget = steps.budget(common);
        let _progress = Progress::until("searching", &budget);
        let grid = &record.grid;
        let square = whole(record, &budget)?;
        let search = PartitionSearch::new(&square).seed(common.seed).steps(steps.steps);
        let Some(sets) = search.budget(budget).run(parts)? else {
            let reason = format!("the square does not split into {parts} critical sets");
            return refuse(&reason, json!({}), self.to.or(Format::Line), output);
        };
        if output.json {
            output.answer(|| json!({"parts": sets}), || "")?;
            return Ok(Status::Yes);
        }
        for set in &sets {
            print(set.entries().clone(), grid, self.to.or(Format::Grid), output)?;
        }
        Ok(Status::Yes)
    }
}
