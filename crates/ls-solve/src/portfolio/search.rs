//! Depth-first search that takes or excludes one option at a time, and can pause.

use std::ops::ControlFlow;

use ls_core::{GaveUp, LatinSquare, Meter};

use super::matching::Matchings;
use super::options::{Conflict, Options, Point};

/// A rule for choosing the next option. It keeps a list whose open part shrinks along a branch.
pub(crate) trait Brancher {
    /// Whether Hall-set reduction pays for itself under this rule, at this point of the search.
    fn wants_matching(&self) -> bool;
    /// An undecided option. `open` is the length of the list's open part, which this may reduce.
    fn choose<const W: usize>(&mut self, options: &Options<W>, open: &mut usize) -> Point;
    fn note(&mut self, _conflict: Conflict) {}
}

pub(crate) enum Step {
    Solution,
    Exhausted,
    Paused,
}

/// How a search's time slice ends: with a solution, with a proof that there is none, or with
/// neither.
pub(crate) type Verdict = ControlFlow<Option<LatinSquare>>;

struct Choice {
    option: Point,
    mark: usize,
    open: usize,
}

pub(crate) struct CoverTree<const W: usize, B> {
    pub options: Options<W>,
    pub brancher: B,
    matchings: Matchings,
    /// The options taken; excluding each is still to be tried.
    path: Vec<Choice>,
    open: usize,
    at_dead_end: bool,
    /// The number of conflicts so far.
    pub conflicts: u64,
}

impl<const W: usize, B: Brancher> CoverTree<W, B> {
    /// The options must be propagated.
    pub fn new(options: Options<W>, brancher: B) -> Self {
        let matchings = Matchings::new(options.order);
        Self {
            options,
            brancher,
            matchings,
            path: Vec::new(),
            open: usize::MAX,
            at_dead_end: false,
            conflicts: 0,
        }
    }

    /// Goes on to the next solution, or for `nodes` choices. Each choice is a step of the meter.
    pub fn advance(&mut self, mut nodes: u64, meter: &mut Meter) -> Result<Step, GaveUp> {
        loop {
            let outcome = if self.at_dead_end {
                let Some(choice) = self.path.pop() else { return Ok(Step::Exhausted) };
                self.options.rewind(choice.mark);
                self.open = choice.open;
                self.options.exclude(choice.option)
            } else if self.options.excess() == 0 {
                self.at_dead_end = true;
                return Ok(Step::Solution);
            } else if nodes == 0 {
                return Ok(Step::Paused);
            } else {
                nodes -= 1;
                meter.tick()?;
                meter.budget().check()?;
                let option = self.brancher.choose(&self.options, &mut self.open);
                self.path.push(Choice { option, mark: self.options.mark(), open: self.open });
                self.options.take(option)
            };
            let outcome = outcome.and_then(|()| self.propagate());
            self.at_dead_end = outcome.is_err();
            if let Err(conflict) = outcome {
                self.conflicts += 1;
                self.brancher.note(conflict);
            }
        }
    }

    /// Looks for a first solution, for `nodes` choices.
    pub fn run_slice(&mut self, nodes: u64, meter: &mut Meter) -> Result<Verdict, GaveUp> {
        Ok(match self.advance(nodes, meter)? {
            Step::Solution => ControlFlow::Break(Some(self.options.solution())),
            Step::Exhausted => ControlFlow::Break(None),
            Step::Paused => ControlFlow::Continue(()),
        })
    }

    /// The length of the open part of the brancher's list, at the last choice.
    pub fn open(&self) -> usize {
        self.open
    }

    /// Takes back the choices since the list last had so many open places, if it ever had. What was
    /// refuted before then stays excluded.
    pub fn backjump(&mut self, open: usize) -> Option<()> {
        let depth = self.path.iter().rposition(|choice| choice.open >= open)?;
        self.options.rewind(self.path[depth].mark);
        self.open = self.path[depth].open;
        self.path.truncate(depth);
        Some(())
    }

    /// Takes back every choice. Options that were refuted at the root stay excluded.
    pub fn restart(&mut self) {
        if let Some(first) = self.path.first() {
            self.options.rewind(first.mark);
            self.open = first.open;
            self.path.clear();
        }
    }

    fn propagate(&mut self) -> Result<(), Conflict> {
        if self.brancher.wants_matching() {
            self.matchings.reduce(&mut self.options, &[0, 1, 2], true)
        } else {
            self.options.take_singles()
        }
    }
}
