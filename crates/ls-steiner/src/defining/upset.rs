//! A family of sets that has every superset of a member, as one bit for each set.

use ls_core::Word;

/// The elements that choose a bit within a word. The others choose the word.
const INNER: usize = 6;
/// For each set of inner elements, the bits of its supersets.
const ABOVE: [u64; 64] = {
    let mut table = [0; 64];
    let mut pair = 0;
    while pair < 64 * 64 {
        let (set, other) = (pair / 64, pair % 64);
        table[set] |= ((set & !other == 0) as u64) << other;
        pair += 1;
    }
    table
};

pub(super) struct Upset(Vec<u64>);

impl Upset {
    /// The sets of the numbers below `elements` that hold one of `members`.
    #[inline(always)]
    pub fn above(elements: usize, members: &[Word]) -> Self {
        let mut words = vec![0u64; 1 << elements.saturating_sub(INNER)];
        for &member in members {
            words[(member.0 >> INNER) as usize] |= ABOVE[member.0 as usize % 64];
        }
        // The first two outer elements go together, since their stretches are shorter than a
        // vector.
        for [none, first, second, both] in words.as_chunks_mut().0 {
            *first |= *none;
            *second |= *none;
            *both |= *first | *second;
        }
        let done = if words.len() < 4 { 0 } else { 2 };
        for half in (done..words.len().ilog2()).map(|element| 1 << element) {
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
        let bits = ABOVE[set.0 as usize % 64];
        let outer = (set.0 >> INNER) as usize;
        let mut place = outer;
        while let Some(word) = self.0.get_mut(place) {
            *word |= bits;
            place = (place + 1) | outer;
        }
    }
}
