//! What the claims draw on.

use std::ops::ControlFlow;

use anyhow::{Context, Result};
use ls_census::{Label, Table};
use ls_core::{LatinSquare, PartialSquare};
use xtask_front::checkout::Checkout;

pub struct Sources<'a> {
    pub checkout: &'a Checkout,
    /// The census of orders 3 to 6.
    pub census: &'a [Table],
    pub grids: Vec<ls_testing::Grid>,
}

impl Sources<'_> {
    pub fn grid(&self, id: &str) -> Result<&PartialSquare> {
        Ok(&self
            .grids
            .iter()
            .find(|grid| grid.id == id)
            .with_context(|| format!("the thesis has no grid {id}"))?
            .grid)
    }

    pub fn completion(&self, id: &str) -> Result<LatinSquare> {
        ls_solve::complete(self.grid(id)?).with_context(|| format!("{id} has no completion"))
    }

    pub fn table(&self, label: &str) -> Result<&Table> {
        self.census
            .iter()
            .find(|table| table.label().to_string() == label)
            .context("a label of the thesis")
    }

    pub fn tables(&self, order: usize) -> impl Iterator<Item = &Table> + Clone {
        self.census.iter().filter(move |table| table.square().order() == order)
    }
}

/// I(n), from all main classes up to order 7.
pub fn most_intercalates(order: usize) -> usize {
    Label::of_order(order)
        .iter()
        .map(|label| label.square().count_intercalates())
        .max()
        .unwrap_or(0)
}

/// One critical set from each main class of a size, or of any size, with the number of sets in it.
pub fn orbits(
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
