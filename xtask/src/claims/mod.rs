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
mod verdict;

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::ControlFlow;

use anyhow::{Context, Result};
use ls_census::{Label, Table};
use ls_core::{Kernel, LatinSquare, PartialSquare};
use rayon::prelude::*;

pub use self::ledger::Ledger;
use self::ledger::Section;
use crate::checkout::Checkout;
use crate::console::say;

pub const FILE: &str = "claims.md";
pub const SLOW_FILE: &str = "claims-slow.md";

/// What the claims draw on.
struct Sources<'a> {
    checkout: &'a Checkout,
    /// The census of orders 3 to 6.
    census: &'a [Table],
    grids: Vec<ls_testing::Grid>,
}

impl Sources<'_> {
    fn grid(&self, id: &str) -> Result<&PartialSquare> {
        Ok(&self
            .grids
            .iter()
            .find(|grid| grid.id == id)
            .with_context(|| format!("the thesis has no grid {id}"))?
            .grid)
    }

    fn completion(&self, id: &str) -> Result<LatinSquare> {
        ls_solve::complete(self.grid(id)?).with_context(|| format!("{id} has no completion"))
    }

    fn table(&self, label: &str) -> Result<&Table> {
        self.census
            .iter()
            .find(|table| table.label().to_string() == label)
            .context("a label of the thesis")
    }

    fn tables(&self, order: usize) -> impl Iterator<Item = &Table> + Clone {
        self.census.iter().filter(move |table| table.square().order() == order)
    }
}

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
    let census = crate::census::compute(&crate::census::thesis_labels(), Kernel::best())?;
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

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ")
}

/// The different values, in increasing order.
fn distinct<T: Display + Ord>(items: impl IntoIterator<Item = T>) -> String {
    list(BTreeSet::from_iter(items))
}

fn yes(holds: bool) -> &'static str {
    if holds { "yes" } else { "no" }
}

/// "all 12" or "11 of 12".
fn share(outcomes: impl IntoIterator<Item = bool>) -> String {
    let outcomes = Vec::from_iter(outcomes);
    match outcomes.iter().filter(|&&holds| holds).count() {
        count if count == outcomes.len() => format!("all {count}"),
        count => format!("{count} of {}", outcomes.len()),
    }
}

/// I(n), from all main classes up to order 7.
fn most_intercalates(order: usize) -> usize {
    Label::of_order(order)
        .iter()
        .map(|label| label.square().count_intercalates())
        .max()
        .unwrap_or(0)
}

/// One critical set from each main class of a size, or of any size, with the number of sets in it.
fn orbits(
    square: &LatinSquare,
    size: Option<usize>,
) -> Result<Vec<(ls_critical::CriticalSet, u64)>> {
    let mut found = Vec::new();
    let _ = ls_critical::Enumeration::new(square)?.for_each_orbit(|orbit| {
        if size.is_none_or(|size| size == orbit.size()) {
            found.push((square.restrict(&orbit.representative()), orbit.count_sets()));
        }
        ControlFlow::<()>::Continue(())
    });
    found.iter().map(|(set, count)| Ok((ls_critical::check(set)?, *count))).collect()
}
