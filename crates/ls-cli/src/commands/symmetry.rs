//! `info`, `canon`, `equivalent`, `symmetries` and `classes`.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail};
use ls_core::{Axis, Paratopism};
use ls_critical::{Invariants, Problem};
use ls_format::{Format, Grid, Record};
use ls_orthogonal::TransversalSearch;
use ls_symmetry::{Equivalence, Label, for_each_class};
use serde_json::json;

use super::{ended, go_on};
use crate::arguments::Common;
use crate::formats::To;
use crate::input::{Input, settle};
use crate::output::{Output, note};
use crate::progress::Progress;
use crate::regions::RegionFlags;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Info {
    #[command(flatten)]
    input: Input,
}

impl Info {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        self.input.each_in_parallel(output, |record, output| {
            let _progress = Progress::start("counting");
            let partial = record.grid.square();
            let invariants = match common.timeout {
                Some(_) => Invariants::within(partial, &common.budget()),
                None => Invariants::quick(partial, &common.budget()),
            };
            let mut left_out = invariants.left_out();
            let limit = TransversalSearch::MAX_COUNTED_ORDER;
            if partial.order() > limit && left_out.contains(&"transversals") {
                left_out.retain(|&name| name != "transversals");
                note(format!("left out: transversals, which are counted only to order {limit}"));
            }
            let left_out = left_out.join(", ");
            if !left_out.is_empty() {
                note(format!("left out as too slow: {left_out} (--timeout allows more time)"));
            }
            if output.json {
                output.text(&(invariants.to_json() + "\n"))?;
            } else {
                let mut lines = String::new();
                for (name, value) in invariants.fields() {
                    let value = match (name, &invariants.subsquares) {
                        ("subsquares", Some(Ok(counts))) => in_words(counts),
                        _ => value,
                    };
                    lines += &format!("{name:<18} {}\n", value.trim_matches('"'));
                }
                output.block(Format::Grid, &lines)?;
            }
            Ok(Status::Yes)
        })
    }
}

fn in_words(subsquares: &BTreeMap<usize, u64>) -> String {
    let counts = subsquares.iter().map(|(order, count)| format!("{count} of order {order}"));
    if subsquares.is_empty() { "none".into() } else { Vec::from_iter(counts).join(", ") }
}

#[derive(clap::Args)]
struct Classing {
    /// Isotopy classes instead of main classes; with boxes, this leaves out the transpose
    #[arg(long)]
    isotopy: bool,
    /// Isomorphism classes of quasigroups: one permutation for rows, columns and symbols
    #[arg(long, conflicts_with = "isotopy")]
    isomorphism: bool,
}

impl Classing {
    /// The grid and its problem. Under isomorphism it matters which element each row and column
    /// stands for.
    fn pose(&self, record: &Record, problem: Problem, common: &Common) -> (Grid, Problem) {
        if self.isomorphism && problem.rules().is_empty() {
            let grid = record.to_operation();
            let problem = Problem::new(grid.square().clone()).budget(common.budget());
            return (grid, problem);
        }
        (record.grid.clone(), problem.budget(common.budget()))
    }

    /// One line for each axis, each after a line break.
    fn describe(&self, map: &Paratopism, from: &Grid, to: &Grid) -> String {
        if self.isomorphism {
            return format!("\nelements:{}", arrows(map, Axis::Symbol, from, to));
        }
        let plural = |axis| ["rows", "columns", "symbols"][axis as usize];
        let mut text = String::new();
        for (source, target) in map.conjugate().sources().into_iter().zip(Axis::ALL) {
            let arrows = arrows(map, target, from, to);
            text += &format!("\n{} to {}:{arrows}", plural(source), plural(target));
        }
        text
    }

    fn equivalence(&self) -> Equivalence {
        if self.isomorphism {
            Equivalence::Isomorphism
        } else if self.isotopy {
            Equivalence::Isotopy
        } else {
            Equivalence::Paratopy
        }
    }
}

/// `--boxes` alone. The other two flags are refused with their reason, as carried regions are.
#[derive(clap::Args)]
#[command(mut_arg("diagonals", |flag| flag.hide(true)), mut_arg("regions", |flag| flag.hide(true)))]
struct BoxFlag {
    #[command(flatten)]
    flags: RegionFlags,
}

#[derive(clap::Args)]
pub struct Canon {
    #[command(flatten)]
    classing: Classing,
    #[command(flatten)]
    to: To,
    #[command(flatten)]
    boxes: BoxFlag,
    #[command(flatten)]
    input: Input,
}

