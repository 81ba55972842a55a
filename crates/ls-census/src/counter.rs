//! One thread's running tally, laid out for speed.

use std::collections::BTreeMap;

use ls_core::Word;
use ls_enumerate::{Enumeration, Orbits, StrengthMeter, TradeFault};

use crate::examples::{Examples, SIZES};
use crate::tally::{Kind, Tally, Totals};

pub(crate) struct Counter<'a> {
    enumeration: &'a Enumeration,
    strengths: StrengthMeter,
    /// The orbits of each kind, by size. There are only a few kinds.
    kinds: Vec<(Kind, [u64; SIZES])>,
    examples: Examples<'a>,
    pub orbits: u64,
}

impl<'a> Counter<'a> {
    pub fn new(enumeration: &'a Enumeration) -> Self {
        Self {
            enumeration,
            strengths: enumeration.strength_meter(),
            kinds: Vec::new(),
            examples: Examples::new(enumeration),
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
        for size in sizes {
            self.examples.offer(size.into(), sets, common);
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
                let totals = Totals {
                    orbits,
                    strengths: strengths.to_array(),
                    least: self.examples.of_size(size),
                };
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
