//! `construct`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, Subcommand, ValueEnum, value_parser};
use ls_construct::{BlockPattern, RichMethod, RichSearch};
use ls_core::{Cell, LatinSquare, PartialSquare, Permutation};
use ls_critical::Construction;
use ls_format::Format;
use ls_interchange::Trade;
use serde_json::json;

use crate::arguments::{Common, Steps};
use crate::formats::To;
use crate::input::{Input, whole};
use crate::interrupt::Interruptible;
use crate::output::{Output, note};
use crate::progress::Progress;
use crate::reading::Reading;
use crate::status::Status;

#[derive(Args)]
pub struct Construct {
    #[command(subcommand)]
    name: Name,
    #[command(flatten)]
    to: To,
}

#[derive(Args)]
struct Order {
    /// The order
    #[arg(value_name = "N")]
    n: usize,
}

#[derive(Subcommand)]
enum Name {
    #[command(flatten)]
    Listed(Listed),
    /// The square with a label of the thesis, or of order 7
    #[command(after_help = "Example:\n  latin construct class 6.12")]
    Class {
        /// Such as 6.12 or 7.35
        label: String,
    },
    /// The direct product of two squares
    ///
    /// A partial square stands for its one completion.
    #[command(after_help = "Example:\n  latin construct steiner 7 | latin construct product - 2")]
    Product {
        /// A file with one square, `-`, or a number for that cyclic square
        a: PathBuf,
        /// A file with one square, `-`, or a number for that cyclic square
        b: PathBuf,
        #[command(flatten)]
        reading: Reading,
    },
    /// Prolong squares along a transversal; exit status 1 if there is none
    ///
    /// A partial square stands for its one completion.
    #[command(after_help = "Example:\n  latin construct elementary 9 | latin construct prolong \
         --transversal 0,1,2,3,4,5,6,7,8")]
    Prolong {
        /// Its column in each row, from 0 [default: the first transversal]
        #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
        transversal: Vec<usize>,
        #[command(flatten)]
        input: Input,
    },
    /// Reorder the columns and rows of squares so that the first of each is in order
    ///
    /// A partial square stands for its one completion.
    #[command(after_help = "Example:\n  latin random 5 | latin construct reduced")]
    Reduced(Input),
    /// The squares of order 2m or 4m, m odd, from the block patterns with the most intercalates
    #[command(after_help = "Example:\n  latin construct block-patterns 12")]
    BlockPatterns(Order),
    /// Search for a square with many intercalates
    #[command(after_help = "Example:\n  latin construct search-rich 9 --steps 500000")]
    SearchRich {
        #[command(flatten)]
        order: Order,
        /// One method only [default: all in turn]
        #[arg(long)]
        method: Option<Method>,
        #[command(flatten)]
        steps: Steps,
    },
    /// For each entry of that set, the interchange that shows it necessary
    #[command(
        after_help = "Example:\n  latin construct gap-interchanges 8 --json | latin draw --out \
         why.svg"
    )]
    GapInterchanges(Order),
    /// The interchange in the cyclic square whose top row is two cells that span a given width
    #[command(after_help = "Example:\n  latin construct cyclic-interchange 11 4")]
    CyclicInterchange {
        #[command(flatten)]
        order: Order,
        /// The number of columns that it spans
        width: usize,
    },
}

/// A command for each construction in the library's table.
struct Listed {
    construction: Construction,
    order: usize,
    number: Option<usize>,
}

impl Subcommand for Listed {
    fn augment_subcommands(parent: Command) -> Command {
        parent.subcommands(Construction::ALL.iter().map(|listed| {
            let number = |default| {
                let help = format!("Which of the squares L1 to L6 [default: {default}]");
                Arg::new("number").long("number").value_parser(value_parser!(usize)).help(help)
            };
            let example = format!("Example:\n  latin construct {} {}", listed.name, listed.example);
            let command = Order::augment_args(Command::new(listed.name)).about(listed.about);
            command.args(listed.default_number.map(number)).after_help(example)
        }))
    }

    fn augment_subcommands_for_update(parent: Command) -> Command {
        Self::augment_subcommands(parent)
    }

    fn has_subcommand(name: &str) -> bool {
        Construction::named(name).is_some()
    }
}

