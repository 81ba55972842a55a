//! Simulated annealing, in rounds of independent runs. A run depends only on the seed, its number
//! and the rounds before it, so the threads change nothing. A limit on steps cuts the last run
//! short without hurrying it, so a higher limit sees all that a lower one does.

use std::sync::Mutex;

use ls_core::{Budget, GaveUp, LatinSquare, Paratopism};
use ls_symmetry::{Equivalence, Symmetry};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::board::{Board, Cells};
use super::chain::{Chain, PATIENCE, Weights};
use super::goal::{Goal, lock};
use super::weighting::{Weighting, random_orbits};

const RUNS_PER_ROUND: u64 = 16;
/// Runs start from the best few sets so far.
const POOL: usize = 8;
const STEPS_PER_SQUARE_MOVE: u64 = 64;
/// A run cools in this many stages.
const STAGES: u64 = 64;

/// A critical set, as the walk has shown.
#[derive(Clone, PartialEq)]
pub(super) struct Found {
    pub square: LatinSquare,
    pub set: Cells,
}

pub(super) struct Annealing<'a> {
    pub start: Found,
    pub goal: Goal,
    pub vary_square: bool,
    pub seed: u64,
    pub budget: &'a Budget,
    pub report: &'a (dyn Fn(usize) + Sync),
}

impl Annealing<'_> {
    /// Runs for `steps` in all, or until the goal is met or the time is up.
    pub fn run(&self, steps: u64) -> Option<Found> {
        let length = self.run_length();
        let runs = steps.div_ceil(length);
        let is_weighting = self.goal == Goal::Smallest && !self.vary_square && runs > 1;
        let square = self.start.square.to_partial();
        let symmetry = is_weighting
            .then(|| Symmetry::within(&square, Equivalence::Paratopy, self.budget).ok())
            .flatten();
        let mut pool: Vec<Found> = Vec::new();
        for first in (0..runs).step_by(RUNS_PER_ROUND as usize) {
            let round = Mutex::new(Vec::new());
            let one = |run: u64| {
                self.budget.check().ok()?;
                let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
                rng.set_stream(run);
                let steps = length.min(steps - run * length);
                let found = match &symmetry {
                    Some(symmetry) if run % 2 == 1 => {
                        self.weigh(symmetry.group().generators(), steps, rng)
                    }
                    _ => self.cool(steps, &pool, rng),
                }?;
                (self.report)(found.set.len());
                lock(&round).push((run, found.clone()));
                self.goal.is_met(found.set.len()).then_some(found)
            };
            let numbers = Vec::from_iter(first..runs.min(first + RUNS_PER_ROUND));
            let done = numbers.into_par_iter().with_max_len(1).find_map_first(one);
            if done.is_some() {
                return done;
            }
            let mut round = std::mem::take(&mut *lock(&round));
            round.sort_by_key(|(run, _)| *run);
            // New sets go before old ones that are as good, so that the pool keeps drifting.
            let mut ranked: Vec<_> =
                round.into_iter().map(|(_, found)| found).chain(pool).collect();
            ranked.sort_by_key(|found| self.goal.distance(found.set.len()));
            ranked.truncate(POOL);
            pool = ranked;
            if self.budget.check().is_err() {
                break;
            }
        }
        pool.into_iter().next()
    }

    fn run_length(&self) -> u64 {
        800 * self.start.square.order().pow(2) as u64
    }

    /// The smallest set that turns up within the symmetric sets of one random symmetry.
    fn weigh(&self, generators: &[Paratopism], steps: u64, mut rng: ChaCha8Rng) -> Option<Found> {
        let square = &self.start.square;
        let board = Board::new(square, Budget::unlimited().with_steps(PATIENCE))?;
        let orbits = random_orbits(&board, generators, &mut rng);
        let mut best: Option<Found> = None;
        Weighting::new(&board, &orbits).run(steps, self.budget, &mut rng, |set, rng| {
            let settled = Chain::new(square, set).and_then(|chain| self.settle(&chain, rng));
            best = best.take().into_iter().chain(settled).min_by_key(|found| found.set.len());
        });
        best
    }

    fn cool(&self, steps: u64, pool: &[Found], mut rng: ChaCha8Rng) -> Option<Found> {
        // Some runs go back to the start, which keeps the pool from settling on one square.
        let start = pool.get(rng.random_range(0..POOL as u32 + 2) as usize).unwrap_or(&self.start);
        let all = start.square.all_cells().iter().collect();
        let mut chain =
            Chain::new(&start.square, start.set).or_else(|| Chain::new(&start.square, all))?;
        let mut best = self.settle(&chain, &mut rng);
        let upwards = match self.goal {
            Goal::Size(size) => best.as_ref().is_some_and(|found| found.set.len() < size),
            other => other == Goal::Largest,
        };
        let schedule = Schedule::draw(upwards, self.goal, start.square.order(), &mut rng);
        let distance = |found: &Option<Found>| {
            found.as_ref().map_or(usize::MAX, |found| self.goal.distance(found.set.len()))
        };
        let length = self.run_length();
        for step in 0..steps {
            let weights = schedule.at((step * STAGES / length) as f64 / STAGES as f64);
            let before = chain.set;
            if self.vary_square && step % STEPS_PER_SQUARE_MOVE == 0 {
                chain.step_square(weights, &mut rng);
            } else {
                chain.step(weights, &mut rng);
            }
            let is_promising = match self.goal {
                Goal::Largest => self.goal.distance(chain.needed.len()) < distance(&best),
                Goal::Smallest => self.goal.distance(chain.set.len()) < distance(&best),
                Goal::Size(size) => {
                    chain.set != before
                        && (chain.needed.len()..=chain.set.len().min(chain.needed.len() + 2))
                            .contains(&size)
                }
            };
            if is_promising {
                let settled = self.settle(&chain, &mut rng);
                if distance(&settled) < distance(&best) {
                    best = settled;
                }
            }
            let is_done = best.as_ref().is_some_and(|found| self.goal.is_met(found.set.len()));
            if is_done || step % 64 == 0 && self.budget.check().is_err() {
                break;
            }
        }
        best
    }

    /// A critical set within the chain's set.
    fn settle(&self, chain: &Chain, rng: &mut ChaCha8Rng) -> Option<Found> {
        let mut copy = chain.clone();
        let minimised: Result<(), GaveUp> = copy.minimise(rng);
        minimised.ok().map(|()| Found { square: copy.board.square, set: copy.set })
    }
}

