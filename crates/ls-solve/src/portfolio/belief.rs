//! Branching to find one completion of a hard problem: the options that belief propagation thinks
//! most likely.
//!
//! Only IEEE additions, multiplications and divisions are used, in a fixed order, so the choices
//! are the same on every CPU.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::options::{Conflict, Options, Point};
use super::search::Brancher;

/// More sweeps settle the beliefs better, and leave time for fewer choices. After one choice they
/// are still nearly settled.
const SWEEPS_AT_START: usize = 10;
const SWEEPS_PER_CHOICE: usize = 2;
/// The share of a new message that replaces the old one.
const DAMPING: f32 = 0.7;
/// The sweeps are shared by one choice for each so many open options, so that a choice costs no
/// more in a large problem than in a small one.
const OPTIONS_PER_CHOICE: usize = 1500;
/// The odds below which an option is left out when the beliefs are rounded.
const LIKELY: f32 = 0.2;

/// How the beliefs are formed and followed.
#[derive(Clone, Copy)]
pub(crate) struct Tuning {
    /// The odds that an item stays uncovered. Without this doubt the beliefs soon freeze into a
    /// near solution that cannot be finished.
    slack: f32,
    /// The most by which chance can raise a belief when one is chosen, and a prior at a restart.
    choice_noise: f32,
    prior_noise: f32,
    is_fast: bool,
}

impl Tuning {
    /// For problems with few solutions, where one early mistake is fatal.
    pub const CAREFUL: Self =
        Self { slack: 0.08, choice_noise: 0.5, prior_noise: 1.0, is_fast: false };
    /// For large problems with many solutions, where a cheap new try is worth more than a proof.
    pub const FAST: Self =
        Self { slack: 0.11, choice_noise: 0.7, prior_noise: 0.03, is_fast: true };
}

#[derive(Clone, Copy)]
struct Believed {
    at: Point,
    items: [u32; 3],
    /// For each item, the odds of the option as its other two items see them.
    odds: [f32; 3],
    /// A random bias, which sends each attempt another way.
    prior: f32,
    belief: f32,
}

/// Open options that do not clash, and the number of entries that a solution has beyond them.
pub(crate) struct Rounding {
    pub taken: Vec<Point>,
    pub missing: usize,
}

pub(crate) struct Beliefs {
    tuning: Tuning,
    list: Vec<Believed>,
    /// For each item, the sum of its options' odds.
    totals: Vec<f32>,
    sweeps_due: usize,
    /// The choices that the last sweeps still have to give, with the best last.
    planned: Vec<Point>,
    rng: ChaCha8Rng,
}

impl Beliefs {
    pub fn new<const W: usize>(options: &Options<W>, tuning: Tuning, seed: u64) -> Self {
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
        let believed = |at| {
            let items = options.items(at).map(&mut number);
            Believed { at, items, odds: [1.0; 3], prior: 1.0, belief: 1.0 }
        };
        let cells = open.map(|cell| options.options_of(cell));
        let list = if tuning.is_fast {
            interleaved(cells.collect(), believed)
        } else {
            cells.flatten().map(believed).collect()
        };
        let rng = ChaCha8Rng::seed_from_u64(seed);
        Self { tuning, list, totals, sweeps_due: SWEEPS_AT_START, planned: Vec::new(), rng }
    }

    /// Starts afresh, usually with little noise and now and then with much.
    pub fn forget(&mut self) {
        let noise = self.tuning.prior_noise * self.rng.random::<f32>() * self.rng.random::<f32>();
        for option in &mut self.list {
            option.odds = [1.0; 3];
            option.prior = 1.0 + noise * self.rng.random::<f32>();
        }
        self.sweeps_due = SWEEPS_AT_START;
        self.planned.clear();
    }

