//! The witnesses of all entries of a large set, mostly without the solver.
//!
//! A call of the solver costs n³, since it keeps every option. But the witness of an entry is
//! usually a thin trade, which can be *grown*: put another symbol in the cell, and then mend what
//! that has displaced. The items of the displaced entries are *bare* until new entries cover them,
//! and a trade is complete when none is left. Only trades that never have more than a few bare
//! items are tried, so a failure proves nothing, and then the solver decides.

use ls_core::{Entry, GaveUp, LatinSquare, Meter, PartialSquare, random_stream};
use ls_solve::Bits;
use ls_solve::open::{Items, OpenCells, Point, point_of};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use crate::{SquareStructure, places_of};

/// Up to this order the solver has a cube of bits, and is twice as fast as growing first.
const LARGEST_SOLVED_ORDER: usize = 16;
/// For each attempt, the most bare items at a time, in threes. The first attempt settles nine in
/// ten entries of the triangle in the cyclic square of order 64, and all together 99 in 100.
const WIDTHS: [usize; 8] = [2, 2, 2, 2, 3, 3, 3, 3];
const MOST_BARE: usize = 9;
/// An attempt ends after so many entries for each row of the square. At order 64 that is an eighth
/// of the time of a call of the solver.
const TRIES_PER_ROW: usize = 16;
/// This bounds the depth of the recursion.
const LARGEST_TRADE: usize = 1024;

/// An axis and an option, as in [`Items`].
type Item = (u8, Point);

/// Hears an entry, and the mate of its witness if it has one.
type Visitor<'a> = dyn FnMut(Entry, Option<Vec<Entry>>) + 'a;

impl SquareStructure {
    /// Visits each entry of a subset, row by row, with a [witness](Self::witness_mate) if it has
    /// one. If the subset has no other completion, the entries with none are redundant.
    ///
    /// # Errors
    /// If the meter runs out.
    pub fn for_each_witness(
        &self,
        set: &PartialSquare,
        meter: &mut Meter,
        visit: &mut Visitor,
    ) -> Result<(), GaveUp> {
        match set.order() {
            ..=LARGEST_SOLVED_ORDER => self.witnesses::<1>(set, false, meter, visit),
            order if order <= 64 => self.witnesses::<1>(set, true, meter, visit),
            _ => self.witnesses::<4>(set, true, meter, visit),
        }
    }

    fn witnesses<const W: usize>(
        &self,
        set: &PartialSquare,
        should_grow: bool,
        meter: &mut Meter,
        visit: &mut Visitor,
    ) -> Result<(), GaveUp> {
        let places = places_of(&set.shape());
        let mut growth = should_grow.then(|| Growth::<W>::new(self, set));
        for entry in set.entries() {
            meter.budget().check()?;
            let quick = growth.as_mut().and_then(|growth| {
                self.evident_witness(&places, entry).or_else(|| growth.witness(point_of(entry)))
            });
            visit(entry, quick.map_or_else(|| self.witness_mate(&places, entry, meter), Ok)?);
        }
        Ok(())
    }
}

/// The open cells in an order in which the set forces them. With one entry less, nearly all that
/// are still forced are then found in one pass.
fn in_forcing_order<const W: usize>(set: &PartialSquare, square: &LatinSquare) -> OpenCells<W> {
    let mut rest = OpenCells::new(set, square);
    let (mut entries, items) = (Vec::new(), rest.items.clone());
    while rest.force_once::<true>(|entry| entries.push(entry)) {}
    entries.append(&mut rest.entries);
    OpenCells { entries, items }
}

struct Growth<'a, const W: usize> {
    structure: &'a SquareStructure,
    /// The cells outside the set.
    open: OpenCells<W>,
    /// The new entries.
    mate: Vec<Point>,
    /// The entry that must change.
    root: Point,
    /// The items that neither a kept entry nor a new one covers.
    free: Items<W>,
    /// The items of the displaced entries. Those that are free too are bare.
    displaced: Items<W>,
    width: usize,
    tries_left: usize,
    rng: ChaCha8Rng,
}

impl<'a, const W: usize> Growth<'a, W> {
    fn new(structure: &'a SquareStructure, set: &PartialSquare) -> Self {
        Self {
            structure,
            open: in_forcing_order(set, structure.square()),
            mate: Vec::new(),
            root: [0; 3],
            free: Items::new(set.order()),
            displaced: Items::new(set.order()),
            width: 0,
            tries_left: 0,
            rng: random_stream(0, 0),
        }
    }

    /// The mate of a witness or that there is none, if that can be told.
    fn witness(&mut self, root: Point) -> Option<Option<Vec<Entry>>> {
        let mut open = self.open.clone();
        open.entries.push(root);
        open.items.toggle_all(root);
        // No witness has a cell that the others force. The first pass finds most of those, and
        // is most often enough.
        open.force_once::<true>(|_| ());
        for width in WIDTHS {
            if !open.items.has(0, root) {
                return Some(None);
            }
            (self.root, self.free, self.width) = (root, open.items.clone(), width);
            self.tries_left = TRIES_PER_ROW * self.structure.square().order();
            self.displaced.toggle_all(root);
            let is_found = self.grow(&[(0, root), (1, root), (2, root)]);
            self.displaced.toggle_all(root);
            if is_found {
                self.mate.sort_unstable();
                return Some(Some(
                    self.mate.drain(..).map(|at| at.map(usize::from).into()).collect(),
                ));
            }
            while open.force_once::<true>(|_| ()) {}
        }
        None
    }

