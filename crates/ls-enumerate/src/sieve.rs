//! The passes over lists of trades, for the witness method.
//!
//! Within a unit there are at most 31 cells to choose from, so a trade is a `u32`. The last bit
//! marks padding, which lets a pass read whole vectors.
//!
//! `ls-minimal` has passes like these. They are written twice on purpose: the witness method is the
//! reference that the census is checked against, so it shares no search with it.

use ls_simd::{LANE_NUMBERS, LANES, Simd};

/// Stands after the end of a list. It holds every cell, so it changes no intersection.
const PADDING: u32 = u32::MAX;
const PADDING_BIT: u32 = 1 << 31;

#[derive(Clone, Debug)]
pub(crate) struct List {
    /// At least `len + LANES` long, with padding up to the next whole vector after `len`.
    slots: Vec<u32>,
    len: usize,
    /// The cells that are in every trade.
    pub common: u32,
}

impl Default for List {
    fn default() -> Self {
        Self { slots: vec![PADDING; LANES], len: 0, common: PADDING }
    }
}

impl List {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.close(0, PADDING);
    }

    #[inline(always)]
    pub fn push(&mut self, trade: u32) {
        self.make_room(self.len + 1);
        self.slots[self.len] = trade;
        self.close(self.len + 1, self.common & trade);
    }

    #[inline(always)]
    fn make_room(&mut self, len: usize) {
        if self.slots.len() < len + LANES {
            self.grow(len);
        }
    }

    #[cold]
    fn grow(&mut self, len: usize) {
        self.slots.resize(len + len / 2 + LANES, PADDING);
    }

    #[inline(always)]
    fn close(&mut self, len: usize, common: u32) {
        self.len = len;
        self.common = common;
        self.slots[len..len + LANES].fill(PADDING);
    }

    #[inline(always)]
    fn vectors(&self) -> &[[u32; LANES]] {
        &self.slots.as_chunks().0[..self.len.div_ceil(LANES)]
    }

    /// Copies the trades that hold `cell` if `HOLDING`, and else those that miss it. Says whether
    /// one of them has no cell of `open`.
    #[inline(always)]
    pub fn sift<S: Simd, const HOLDING: bool>(
        &self,
        simd: S,
        cell: u32,
        open: u32,
        to: &mut Self,
    ) -> bool {
        to.make_room(self.len);
        let tested = simd.splat(cell | PADDING_BIT);
        let mut common = simd.splat(PADDING);
        let mut least_open = simd.splat(PADDING);
        let mut len = 0;
        for words in self.vectors() {
            let trades = simd.load(words);
            let test = [simd.xor(trades, simd.splat(if HOLDING { cell } else { 0 })), tested];
            len += simd.compress(trades, simd.disjoint(test[0], test[1]), &mut to.slots[len..]);
            let kept = simd.if_disjoint(test, trades, simd.splat(PADDING));
            common = simd.and(common, kept);
            least_open = simd.min(least_open, simd.and(kept, simd.splat(open | PADDING_BIT)));
        }
        to.close(len, simd.and_lanes(common));
        simd.disjoint(least_open, least_open) != 0
    }

    /// The first trade with the fewest cells of `open`.
    #[inline(always)]
    pub fn shortest<S: Simd>(&self, simd: S, open: u32) -> u32 {
        const PLACE_BITS: u32 = 24;
        let mut places = simd.load(&LANE_NUMBERS);
        let mut best = simd.splat(u32::MAX);
        for words in self.vectors() {
            let sizes = simd.count_ones(simd.and(simd.load(words), simd.splat(open)));
            best = simd.min(best, simd.or(simd.shift_left(sizes, simd.splat(PLACE_BITS)), places));
            places = simd.add(places, simd.splat(LANES as u32));
        }
        let place = simd.min_lanes(best) % (1 << PLACE_BITS);
        self.slots[..self.len].get(place as usize).copied().unwrap_or(PADDING)
    }
}

#[cfg(test)]
mod tests {
    use ls_simd::{Kernel, with_simd};

    use super::*;

    #[test]
    fn each_kernel_gives_what_a_plain_filter_does() {
        let mut samples = ls_testing::Samples::new(1);
        for (len, kernel) in (0..71).cycle().zip(Kernel::available().cycle()).take(2000) {
            let mut word = || samples.word() as u32 >> 1;
            let trades = Vec::from_iter((0..len).map(|_| word() | word()));
            let cell = 1 << (word() % 31);
            let open = word() & word() & word();
            let mut list = List::default();
            for &trade in &trades {
                list.push(trade);
            }
            let [mut missing, mut holding] = [List::default(), List::default()];
            let (has_closed, shortest) = with_simd!(kernel, simd => (
                [
                    list.sift::<_, false>(simd, cell, open, &mut missing),
                    list.sift::<_, true>(simd, cell, open, &mut holding),
                ],
                list.shortest(simd, open),
            ));
            for ((sifted, wanted), has_closed) in
                [(missing, 0), (holding, cell)].iter().zip(has_closed)
            {
                let kept = Vec::from_iter(trades.iter().copied().filter(|t| t & cell == *wanted));
                assert_eq!(sifted.slots[..sifted.len], kept);
                assert_eq!(sifted.common, kept.iter().fold(PADDING, |all, trade| all & trade));
                assert_eq!(has_closed, kept.iter().any(|trade| trade & open == 0));
            }
            let fewest = trades.iter().min_by_key(|&trade| (trade & open).count_ones());
            assert_eq!(shortest, *fewest.unwrap_or(&PADDING));
        }
    }
}
