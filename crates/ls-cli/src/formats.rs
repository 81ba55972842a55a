//! The flags that choose how grids are printed.

use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args};
use ls_format::{Format, Grid, Symbols};

/// Parses the name of a format, and lists them all in the help.
pub fn format_names() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.map(Format::name)).try_map(|name| name.parse::<Format>())
}

#[derive(Args)]
pub struct To {
    /// The format of the grids that are printed [default: grid for one answer, line for a list]
    #[arg(long, value_name = "FORMAT", global = true, value_parser = format_names())]
    to: Option<Format>,
    #[command(flatten)]
    renumber: Renumber,
}

impl To {
    pub fn or(&self, default: Format) -> Format {
        self.to.unwrap_or(default)
    }
}

#[derive(Args, Clone, Copy, Default)]
pub struct Renumber {
    /// Print the symbols as numbers from 0 or from 1, whatever they were
    #[arg(long, value_name = "FIRST", global = true)]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=1))]
    renumber: Option<u8>,
}

impl Renumber {
    /// The grid under its new numbers, if any were asked for.
    pub fn apply(self, grid: &Grid) -> Option<Grid> {
        let symbols = Symbols::numbers(self.renumber?.into());
        Grid::new(grid.square().clone(), symbols).ok()
    }
}

/// What the flags of this file ask of all that is printed, whichever command has them.
#[derive(Clone, Default)]
pub struct Printing {
    pub format: Option<Format>,
    pub renumber: Renumber,
}

impl Printing {
    pub fn of(mut matches: &ArgMatches) -> Self {
        while let Some((_, command)) = matches.subcommand() {
            matches = command;
        }
        let format = matches.try_get_one::<Format>("to").ok().flatten().copied();
        let renumber = matches.try_get_one::<u8>("renumber").ok().flatten().copied();
        Self { format, renumber: Renumber { renumber } }
    }

    /// Refuses a numbering that the format cannot have.
    pub fn check(&self, json: bool) -> Result<()> {
        let format = if json { Some(Format::Json) } else { self.format };
        if let Some(first) = format.and_then(Format::first_symbol)
            && let Some(asked) = self.renumber.renumber
        {
            ensure!(
                first == usize::from(asked),
                "this format always counts from {first}: --renumber {asked} goes with line, grid, \
                 csv and latex"
            );
        }
        Ok(())
    }
}