/// The weights at the start and at the end of a run. They are drawn afresh for each run, from
/// ranges that do well on the thesis's squares.
struct Schedule([Weights; 2]);

impl Schedule {
    fn draw(upwards: bool, goal: Goal, order: usize, rng: &mut ChaCha8Rng) -> Self {
        let mut between = |low: f64, high: f64| low + (high - low) * rng.random::<f64>();
        let clustering = |strength: f64| 1.0 + strength / order as f64;
        // To reach a given size, a run must also be able to stay near the set that it starts from.
        let gentleness = if matches!(goal, Goal::Size(_)) { between(0.02, 1.0) } else { 1.0 };
        if upwards {
            let spare = between(3.0, 7.0) * gentleness * gentleness;
            let start = Weights {
                needed: spare * between(2.0, 5.0),
                spare,
                clustering: clustering(between(0.1, 0.5)),
            };
            let end = Weights {
                needed: spare * between(8.0, 20.0),
                spare,
                clustering: clustering(between(0.0, 0.1)),
            };
            Self([start, end])
        } else {
            let hot = between(0.1, 0.4) * gentleness;
            let cold = between(0.01, 0.05);
            let strength = between(0.0, 0.4);
            let weights =
                |spare: f64| Weights { needed: spare, spare, clustering: clustering(strength) };
            Self([weights(hot), weights(cold)])
        }
    }

    fn at(&self, share: f64) -> Weights {
        let [start, end] = self.0;
        let mix = |from: f64, to: f64| from + (to - from) * share;
        Weights {
            needed: mix(start.needed, end.needed),
            spare: mix(start.spare, end.spare),
            clustering: mix(start.clustering, end.clustering),
        }
    }
}