    /// Takes likely options greedily, with the likeliest first, where they clash with none so far.
    pub fn round<const W: usize>(&self, options: &Options<W>, open: usize) -> Rounding {
        let mut is_gap = vec![false; self.totals.len()];
        let mut gaps = 0;
        let mut likely = Vec::new();
        for option in self.list[..open].iter().filter(|option| options.is_open(option.at)) {
            for item in option.items {
                gaps += usize::from(!is_gap[item as usize]);
                is_gap[item as usize] = true;
            }
            if option.belief > LIKELY {
                likely.push(option);
            }
        }
        likely.sort_by_key(|option| Reverse(option.belief.to_bits()));
        let mut taken = Vec::new();
        for option in likely {
            if option.items.iter().all(|&item| is_gap[item as usize]) {
                for item in option.items {
                    is_gap[item as usize] = false;
                }
                taken.push(option.at);
            }
        }
        Rounding { missing: gaps / 3 - taken.len(), taken }
    }

    /// The likeliest option, with some noise.
    fn best(&mut self, open: usize) -> Point {
        let mut best = self.list[0].at;
        let mut best_score = 0.0;
        let noise = self.tuning.choice_noise;
        for option in &self.list[..open] {
            if option.belief * (1.0 + noise) > best_score {
                let score = option.belief * (1.0 + noise * self.rng.random::<f32>());
                if score > best_score {
                    best = option.at;
                    best_score = score;
                }
            }
        }
        best
    }

    /// Plans the likeliest few options.
    fn plan(&mut self, open: usize, count: usize) {
        // Beliefs are positive, and so their bits sort as they do.
        let mut best = BinaryHeap::from(vec![Reverse((0, self.list[0].at)); count]);
        for option in &self.list[..open] {
            let mut worst = best.peek_mut().expect("the count is above 0");
            if option.belief.to_bits() > worst.0.0 {
                *worst = Reverse((option.belief.to_bits(), option.at));
            }
        }
        self.planned.extend(best.into_sorted_vec().into_iter().rev().map(|Reverse((_, at))| at));
    }

    /// Moves the decided options behind `open`, and sums the odds of the rest.
    fn compact<const W: usize>(&mut self, options: &Options<W>, open: &mut usize) {
        *open = self.list.len().min(*open);
        self.totals.fill(0.0);
        let mut place = 0;
        while place < *open {
            let option = self.list[place];
            if options.is_open(option.at) {
                for k in 0..3 {
                    self.totals[option.items[k] as usize] += option.odds[k];
                }
                place += 1;
            } else {
                *open -= 1;
                self.list.swap(place, *open);
            }
        }
    }

    fn sweep(&mut self, open: usize) {
        for option in &mut self.list[..open] {
            let mut totals = [0.0; 3];
            let mut rivals = [0.0; 3];
            for k in 0..3 {
                totals[k] = self.totals[option.items[k] as usize];
                rivals[k] = (totals[k] - option.odds[k]).max(0.0) + self.tuning.slack;
            }
            option.belief = option.prior / (rivals[0] * rivals[1] * rivals[2]);
            for k in 0..3 {
                let change = DAMPING * (option.belief * rivals[k] - option.odds[k]);
                option.odds[k] += change;
                self.totals[option.items[k] as usize] = totals[k] + change;
            }
        }
    }
}

/// The options of all cells, interleaved. A sweep is then much faster, since an update must
/// wait for the last one that shares an item.
fn interleaved(
    mut cells: Vec<impl Iterator<Item = Point>>,
    mut believed: impl FnMut(Point) -> Believed,
) -> Vec<Believed> {
    let mut list = Vec::new();
    while !cells.is_empty() {
        cells.retain_mut(|rest| {
            let Some(at) = rest.next() else { return false };
            list.push(believed(at));
            true
        });
    }
    list
}

impl Brancher for Beliefs {
    fn wants_matching(&self) -> bool {
        !self.tuning.is_fast && self.planned.is_empty()
    }

    fn choose<const W: usize>(&mut self, options: &Options<W>, open: &mut usize) -> Point {
        while let Some(at) = self.planned.pop() {
            if options.is_open(at) {
                return at;
            }
        }
        self.compact(options, open);
        for _ in 0..std::mem::replace(&mut self.sweeps_due, SWEEPS_PER_CHOICE) {
            self.sweep(*open);
        }
        if *open < 2 * OPTIONS_PER_CHOICE {
            return self.best(*open);
        }
        self.plan(*open, *open / OPTIONS_PER_CHOICE);
        self.planned.pop().expect("there is a plan")
    }

    fn note(&mut self, _: Conflict) {
        self.planned.clear();
    }
}