impl Canon {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        self.boxes.flags.each_in_parallel(&self.input, common, output, |record, problem, output| {
            let (_, problem) = self.classing.pose(record, problem, common);
            let symmetry = problem.symmetry(self.classing.equivalence())?;
            let fields =
                if output.json { json!({"map": symmetry.canonical_map()}) } else { json!(null) };
            let form = symmetry.canonical_form().clone().into();
            output.grid(&form, self.to.or(Format::Line), fields)?;
            Ok(Status::Yes)
        })
    }
}

#[derive(clap::Args)]
pub struct Equivalent {
    #[command(flatten)]
    classing: Classing,
    #[command(flatten)]
    boxes: BoxFlag,
    #[command(flatten)]
    input: Input,
}

impl Equivalent {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        let mut records = self.input.reading.all(&self.input.files);
        let first = records.next().context("there is no square")??;
        let second = records.next().context("there is only one square, and this needs two")??;
        if let Some((place, _)) = records.next().transpose()? {
            bail!("{place}: a third square, but only two can be used here");
        }
        let _progress = Progress::start("labelling");
        let mut rules = self.boxes.flags.read()?;
        let [first, second] = [first, second].map(|(place, record)| {
            let problem = rules.problem(&record).context(place)?;
            anyhow::Ok(self.classing.pose(&record, problem, common))
        });
        let ((from, first), (to, second)) = (first?, second?);
        let found = first.find_map(&second, self.classing.equivalence());
        let outcome = found.map_err(anyhow::Error::from).and_then(|map| {
            let as_json = || json!({"equivalent": map.is_some(), "map": map});
            let as_text = || match &map {
                Some(map) => format!("equivalent{}", self.classing.describe(map, &from, &to)),
                None => "not equivalent".into(),
            };
            output.answer(as_json, as_text)?;
            Ok(Status::yes_if(map.is_some()))
        });
        settle(outcome, output)
    }
}

#[derive(clap::Args)]
pub struct Symmetries {
    #[command(flatten)]
    classing: Classing,
    #[command(flatten)]
    boxes: BoxFlag,
    #[command(flatten)]
    input: Input,
}

impl Symmetries {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        self.boxes.flags.each_in_parallel(&self.input, common, output, |record, problem, output| {
            let _progress = Progress::start("labelling");
            let (grid, problem) = self.classing.pose(record, problem, common);
            let symmetry = problem.symmetry(self.classing.equivalence())?;
            let (order, generators) = (symmetry.group().order(), symmetry.group().generators());
            if output.json {
                // The order may be too large for any number of `serde_json`.
                let generators = json!(generators);
                output
                    .text(&format!("{{\"group_order\":{order},\"generators\":{generators}}}\n"))?;
            } else {
                let mut text = format!("a group of order {order}\n");
                for (map, number) in generators.iter().zip(1..) {
                    let lines = self.classing.describe(map, &grid, &grid).replace('\n', "\n  ");
                    text += &format!("generator {number}{lines}\n");
                }
                output.block(Format::Grid, &text)?;
            }
            Ok(Status::Yes)
        })
    }
}

/// What a map sends to each line of an axis. Rows and columns count from 1, and symbols have their
/// own names.
fn arrows(map: &Paratopism, target: Axis, from: &Grid, to: &Grid) -> String {
    let source = map.conjugate().sources()[target as usize];
    let name = |grid: &Grid, axis, line: usize| match axis {
        Axis::Symbol => grid.symbols().name(line),
        _ => (line + 1).to_string(),
    };
    let mut text = String::new();
    for line in 0..map.order() {
        let image = map.isotopism().along(target).apply(line);
        text += &format!(" {}→{}", name(from, source, line), name(to, target, image));
    }
    text
}

#[derive(clap::Args)]
pub struct Classes {
    /// The order
    #[arg(value_name = "N")]
    order: usize,
    #[command(flatten)]
    classing: Classing,
    #[command(flatten)]
    to: To,
}

impl Classes {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        let progress = Progress::start("generating");
        let equivalence = self.classing.equivalence();
        let format = self.to.or(Format::Line);
        let is_json = output.json || format == Format::Json;
        let budget = &progress.watch(common.budget());
        ended(for_each_class(self.order, equivalence, budget, |square| {
            let fields = if is_json { json!({"label": Label::of(&square)}) } else { json!(null) };
            go_on(output.grid(&square.to_partial().into(), format, fields))
        })?)?;
        Ok(())
    }
}
