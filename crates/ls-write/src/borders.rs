//! The lines that show the regions of a square.

use std::collections::BTreeSet;

use ls_core::{Cell, CellSet};

/// From one corner of a cell to another, each as x and y in cells.
pub(crate) type Segment = [[usize; 2]; 2];

#[derive(Clone, Debug, Default)]
pub(crate) struct Borders {
    /// The sides of cells that have a region on one side only.
    pub sides: BTreeSet<Segment>,
    /// An outline of a diagonal would be a chain of small squares, so it is struck through instead.
    pub diagonals: BTreeSet<Segment>,
}

impl Borders {
    pub fn add(&mut self, region: &CellSet) {
        let order = region.order();
        if region.iter().all(|cell| cell.row == cell.col) {
            self.diagonals.insert([[0, 0], [order, order]]);
        } else if region.iter().all(|cell| cell.row + cell.col + 1 == order) {
            self.diagonals.insert([[order, 0], [0, order]]);
        } else {
            self.sides.extend(outline(region));
        }
    }
}

/// A side that two of the cells share is inside.
fn outline(region: &CellSet) -> BTreeSet<Segment> {
    let mut sides = BTreeSet::new();
    for Cell { row: y, col: x } in region.iter() {
        let across = [y, y + 1].map(|y| [[x, y], [x + 1, y]]);
        let down = [x, x + 1].map(|x| [[x, y], [x, y + 1]]);
        for side in across.into_iter().chain(down) {
            if !sides.remove(&side) {
                sides.insert(side);
            }
        }
    }
    sides
}