    /// Tries to cover all of these, and changes nothing but the mate, if it succeeds.
    fn grow(&mut self, bare: &[Item]) -> bool {
        // An option displaces an entry for each of its items that is not bare.
        let may_widen = bare.len() < 3 * self.width;
        let mut chance = self.rng.next_u64();
        let mut best = (usize::MAX, 0, self.root, [Bits::EMPTY; 3]);
        for &(axis, at) in bare {
            let axis = usize::from(axis) % 3;
            let mut options = self.free.options(axis, at);
            // Any other displaced entry has lost an item already.
            if at == self.root {
                options = options & !Bits::one(at[axis].into());
            }
            if options.is_empty() {
                return false;
            }
            let [a, b] = self.displaced.sides(axis, at);
            let widening = if may_widen { options & !(a | b) } else { Bits::EMPTY };
            let by_cost = [options & a & b, options & (a | b) & !(a & b), widening];
            // The item with the fewest options goes first, and chance settles a tie. One that would
            // make the trade too wide waits, since a later entry may displace what is in its way.
            let rank = options.len() * 128 + chance as usize % 128;
            chance >>= 7;
            if rank < best.0 && (may_widen || !(options & (a | b)).is_empty()) {
                best = (rank, axis, at, by_cost);
            }
        }
        let (_, axis, mut at, by_cost) = best;
        bare.is_empty()
            || by_cost.into_iter().flatten().any(|value| {
                at[axis] = value as u8;
                self.tries_left > 0 && self.mate.len() < LARGEST_TRADE && self.try_entry(bare, at)
            })
    }

    fn try_entry(&mut self, bare: &[Item], new: Point) -> bool {
        self.tries_left -= 1;
        self.mate.push(new);
        self.free.toggle_all(new);
        let (mut next, mut len) = ([(0, new); MOST_BARE + 1], 0);
        let mut in_the_way = [None; 3];
        for (axis, old) in in_the_way.iter_mut().enumerate() {
            if !self.displaced.has(axis, new) {
                let old = *old.insert(self.structure.holder(axis, new));
                self.displaced.toggle_all(old);
                next[len] = ((axis as u8 + 1) % 3, old);
                next[len + 1] = ((axis as u8 + 2) % 3, old);
                len += 2;
            }
        }
        for &(axis, at) in bare {
            next[len] = (axis, at);
            len += usize::from(self.free.has(usize::from(axis) % 3, at));
        }
        let is_found = self.grow(&next[..len]);
        for old in in_the_way.into_iter().flatten() {
            self.displaced.toggle_all(old);
        }
        self.free.toggle_all(new);
        if !is_found {
            self.mate.pop();
        }
        is_found
    }
}

#[cfg(test)]
mod tests {
    use ls_core::{Budget, Entry, LatinSquare, PartialSquare};
    use ls_solve::open::point_of;
    use ls_structure::Reduction;
    use ls_testing::{Samples, cyclic};

    use super::Growth;
    use crate::{SquareStructure, cells_at};

    fn assert_is_witness(square: &LatinSquare, set: &PartialSquare, entry: Entry, mate: &[Entry]) {
        let mut symbols = square.as_slice().to_vec();
        for new in mate {
            assert_ne!(new.symbol, square.get(new.row, new.col));
            symbols[new.row * square.order() + new.col] = new.symbol as u8;
        }
        let other = LatinSquare::new(square.order(), symbols).unwrap();
        assert!(set.without(entry.cell()).is_subset_of(&other) && !set.is_subset_of(&other));
    }

    #[test]
    fn what_growing_decides_is_what_the_solver_does() {
        let (mut samples, meter) = (Samples::new(1), &mut Budget::unlimited().meter());
        let mut answers = [0; 3];
        for order in (2..=11).cycle().take(80) {
            let square = samples.square(order);
            let structure = SquareStructure::new(&square);
            let mut places = Vec::from_iter(0..order * order);
            samples.shuffle(&mut places);
            // A set that is nearly critical has spare entries that nothing forces.
            let mut reduction = Reduction::of_all(&structure);
            let untried = samples.number(0..=order);
            reduction.try_each(places.into_iter().skip(untried), meter).unwrap();
            let set = square.restrict(&cells_at(order, reduction.set()));
            let mut growth = Growth::<1>::new(&structure, &set);
            for entry in set.entries() {
                let solved = structure.witness_mate(reduction.set(), entry, meter).unwrap();
                let grown = growth.witness(point_of(entry));
                assert!(grown.as_ref().is_none_or(|mate| mate.is_some() == solved.is_some()));
                if let Some(Some(mate)) = &grown {
                    assert_is_witness(&square, &set, entry, mate);
                }
                answers[grown.map_or(0, |mate| 1 + usize::from(mate.is_some()))] += 1;
            }
        }
        assert!(answers.iter().all(|&count| count > 10), "{answers:?}");
    }

    #[test]
    fn a_large_triangle_has_a_witness_for_each_entry() {
        for order in [31, 67] {
            let (square, meter) = (cyclic(order), &mut Budget::unlimited().meter());
            let symbol = |row, col| (row + col < order - 1).then(|| square.get(row, col));
            let set = PartialSquare::from_fn(order, symbol).unwrap();
            let mut visited = 0;
            let check = &mut |entry, mate: Option<Vec<_>>| {
                assert_is_witness(&square, &set, entry, &mate.unwrap());
                visited += 1;
            };
            SquareStructure::new(&square).for_each_witness(&set, meter, check).unwrap();
            assert_eq!(visited, set.size());
        }
    }
}
