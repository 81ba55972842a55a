//! All minimal defining sets, from trades that are learnt only as they are needed.
//!
//! This is Berge's method, depth first (D. Kavvadias and E. Stavropoulos, 2005). A node is a
//! minimal hitting set of the first few trades of a list. Its children each add an element of the
//! first trade that it misses, and are minimal for the list up to there. A set has just one parent,
//! so none comes twice. A new trade goes to the end of the list, where it changes no node that has
//! been visited: each of those is minimal for an earlier stretch, or was shown to be defining.

use std::ops::ControlFlow;

use ls_core::{GaveUp, Meter, Word};
use ls_structure::minimal_trade;

use crate::{Set, Structure};

pub(crate) struct LazyListing<'a> {
    pub structure: &'a dyn Structure,
    pub trades: Vec<u64>,
    /// No larger set is wanted.
    pub most: usize,
    /// Counts the nodes.
    pub meter: Meter,
}

pub(crate) type Visit<'a> = &'a mut dyn FnMut(u64) -> ControlFlow<()>;

impl LazyListing<'_> {
    pub fn run(&mut self, visit: Visit) -> Result<ControlFlow<()>, GaveUp> {
        self.explore(Word::EMPTY, Vec::new(), 0, visit)
    }

    /// `relevant` has those of the first `seen` trades that meet the set at most once. The others
    /// neither need an element nor show one to be needed, here or below.
    fn explore(
        &mut self,
        set: Word,
        mut relevant: Vec<u64>,
        mut seen: usize,
        visit: Visit,
    ) -> Result<ControlFlow<()>, GaveUp> {
        self.meter.tick()?;
        let meets_at_most_once = |set: Word, trade: u64| Word(trade & set.0).len() <= 1;
        relevant.extend(self.trades[seen..].iter().filter(|&&new| meets_at_most_once(set, new)));
        seen = self.trades.len();
        // For each member, the elements that all its witnesses have so far.
        let mut common = [u64::MAX; 64];
        let mut missed = None;
        for &trade in &relevant {
            if trade & set.0 == 0 {
                missed = Some(trade);
                break;
            }
            common[(trade & set.0).trailing_zeros() as usize] &= trade;
        }
        let missed = match missed {
            Some(trade) => trade,
            None => match self.learn(set)? {
                Some(trade) => trade,
                None => return Ok(visit(set.0)),
            },
        };
        if set.len() >= self.most {
            return Ok(ControlFlow::Continue(()));
        }
        // Such an element would leave that member no witness.
        let barred = set.into_iter().fold(0, |all, member| all | common[usize::from(member)]);
        for element in Word(missed & !barred) {
            let child = set.with(element);
            let kept = relevant.iter().copied().filter(|&trade| meets_at_most_once(child, trade));
            if self.explore(child, kept.collect(), seen, visit)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Adds a trade that avoids the set, if there is one.
    fn learn(&mut self, set: Word) -> Result<Option<u64>, GaveUp> {
        self.meter.budget().check()?;
        let meter = &mut self.meter.budget().meter();
        let Some(trade) = self.structure.trade(&Set::from_bits(set.0.into()), meter)? else {
            return Ok(None);
        };
        self.trades.push(minimal_trade(self.structure, trade, meter)?.bits() as u64);
        Ok(self.trades.last().copied())
    }
}
