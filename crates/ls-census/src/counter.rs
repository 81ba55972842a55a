//! One thread's running tally, laid out for speed.

use std::collections::BTreeMap;

use ls_core::Word;
use ls_enumerate::{Enumeration, Orbits, StrengthMeter, TradeFault};
use ls_symmetry::WordMap;

use crate::tally::{Kind, Tally, Totals};

/// More than the size of any set.
const SIZES: usize = 64;

pub(crate) struct Counter<'a> {
    enumeration: &'a Enumeration,
    strengths: StrengthMeter,
    /// The orbits of each kind, by size. There are only a few kinds.
    kinds: Vec<(Kind, [u64; SIZES])>,
    /// The example of each size so far: the smallest set, read as a number.
    examples: [u64; SIZES],
    /// For each size and each symmetry, the cells that it maps beyond the last cell of the
    /// example. An image can be less only if the set has none of them.
    beyond: Vec<Vec<u64>>,
    pub orbits: u64,
}

impl<'a> Counter<'a> {
    pub fn new(enumeration: &'a Enumeration) -> Self {
        Self {
            enumeration,
            strengths: enumeration.strength_meter(),
            kinds: Vec::new(),
            examples: [u64::MAX; SIZES],
            beyond: vec![vec![0; enumeration.group().len()]; SIZES],
            orbits: 0,
        }
    }

    pub fn add(&mut self, orbits: Orbits) {
        let Some(first) = orbits.iter().next() else { return };
        let kind = [first.count_sets() as u16, first.sets_per_isotopy_class() as u16];
        let sets = orbits.words();
        self.orbits += sets.len() as u64;
        self.strengths.add_all(sets);
        self.enumeration.kernel().run(
            #[inline(always)]
            || self.count(kind, sets),
        );
    }

    #[inline(always)]
    fn count(&mut self, kind: Kind, sets: &[u64]) {
        let place = self.kinds.iter().position(|(other, _)| *other == kind).unwrap_or_else(|| {
            self.kinds.push((kind, [0; SIZES]));
            self.kinds.len() - 1
        });
        let counts = &mut self.kinds[place].1;
        let mut sizes = Word::EMPTY;
        let mut common = u64::MAX;
        for &set in sets {
            counts[set.count_ones() as usize % SIZES] += 1;
            sizes.insert(set.count_ones() as u8);
            common &= set;
        }
        // Sets that come together share most cells, which nearly always rule out every symmetry.
        for size in sizes.into_iter().map(usize::from) {
            let hopeful = self.beyond[size].iter().filter(|&beyond| beyond & common == 0).count();
            if hopeful > 0 {
                self.lower_example(size, sets, common);
            }
        }
    }

    #[inline(always)]
    fn lower_example(&mut self, size: usize, sets: &[u64], common: u64) {
        let group = self.enumeration.group();
        let before = self.examples[size];
        let mut least = before;
        for (map, &beyond) in group.iter().zip(&self.beyond[size]) {
            if beyond & common != 0 {
                continue;
            }
            // The image of the common cells is part of every image, and so no greater.
            let common_image = map.apply(common);
            if common_image >= least {
                continue;
            }
            for &set in sets {
                if set & beyond == 0 && set.count_ones() as usize == size {
                    least = least.min(common_image | map.apply(set & !common));
                }
            }
        }
        self.examples[size] = least;
        if least.leading_zeros() != before.leading_zeros() {
            self.beyond[size] = group.iter().map(|map| mapped_beyond(map, least)).collect();
        }
    }

    /// The orbits since the last call. The examples carry over, which does no harm to a sum.
    ///
    /// # Errors
    /// If one of the sets has a second completion.
    pub fn take(&mut self) -> Result<Tally, TradeFault> {
        let mut tally = Tally::default();
        let kinds = std::mem::take(&mut self.kinds);
        for (size, strengths) in self.strengths.take_counts().into_iter().enumerate().take(SIZES) {
            let counts = kinds.iter().map(|(kind, counts)| (*kind, counts[size]));
            let orbits: BTreeMap<_, _> = counts.filter(|&(_, count)| count > 0).collect();
            if !orbits.is_empty() {
                let totals =
                    Totals { orbits, strengths: strengths.to_array(), least: self.examples[size] };
                tally.0.insert(size as u8, totals);
            }
        }
        self.orbits = 0;
        match self.strengths.missed_trade() {
            Some(trade) => Err(self.enumeration.missing_trade(trade)),
            None => Ok(tally),
        }
    }
}

/// The cells that `map` takes beyond the last cell of `set`.
fn mapped_beyond(map: &WordMap, set: u64) -> u64 {
    let first_beyond = 64 - set.leading_zeros() as u8;
    (0..64).filter(|&bit| map.image(bit) >= first_beyond).collect::<Word>().0
}
