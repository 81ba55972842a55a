//! `transversals` and `orthogonal`.

use std::num::NonZeroU64;
use std::ops::ControlFlow;

use anyhow::{Context, Result, bail, ensure};
use ls_core::{Cell, LatinSquare};
use ls_format::{Format, Grid};
use ls_orthogonal::{MateSearch, NotOrthogonal, TransversalSearch, check_orthogonal};
use serde_json::json;

use crate::arguments::Common;
use crate::formats::To;
use crate::input::{Input, whole};
use crate::output::{Output, Printed};
use crate::progress::Progress;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Transversals {
    /// Print only how many there are, up to order 22
    #[arg(long)]
    count: bool,
    /// Stop listing at this many
    #[arg(long, value_name = "K", conflicts_with = "count")]
    limit: Option<NonZeroU64>,
    #[command(flatten)]
    to: To,
    #[command(flatten)]
    input: Input,
}

impl Transversals {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        self.input.each_in_parallel(output, |record, output| {
            let progress = Progress::start("finding transversals");
            let budget = common.budget();
            let square = whole(record, &budget)?;
            let search = TransversalSearch::new(&square).budget(progress.watch(budget));
            if self.count {
                let count = search.count()?;
                output.answer(|| json!({"transversals": count}), || count)?;
                return Ok(Status::yes_if(count > 0));
            }
            let limit = self.limit.map_or(u64::MAX, u64::from);
            let mut count = 0;
            let flow = search.for_each(|columns| {
                count += 1;
                match self.print(&square, columns, &record.grid, output) {
                    Ok(()) if count < limit => ControlFlow::Continue(()),
                    printed => ControlFlow::Break(printed),
                }
            })?;
            if let ControlFlow::Break(printed) = flow {
                printed?;
            }
            if count == 0 {
                let text = "impossible: the square has no transversal";
                output.no_grid(json!({"status": "impossible"}), text, self.to.or(Format::Line))?;
            }
            Ok(Status::yes_if(count > 0))
        })
    }

    fn print(
        &self,
        square: &LatinSquare,
        columns: &[usize],
        grid: &Grid,
        output: &mut Output,
    ) -> Printed {
        let mut cells = square.no_cells();
        cells.extend(columns.iter().enumerate().map(|(row, &col)| Cell::new(row, col)));
        let format = self.to.or(Format::Line);
        let is_json = output.json || format == Format::Json;
        let fields =
            if is_json { json!({"cells": Vec::from_iter(cells.iter())}) } else { json!(null) };
        output.grid(&grid.with_square(square.restrict(&cells)), format, fields)
    }
}

/// No order up to 256 has this many mutually orthogonal squares.
const MOST_CHECKED: usize = 256;

#[derive(clap::Args)]
pub struct Orthogonal {
    /// Count the partitions into transversals, each of which gives n! mates
    #[arg(long, conflicts_with = "check")]
    count: bool,
    /// Decide whether the given squares, 2 to 256 of them, are mutually orthogonal
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    to: To,
    #[command(flatten)]
    input: Input,
}

impl Orthogonal {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        if self.check {
            return self.check_all(common, output);
        }
        self.input.each_in_parallel(output, |record, output| {
            let _progress = Progress::start("covering");
            let budget = common.budget();
            let square = whole(record, &budget)?;
            let search = MateSearch::new(&square).seed(common.seed).budget(budget);
            if self.count {
                let count = search.count()?;
                output.answer(|| json!({"mates": count}), || count)?;
                return Ok(Status::yes_if(count > 0));
            }
            let format = self.to.or(Format::Grid);
            let Some(mate) = search.find()? else {
                let text = "impossible: the square has no orthogonal mate";
                output.no_grid(json!({"status": "impossible", "rows": null}), text, format)?;
                return Ok(Status::No);
            };
            output.grid(&record.grid.with_square(mate.to_partial()), format, json!({}))?;
            Ok(Status::Yes)
        })
    }

    fn check_all(&self, common: &Common, output: &mut Output) -> Result<()> {
        let mut places = Vec::new();
        let mut grids = Vec::new();
        let mut squares = Vec::new();
        for record in self.input.reading.all(&self.input.files) {
            let (place, record) = record?;
            ensure!(squares.len() < MOST_CHECKED, "{place}: the limit is {MOST_CHECKED} squares");
            let square = whole(&record, &common.budget()).with_context(|| place.clone())?;
            grids.push(record.grid.with_square(square.to_partial()));
            squares.push(square);
            places.push(place);
        }
        ensure!(squares.len() > 1, "there is only one square, and --check needs two or more");
        match check_orthogonal(&squares) {
            Ok(()) => output.answer(|| json!({"orthogonal": true}), || "orthogonal")?,
            Err(NotOrthogonal::Repeat { squares: pair, cells }) => {
                output.raise(Status::No);
                let symbols = pair.map(|place| squares[place].entry(cells[0]).symbol);
                let object = json!({
                    "orthogonal": false,
                    "squares": pair,
                    "cells": cells,
                    "symbols": symbols,
                });
                let names = [0, 1].map(|side| grids[pair[side]].symbols().name(symbols[side]));
                output.answer(|| object, || explain_repeat(pair, &names, cells))?;
            }
            Err(NotOrthogonal::Order { square }) => bail!(
                "{}: this square has order {}, and the first has order {}",
                places[square],
                squares[square].order(),
                squares[0].order()
            ),
            Err(other) => return Err(other.into()),
        }
        Ok(())
    }
}

fn explain_repeat(squares: [usize; 2], names: &[String; 2], cells: [Cell; 2]) -> String {
    let [first, second] = squares.map(|place| place + 1);
    let [here, there] = cells.map(|cell| format!("row {}, column {}", cell.row + 1, cell.col + 1));
    let pair = names.join(",");
    format!("not orthogonal: squares {first} and {second} have ({pair}) in {here} and in {there}")
}
