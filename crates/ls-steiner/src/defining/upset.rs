//! A family of sets that has every superset of a member, as one bit for each set.

use ls_core::Word;

/// The elements that choose a bit within a word. The others choose the word.
const INNER: usize = 6;
/// For each inner element, the bits of the sets that have it.
const HAVING: [u64; INNER] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

pub(super) struct Upset(Vec<u64>);

impl Upset {
    /// The sets of the numbers below `elements` that hold one of `members`.
    #[inline(always)]
    pub fn above(elements: usize, members: &[Word]) -> Self {
        let mut words = vec![0u64; 1 << elements.saturating_sub(INNER)];
        for member in members {
            words[(member.0 >> INNER) as usize] |= 1 << (member.0 % 64);
        }
        for word in &mut words {
            for (element, having) in HAVING.into_iter().enumerate() {
                *word |= (*word & !having) << (1 << element);
            }
        }
        for half in (0..words.len().ilog2()).map(|element| 1 << element) {
            for stretch in words.chunks_exact_mut(2 * half) {
                let (without, with) = stretch.split_at_mut(half);
                for (larger, smaller) in with.iter_mut().zip(without) {
                    *larger |= *smaller;
                }
            }
        }
        Self(words)
    }

    #[inline(always)]
    pub fn contains(&self, set: Word) -> bool {
        self.0[(set.0 >> INNER) as usize] >> (set.0 % 64) & 1 == 1
    }

    /// Adds a set and its supersets.
    pub fn insert(&mut self, set: Word) {
        let inner = (0..).zip(HAVING).filter(|&(element, _)| set.contains(element));
        let bits = inner.fold(u64::MAX, |bits, (_, having)| bits & having);
        let outer = (set.0 >> INNER) as usize;
        let mut place = outer;
        while let Some(word) = self.0.get_mut(place) {
            *word |= bits;
            place = (place + 1) | outer;
        }
    }
}
