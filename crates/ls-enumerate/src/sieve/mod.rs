//! The passes over lists of trades, for the witness method.
//!
//! Within a unit there are at most 31 cells to choose from, so a trade is a `u32`. The last bit
//! marks padding, which lets a vector kernel read whole vectors.

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(super) mod avx512;

/// Stands after the end of a list. It holds every cell, so it changes no intersection.
const PADDING: u32 = u32::MAX;
const PADDING_BIT: u32 = 1 << 31;
/// The widest vector.
const LANES: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct List {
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
    pub fn trades(&self) -> &[u32] {
        &self.slots[..self.len]
    }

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

    /// Whether a whole vector can be read or written at any place up to `len`, as the kernels do.
    #[cfg(target_arch = "x86_64")]
    fn has_room(&self, len: usize) -> bool {
        self.slots.len() >= len + LANES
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
}

pub(super) trait Sieve: Copy {
    /// Runs `work`, which should be `inline(always)`, compiled for this kernel.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    /// Keeps the trades that miss `cell`, and says whether one of them has no cell of `open`.
    fn sift(self, from: &List, cell: u32, open: u32, missed: &mut List) -> bool;

    /// Keeps the trades that hold `cell`, and says the same of them.
    fn gather(self, from: &List, cell: u32, open: u32, met: &mut List) -> bool;

    /// The first trade with the fewest cells of `open`.
    fn shortest(self, list: &List, open: u32) -> u32;

    /// The bits of `word` at the places of `mask`, packed together.
    fn pack(self, word: u64, mask: u64) -> u32;
}

/// The twin of the vector kernels.
#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Portable {
    #[inline(always)]
    fn keep(from: &List, cell: u32, wanted: u32, open: u32, to: &mut List) -> bool {
        to.make_room(from.len);
        let mut len = 0;
        for &trade in from.trades() {
            to.slots[len] = trade;
            len += usize::from(trade & cell == wanted);
        }
        let kept = &to.slots[..len];
        let closed = kept.iter().fold(false, |closed, trade| closed | (trade & open == 0));
        to.close(len, kept.iter().fold(PADDING, |common, trade| common & trade));
        closed
    }
}

impl Sieve for Portable {
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn sift(self, from: &List, cell: u32, open: u32, missed: &mut List) -> bool {
        Self::keep(from, cell, 0, open, missed)
    }

    #[inline(always)]
    fn gather(self, from: &List, cell: u32, open: u32, met: &mut List) -> bool {
        Self::keep(from, cell, cell, open, met)
    }

    #[inline(always)]
    fn shortest(self, list: &List, open: u32) -> u32 {
        let best = list.trades().iter().min_by_key(|&trade| (trade & open).count_ones());
        best.copied().unwrap_or(PADDING)
    }

    #[inline(always)]
    fn pack(self, word: u64, mask: u64) -> u32 {
        let places = ls_core::Word(word & mask)
            .into_iter()
            .map(|bit| (mask & !(u64::MAX << bit)).count_ones());
        places.fold(0, |packed, place| packed | 1 << place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_equals_twin(kernel: impl Sieve) {
        let mut samples = ls_testing::Samples::new(1);
        let mut ours = List::default();
        let mut twins = List::default();
        for len in (1..70).cycle().take(2000) {
            let mut list = List::default();
            for _ in 0..len {
                list.push((samples.word() | samples.word()) as u32 >> 1);
            }
            let cell = 1 << samples.number(0..=30);
            let open = (samples.word() & samples.word() & samples.word()) as u32 >> 1;
            let view = |closed, list: &List| {
                (closed, list.slots[..list.len + LANES].to_vec(), list.common)
            };
            assert_eq!(
                view(kernel.sift(&list, cell, open, &mut ours), &ours),
                view(Portable.sift(&list, cell, open, &mut twins), &twins)
            );
            assert_eq!(
                view(kernel.gather(&list, cell, open, &mut ours), &ours),
                view(Portable.gather(&list, cell, open, &mut twins), &twins)
            );
            assert_eq!(kernel.shortest(&list, open), Portable.shortest(&list, open));
            let word = samples.word();
            let mask = u64::from(open) << 20;
            assert_eq!(kernel.pack(word, mask), Portable.pack(word, mask));
        }
    }

    #[test]
    #[cfg(target_arch = "x86_64")]
    fn each_vector_kernel_equals_its_twin() {
        for kernel in ls_core::Kernel::available() {
            if let Some(sieve) = avx2::Avx2::new(kernel) {
                assert_equals_twin(sieve);
            }
            if let Some(sieve) = avx512::Avx512::new(kernel) {
                assert_equals_twin(sieve);
            }
        }
    }
}
