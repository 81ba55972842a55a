//! `--boxes`, `--diagonals` and `--regions`.

use std::path::PathBuf;
use std::sync::{Arc, Once};

use anyhow::{Context, Result};
use clap::CommandFactory;
use clap::error::{ContextKind, ErrorKind};
use ls_critical::Problem;
use ls_format::{CarriedRegions, Record, read_region_map};
use ls_regions::{RegionError, RegionSolver, Regions, Request};

use crate::arguments::Common;
use crate::input::{Input, name_of, open};
use crate::output::Output;
use crate::program::Arguments;
use crate::status::Status;

/// The branchings for a question that only a note depends on.
const BRANCHINGS_FOR_A_NOTE: u64 = 20_000;

#[derive(clap::Args)]
#[command(next_help_heading = "Regions, each of which must hold every symbol once")]
pub struct RegionFlags {
    /// Boxes of so many rows and columns, such as 3x3 for a Sudoku; `none` for a plain square
    #[arg(long, value_name = "RxC", value_parser = box_shape)]
    boxes: Option<Boxes>,
    /// Both main diagonals
    #[arg(long)]
    diagonals: bool,
    /// A grid in which the cells of a region have the same name, and `.` is in none; may be
    /// repeated
    #[arg(long, value_name = "FILE")]
    pub regions: Vec<PathBuf>,
}

#[derive(Clone, Copy)]
struct Boxes(Option<[usize; 2]>);

fn box_shape(text: &str) -> Result<Boxes, String> {
    if text.eq_ignore_ascii_case("none") {
        return Ok(Boxes(None));
    }
    let numbers = |(rows, columns): (&str, &str)| {
        Some([rows.trim().parse().ok()?, columns.trim().parse().ok()?])
    };
    let shape = text.split_once(['x', 'X', '×', ',']).and_then(numbers);
    let boxes = shape.map(|shape| Boxes(Some(shape)));
    boxes.ok_or("expected the rows and the columns of a box, such as 2x3, or none".into())
}

impl RegionFlags {
    /// Refuses an option that is given and cannot honour regions, if there are any.
    pub fn refuse(&self, option: &str) -> Result<()> {
        let has_boxes = self.boxes.is_some_and(|boxes| boxes.0.is_some());
        let is_plain = !has_boxes && !self.diagonals && self.regions.is_empty();
        anyhow::ensure!(is_plain, "{option} does not go with --boxes, --diagonals or --regions");
        Ok(())
    }

    /// Reads the files of regions.
    pub fn read(&self) -> Result<Rules> {
        let boxes = self.boxes.and_then(|boxes| boxes.0);
        let mut request = Request { boxes, diagonals: self.diagonals, maps: vec![] };
        for path in &self.regions {
            let map = read_region_map(open(path)?).with_context(|| name_of(path))?;
            Regions::new(map.len().isqrt())?.with_map(&map).with_context(|| name_of(path))?;
            request.maps.push(map);
        }
        Ok(Rules { is_flagged: self.boxes.is_some() || !request.is_empty(), request })
    }

    /// Answers for each square, under the regions of the flags or else its own. See
    /// [`Input::each`].
    pub fn each(
        &self,
        input: &Input,
        common: &Common,
        output: &mut Output,
        mut answer: impl FnMut(&Record, Problem, &mut Output) -> Result<Status>,
    ) -> Result<()> {
        let mut rules = self.read()?;
        let asker = Asker::new(&rules, common);
        input.each(output, |record, output| {
            asker.ask(record, rules.problem(record)?, output, &mut answer)
        })
    }

    /// The same on all threads. See [`Input::each_in_parallel`].
    pub fn each_in_parallel(
        &self,
        input: &Input,
        common: &Common,
        output: &mut Output,
        answer: impl Fn(&Record, Problem, &mut Output) -> Result<Status> + Sync,
    ) -> Result<()> {
        let mut rules = self.read()?;
        let asker = Asker::new(&rules, common);
        let prepare = move |records: &[&Record]| {
            let mut problems = Vec::from_iter(records.iter().map(|record| rules.problem(record)));
            Problem::prepare(problems.iter_mut().flatten());
            problems
        };
        input.each_prepared(output, prepare, |record, problem, output| {
            asker.ask(record, problem?, output, &answer)
        })
    }
}

