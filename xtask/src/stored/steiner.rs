//! `cargo xtask steiner`: the Steiner trades of volume at most 10.

use anyhow::Result;
use ls_core::Budget;
use xtask_front::checkout::Checkout;
use xtask_front::console::say;
use xtask_front::folder::Files;
use xtask_front::sheet::Sheet;

pub const FILE: &str = "steiner-trades.csv";

pub fn files() -> Result<Files> {
    let mut sheet = Sheet::new(["volume", "points", "minimal", "trade", "decomposition"]);
    for volume in 1..=10 {
        for trade in ls_steiner::trades_of_volume(volume, &Budget::unlimited())? {
            let decomposition = trade.decompose().map_or("none".into(), |parts| parts.to_string());
            sheet.add(&[
                &volume,
                &trade.foundation().len(),
                &trade.is_minimal(),
                &trade,
                &decomposition,
            ]);
        }
    }
    Ok([(FILE.into(), sheet.csv())].into())
}

pub fn run() -> Result<()> {
    let files = files()?;
    say(&files[FILE]);
    Checkout::find()?.results().write(&files)
}
