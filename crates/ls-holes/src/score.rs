//! How likely the good entries are to fill the rest of the square.
//!
//! Logarithms come from `libm`, so that the scores have the same bits on every platform.

use super::orbits::{Items, PARTS};
use super::pattern::Pattern;

/// The score of an item with no good entry. It is finite, so that the walk can pass through such
/// holes, and well below the −1 of an item with one.
const BARE: f32 = -5.0;
/// The odds that an item stays uncovered, which keep the beliefs finite.
const SLACK: f32 = 0.05;
/// More sweeps of belief propagation give a steadier estimate, and cost more.
const SWEEPS: usize = 4;
/// The share of a new message that replaces the old one.
const DAMPING: f32 = 0.7;
/// An option of an item with k good entries starts at the odds `FIRST_ODDS / (k + FIRST_OFFSET)`,
/// near where they settle if every item has about six.
const FIRST_ODDS: f32 = 1.7;
const FIRST_OFFSET: f32 = 0.7;

/// The share of a part's entropy above 0 that counts, since it is no help to the other part.
const SURPLUS: f32 = 0.25;

/// A quick verdict on the good entries.
#[derive(Clone, Copy)]
pub(super) struct Score {
    /// A third of the sum over the open items of log k − 1/k, for k good entries.
    pub value: f32,
    /// The items with no good entry.
    pub bare: usize,
}

pub(super) struct Scorer {
    counts: Vec<u8>,
    /// The score of an item, by its count.
    terms: [f32; 256],
}

impl Scorer {
    pub fn new() -> Self {
        let term = |count| match count {
            0 => BARE,
            _ => libm::logf(count as f32) - 1.0 / count as f32,
        };
        Self { counts: Vec::new(), terms: std::array::from_fn(term) }
    }

    pub fn score(&mut self, holes: &Pattern, good: &[u32]) -> Score {
        self.counts.clear();
        self.counts.resize(holes.orbits.covering.len(), 0);
        for item in good.iter().flat_map(|&orbit| holes.orbits.get(orbit).items.iter()) {
            self.counts[item] += 1;
        }
        let mut sum = 0.0;
        let mut bare = 0;
        for count in holes.open_items().map(|item| self.counts[item]) {
            sum += self.terms[usize::from(count)];
            bare += usize::from(count == 0);
        }
        Score { value: sum / 3.0, bare }
    }

    /// Bethe's estimate of the logarithm of the number of covers, by belief propagation. It also
    /// sorts the good orbits, with the likeliest first.
    pub fn entropy(&mut self, holes: &Pattern, good: &mut [u32]) -> f32 {
        self.score(holes, good);
        let mut totals = vec![SLACK; self.counts.len()];
        let mut options = Vec::with_capacity(good.len());
        for &orbit in good.iter() {
            let items = holes.orbits.get(orbit).items;
            let mut odds = [0.0; 3];
            for (odds, item) in odds.iter_mut().zip(items.iter()) {
                *odds = FIRST_ODDS / (f32::from(self.counts[item]) + FIRST_OFFSET);
                totals[item] += *odds;
            }
            options.push(Believed { orbit, items, odds, belief: 0.0 });
        }
        for _ in 0..SWEEPS {
            for option in &mut options {
                option.update(&mut totals);
            }
        }
        let mut entropies = [0.0; PARTS];
        for item in holes.open_items() {
            entropies[usize::from(holes.orbits.parts[item])] += libm::logf(totals[item].max(SLACK));
        }
        for option in &options {
            entropies[holes.orbits.part_of(option.orbit)] += libm::logf(option.factor(&totals));
        }
        options.sort_by(|a, b| b.belief.total_cmp(&a.belief));
        for (orbit, option) in good.iter_mut().zip(options) {
            *orbit = option.orbit;
        }
        entropies.map(|entropy| entropy.min(SURPLUS * entropy)).iter().sum()
    }
}

struct Believed {
    orbit: u32,
    items: Items,
    /// For each item, the odds of the option as its other items see them.
    odds: [f32; 3],
    belief: f32,
}

impl Believed {
    /// For each item, the odds of its other options together.
    fn rivals(&self, totals: &[f32]) -> [f32; 3] {
        let mut rivals = [1.0; 3];
        for (place, item) in self.items.iter().enumerate() {
            rivals[place] = (totals[item] - self.odds[place]).max(SLACK);
        }
        rivals
    }

    fn update(&mut self, totals: &mut [f32]) {
        let rivals = self.rivals(totals);
        self.belief = 1.0 / (rivals[0] * rivals[1] * rivals[2]);
        for (place, item) in self.items.iter().enumerate() {
            let change = DAMPING * (self.belief * rivals[place] - self.odds[place]);
            self.odds[place] += change;
            totals[item] += change;
        }
    }

    /// The option's share of the estimate.
    fn factor(&self, totals: &[f32]) -> f32 {
        let rivals = self.rivals(totals);
        let mut factor = 1.0 + 1.0 / (rivals[0] * rivals[1] * rivals[2]);
        for (rivals, item) in rivals.into_iter().zip(self.items.iter()) {
            factor *= rivals / totals[item].max(SLACK);
        }
        factor
    }
}
