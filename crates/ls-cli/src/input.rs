//! The files of a command, square by square.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use ls_core::{Budget, LatinSquare};
use ls_critical::Problem;
use ls_format::{ReadError, Record};

use crate::interrupt::end_if_raised;
use crate::output::{Output, Unwritable, complain, note};
use crate::reading::{Item, Reading, place_of};
use crate::regions::carried_by;
use crate::status::Status;

/// After this many faults in a row, a file is taken not to hold squares at all. JSON goes on, since
/// it has a line for each.
const MOST_FAULTS: usize = 20;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// Files of squares; `-` or none for standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

impl Input {
    /// Answers for each square, one at a time: for work that takes all threads by itself, or that
    /// keeps something from square to square. A fault in one is reported, and does not stop the
    /// others.
    pub fn each(
        &self,
        output: &mut Output,
        mut answer: impl FnMut(&Record, &mut Output) -> Result<Status>,
    ) -> Result<()> {
        for path in or_standard_input(&self.files) {
            let name = name_of(path);
            for item in self.items(path, output.json, || ()) {
                answer_item(item, &name, output, &mut answer)?;
            }
        }
        Ok(())
    }

    /// What a file holds, for as long as that looks like squares.
    pub fn items<'a>(
        &self,
        path: &'a Path,
        json: bool,
        before_reading: impl Fn() + 'a,
    ) -> impl Iterator<Item = Item> + 'a {
        let (mut items, mut faults) = (Some(self.reading.items(path, before_reading)), 0);
        std::iter::from_fn(move || {
            if faults == MOST_FAULTS && !json {
                items.take()?;
                return Some(Item::Message(format!(
                    "{}: the rest is skipped, after {faults} faults in a row",
                    name_of(path)
                )));
            }
            let item = items.as_mut()?.next()?;
            faults = if let Item::Fault(_) = item { faults + 1 } else { 0 };
            Some(item)
        })
    }
}

/// Deals with one item of the file with this name, and fails only if no more can be printed.
pub fn answer_item(
    item: Item,
    name: &str,
    output: &mut Output,
    answer: impl FnOnce(&Record, &mut Output) -> Result<Status>,
) -> Result<()> {
    let outcome = match item {
        Item::Square(record) => answer(&record, output).with_context(|| place_of(&record, name)),
        Item::Fault(error) => Err(error),
        Item::Message(text) => {
            complain(text);
            return Ok(());
        }
    };
    settle(outcome, output)
}

/// Answers for each item of some files that are read whole. A fault in one does not stop the
/// others.
pub fn each_listed<T>(
    files: &[PathBuf],
    output: &mut Output,
    read: impl Fn(Box<dyn BufRead>) -> Result<Vec<T>, ReadError>,
    line_of: impl Fn(&T) -> usize,
    mut answer: impl FnMut(&T, &mut Output) -> Result<Status>,
) -> Result<()> {
    for path in or_standard_input(files) {
        let name = name_of(path);
        match open(path).and_then(|file| read(file).context(name.clone())) {
            Ok(items) => {
                for item in &items {
                    let place = format!("{name}: line {}", line_of(item));
                    settle(answer(item, output).context(place), output)?;
                }
            }
            Err(error) => settle(Err(error), output)?,
        }
    }
    Ok(())
}

/// Records one outcome, and fails only if no more can be printed.
pub fn settle(outcome: Result<Status>, output: &mut Output) -> Result<()> {
    match outcome {
        Ok(status) => output.raise(status),
        Err(error) => match error.downcast::<Unwritable>() {
            // The square is not to blame, so its place is dropped.
            Ok(unwritable) => return Err(unwritable.into()),
            Err(error) => output.fail(&error)?,
        },
    }
    end_if_raised(output);
    Ok(())
}

pub fn or_standard_input(paths: &[PathBuf]) -> impl Iterator<Item = &Path> {
    paths.iter().map(PathBuf::as_path).chain(paths.is_empty().then_some(Path::new("-")))
}

pub fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

pub fn open(path: &Path) -> Result<Box<dyn BufRead>> {
    if path != Path::new("-") {
        let file =
            File::open(path).with_context(|| format!("{}: cannot be read", path.display()))?;
        return Ok(Box::new(BufReader::new(file)));
    }
    if io::stdin().is_terminal() {
        note("reading from the terminal; Ctrl-D ends the input");
    }
    Ok(Box::new(io::stdin().lock()))
}

/// The square that a command is about: the grid itself, or its one completion under the regions
/// that it carries.
pub fn whole(record: &Record, budget: &Budget) -> Result<LatinSquare> {
    let grid = record.grid.square();
    let regions = carried_by(record).at_order(grid.order())?;
    Ok(Problem::new(grid.clone()).regions(&regions)?.budget(budget.clone()).square()?)
}

/// The square that a command is about, after a check of the order that comes before any solving.
pub fn whole_up_to(limit: usize, record: &Record, budget: &Budget) -> Result<LatinSquare> {
    let order = record.grid.square().order();
    anyhow::ensure!(order <= limit, "order {order} is above this command's limit of order {limit}");
    whole(record, budget)
}
