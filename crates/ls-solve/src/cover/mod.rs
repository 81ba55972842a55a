//! Exact cover at any order: several searches take turns until one has the answer.

mod belief;
mod climb;
mod dive;
mod fewest;
pub(crate) mod matching;
mod mend;
pub(crate) mod options;
mod packing;
mod search;

use std::ops::ControlFlow;

use ls_core::{Entry, GaveUp, LatinSquare, Meter, PartialSquare};

use self::belief::{Beliefs, Temper};
use self::climb::Climb;
use self::fewest::Fewest;
use self::matching::Matchings;
use self::options::Options;
use self::search::{CoverTree, Step};

/// With this many spare options for each empty cell, hill climbing gets a turn.
const ROOMY: usize = 8;
/// Its turn, in moves for each spare option. An easy problem takes a small part of that.
const MOVES_PER_OPTION: usize = 10;
/// With this many spare options for each empty cell there are many completions, and with this many
/// in all the beliefs are followed in haste.
const LOOSE: usize = 4;
const LARGE: usize = 3000;
/// Where a completion is wanted, a turn of the prover has at most this many choices, divided by the
/// order. Its choices are slow in a large square, and seldom lead to a completion.
const PROVER_WORK: usize = 25_000;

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
        let is_roomy = self.guide.is_none() && root.excess() > ROOMY * open;
        let mut climb = is_roomy.then(|| Climb::new(&root, self.seed));
        // The prover never restarts, which makes the whole complete.
        let mut prover = CoverTree::new(root.clone(), Fewest::new(&root, self.guide));
        let is_hasty = self.guide.is_none() && root.excess() > LARGE.max(LOOSE * open);
        let temper = if is_hasty { Temper::HASTY } else { Temper::CAREFUL };
        let mut believer = None;
        let most_nodes = if self.guide.is_some() { usize::MAX } else { PROVER_WORK / root.order };
        let mut prover_nodes = open;
        loop {
            if let Some(climb) = &mut climb
                && let Some(square) = climb.advance(MOVES_PER_OPTION * root.excess(), meter)?
            {
                return Ok(Some(square));
            }
            let turn = prover.take_turn(prover_nodes.min(most_nodes) as u64, meter)?;
            if let ControlFlow::Break(answer) = turn {
                return Ok(answer);
            }
            let believer = believer.get_or_insert_with(|| {
                CoverTree::new(root.clone(), Beliefs::new(&root, temper, self.seed))
            });
            let turn = if is_hasty {
                dive::dives(believer, &root, meter)?
            } else {
                believer.take_turn(open as u64, meter)?
            };
            if let ControlFlow::Break(answer) = turn {
                return Ok(answer);
            }
            believer.restart();
            believer.brancher.forget();
            // With a guide the question is about uniqueness, and the answer most often a proof.
            prover_nodes = if self.guide.is_some() { 8 * open } else { open / 4 + 1 };
        }
    }
}
