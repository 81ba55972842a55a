//! The surface that a trade and its mate make.
//!
//! Each entry is a triangle on its row, its column and its symbol. Each edge of a triangle of the
//! trade is an edge of just one triangle of the mate, and gluing them gives an oriented surface.

use ls_core::{Axis, Conjugate, Entry, PartialSquare};

use crate::Trade;

impl Trade {
    /// The genus of the surface that the trade makes with its mate; `None` if the two fall into
    /// several pieces, which a minimal trade never does. A line whose entries move in several
    /// cycles counts as that many vertices, as in Sage's `genus`.
    ///
    /// ```
    /// # use ls_interchange::Trade;
    /// // An intercalate is an octahedron, and a shift of all symbols of order 3 is a torus.
    /// assert_eq!(Trade::new("01/10".parse()?, "10/01".parse()?)?.genus(), Some(0));
    /// assert_eq!(Trade::new("012/120/201".parse()?, "120/201/012".parse()?)?.genus(), Some(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn genus(&self) -> Option<usize> {
        let turns = self.turns();
        if !is_connected(&turns) {
            return None;
        }
        let vertices: usize = turns.iter().map(|turn| count_cycles(turn)).sum();
        // With k entries there are 3k edges and 2k faces, so Euler's formula is V − k = 2 − 2g.
        Some((2 + self.size() - vertices) / 2)
    }

    /// For each axis and each entry, by its place, the next entry around its line on that axis.
    fn turns(&self) -> [Vec<usize>; 3] {
        let entries: Vec<_> = self.entries().entries().collect();
        let in_trade = Sides::of(self.entries());
        let in_mate = Sides::of(self.mate());
        let next = |axis: usize, entry: Entry| {
            let across = in_mate.neighbour(entry, (axis + 1) % 3);
            let back = in_trade.neighbour(across, (axis + 2) % 3);
            entries.binary_search(&back).expect("it is an entry of the trade")
        };
        [0, 1, 2].map(|axis| entries.iter().map(|&entry| next(axis, entry)).collect())
    }
}

/// For each axis, that coordinate of the entry with the given next two.
struct Sides([PartialSquare; 3]);

impl Sides {
    fn of(square: &PartialSquare) -> Self {
        Self([Conjugate::Csr, Conjugate::Src, Conjugate::Rcs].map(|turn| square.conjugate(turn)))
    }

    /// The entry here that differs from one on the other side along this axis alone.
    fn neighbour(&self, entry: Entry, axis: usize) -> Entry {
        let mut at = Axis::ALL.map(|axis| entry.along(axis));
        let line = self.0[axis].get(at[(axis + 1) % 3], at[(axis + 2) % 3]);
        at[axis] = line.expect("a trade and its mate have the same edges");
        at.into()
    }
}

fn is_connected(turns: &[Vec<usize>; 3]) -> bool {
    let mut is_seen = vec![false; turns[0].len()];
    let mut pending = vec![0];
    while let Some(place) = pending.pop() {
        if !is_seen[place] {
            is_seen[place] = true;
            pending.extend(turns.iter().map(|turn| turn[place]));
        }
    }
    !is_seen.contains(&false)
}

fn count_cycles(images: &[usize]) -> usize {
    let mut is_seen = vec![false; images.len()];
    let mut cycles = 0;
    for mut place in 0..images.len() {
        cycles += usize::from(!is_seen[place]);
        while !is_seen[place] {
            is_seen[place] = true;
            place = images[place];
        }
    }
    cycles
}
