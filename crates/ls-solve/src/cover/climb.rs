//! Hill climbing, for problems with many options to each cell.
//!
//! The state is a partial solution. A move takes an uncovered item, covers it by one of its
//! options, and throws out the entries that clash with that. With no clash the solution grows, and
//! with one its gaps move about, until three of them fit together. Gaps can get stuck, so now and
//! then a move may throw out two entries. The climb can find a solution, but never shows that there
//! is none.

use ls_core::{GaveUp, LatinSquare, Meter};
use rand::{Rng, RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::options::{Options, Point, point};
use crate::bits::Bits;

/// One move in this many, for each row, may be for the worse. Gaps meet about once in n moves, and
/// must not be made faster than that.
const CALM_PER_ROW: u32 = 3;

const COVERED: u32 = u32::MAX;

pub(crate) struct Climb<'a, const W: usize> {
    options: &'a Options<W>,
    /// The uncovered items, each as its free axis and a point with its other two coordinates.
    gaps: Vec<(u8, Point)>,
    /// For each item, its place in `gaps`, or `COVERED`.
    places: Vec<u32>,
    /// For each covered item, the free coordinate of its entry.
    owners: Vec<u8>,
    /// For each line, and each of the next two axes, the lines there that it has no entry with.
    lacking: Vec<[Bits<W>; 2]>,
    rng: ChaCha8Rng,
}

impl<'a, const W: usize> Climb<'a, W> {
    /// Starts from the entries that are decided. The options must be propagated.
    pub fn new(options: &'a Options<W>, seed: u64) -> Self {
        let order = options.order;
        let mut climb = Self {
            options,
            gaps: Vec::new(),
            places: vec![COVERED; options.counts.len()],
            owners: vec![0; options.counts.len()],
            lacking: vec![[Bits::EMPTY; 2]; 3 * order],
            rng: ChaCha8Rng::seed_from_u64(seed),
        };
        for item in 0..options.counts.len() {
            let axis = item / (order * order);
            let at = options.options_of(item).next().expect("an item keeps its last option");
            climb.owners[item] = at[axis];
            if options.counts[item] > 1 {
                climb.uncover(axis, at);
            }
        }
        climb
    }

    /// Goes on for about so many moves. A step of the meter is n of them.
    pub fn advance(
        &mut self,
        moves: usize,
        meter: &mut Meter,
    ) -> Result<Option<LatinSquare>, GaveUp> {
        let order = self.options.order;
        for _ in 0..moves.div_ceil(order) {
            meter.tick()?;
            for _ in 0..order {
                if self.gaps.is_empty() {
                    let symbols = self.owners[self.options.cells()].to_vec();
                    return Ok(Some(
                        LatinSquare::new(order, symbols).expect("every item is covered once"),
                    ));
                }
                self.make_move();
            }
        }
        Ok(None)
    }

    fn make_move(&mut self) {
        let order = self.options.order;
        let (axis, at) = self.gaps[self.rng.random_range(0..self.gaps.len() as u32) as usize];
        let axis = usize::from(axis);
        let a = usize::from(at[(axis + 1) % 3]);
        let b = usize::from(at[(axis + 2) % 3]);
        let live = self.options.values(axis, a, b);
        let free_with_a = self.lacking[(axis + 1) % 3 * order + a][1];
        let free_with_b = self.lacking[(axis + 2) % 3 * order + b][0];
        let mut choices = live & free_with_a & free_with_b;
        if choices == Bits::EMPTY {
            let is_bold = self.rng.next_u32() < u32::MAX / (CALM_PER_ROW * order as u32);
            choices = if is_bold { live } else { live & (free_with_a | free_with_b) };
        }
        if choices == Bits::EMPTY {
            return;
        }
        let place = self.rng.random_range(0..choices.size() as u32) as usize;
        self.insert(point(axis, choices.nth(place).expect("it is below the size"), a, b));
    }

    fn insert(&mut self, at: Point) {
        for axis in 0..3 {
            let item = self.options.item(axis, at);
            if self.places[item] == COVERED {
                let mut rival = at;
                rival[axis] = self.owners[item];
                for axis in 0..3 {
                    self.uncover(axis, rival);
                }
            }
        }
        for axis in 0..3 {
            self.cover(axis, at);
        }
    }

    fn uncover(&mut self, axis: usize, at: Point) {
        self.places[self.options.item(axis, at)] = self.gaps.len() as u32;
        self.gaps.push((axis as u8, at));
        self.toggle_lacking(axis, at);
    }

    fn cover(&mut self, axis: usize, at: Point) {
        let item = self.options.item(axis, at);
        let place = std::mem::replace(&mut self.places[item], COVERED);
        self.gaps.swap_remove(place as usize);
        if let Some(&(moved_axis, moved)) = self.gaps.get(place as usize) {
            self.places[self.options.item(moved_axis.into(), moved)] = place;
        }
        self.owners[item] = at[axis];
        self.toggle_lacking(axis, at);
    }

    fn toggle_lacking(&mut self, axis: usize, at: Point) {
        let order = self.options.order;
        let a = usize::from(at[(axis + 1) % 3]);
        let b = usize::from(at[(axis + 2) % 3]);
        self.lacking[(axis + 1) % 3 * order + a][0].toggle(b);
        self.lacking[(axis + 2) % 3 * order + b][1].toggle(a);
    }
}
