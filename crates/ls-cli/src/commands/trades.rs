//! `trades`.

use std::ops::ControlFlow;

use anyhow::{Context, Result};
use ls_core::{CellSet, Kernel};
use ls_format::Grid;
use ls_interchange::{BlockingSearch, CoverError, TradeSearch, split};
use serde_json::json;

use crate::arguments::Common;
use crate::input::Input;
use crate::output::{self, Output, line, note};
use crate::progress::Progress;
use crate::regions::RegionFlags;
use crate::status::Status;

/// Beyond this order the trades, minimal or not, are too many to list.
const LARGEST_UNBOUNDED_ORDER_FOR_ALL: usize = 5;
/// It leaves room for all the minimal trades of a square of order 7.
const MAX_KEPT_BYTES: usize = 512 << 20;

#[derive(clap::Args)]
pub struct Trades {
    /// Only those with at most this many cells; needed from order 8 on, or 7 with regions. Without
    /// it, a square of order 7 has millions, which take up to a CPU minute
    #[arg(long, value_name = "K")]
    max_size: Option<usize>,
    /// Print only how many there are
    #[arg(long)]
    count: bool,
    /// Include the trades that are not minimal
    #[arg(long)]
    all: bool,
    /// Choose disjoint trades that make up the square; exit status 1 if there are none
    #[arg(long, conflicts_with = "blocking")]
    split: bool,
    /// Choose few trades such that every set of this many cells misses one of them
    #[arg(long, value_name = "SIZE")]
    blocking: Option<usize>,
    /// The exchanges that --blocking tries [default: 2000, or until --timeout]
    #[arg(long, value_name = "K", requires = "blocking")]
    steps: Option<u64>,
    /// portable, avx2 or avx512; the trades are the same [default: the widest that this CPU has]
    #[arg(long, value_name = "NAME")]
    kernel: Option<Kernel>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    regions: RegionFlags,
}

impl Trades {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        self.regions.each_in_parallel(&self.input, common, output, |record, problem, output| {
            let regions = problem.rules();
            let progress = Progress::start("finding trades");
            let budget = progress.watch(common.budget());
            let order = record.grid.square().order();
            let limit = match (self.all, regions.is_empty()) {
                (true, _) => LARGEST_UNBOUNDED_ORDER_FOR_ALL,
                (false, true) => TradeSearch::LARGEST_UNBOUNDED_ORDER,
                (false, false) => TradeSearch::LARGEST_UNBOUNDED_ORDER_WITH_REGIONS,
            };
            anyhow::ensure!(
                order <= limit || self.max_size.is_some(),
                "above order {limit} there are too many trades: give --max-size"
            );
            let square = problem.square()?;
            let search = TradeSearch::new(&square)
                .regions(regions.iter())?
                .max_size(self.max_size.unwrap_or(usize::MAX))
                .kernel(self.kernel.unwrap_or_default())
                .budget(budget.clone());
            let field = if self.all { "trades" } else { "minimal_trades" };
            let is_a_choice = self.split || self.blocking.is_some();
            if self.count && !is_a_choice {
                let count = if self.all { search.count_all()? } else { search.count_minimal()? };
                output.answer(|| json!({field: count}), || count)?;
                return Ok(Status::Yes);
            }
            let mut found = Vec::new();
            let visit = |cells| {
                let outcome = match is_a_choice {
                    true => keep(cells, &mut found),
                    false => print(&search, &cells, &record.grid, output),
                };
                outcome.map_or_else(ControlFlow::Break, ControlFlow::Continue)
            };
            let flow =
                if self.all { search.for_each(visit) } else { search.for_each_minimal(visit) };
            if let ControlFlow::Break(error) = flow? {
                return Err(error);
            }
            let chosen = match self.blocking {
                Some(size) => {
                    let search = BlockingSearch::new(order, &found)
                        .seed(common.seed)
                        .steps(self.steps)
                        .budget(budget);
                    match search.run(size) {
                        Ok(trades) => {
                            note("these are the fewest that were found, not proved fewest");
                            Ok(trades)
                        }
                        Err(CoverError::Uncovered(cells)) => {
                            let set =
                                output::cells(&record.grid.with_square(square.restrict(&cells)));
                            Err(format!("{set} meets every one of the trades"))
                        }
                        Err(other) => return Err(other.into()),
                    }
                }
                None if self.split => split(&square.all_cells(), &found, &budget)?
                    .ok_or("these trades do not split the square".into()),
                None => return Ok(Status::Yes),
            };
            match &chosen {
                Ok(trades) if self.count => {
                    output.answer(|| json!({field: trades.len()}), || trades.len())?;
                }
                Ok(trades) => {
                    for cells in trades {
                        print(&search, cells, &record.grid, output)?;
                    }
                }
                Err(reason) => output.answer(
                    || json!({"status": "impossible", "reason": reason}),
                    || format!("impossible: {reason}"),
                )?,
            }
            Ok(Status::yes_if(chosen.is_ok()))
        })
    }
}

/// --split and --blocking choose among all the trades, so they must hold them.
fn keep(trade: CellSet, kept: &mut Vec<CellSet>) -> Result<()> {
    let most = MAX_KEPT_BYTES / (size_of::<CellSet>() + trade.order().pow(2) / 8);
    anyhow::ensure!(
        kept.len() < most,
        "more than {most} trades to choose from would not fit in memory: give a smaller --max-size"
    );
    kept.push(trade);
    Ok(())
}

fn print(search: &TradeSearch, cells: &CellSet, grid: &Grid, output: &mut Output) -> Result<()> {
    let trade = search.with_mate(cells).context("a trade has a mate")?;
    let genus = trade.genus();
    let as_json = || {
        json!({
            "size": cells.len(),
            "cells": Vec::from_iter(cells.iter()),
            "rows": trade.entries(),
            "mate": trade.mate(),
            "type": trade.trade_type(),
            "genus": genus,
        })
    };
    let as_text = || {
        let entries = line(&grid.with_square(trade.entries().clone()));
        let mate = output::cells(&grid.with_square(trade.mate().clone()));
        let genus = genus.map(|genus| format!(", genus {genus}")).unwrap_or_default();
        format!(
            "{entries}  # size {}, mate {mate}, type {}{genus}",
            cells.len(),
            trade.trade_type()
        )
    };
    Ok(output.answer(as_json, as_text)?)
}
