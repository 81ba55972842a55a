//! The live options of an exact-cover problem of any order, with undo.

use ls_core::{LatinSquare, PartialSquare};

use crate::bits::Bits;

/// An option: row, column and symbol.
pub(crate) type Point = [u8; 3];

/// An item was left with no option, or a line with no perfect matching.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conflict {
    pub item: usize,
}

/// An item fixes two coordinates and leaves one axis free. Item `(axis, a, b)` has `a` and `b` on
/// the next two axes, in cyclic order.
#[derive(Clone)]
pub(crate) struct Options<const W: usize> {
    pub order: usize,
    /// For each item, the values that its free coordinate can still take.
    values: Vec<Bits<W>>,
    pub counts: Vec<u16>,
    removed: Vec<Point>,
    /// Items that are down to one option, which may still have rivals in its other items.
    singles: Vec<(u8, Point)>,
    /// For each axis, the lines that lost an option since they were last matched.
    pub changed: [Bits<W>; 3],
    live: usize,
}

impl<const W: usize> Options<W> {
    /// The array of alternatives: each entry, and each option that clashes with no entry.
    pub fn new(partial: &PartialSquare) -> Result<Self, Conflict> {
        let order = partial.order();
        let all = Bits::below(order);
        // `unused[axis][other][line]`: the values of `axis` that meet no entry in that line.
        let mut unused = vec![all; 9 * order];
        let mut given = vec![Bits::EMPTY; 3 * order * order];
        for entry in partial.entries() {
            let at: [usize; 3] = entry.into();
            for axis in 0..3 {
                let a = (axis + 1) % 3;
                let b = (axis + 2) % 3;
                unused[(3 * axis + a) * order + at[a]].toggle(at[axis]);
                unused[(3 * axis + b) * order + at[b]].toggle(at[axis]);
                given[(axis * order + at[a]) * order + at[b]].toggle(at[axis]);
            }
        }
        let mut options = Self {
            order,
            counts: Vec::with_capacity(given.len()),
            values: given,
            removed: Vec::new(),
            singles: Vec::new(),
            changed: [all; 3],
            live: 0,
        };
        for (axis, a) in (0..3).flat_map(|axis| (0..order).map(move |a| (axis, a))) {
            for b in 0..order {
                let item = options.counts.len();
                let open = options.values[item] == Bits::EMPTY;
                if open {
                    options.values[item] = unused[(3 * axis + (axis + 1) % 3) * order + a]
                        & unused[(3 * axis + (axis + 2) % 3) * order + b];
                }
                options.counts.push(options.values[item].len() as u16);
                match options.counts[item] {
                    0 => return Err(Conflict { item }),
                    1 if open => options.singles.push((axis as u8, point(axis, 0, a, b))),
                    _ => {}
                }
            }
        }
        options.live =
            options.counts[..order * order].iter().map(|&count| usize::from(count)).sum();
        Ok(options)
    }

    #[inline]
    pub fn item(&self, axis: usize, at: Point) -> usize {
        let a = at[(axis + 1) % 3];
        let b = at[(axis + 2) % 3];
        (axis * self.order + usize::from(a)) * self.order + usize::from(b)
    }

    #[inline]
    pub fn items(&self, at: Point) -> [usize; 3] {
        [self.item(0, at), self.item(1, at), self.item(2, at)]
    }

    #[inline]
    pub fn values(&self, axis: usize, a: usize, b: usize) -> Bits<W> {
        self.values[(axis * self.order + a) * self.order + b]
    }

    pub fn options_of(&self, item: usize) -> impl Iterator<Item = Point> + use<W> {
        let n = self.order;
        self.values[item].map(move |value| point(item / (n * n), value, item / n % n, item % n))
    }

    /// The cell items, row by row.
    pub fn cells(&self) -> std::ops::Range<usize> {
        2 * self.order * self.order..self.counts.len()
    }

    #[inline]
    pub fn is_live(&self, at: Point) -> bool {
        self.values[self.item(2, at)].has(at[2].into())
    }

    /// Whether an option is live and not yet taken. Propagation must be finished.
    #[inline]
    pub fn is_open(&self, at: Point) -> bool {
        self.is_live(at) && self.counts[self.item(2, at)] > 1
    }

    /// The number of options beyond one for each cell. After propagation, 0 means solved.
    pub fn excess(&self) -> usize {
        self.live - self.order * self.order
    }

    /// The options that are alone in their cells.
    pub fn decided(&self) -> impl Iterator<Item = Point> {
        self.cells().filter(|&cell| self.counts[cell] == 1).flat_map(|cell| self.options_of(cell))
    }

    pub fn solution(&self) -> LatinSquare {
        let symbols = self.cells().filter_map(|item| self.values[item].first());
        LatinSquare::new(self.order, symbols.map(|symbol| symbol as u8).collect())
            .expect("an exact cover is a Latin square")
    }

    /// Removes a live option.
    #[inline]
    pub fn exclude(&mut self, at: Point) -> Result<(), Conflict> {
        let items = self.items(at);
        if let Some(item) = items.into_iter().find(|&item| self.counts[item] == 1) {
            return Err(Conflict { item });
        }
        for (axis, item) in items.into_iter().enumerate() {
            self.values[item].toggle(at[axis].into());
            self.counts[item] -= 1;
            if self.counts[item] == 1 {
                self.singles.push((axis as u8, at));
            }
            self.changed[axis] = self.changed[axis] | Bits::one(at[axis].into());
        }
        self.removed.push(at);
        self.live -= 1;
        Ok(())
    }

    /// Removes the rivals of a live option.
    pub fn take(&mut self, at: Point) -> Result<(), Conflict> {
        for axis in 0..3 {
            for value in self.values[self.item(axis, at)] & !Bits::one(at[axis].into()) {
                let mut rival = at;
                rival[axis] = value as u8;
                self.exclude(rival)?;
            }
        }
        Ok(())
    }

    /// Takes the last option of each item, until no more are forced.
    pub fn take_singles(&mut self) -> Result<(), Conflict> {
        while let Some((axis, mut at)) = self.singles.pop() {
            let axis = usize::from(axis);
            let last = self.values[self.item(axis, at)].first();
            at[axis] = last.expect("an item keeps its last option") as u8;
            self.take(at)?;
        }
        Ok(())
    }

    /// A state to come back to. Propagation must be finished.
    pub fn mark(&self) -> usize {
        self.removed.len()
    }

    pub fn rewind(&mut self, mark: usize) {
        for index in mark..self.removed.len() {
            let at = self.removed[index];
            for (axis, item) in self.items(at).into_iter().enumerate() {
                self.values[item].toggle(at[axis].into());
                self.counts[item] += 1;
            }
        }
        self.live += self.removed.len() - mark;
        self.removed.truncate(mark);
        self.singles.clear();
        self.changed = [Bits::EMPTY; 3];
    }
}

/// The option with `value` on `axis`, and `a` and `b` on the next two.
#[inline]
pub(crate) fn point(axis: usize, value: usize, a: usize, b: usize) -> Point {
    let mut at = [0; 3];
    at[axis] = value as u8;
    at[(axis + 1) % 3] = a as u8;
    at[(axis + 2) % 3] = b as u8;
    at
}
