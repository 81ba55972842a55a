//! `steiner …`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use ls_steiner::{SteinerTrade, read_trades, trades_of_volume};
use serde_json::json;

use crate::arguments::Common;
use crate::input::{name_of, open, or_standard_input, settle};
use crate::output::Output;
use crate::progress::Progress;
use crate::status::Status;

#[derive(clap::Subcommand)]
pub enum Steiner {
    /// List the Steiner trades of a volume up to isomorphism, one a line
    #[command(after_help = "Example:\n  latin steiner list --volume 8")]
    List {
        /// The number of triples on each side, up to 12
        #[arg(long, value_name = "V")]
        volume: usize,
    },
    /// Split the interchange of each trade into six; exit status 1 if one does not split
    #[command(after_help = "Example:\n  echo '123 156 435 426 / 126 135 423 456' | latin steiner \
         decompose")]
    Decompose {
        /// Files of trades as `list` writes them; `-` or none for standard input
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
    },
}

impl Steiner {
    pub fn run(&self, common: &Common, output: &mut Output) -> Result<()> {
        match self {
            Self::List { volume } => {
                let _progress = Progress::start("generating");
                for trade in trades_of_volume(*volume, &common.budget())? {
                    output.answer(|| facts(&trade), || &trade)?;
                }
            }
            Self::Decompose { files } => {
                for path in or_standard_input(files) {
                    let outcome = decompose_file(path, output);
                    settle(outcome, output)?;
                }
            }
        }
        Ok(())
    }
}

fn facts(trade: &SteinerTrade) -> serde_json::Value {
    json!({
        "t": trade.t(),
        "t_prime": trade.t_prime(),
        "decomposable": trade.decompose().is_some(),
        "minimal": trade.is_minimal(),
        "foundation": trade.foundation(),
    })
}

fn decompose_file(path: &std::path::Path, output: &mut Output) -> Result<Status> {
    let text = ls_format::read_text(open(path)?).with_context(|| name_of(path))?;
    for trade in read_trades(&text) {
        let trade = trade.with_context(|| name_of(path));
        settle(trade.and_then(|trade| decompose(&trade, output)), output)?;
    }
    Ok(Status::Yes)
}

fn decompose(trade: &SteinerTrade, output: &mut Output) -> Result<Status> {
    let found = trade.decompose();
    let as_json = || {
        let mut object = facts(trade);
        object["decomposition"] = json!(found);
        object
    };
    let as_text = || match &found {
        Some(parts) => format!("{trade}  # decomposes, as (row, column; symbol) {parts}"),
        None => format!("{trade}  # does not decompose"),
    };
    output.answer(as_json, as_text)?;
    Ok(Status::yes_if(found.is_some()))
}
