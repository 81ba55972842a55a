//! Completion at any order: a portfolio of searches, in time slices, until one has the answer.
//!
//! It stays beside [`ExactCover`](crate::ExactCover), since Hall sets and the local searches need
//! rows, columns and symbols. In `cargo bench -p ls-orthogonal` it completes ten problems of order
//! 34 in 0.26 s, and the general search completes none of them in 2 s.

mod belief;
mod climb;
mod dive;
mod fewest;
pub(crate) mod matching;
pub(crate) mod options;
mod packing;
mod repair;
mod search;

use std::ops::ControlFlow;

use ls_core::{Entry, GaveUp, LatinSquare, Meter, PartialSquare};

use self::belief::{Beliefs, Tuning};
use self::climb::Climb;
use self::fewest::Fewest;
use self::matching::Matchings;
use self::options::Options;
use self::search::{CoverTree, Step};

/// With this many spare options for each empty cell, hill climbing gets a time slice.
const CLIMB_MIN_DENSITY: usize = 8;
/// Its slice, in moves for each spare option. An easy problem takes a small part of that.
const MOVES_PER_OPTION: usize = 10;
/// With this many spare options for each empty cell there are many completions, and with this many
/// in all the beliefs get the fast tuning.
const FAST_MIN_DENSITY: usize = 4;
const FAST_MIN_OPTIONS: usize = 3000;
/// Where a completion is wanted, a slice of the prover has at most this many choices, divided by
/// the order. Its choices are slow in a large square, and seldom lead to a completion.
const PROVER_WORK: usize = 25_000;
/// After its first slice, the prover gets this many choices for each open cell if there is a guide:
/// the question is then about uniqueness, and the answer most often a proof.
const GUIDED_CHOICES_PER_CELL: usize = 8;
/// With no guide it gets one choice for each so many open cells.
const CELLS_PER_UNGUIDED_CHOICE: usize = 4;

/// The completions of a partial square, less those that hold one forbidden entry.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub partial: &'a PartialSquare,
    pub forbidden: Option<Entry>,
    /// A square that solutions are likely to resemble.
    pub guide: Option<&'a LatinSquare>,
    pub seed: u64,
}

impl Problem<'_> {
    pub fn solve(self, meter: &mut Meter) -> Result<Option<LatinSquare>, GaveUp> {
        if self.partial.order() <= 64 {
            self.solve_in::<1>(meter)
        } else {
            self.solve_in::<4>(meter)
        }
    }

    /// Visits every solution once, starting near the guide.
    pub fn list<B>(
        self,
        meter: &mut Meter,
        visit: impl FnMut(&LatinSquare) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, GaveUp> {
        if self.partial.order() <= 64 {
            self.list_in::<1, B>(meter, visit)
        } else {
            self.list_in::<4, B>(meter, visit)
        }
    }

    /// The options after propagation, unless that shows there to be no solution.
    fn root<const W: usize>(self) -> Option<Options<W>> {
        let mut options = Options::new(self.partial).ok()?;
        let forbidden = self.forbidden.map(|entry| <[usize; 3]>::from(entry).map(|x| x as u8));
        if let Some(at) = forbidden.filter(|&at| options.is_live(at)) {
            options.exclude(at).ok()?;
        }
        options.take_singles().ok()?;
        if options.excess() > 0 {
            Matchings::new(options.order).reduce(&mut options, &[0, 1, 2], true).ok()?;
        }
        Some(options)
    }

    fn list_in<const W: usize, B>(
        self,
        meter: &mut Meter,
        mut visit: impl FnMut(&LatinSquare) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, GaveUp> {
        let Some(options) = self.root::<W>() else { return Ok(ControlFlow::Continue(())) };
        let fewest = Fewest::new(&options, self.guide);
        let mut search = CoverTree::new(options, fewest);
        while let Step::Solution = search.advance(u64::MAX, meter)? {
            if let stop @ ControlFlow::Break(_) = visit(&search.options.solution()) {
                return Ok(stop);
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn solve_in<const W: usize>(self, meter: &mut Meter) -> Result<Option<LatinSquare>, GaveUp> {
        let Some(root) = self.root::<W>() else { return Ok(None) };
        let open = root.cells().filter(|&cell| root.counts[cell] > 1).count();
        let should_climb = self.guide.is_none() && root.excess() > CLIMB_MIN_DENSITY * open;
        let mut climb = should_climb.then(|| Climb::new(&root, self.seed));
        // The prover never restarts, which makes the whole complete.
        let mut prover = CoverTree::new(root.clone(), Fewest::new(&root, self.guide));
        let is_fast =
            self.guide.is_none() && root.excess() > FAST_MIN_OPTIONS.max(FAST_MIN_DENSITY * open);
        let tuning = if is_fast { Tuning::FAST } else { Tuning::CAREFUL };
        let mut guesser = None;
        let most_nodes = if self.guide.is_some() { usize::MAX } else { PROVER_WORK / root.order };
        let mut prover_nodes = open;
        loop {
            if let Some(climb) = &mut climb
                && let Some(square) = climb.advance(MOVES_PER_OPTION * root.excess(), meter)?
            {
                return Ok(Some(square));
            }
            let slice = prover.run_slice(prover_nodes.min(most_nodes) as u64, meter)?;
            if let ControlFlow::Break(answer) = slice {
                return Ok(answer);
            }
            let guesser = guesser.get_or_insert_with(|| {
                CoverTree::new(root.clone(), Beliefs::new(&root, tuning, self.seed))
            });
            let slice = if is_fast {
                dive::dives(guesser, &root, meter)?
            } else {
                guesser.run_slice(open as u64, meter)?
            };
            if let ControlFlow::Break(answer) = slice {
                return Ok(answer);
            }
            guesser.restart();
            guesser.brancher.forget();
            prover_nodes = match self.guide {
                Some(_) => GUIDED_CHOICES_PER_CELL * open,
                None => open / CELLS_PER_UNGUIDED_CHOICE + 1,
            };
        }
    }
}
