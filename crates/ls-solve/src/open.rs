//! The cells that a subset of a known square leaves open, at any order.
//!
//! Since the square is known, a forced entry is found by three tests on words, where
//! [`deduce_all`](crate::deduce_all) must keep all options.

use ls_core::{Entry, LatinSquare, PartialSquare};

use crate::bits::Bits;

/// A row, a column and a symbol.
pub type Point = [u8; 3];

/// A set of items: cells, (row, symbol) pairs and (column, symbol) pairs. An item is named by any
/// of its options, and the axis along which those differ.
#[derive(Clone, Debug)]
pub struct Items<const W: usize>(
    /// For each line and axis: the values on that axis that make an item of the set with the line
    /// of this number on the next axis, and on the one after it.
    Vec<[[Bits<W>; 2]; 3]>,
);

impl<const W: usize> Items<W> {
    /// None of them.
    pub fn new(order: usize) -> Self {
        Self(vec![[[Bits::EMPTY; 2]; 3]; order])
    }

    /// Whether it has this item.
    #[inline(always)]
    pub fn has(&self, axis: usize, at: Point) -> bool {
        let (b, c) = ((axis + 1) % 3, (axis + 2) % 3);
        self.0[usize::from(at[c])][b][0].has(at[b].into())
    }

    /// Adds an item, or takes it out.
    #[inline(always)]
    fn toggle(&mut self, axis: usize, at: Point) {
        let (b, c) = ((axis + 1) % 3, (axis + 2) % 3);
        self.0[usize::from(at[c])][b][0].toggle(at[b].into());
        self.0[usize::from(at[b])][c][1].toggle(at[c].into());
    }

    /// The same for the three items of an option.
    #[inline(always)]
    pub fn toggle_all(&mut self, at: Point) {
        self.toggle(0, at);
        self.toggle(1, at);
        self.toggle(2, at);
    }

    /// The options of an item whose second item is in the set, and those whose third is.
    #[inline(always)]
    pub fn sides(&self, axis: usize, at: Point) -> [Bits<W>; 2] {
        let (b, c) = (usize::from(at[(axis + 1) % 3]), usize::from(at[(axis + 2) % 3]));
        [self.0[b][axis][0], self.0[c][axis][1]]
    }

    /// The options of an item whose two other items are in the set.
    #[inline(always)]
    pub fn options(&self, axis: usize, at: Point) -> Bits<W> {
        let [a, b] = self.sides(axis, at);
        a & b
    }
}

/// The entries of a square that are not yet known. Its order is at most 64 `W`.
#[derive(Clone, Debug)]
pub struct OpenCells<const W: usize> {
    /// The entries.
    pub entries: Vec<Point>,
    /// The items that they cover.
    pub items: Items<W>,
}

/// An entry as a point.
pub fn point_of(entry: Entry) -> Point {
    <[usize; 3]>::from(entry).map(|coordinate| coordinate as u8)
}

impl<const W: usize> OpenCells<W> {
    /// The entries of a square that a subset of it lacks.
    pub fn new(partial: &PartialSquare, square: &LatinSquare) -> Self {
        let order = square.order();
        let mut entries = Vec::with_capacity(order * order);
        for row in 0..order {
            for (col, (clue, &symbol)) in partial.row(row).iter().zip(square.row(row)).enumerate() {
                // Which cells are filled is too random to branch on.
                entries.push([row as u8, col as u8, symbol]);
                entries.truncate(entries.len() - usize::from(clue.is_some()));
            }
        }
        let mut items = Items::new(order);
        for &entry in &entries {
            items.toggle_all(entry);
        }
        Self { entries, items }
    }

    /// Goes through the entries once, and takes out those that are the last option of their cell,
    /// or of any item if `IN_LINES`. Tells `hear` of each, and says whether there was any.
    #[inline(always)]
    pub fn force_once<const IN_LINES: bool>(&mut self, mut hear: impl FnMut(Point)) -> bool {
        let Self { entries, items } = self;
        let (before, mut len) = (entries.len(), 0);
        for index in 0..before {
            let at = entries[index];
            let is_last = |axis| items.options(axis, at) == Bits::one(at[axis].into());
            if is_last(2) | (IN_LINES && is_last(0) | is_last(1)) {
                items.toggle_all(at);
                hear(at);
            } else {
                entries[len] = at;
                len += 1;
            }
        }
        entries.truncate(len);
        len < before
    }
}
