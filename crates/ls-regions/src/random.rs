//! Random squares that keep to some regions.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use ls_construct::{Holes, RandomSquares};
use ls_core::anneal::random_stream;
use ls_core::{Budget, LatinSquare, PartialSquare};
use rand::seq::{IndexedRandom, SliceRandom};

use crate::cover::{Preference, Problem, first_row, square_of};
use crate::{RegionError, Regions};

/// The squares with one first row are listed up to this order, if there are at most this many. With
/// boxes of 2 × 3 there are 39,168.
const MAX_LISTED_ORDER: usize = 6;
const MOST_LISTED: usize = 50_000;

/// A numbered series of independent random squares that keep to some regions. Each depends only on
/// the regions, the seed and its number.
///
/// With no regions they are those of [`RandomSquares`]. Up to order 6 with boxes or diagonals, all
/// squares are equally likely. Otherwise a square is the first that a search in random order finds:
/// every one can come, but some are likelier than others.
#[derive(Clone, Debug)]
pub struct RandomGrids<'a> {
    regions: &'a Regions,
    seed: u64,
    plain: RandomSquares,
    listed: OnceLock<Option<Vec<Vec<u8>>>>,
}

impl<'a> RandomGrids<'a> {
    /// The series of these regions and this seed.
    pub fn new(regions: &'a Regions, seed: u64) -> Self {
        let plain = RandomSquares::new(regions.order(), seed).expect("regions have a valid order");
        Self { regions, seed, plain, listed: OnceLock::new() }
    }

    /// The square with this number, within the budget's time.
    ///
    /// # Errors
    /// If no square keeps to the regions, or the time runs out.
    pub fn square(&self, number: u64, budget: &Budget) -> Result<LatinSquare, RegionError> {
        if self.regions.is_empty() {
            return Ok(self.plain.square(number));
        }
        let rng = &mut random_stream(self.seed, number);
        let order = self.regions.order();
        let mut names = Vec::from_iter(0..order as u8);
        names.shuffle(rng);
        let symbols = match self.listed() {
            Some(all) => all.choose(rng).cloned(),
            None => {
                let clues = first_row(order);
                let mut problem = Problem::new(self.regions, &clues);
                problem.preference = Preference::Random(rng);
                let meter = &mut budget.clone().without_steps().meter();
                problem
                    .for_each(meter, |symbols| ControlFlow::Break(symbols.to_vec()))?
                    .break_value()
            }
        };
        let symbols = symbols.ok_or(RegionError::NoSquare)?;
        Ok(square_of(&Vec::from_iter(symbols.iter().map(|&symbol| names[usize::from(symbol)]))))
    }

    /// The square with this number, with some of its cells emptied.
    ///
    /// # Errors
    /// As [`square`](Self::square), and if there are more holes than cells.
    pub fn problem(
        &self,
        number: u64,
        holes: Holes,
        budget: &Budget,
    ) -> Result<PartialSquare, RegionError> {
        let plain = self.plain.problem_within(number, holes, budget)??;
        if self.regions.is_empty() {
            return Ok(plain);
        }
        Ok(self.square(number, budget)?.restrict(&plain.shape()))
    }

    /// All squares whose first row is in order, if they are few.
    pub(crate) fn listed(&self) -> Option<&[Vec<u8>]> {
        let list = || {
            let mut all = Vec::new();
            let clues = first_row(self.regions.order());
            let meter = &mut Budget::unlimited().meter();
            let flow = Problem::new(self.regions, &clues).for_each(meter, |symbols| {
                all.push(symbols.to_vec());
                if all.len() <= MOST_LISTED {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            });
            flow.is_ok_and(|flow| flow.is_continue()).then_some(all)
        };
        let is_small = self.regions.order() <= MAX_LISTED_ORDER;
        self.listed.get_or_init(|| is_small.then(list).flatten()).as_deref()
    }
}
