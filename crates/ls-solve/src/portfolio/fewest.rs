//! Branching for proofs and lists: the item with the fewest options for its record of conflicts.

use ls_core::LatinSquare;

use super::options::{Conflict, Options, Point};
use super::search::Brancher;

/// Only this many open items are compared, so that a choice is cheap in a huge empty square.
const WINDOW: usize = 4096;

pub(crate) struct Fewest<'a> {
    items: Vec<u32>,
    weights: Vec<u32>,
    /// A square to stay close to.
    guide: Option<&'a LatinSquare>,
    has_failed: bool,
}

impl<'a> Fewest<'a> {
    pub fn new<const W: usize>(options: &Options<W>, guide: Option<&'a LatinSquare>) -> Self {
        let open = (0..options.counts.len()).filter(|&item| options.counts[item] > 1);
        let items = open.map(|item| item as u32).collect();
        Self { items, weights: vec![1; options.counts.len()], guide, has_failed: false }
    }
}

impl Brancher for Fewest<'_> {
    fn wants_matching(&self) -> bool {
        self.has_failed
    }

    fn choose<const W: usize>(&mut self, options: &Options<W>, open: &mut usize) -> Point {
        *open = self.items.len().min(*open);
        let mut best = 0;
        let mut best_count = 1;
        let mut best_weight = 0;
        let mut place = *open;
        while place > 0 && *open - place < WINDOW {
            place -= 1;
            let item = self.items[place] as usize;
            let count = u64::from(options.counts[item]);
            let weight = u64::from(self.weights[item]);
            if count == 1 {
                *open -= 1;
                self.items.swap(place, *open);
            } else if (count - 1) * best_weight < best_count * weight {
                best = item;
                best_count = count - 1;
                best_weight = weight;
            }
        }
        let rank = |&at: &Point| {
            let strays =
                |guide: &LatinSquare| guide.get(at[0].into(), at[1].into()) != usize::from(at[2]);
            let rivals: u32 = options.items(at).iter().map(|&i| u32::from(options.counts[i])).sum();
            (self.guide.is_some_and(strays), rivals)
        };
        options.options_of(best).min_by_key(rank).expect("an open item has options")
    }

    fn note(&mut self, conflict: Conflict) {
        self.weights[conflict.item] = self.weights[conflict.item].saturating_add(1);
        self.has_failed = true;
    }
}
