//! `cargo xtask claims`: the thesis, statement by statement, against computation.

mod chapter2;
mod chapter3;
mod chapter4;
mod chapter5;
mod chapter6;
mod chapter7;
mod chapter8;
mod grids;
mod ledger;
mod pseudocode;
mod slow;
mod sources;
mod verdict;
mod words;

use anyhow::Result;
use ls_census::Table;
use ls_core::Kernel;
use rayon::prelude::*;
use xtask_front::checkout::Checkout;
use xtask_front::console::say;

use self::ledger::Section;
pub use self::ledger::{FILE, Ledger, SLOW_FILE};
use self::sources::Sources;

type Chapter = fn(&Sources) -> Result<Section>;

pub fn quick(checkout: &Checkout, census: &[Table]) -> Result<Ledger> {
    let sources = Sources { checkout, census, grids: checkout.grids()? };
    let chapters: [Chapter; 9] = [
        chapter2::claims,
        chapter3::claims,
        pseudocode::claims,
        chapter4::claims,
        chapter5::claims,
        chapter6::claims,
        chapter7::claims,
        chapter8::claims,
        grids::claims,
    ];
    let sections = chapters
        .par_iter()
        .with_max_len(1)
        .map(|chapter| chapter(&sources))
        .collect::<Result<_>>()?;
    Ok(Ledger { file: FILE, sections })
}

pub fn slow(checkout: &Checkout, census: &[Table]) -> Result<Ledger> {
    let sources = Sources { checkout, census, grids: checkout.grids()? };
    Ok(Ledger { file: SLOW_FILE, sections: vec![slow::claims(&sources)?] })
}

pub fn run(with_slow: bool) -> Result<bool> {
    let checkout = Checkout::find()?;
    let census =
        xtask_front::census::compute(&xtask_front::census::thesis_labels(), Kernel::best())?;
    let publish = |ledger: Ledger| {
        say(ledger.text());
        // A ledger with a surprise in it is for reading, not for keeping.
        let is_sound = ledger.surprises() == 0;
        if is_sound {
            checkout.results().write(&ledger.files())?;
        }
        anyhow::Ok(is_sound)
    };
    let is_sound = publish(quick(&checkout, &census)?)?;
    if !with_slow {
        return Ok(is_sound);
    }
    Ok(publish(slow(&checkout, &census)?)? && is_sound)
}
