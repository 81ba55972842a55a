//! Checking a set, and taking away what it can spare.

use std::sync::Arc;

use ls_core::{Budget, GaveUp, Meter, Report};
use rayon::prelude::*;

use crate::{Goal, Set, Structure};

/// So many passes are shared among the threads at a time.
const PASSES_AT_A_TIME: u64 = 64;

/// Whether a set is defining, and minimal. Each answer is proved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is defining, and needs every element.
    Minimal,
    /// It is defining, and stays so without any one of these.
    Redundant(Set),
    /// It is not defining, since it misses this trade.
    Misses(Set),
}

/// A set that is proved defining, and loses its redundant elements in any order that the caller
/// likes. Each method that takes a meter fails if that runs out.
pub struct Reduction<'a, S: ?Sized = dyn Structure + 'a> {
    structure: &'a S,
    set: Set,
    /// An element that is needed stays so as the set shrinks, so none is tried twice.
    untried: Set,
    /// Once the set has grown: the witnesses that were found since, each after its element.
    witnesses: Option<Vec<(usize, Arc<Set>)>>,
}

impl<S: ?Sized> Clone for Reduction<'_, S> {
    fn clone(&self) -> Self {
        let Self { structure, set, untried, witnesses } = self;
        Self { structure, set: set.clone(), untried: untried.clone(), witnesses: witnesses.clone() }
    }
}

#[allow(clippy::missing_errors_doc, reason = "the type says it once")]
impl<'a, S: Structure + ?Sized> Reduction<'a, S> {
    /// Starts from all elements.
    pub fn of_all(structure: &'a S) -> Self {
        Self::of_defining(structure, Set::below(structure.count_elements()))
    }

    /// Starts from some elements; `None` if they are not defining.
    pub fn of(structure: &'a S, set: Set, meter: &mut Meter) -> Result<Option<Self>, GaveUp> {
        let is_all = set.len() == structure.count_elements();
        let is_defining = is_all || structure.trade(&set, meter)?.is_none();
        Ok(is_defining.then(|| Self::of_defining(structure, set)))
    }

    /// For the searches of `ls-defining`, which have the proof.
    #[doc(hidden)]
    pub fn of_defining(structure: &'a S, set: Set) -> Self {
        Self { structure, untried: set.clone(), set, witnesses: None }
    }

    /// The structure that the set defines.
    pub fn structure(&self) -> &'a S {
        self.structure
    }

    /// The elements that are left.
    pub fn set(&self) -> &Set {
        &self.set
    }

    /// Whether every element has been tried, so that the set is known to be minimal.
    pub fn is_finished(&self) -> bool {
        self.untried.is_empty()
    }

    /// Adds an element. The others whose witnesses may hold it are to be tried again.
    pub fn add(&mut self, element: usize) {
        self.set.insert(element);
        self.untried.insert(element);
        match &mut self.witnesses {
            Some(witnesses) => {
                let spoiled = witnesses.extract_if(.., |(_, witness)| witness.contains(element));
                self.untried.extend(spoiled.map(|(needed, _)| needed));
            }
            // A set that only shrinks keeps none, since they would take gigabytes at large sizes.
            None => (self.untried, self.witnesses) = (self.set.clone(), Some(Vec::new())),
        }
    }

    /// Removes an element if it is redundant, and tells whether it was.
    pub fn try_remove(&mut self, element: usize, meter: &mut Meter) -> Result<bool, GaveUp> {
        if !self.untried.contains(element) {
            return Ok(false);
        }
        let witness = witness(self.structure, &self.set, element, meter)?;
        self.untried.remove(element);
        let Some(witness) = witness else {
            self.set.remove(element);
            return Ok(true);
        };
        if let Some(witnesses) = &mut self.witnesses {
            witnesses.push((element, witness.into()));
        }
        Ok(false)
    }

    /// Removes all of some elements or none, and tells whether they could be spared together.
    pub fn try_remove_together(&mut self, group: &Set, meter: &mut Meter) -> Result<bool, GaveUp> {
        let rest = self.set.difference(group);
        // The set meets every trade, so one that avoids the rest has an element of the group.
        for element in group.iter() {
            if witness(self.structure, &rest, element, meter)?.is_some() {
                return Ok(false);
            }
        }
        (self.set, self.untried) = (rest, self.untried.difference(group));
        Ok(true)
    }

    /// Tries some elements in turn.
    pub fn try_each(
        &mut self,
        elements: impl IntoIterator<Item = usize>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        elements.into_iter().try_for_each(|element| self.try_remove(element, meter).map(drop))
    }

    /// Tries the elements that are left, in ascending order, and gives the set, which is then
    /// minimal.
    pub fn finish(&mut self, meter: &mut Meter) -> Result<&Set, GaveUp> {
        self.try_each(self.untried.clone().iter(), meter)?;
        Ok(&self.set)
    }

    /// The set that is nearest to a goal, of those that some numbered passes give, on the current
    /// `rayon` pool. A tie goes to the earlier pass. Once one gives up, the answer is the best
    /// before it; it fails only if there is none.
    pub fn best_of(
        passes: u64,
        goal: Goal,
        budget: &Budget,
        pass: impl Fn(u64) -> Result<Option<Self>, GaveUp> + Sync,
    ) -> Result<Option<Self>, GaveUp> {
        if passes == 1 {
            return pass(0);
        }
        let distance = |reduced: &Self| goal.distance(reduced.set.len());
        let mut best: Option<Self> = None;
        for first in (0..passes).step_by(PASSES_AT_A_TIME as usize) {
            budget.report(first, passes);
            let numbers = first..passes.min(first.saturating_add(PASSES_AT_A_TIME));
            // The threads take the passes in order, so that the first ends as soon as it can.
            let timed = |number| (number, budget.check().and_then(|()| pass(number)));
            let mut outcomes: Vec<_> = numbers.par_bridge().map(timed).collect();
            outcomes.sort_by_key(|&(number, _)| number);
            for (_, outcome) in outcomes {
                match outcome {
                    Ok(Some(new))
                        if best.as_ref().is_none_or(|old| distance(&new) < distance(old)) =>
                    {
                        budget.tell(Report::Best(new.set.len()));
                        best = Some(new);
                    }
                    Ok(_) => {}
                    Err(gave_up) => return best.map(Some).ok_or(gave_up),
                }
            }
        }
        Ok(best)
    }
}

impl Verdict {
    /// Examines some elements of a structure.
    ///
    /// # Errors
    /// If the meter runs out.
    pub fn of(structure: &dyn Structure, set: &Set, meter: &mut Meter) -> Result<Self, GaveUp> {
        Ok(match structure.trade(set, meter)? {
            Some(trade) => Self::Misses(crate::structure::minimal_trade(structure, trade, meter)?),
            None => match redundant(structure, set, meter)? {
                spare if spare.is_empty() => Self::Minimal,
                spare => Self::Redundant(spare),
            },
        })
    }
}

/// The elements that a defining set can each spare.
///
/// # Errors
/// If the meter runs out.
pub fn redundant(structure: &dyn Structure, set: &Set, meter: &mut Meter) -> Result<Set, GaveUp> {
    let mut spare = Set::default();
    for element in set.iter() {
        if witness(structure, set, element, meter)?.is_none() {
            spare.insert(element);
        }
    }
    Ok(spare)
}

/// A question may be slow without a single branching, so the clock is read before each.
fn witness<S: Structure + ?Sized>(
    structure: &S,
    set: &Set,
    element: usize,
    meter: &mut Meter,
) -> Result<Option<Set>, GaveUp> {
    meter.budget().check()?;
    structure.witness(set, element, meter)
}
