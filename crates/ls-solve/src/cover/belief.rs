//! Branching to find one completion of a hard problem: the option that belief propagation thinks
//! most likely.
//!
//! Only IEEE additions, multiplications and divisions are used, in a fixed order, so the choices
//! are the same on every CPU.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::options::{Options, Point};
use super::search::Brancher;

pub fn tune(name: &str, default: f32) -> f32 {
    std::env::var(name).ok().map_or(default, |v| v.parse().unwrap())
}

/// Keeps a message finite when an option has no serious rival.
const TINY: f32 = 1e-6;

#[derive(Clone, Copy)]
struct Believed {
    at: Point,
    items: [u32; 3],
    /// For each item, the odds of the option as its other two items see them.
    odds: [f32; 3],
    belief: f32,
}

pub(crate) struct Beliefs {
    list: Vec<Believed>,
    /// For each item, the sum of its options' odds.
    totals: Vec<f32>,
    sweeps_due: usize,
    rng: ChaCha8Rng,
    t: [f32; 6],
}

impl Beliefs {
    pub fn new<const W: usize>(options: &Options<W>, seed: u64) -> Self {
        let open = options.cells().filter(|&cell| options.counts[cell] > 1);
        let mut numbers = vec![u32::MAX; options.counts.len()];
        let mut totals = Vec::new();
        let mut number = |item: usize| {
            if numbers[item] == u32::MAX {
                numbers[item] = totals.len() as u32;
                totals.push(0.0);
            }
            numbers[item]
        };
        let believed = |at| Believed {
            at,
            items: options.items(at).map(&mut number),
            odds: [1.0; 3],
            belief: 1.0,
        };
        let list = open.flat_map(|cell| options.options_of(cell)).map(believed).collect();
        let t = [
            tune("GAC", 1.),
            tune("SW", 2.),
            tune("DAMP", 0.5),
            tune("NOISE", 1.),
            tune("ROOT", 20.),
            tune("ODDS", 1.),
        ];
        Self { list, totals, sweeps_due: t[4] as usize, rng: ChaCha8Rng::seed_from_u64(seed), t }
    }

    pub fn forget(&mut self) {
        self.list.iter_mut().for_each(|option| option.odds = [1.0; 3]);
        self.sweeps_due = self.t[4] as usize;
    }

    fn sweep(&mut self, open: usize) {
        let damp = self.t[2];
        for option in &mut self.list[..open] {
            let items = option.items.map(|item| item as usize);
            let [a, b, c] = [0, 1, 2].map(|k| (self.totals[items[k]] - option.odds[k]).max(TINY));
            option.belief = 1.0 / (a * b * c);
            for (k, rivals) in [a, b, c].into_iter().enumerate() {
                let change = damp * ((option.belief * rivals).min(1e4) - option.odds[k]);
                option.odds[k] += change;
                self.totals[items[k]] += change;
            }
        }
    }
}

impl Brancher for Beliefs {
    fn wants_matching(&self) -> bool {
        self.t[0] > 0.
    }

    fn choose<const W: usize>(&mut self, options: &Options<W>, open: &mut usize) -> Point {
        *open = self.list.len().min(*open);
        self.totals.fill(0.0);
        let mut place = 0;
        while place < *open {
            let option = self.list[place];
            if options.is_live(option.at) && options.counts[options.item(2, option.at)] > 1 {
                (0..3).for_each(|k| self.totals[option.items[k] as usize] += option.odds[k]);
                place += 1;
            } else {
                *open -= 1;
                self.list.swap(place, *open);
            }
        }
        for _ in 0..std::mem::replace(&mut self.sweeps_due, self.t[1] as usize) {
            self.sweep(*open);
        }
        let (mut best, mut best_score) = (self.list[0].at, 0.0);
        let noise = self.t[3];
        for option in &self.list[..*open] {
            let belief =
                if self.t[5] > 0. { option.belief } else { option.belief / (1.0 + option.belief) };
            if belief * (1.0 + noise) > best_score {
                let score = belief * (1.0 + noise * self.rng.random::<f32>());
                if score > best_score {
                    (best, best_score) = (option.at, score);
                }
            }
        }
        best
    }
}