/// What every command with regions does around its answer.
struct Asker<'a> {
    common: &'a Common,
    flagged: Option<Request>,
    /// Whether any square keeps to the flags is asked once, after the first "no".
    first_no: Arc<Once>,
}

impl<'a> Asker<'a> {
    fn new(rules: &Rules, common: &'a Common) -> Self {
        let flagged = rules.is_flagged.then(|| rules.request.clone());
        Self { common, flagged, first_no: Once::new().into() }
    }

    fn ask(
        &self,
        record: &Record,
        problem: Problem,
        output: &mut Output,
        answer: impl FnOnce(&Record, Problem, &mut Output) -> Result<Status>,
    ) -> Result<Status> {
        match &self.flagged {
            Some(request) if output.regions == *request => {}
            Some(request) => output.regions.clone_from(request),
            None => output.regions = carried_by(record),
        }
        let problem = problem.seed(self.common.seed).budget(self.common.budget());
        let status = answer(record, problem, output)?;
        if status == Status::No
            && !self.first_no.is_completed()
            && let Some(request) = self.flagged.clone().filter(|request| !request.is_empty())
        {
            let (first_no, order) = (Arc::clone(&self.first_no), record.grid.square().order());
            output.in_order(move |printer| {
                let mut is_void = false;
                first_no.call_once(|| is_void = has_no_square(&request, order));
                if is_void { printer.note(RegionError::NoSquare) } else { Ok(()) }
            })?;
        }
        Ok(status)
    }
}

fn has_no_square(request: &Request, order: usize) -> bool {
    request.at_order(order).is_ok_and(|regions| {
        RegionSolver::new(&regions).branchings(BRANCHINGS_FOR_A_NOTE).is_satisfiable() == Ok(false)
    })
}

/// The regions of the flags, or if there is no flag, those of the latest square.
#[derive(Clone)]
pub struct Rules {
    pub is_flagged: bool,
    request: Request,
}

impl Rules {
    pub fn request(&self) -> &Request {
        &self.request
    }

    pub fn at_order(&self, order: usize) -> Result<Regions> {
        Ok(self.request.at_order(order)?)
    }

    /// A square under its regions, which it must keep to.
    pub fn problem(&mut self, record: &Record) -> Result<Problem> {
        let square = record.grid.square();
        let problem = Problem::new(square.clone()).drawn_boxes(record.boxes);
        if !self.is_flagged {
            self.request = carried_by(record);
            if self.request.is_empty() {
                return Ok(problem);
            }
        }
        Ok(problem.regions(&self.at_order(square.order())?)?)
    }
}

/// The regions that a square came with.
pub fn carried_by(record: &Record) -> Request {
    let CarriedRegions { boxes, diagonals, maps } = &record.regions;
    Request::numbered(*boxes, *diagonals, maps)
}

/// For the commands whose answers would change with the regions, and which take none.
pub fn refuse_carried(record: &Record) -> Result<()> {
    anyhow::ensure!(
        carried_by(record).is_empty(),
        "this square has regions, which this command cannot honour; `latin convert --to line` \
         gives the plain square. Regions work on {}",
        commands_with(&Arguments::command(), "regions").join(", ")
    );
    Ok(())
}

/// Where a command was given a flag for regions that it does not have, says which commands do.
pub fn advised(error: clap::Error) -> clap::Error {
    let given = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
    match (error.kind(), given.strip_prefix("--")) {
        (ErrorKind::UnknownArgument, Some(flag @ ("boxes" | "diagonals" | "regions"))) => {
            let commands = commands_with(&Arguments::command(), flag).join(", ");
            let message = format!("this command cannot take --{flag}. These do: {commands}\n");
            clap::Error::raw(ErrorKind::UnknownArgument, message)
        }
        _ => error,
    }
}

/// The names of the commands below this one whose help shows a flag.
fn commands_with(parent: &clap::Command, flag: &str) -> Vec<String> {
    let mut names = Vec::new();
    for command in parent.get_subcommands() {
        let name = command.get_name();
        if command.get_arguments().any(|arg| arg.get_long() == Some(flag) && !arg.is_hide_set()) {
            names.push(name.into());
        }
        names.extend(commands_with(command, flag).iter().map(|inner| format!("{name} {inner}")));
    }
    names
}
