//! Hall-set reduction. The options of a row pair its columns with its symbols, and likewise for a
//! column or a symbol. An option that lies in no perfect matching of a line is in no completion.

use super::options::{Conflict, Options, point};
use crate::bits::Bits;

/// A perfect matching for each line. One stays valid when options come back, so it needs no undo.
#[derive(Clone)]
pub(crate) struct Matchings {
    right_of: Vec<u8>,
    left_of: Vec<u8>,
}

impl Matchings {
    pub fn new(order: usize) -> Self {
        let identities: Vec<_> = (0..3 * order * order).map(|i| (i % order) as u8).collect();
        Self { right_of: identities.clone(), left_of: identities }
    }

    /// Reduces the changed lines along `axes` until nothing changes. With `singles` false, a single
    /// removes only the rivals that those lines rule out.
    pub fn reduce<const W: usize>(
        &mut self,
        options: &mut Options<W>,
        axes: &[usize],
        singles: bool,
    ) -> Result<(), Conflict> {
        loop {
            if singles {
                options.take_singles()?;
            }
            let changed = |&axis: &usize| Some((axis, options.changed[axis].first()?));
            let Some((axis, index)) = axes.iter().find_map(changed) else { return Ok(()) };
            let n = options.order;
            let place = (axis * n + index) * n..(axis * n + index + 1) * n;
            let right_of = &mut self.right_of[place.clone()];
            let left_of = &mut self.left_of[place];
            Line { options, axis, index, right_of, left_of }.reduce()?;
            options.changed[axis].toggle(index);
        }
    }
}

/// One line as a bipartite graph: the next axis on the left, the one after it on the right.
struct Line<'a, const W: usize> {
    options: &'a mut Options<W>,
    axis: usize,
    index: usize,
    right_of: &'a mut [u8],
    left_of: &'a mut [u8],
}

impl<const W: usize> Line<'_, W> {
    #[inline]
    fn rights(&self, left: usize) -> Bits<W> {
        self.options.values((self.axis + 2) % 3, self.index, left)
    }

    #[inline]
    fn lefts(&self, right: usize) -> Bits<W> {
        self.options.values((self.axis + 1) % 3, right, self.index)
    }

    fn reduce(&mut self) -> Result<(), Conflict> {
        let mut open = Bits::<W>::EMPTY;
        let mut unmatched = Bits::<W>::EMPTY;
        let mut free = Bits::EMPTY;
        for left in 0..self.options.order {
            let rights = self.rights(left);
            let partner = usize::from(self.right_of[left]);
            if !rights.has(partner) {
                unmatched.toggle(left);
                free.toggle(partner);
            }
        }
        self.rematch(unmatched, free)?;
        for left in 0..self.options.order {
            let partner = usize::from(self.right_of[left]);
            if self.rights(left) != Bits::one(partner) || self.lefts(partner) != Bits::one(left) {
                open.toggle(partner);
            }
        }
        // An option is in a perfect matching exactly when it lies on an alternating cycle, that is
        // within a strong component. Components are named by their right-hand vertices.
        let all = open;
        while let Some(start) = open.first() {
            let ahead =
                self.reach(start, open, |line, right| line.rights(line.left_of[right].into()));
            let start_left = usize::from(self.left_of[start]);
            let behind = self.reach(start_left, !Bits::EMPTY, |line, left| {
                let right = usize::from(line.right_of[left]);
                if ahead.has(right) { line.lefts(right) } else { Bits::EMPTY }
            });
            let partner = |set: Bits<W>, left: usize| set | Bits::one(self.right_of[left].into());
            let component = ahead & behind.fold(Bits::EMPTY, partner);
            if component == all {
                break;
            }
            for left in component.map(|right| usize::from(self.left_of[right])) {
                for right in self.rights(left) & !component {
                    self.options.exclude(point(self.axis, self.index, left, right))?;
                }
            }
            open = open & !component;
        }
        Ok(())
    }

    #[inline]
    fn reach(
        &self,
        start: usize,
        within: Bits<W>,
        next: impl Fn(&Self, usize) -> Bits<W>,
    ) -> Bits<W> {
        let mut seen = Bits::one(start);
        let mut pending = Bits::one(start);
        while let Some(vertex) = pending.next() {
            let new = next(self, vertex) & within & !seen;
            seen = seen | new;
            pending = pending | new;
        }
        seen
    }

    fn rematch(&mut self, mut unmatched: Bits<W>, mut free: Bits<W>) -> Result<(), Conflict> {
        while let Some(left) = unmatched.first() {
            if !self.augment(left, &mut free, &mut !Bits::EMPTY) {
                // Pair off the rest anyhow, so that the tables stay inverse permutations.
                for (left, right) in unmatched.zip(free) {
                    self.pair(left, right);
                }
                let at = point(self.axis, self.index, left, 0);
                return Err(Conflict { item: self.options.item((self.axis + 2) % 3, at) });
            }
            unmatched.toggle(left);
        }
        Ok(())
    }

    fn augment(&mut self, left: usize, free: &mut Bits<W>, unseen: &mut Bits<W>) -> bool {
        if let Some(right) = (self.rights(left) & *free).first() {
            free.toggle(right);
            self.pair(left, right);
            return true;
        }
        while let Some(right) = (self.rights(left) & *unseen).first() {
            unseen.toggle(right);
            if self.augment(self.left_of[right].into(), free, unseen) {
                self.pair(left, right);
                return true;
            }
        }
        false
    }

    fn pair(&mut self, left: usize, right: usize) {
        self.right_of[left] = right as u8;
        self.left_of[right] = left as u8;
    }
}
