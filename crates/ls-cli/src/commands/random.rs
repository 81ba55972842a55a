//! `random`.

use anyhow::Result;
use ls_construct::{Holes, RandomSquares};
use ls_format::Format;
use rayon::prelude::*;
use serde_json::json;

use crate::arguments::Common;
use crate::formats::To;
use crate::output::Output;
use crate::progress::Progress;

#[derive(clap::Args)]
pub struct Random {
    /// The order
    #[arg(value_name = "N")]
    order: usize,
    /// How many
    #[arg(long, value_name = "K", default_value_t = 1)]
    count: u64,
    /// Empty this many cells of each
    #[arg(long, value_name = "H")]
    holes: Option<usize>,
    /// Spread the holes evenly over the rows and the columns
    #[arg(long, requires = "holes")]
    balanced: bool,
    #[command(flatten)]
    to: To,
}

impl Random {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        let series = RandomSquares::new(self.order, common.seed)?;
        let progress = Progress::start("shuffling");
        let budget = common.budget();
        let make = |number| match self.holes {
            Some(holes) if self.balanced => series.problem(number, Holes::Balanced(holes)),
            Some(holes) => series.problem(number, Holes::Uniform(holes)),
            None => Ok(series.square(number).to_partial()),
        };
        let batch = rayon::current_num_threads() * (200_000 / self.order.pow(3)).clamp(1, 1000);
        for first in (0..self.count).step_by(batch) {
            budget.check()?;
            progress.share(first as f64 / self.count as f64);
            let numbers = first..self.count.min(first + batch as u64);
            let squares: Vec<_> = numbers.into_par_iter().map(make).collect();
            for square in squares {
                output.grid(&square?.into(), self.to.or(Format::Line), json!(null))?;
            }
        }
        Ok(())
    }
}
