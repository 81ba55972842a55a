//! A partial solution, which the local searches change one entry at a time.

use ls_core::LatinSquare;
use rand::{Rng, RngExt};

use super::options::{Options, Point, point};
use crate::bits::Bits;

const COVERED: u32 = u32::MAX;

/// An uncovered item: its free axis, and a point with its other two coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Gap {
    pub axis: u8,
    pub at: Point,
}

impl Gap {
    /// The lines on the next two axes.
    fn lines(self) -> (usize, usize) {
        let axis = usize::from(self.axis);
        (self.at[(axis + 1) % 3].into(), self.at[(axis + 2) % 3].into())
    }

    /// The option that covers the gap with this value of its free coordinate.
    pub fn option(self, value: usize) -> Point {
        let (a, b) = self.lines();
        point(self.axis.into(), value, a, b)
    }

    /// The option of a random one of these values, if there are any.
    pub fn random_option<const W: usize>(
        self,
        mut values: Bits<W>,
        rng: &mut impl Rng,
    ) -> Option<Point> {
        if values == Bits::EMPTY {
            return None;
        }
        let place = rng.random_range(0..values.len() as u32) as usize;
        values.nth(place).map(|value| self.option(value))
    }
}

/// The values that can cover a gap, by the most entries that they displace.
pub(crate) struct Covers<const W: usize> {
    pub displacing_none: Bits<W>,
    pub displacing_one: Bits<W>,
    pub all: Bits<W>,
}

/// Entries that do not clash, and the items that they leave uncovered.
#[derive(Clone)]
pub(crate) struct Packing<'a, const W: usize> {
    options: &'a Options<W>,
    gaps: Vec<Gap>,
    /// For each item, its place in `gaps`, or `COVERED`.
    places: Vec<u32>,
    /// For each covered item, the free coordinate of its entry.
    owners: Vec<u8>,
    /// For each line, and each of the next two axes, the lines there that it has no entry with.
    lacking: Vec<[Bits<W>; 2]>,
}

impl<'a, const W: usize> Packing<'a, W> {
    /// The entries that are decided. The options must be propagated.
    pub fn new(options: &'a Options<W>) -> Self {
        let order = options.order;
        let mut packing = Self {
            options,
            gaps: Vec::new(),
            places: vec![COVERED; options.counts.len()],
            owners: vec![0; options.counts.len()],
            lacking: vec![[Bits::EMPTY; 2]; 3 * order],
        };
        for item in 0..options.counts.len() {
            let axis = item / (order * order);
            let at = options.options_of(item).next().expect("an item keeps its last option");
            packing.owners[item] = at[axis];
            if options.counts[item] > 1 {
                packing.uncover(axis, at);
            }
        }
        packing
    }

    pub fn order(&self) -> usize {
        self.options.order
    }

    /// `None` if every item is covered.
    pub fn random_gap(&self, rng: &mut impl Rng) -> Option<Gap> {
        if self.gaps.is_empty() {
            return None;
        }
        Some(self.gaps[rng.random_range(0..self.gaps.len() as u32) as usize])
    }

    /// The square, once there is no gap.
    pub fn solution(&self) -> LatinSquare {
        let symbols = self.owners[self.options.cells()].to_vec();
        LatinSquare::new(self.order(), symbols).expect("every item is covered once")
    }

    pub fn covers(&self, gap: Gap) -> Covers<W> {
        let order = self.order();
        let axis = usize::from(gap.axis);
        let (a, b) = gap.lines();
        let all = self.options.values(axis, a, b);
        let free_with_a = self.lacking[(axis + 1) % 3 * order + a][1];
        let free_with_b = self.lacking[(axis + 2) % 3 * order + b][0];
        Covers {
            displacing_none: all & free_with_a & free_with_b,
            displacing_one: all & (free_with_a | free_with_b),
            all,
        }
    }

    /// The entry that covers one of the three items of an option, unless that is a gap.
    pub fn owner(&self, axis: usize, mut at: Point) -> Option<Point> {
        let item = self.options.item(axis, at);
        at[axis] = self.owners[item];
        (self.places[item] == COVERED).then_some(at)
    }

    /// Puts in a live option, and throws out the entries that clash with it.
    pub fn insert(&mut self, at: Point) {
        for axis in 0..3 {
            if let Some(rival) = self.owner(axis, at) {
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
        let gap = Gap { axis: axis as u8, at };
        self.places[self.options.item(axis, at)] = self.gaps.len() as u32;
        self.gaps.push(gap);
        self.toggle_lacking(gap);
    }

    fn cover(&mut self, axis: usize, at: Point) {
        let item = self.options.item(axis, at);
        let place = std::mem::replace(&mut self.places[item], COVERED);
        let gap = self.gaps.swap_remove(place as usize);
        if let Some(moved) = self.gaps.get(place as usize) {
            self.places[self.options.item(moved.axis.into(), moved.at)] = place;
        }
        self.owners[item] = at[axis];
        self.toggle_lacking(gap);
    }

    fn toggle_lacking(&mut self, gap: Gap) {
        let order = self.order();
        let axis = usize::from(gap.axis);
        let (a, b) = gap.lines();
        self.lacking[(axis + 1) % 3 * order + a][0].toggle(b);
        self.lacking[(axis + 2) % 3 * order + b][1].toggle(a);
    }
}
