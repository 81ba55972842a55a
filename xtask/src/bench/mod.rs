//! `cargo xtask bench`. Every timing comes with a check of its answer.

mod canon;
mod census;
mod commands;
mod completion;
mod cover;
mod defining;
mod density;
mod hitting;
mod holes;
mod mates;
mod measure;
mod order7;
mod order8;
mod questions;
mod report;
mod sage;
mod sample;
mod shd;
mod sizes;
mod small;
mod smallest;
mod sudoku;

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;
use ls_core::Kernel;
use xtask_front::console::say;

pub use self::measure::cpu_model;
use self::report::{Report, claim_page};
pub use self::sample::Sample;

#[derive(clap::Args)]
pub struct Arguments {
    /// What to time [default: everything]
    #[arg(value_enum)]
    parts: Vec<Part>,
    /// A folder of completion problems, which may be given more than once; alone, it runs only
    /// `completion`
    #[arg(long, value_name = "DIR")]
    folder: Vec<PathBuf>,
    /// Write the tables into docs/benchmarks.md; every rival must be installed
    #[arg(long)]
    write: bool,
    /// The `latin` program of an earlier release, to time in `small-sets`
    #[arg(long, value_name = "PROGRAM")]
    baseline: Option<String>,
    /// The limit for each completion problem and solver, and for each other rival
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    timeout: u64,
    #[command(flatten)]
    small: small::Options,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// Every command and Python function, at two sizes, with time and peak memory
    Commands,
    /// The census of orders 3 to 6: kernels, threads, phases, and the subset search
    Census,
    /// The census of order 6 beside SHD, which takes minutes
    Shd,
    /// Counts, counts by entry and samples of the critical sets of order 6, beside their census
    Questions,
    /// Hard completion problems, beside CaDiCaL
    Completion,
    /// Random completion problems of orders 50, 100 and 256, at every density
    Density,
    /// Transversals and orthogonal mates
    Mates,
    /// Counting, listing and certificates
    Solver,
    /// Canonical forms, beside nauty
    Canon,
    /// The search for large critical sets: the time to a size, over ten seeds
    Holes,
    /// Proofs of smallest sets, beside HiGHS and CP-SAT
    Smallest,
    /// Small sets in plain squares, as whole commands, beside an earlier release
    SmallSets,
    /// Sudoku puzzles with few clues, beside gridchecker and sk_is18, which takes minutes
    Clues,
    /// A critical set of every size
    Sizes,
    /// Defining sets of triple systems
    Defining,
    /// Counting exact covers, beside Knuth's dancing links and dancing cells
    Cover,
    /// Smallest defining sets of designs, and smallest hitting sets beside findminhs
    Hitting,
    /// Sudoku, beside qqwing and tdoku, and `check` on streams
    Sudoku,
    /// The Python package beside Sage
    Sage,
    /// A square of order 7 with no symmetry, by method, phase and kernel
    #[value(name = "order-7")]
    Order7,
    /// Three whole squares of order 7, the cyclic one among them
    #[value(name = "cyclic-7")]
    Cyclic7,
    /// Samples of the group tables of order 8, by method, phase and kernel, which takes minutes
    #[value(name = "order-8")]
    Order8,
}

impl Part {
    fn name(self) -> String {
        self.to_possible_value().expect("no part is hidden").get_name().into()
    }

    fn run(self, arguments: &Arguments, report: &mut Report) -> Result<()> {
        let Arguments { folder, baseline, timeout, small, .. } = arguments;
        match self {
            Self::Commands => commands::run(&std::fs::canonicalize(small.program()?)?, report),
            Self::Census => census::run(report),
            Self::Shd => shd::run(small.squares as usize, report),
            Self::Completion => completion::run(folder, *timeout, report),
            Self::Questions => questions::run(report),
            Self::Density => density::run(report),
            Self::Mates => mates::run(report),
            Self::Solver => completion::solver_tasks(report),
            Self::Canon => canon::run(report),
            Self::Holes => holes::run(report),
            Self::Smallest => smallest::run(*timeout, report),
            Self::SmallSets => small::small_sets(small, baseline.as_deref(), report),
            Self::Clues => small::clues(small, report),
            Self::Sizes => sizes::run(report),
            Self::Defining => defining::run(report),
            Self::Cover => cover::run(report),
            Self::Hitting => hitting::run(*timeout, report),
            Self::Sudoku => sudoku::run(&small.program()?, report),
            Self::Sage => sage::run(report),
            Self::Order7 => order7::run(report),
            Self::Cyclic7 => order7::whole_squares(report),
            Self::Order8 => order8::run(report),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let model = cpu_model();
    say(format!("{model}, {} threads, kernel {}\n", rayon::current_num_threads(), Kernel::best()));
    let all = Part::value_variants();
    let parts = match (&arguments.parts[..], &arguments.folder[..]) {
        ([], [_, ..]) if !arguments.write => &[Part::Completion][..],
        ([], _) => all,
        (parts, _) => parts,
    };
    if arguments.write {
        claim_page(&Vec::from_iter(all.iter().map(|part| part.name())))?;
    }
    for part in parts {
        let mut report = Report::default();
        part.run(arguments, &mut report)?;
        if arguments.write {
            report.write(&part.name())?;
        }
    }
    Ok(())
}
