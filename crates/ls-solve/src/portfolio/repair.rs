//! Closing the last few gaps of a near solution, by chains of displaced entries.
//!
//! With few options to a cell, a gap can seldom move without displacing two entries. Such a move
//! is kept only if a chain of single displacements then wins an entry back, so the gaps wander and
//! never grow in number. They soon stick, and then a fresh near solution is the better hope.

use ls_core::{GaveUp, LatinSquare, Meter};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::options::{Options, Point};
use super::packing::{Gap, Packing};
use crate::bits::Bits;

/// More moves repair more near solutions, and waste more on those that are stuck.
const MOVES: usize = 30_000;
/// The most links in a chain. Nearly every chain ends sooner, for want of options.
const LINKS: usize = 16;

/// Tries to make a solution from these live options. A step of the meter is n moves.
pub(crate) fn repair<const W: usize>(
    options: &Options<W>,
    entries: &[Point],
    seed: u64,
    meter: &mut Meter,
) -> Result<Option<LatinSquare>, GaveUp> {
    meter.spend((MOVES / options.order) as u64)?;
    let mut state = Repair::new(options, entries);
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    while let Some(gap) = state.packing.random_gap(&mut rng) {
        if state.moves >= MOVES {
            return Ok(None);
        }
        state.make_move(gap, &mut rng);
    }
    Ok(Some(state.packing.solution()))
}

struct Repair<'a, const W: usize> {
    packing: Packing<'a, W>,
    /// The entries that the chain in hand has thrown out. None may come back, or the chain could
    /// undo itself.
    displaced: Vec<Point>,
    moves: usize,
}

impl<'a, const W: usize> Repair<'a, W> {
    fn new(options: &'a Options<W>, entries: &[Point]) -> Self {
        let mut packing = Packing::new(options);
        for &entry in entries {
            packing.insert(entry);
        }
        Self { packing, displaced: Vec::new(), moves: 0 }
    }

    fn make_move(&mut self, gap: Gap, rng: &mut ChaCha8Rng) {
        let covers = self.packing.covers(gap);
        let option = gap.random_option(covers.all, rng).expect("an item keeps its last option");
        let loses_nothing = covers.displacing_one.has(option[usize::from(gap.axis)].into());
        self.displaced.clear();
        if !self.try_chain(option, LINKS) && loses_nothing {
            self.packing.insert(option);
        }
    }

    /// Inserts an option, and then at most `links` more into the gaps that the last one left, until
    /// one displaces nothing. If none does, all is put back.
    fn try_chain(&mut self, option: Point, links: usize) -> bool {
        self.moves += 1;
        let first = self.displaced.len();
        self.displaced.extend((0..3).filter_map(|axis| self.packing.owner(axis, option)));
        let end = self.displaced.len();
        self.packing.insert(option);
        if first == end {
            return true;
        }
        for place in first..end {
            if links > 0 && self.try_to_replace(self.displaced[place], links - 1) {
                return true;
            }
        }
        for entry in self.displaced.drain(first..) {
            self.packing.insert(entry);
        }
        false
    }

    /// Goes on with the chain from each gap that a displaced entry has left.
    fn try_to_replace(&mut self, displaced: Point, links: usize) -> bool {
        for axis in 0..3 {
            if self.packing.owner(axis, displaced).is_some() {
                continue;
            }
            let gap = Gap { axis: axis as u8, at: displaced };
            let covers = self.packing.covers(gap);
            let mut values = covers.displacing_none;
            if values == Bits::EMPTY && self.moves < MOVES {
                values = covers.displacing_one;
            }
            for value in values {
                let option = gap.option(value);
                if !self.displaced.contains(&option) && self.try_chain(option, links) {
                    return true;
                }
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use ls_core::Budget;
    use ls_testing::Samples;

    use super::*;

    fn entries(packing: &Packing<1>) -> Vec<Point> {
        let order = packing.order() as u8;
        let cells = (0..order).flat_map(|row| (0..order).map(move |col| [row, col, 0]));
        cells.filter_map(|cell| packing.owner(2, cell)).collect()
    }

    #[test]
    fn a_chain_loses_nothing_and_a_failed_one_changes_nothing() {
        let mut options = Options::<1>::new(&Samples::new(1).completable(30, 520)).unwrap();
        options.take_singles().unwrap();
        let mut state = Repair::new(&options, &[]);
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        let mut failures = 0;
        for _ in 0..2000 {
            let before = entries(&state.packing);
            let gap = state.packing.random_gap(rng).unwrap();
            let option = gap.random_option(state.packing.covers(gap).all, rng).unwrap();
            state.displaced.clear();
            if state.try_chain(option, LINKS) {
                assert!(entries(&state.packing).len() >= before.len());
                assert_ne!(entries(&state.packing), before);
            } else {
                assert_eq!(entries(&state.packing), before);
                failures += 1;
            }
        }
        assert!((100..1900).contains(&failures), "{failures}");
    }

    #[test]
    fn only_completions_are_found() {
        let mut samples = Samples::new(2);
        let meter = &mut Budget::unlimited().meter();
        let mut found = 0;
        for seed in 0..200 {
            let partial = samples.partial(7, 32);
            let Ok(mut options) = Options::<1>::new(&partial) else { continue };
            if options.take_singles().is_err() {
                continue;
            }
            if let Some(square) = repair(&options, &[], seed, meter).unwrap() {
                assert!(partial.is_subset_of(&square));
                found += 1;
            }
        }
        assert!(found > 50, "{found}");
    }
}