impl FromArgMatches for Listed {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let (name, given) = matches.subcommand().expect("a name is required");
        Ok(Self {
            construction: Construction::named(name).expect("`has_subcommand` has found it"),
            order: Order::from_arg_matches(given)?.n,
            number: given.try_get_one("number").ok().flatten().copied(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    Prolongation,
    Reduced,
    Symmetric,
    TotallySymmetric,
    ConstantDiagonal,
    Subsquares,
    RowByRow,
    Annealing,
    Resizing,
}

impl From<Method> for RichMethod {
    fn from(method: Method) -> Self {
        match method {
            Method::Prolongation => Self::Prolongation,
            Method::Reduced => Self::Reduced,
            Method::Symmetric => Self::Symmetric,
            Method::TotallySymmetric => Self::TotallySymmetric,
            Method::ConstantDiagonal => Self::ConstantDiagonal,
            Method::Subsquares => Self::Subsquares,
            Method::RowByRow => Self::RowByRow,
            Method::Annealing => Self::Annealing,
            Method::Resizing => Self::Resizing,
        }
    }
}

impl Construct {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        use ls_construct as make;
        let one = self.to.or(Format::Grid);
        let many = self.to.or(Format::Line);
        let print_trade = |trade: Trade, output: &mut Output| {
            let fields =
                json!({"cells": Vec::from_iter(trade.cells().iter()), "mate": trade.mate()});
            output.grid(&trade.entries().clone().into(), one, fields)
        };
        let square: PartialSquare = match &self.name {
            Name::Listed(Listed { construction, order, number }) => {
                construction.build(*order, *number).map_err(|error| anyhow!(error))?
            }
            Name::Class { label } => label.parse::<ls_census::Label>()?.square().to_partial(),
            Name::Product { a, b, reading } => {
                make::product(&factor(a, reading, common)?, &factor(b, reading, common)?)?
                    .to_partial()
            }
            Name::Prolong { transversal, input } => {
                return input.each_in_parallel(output, |record, output| {
                    prolong(record, transversal, one, common, output)
                });
            }
            Name::Reduced(input) => {
                return input.each_in_parallel(output, |record, output| {
                    let reduced = whole(record, &common.budget())?.to_reduced();
                    output.grid(&record.grid.with_square(reduced.to_partial()), one, json!({}))?;
                    Ok(Status::Yes)
                });
            }
            Name::BlockPatterns(Order { n }) => return block_patterns(*n, many, output),
            Name::SearchRich { order, method, steps } => {
                return search_rich(order.n, *method, steps, one, common, output);
            }
            Name::GapInterchanges(Order { n }) => {
                let budget = common.budget();
                for cell in make::gap_critical(*n)?.shape().iter() {
                    budget.check()?;
                    if let Some(trade) = make::gap_interchange(*n, cell)? {
                        print_trade(trade, output)?;
                    }
                }
                return Ok(());
            }
            Name::CyclicInterchange { order, width } => {
                let trade = make::back_circulant_interchange(order.n, Cell::new(0, 0), *width)?;
                return Ok(print_trade(trade, output)?);
            }
        };
        Ok(output.grid(&square.into(), one, json!({}))?)
    }
}

fn block_patterns(order: usize, format: Format, output: &mut Output) -> Result<()> {
    let (patterns, m) = BlockPattern::richest_for(order)?;
    for pattern in patterns {
        let square = pattern.square(m)?.to_partial();
        output.grid(&square.into(), format, json!({"blocks": pattern.blocks()}))?;
    }
    Ok(())
}

fn search_rich(
    order: usize,
    method: Option<Method>,
    steps: &Steps,
    format: Format,
    common: &Common,
    output: &mut Output,
) -> Result<()> {
    let interruptible = Interruptible::begin()?;
    let budget = interruptible.budget(steps.budget(common));
    let progress = Progress::until("searching", &budget);
    let mut search =
        RichSearch::new(order).steps(steps.steps).seed(common.seed).budget(progress.watch(budget));
    if let Some(method) = method {
        search = search.method(method.into());
    }
    let best = search.run()?;
    let count = best.count_intercalates();
    let proved = Some(count) == ls_construct::bounds::upper(order);
    let verdict = if proved { "the most possible" } else { "the best found, not proved" };
    note(format!("{count} intercalates, {verdict}"));
    let fields = json!({"intercalates": count, "proved": proved});
    Ok(output.grid(&best.to_partial().into(), format, fields)?)
}

fn factor(name: &Path, reading: &Reading, common: &Common) -> Result<LatinSquare> {
    if let Some(order) = name.to_str().and_then(|text| text.parse().ok()).filter(|_| !name.exists())
    {
        return Ok(ls_construct::cyclic(order)?);
    }
    let (place, record) = reading.only(&[name.into()])?;
    whole(&record, &common.budget()).context(place)
}

fn prolong(
    record: &ls_format::Record,
    given: &[usize],
    format: Format,
    common: &Common,
    output: &mut Output,
) -> Result<Status> {
    let _progress = Progress::start("searching");
    let budget = common.budget();
    let square = whole(record, &budget)?;
    anyhow::ensure!(
        square.order() < ls_core::MAX_ORDER,
        "the result would be above the limit of order {}",
        ls_core::MAX_ORDER
    );
    let columns = match given {
        [] => ls_construct::find_transversal(&square, common.seed, &budget)?,
        _ => Some(
            Permutation::new(given.iter().copied())
                .map_err(|error| anyhow!("--transversal: {error}"))?,
        ),
    };
    let Some(columns) = columns else {
        let text = "impossible: the square has no transversal";
        output.no_grid(json!({"status": "impossible"}), text, format)?;
        return Ok(Status::No);
    };
    let longer = ls_construct::prolong(&square, &columns)?;
    output.grid(&record.grid.with_square(longer.to_partial()), format, json!({}))?;
    Ok(Status::Yes)
}
