//! `info`, `canon` and `classes`.

use anyhow::Result;
use ls_census::Invariants;
use ls_format::Format;
use ls_symmetry::{Equivalence, Symmetry, classes_within};
use serde_json::json;

use crate::arguments::Common;
use crate::formats::To;
use crate::input::Input;
use crate::output::{Output, note};
use crate::progress::Progress;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Info {
    #[command(flatten)]
    input: Input,
}

impl Info {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        self.input.each(output, |record, output| {
            let _progress = Progress::start("counting");
            let partial = record.grid.square();
            let invariants = match common.timeout {
                Some(_) => Invariants::within(partial, &common.budget()),
                None => Invariants::quick(partial, &common.budget()),
            };
            let left_out = invariants.left_out().join(", ");
            if !left_out.is_empty() {
                note(format!("left out as too slow: {left_out} (--timeout allows more time)"));
            }
            if output.json {
                output.text(&(invariants.to_json() + "\n"))?;
            } else {
                let mut lines = String::new();
                for (name, value) in invariants.fields() {
                    lines += &format!("{name:<18} {}\n", value.trim_matches('"'));
                }
                output.block(Format::Grid, &lines)?;
            }
            Ok(Status::Yes)
        })
    }
}

#[derive(clap::Args)]
struct Classing {
    /// Isotopy classes instead of main classes
    #[arg(long)]
    isotopy: bool,
    #[command(flatten)]
    to: To,
}

impl Classing {
    fn equivalence(&self) -> Equivalence {
        if self.isotopy { Equivalence::Isotopy } else { Equivalence::Paratopy }
    }
}

#[derive(clap::Args)]
pub struct Canon {
    #[command(flatten)]
    classing: Classing,
    #[command(flatten)]
    input: Input,
}

impl Canon {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        self.input.each(output, |record, output| {
            let equivalence = self.classing.equivalence();
            let symmetry = Symmetry::within(record.grid.square(), equivalence, &common.budget())?;
            let fields =
                if output.json { json!({"map": symmetry.canonical_map()}) } else { json!(null) };
            let form = symmetry.canonical_form().clone().into();
            output.grid(&form, self.classing.to.or(Format::Line), fields)?;
            Ok(Status::Yes)
        })
    }
}

#[derive(clap::Args)]
pub struct Classes {
    /// The order
    #[arg(value_name = "N")]
    order: usize,
    #[command(flatten)]
    classing: Classing,
}

impl Classes {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        let progress = Progress::start("generating");
        let report = |share| progress.share(share);
        let equivalence = self.classing.equivalence();
        let squares = classes_within(self.order, equivalence, &common.budget(), report)?;
        drop(progress);
        let format = self.classing.to.or(Format::Line);
        for square in squares {
            output.grid(&square.to_partial().into(), format, json!({}))?;
        }
        Ok(())
    }
}
