//! What the engine asks of a structure.

use std::collections::BTreeSet;

use ls_core::{Budget, GaveUp, Meter, random_stream};
use rand::seq::SliceRandom;
use rayon::prelude::*;

use crate::Set;

/// Trades are sampled in so many batches of this size, or until a batch has no new one. More
/// samples did not shorten the proofs for triple systems.
const BATCHES: u64 = 20;
const BATCH: u64 = 100;

/// One solution of some problem, as a set of *elements* that are numbered from 0. A *trade* is the
/// elements that another solution lacks, and is never empty.
///
/// Only the first two methods are needed. But for [`is_copy`](Self::is_copy), the others only make
/// the searches faster, and change no count and no proved size.
pub trait Structure: Sync {
    /// The number of elements.
    fn count_elements(&self) -> usize;

    /// A trade that avoids `kept`; `None` is a proof that the set is defining. The same set must
    /// always get the same answer.
    ///
    /// # Errors
    /// If the meter runs out.
    fn trade(&self, kept: &Set, meter: &mut Meter) -> Result<Option<Set>, GaveUp>;

    /// A trade that meets `set` in no element but this one. It may pass over the trades that do not
    /// have the element, which is what makes it faster than [`trade`](Self::trade).
    ///
    /// # Errors
    /// If the meter runs out.
    fn witness(&self, set: &Set, element: usize, meter: &mut Meter) -> Result<Option<Set>, GaveUp> {
        self.trade(&set.without(element), meter)
    }

    /// Some of the smallest trades, the smallest first. It is asked only if there are at most 128
    /// elements. Unless the structure knows better, they are sampled.
    ///
    /// # Errors
    /// If the time runs out.
    fn small_trades(&self, budget: &Budget) -> Result<Vec<u128>, GaveUp> {
        let mut found = BTreeSet::new();
        for first in (0..BATCHES).map(|batch| batch * BATCH) {
            let sample = |number| sampled_trade(self, number, budget);
            let batch: Vec<_> =
                (first..first + BATCH).into_par_iter().map(sample).collect::<Result<_, _>>()?;
            let before = found.len();
            found.extend(batch.into_iter().flatten().map(|trade| (trade.len(), trade.bits())));
            if found.len() == before {
                break;
            }
        }
        Ok(found.into_iter().map(|(_, trade)| trade).collect())
    }

    /// About so many of the shortest trades, if it can list them. A long search for small sets asks
    /// for thousands, if there are [lines](Self::lines).
    ///
    /// # Errors
    /// If the time runs out.
    fn shortest_trades(&self, _count: usize, _budget: &Budget) -> Result<Vec<u128>, GaveUp> {
        Ok(Vec::new())
    }

    /// Ways to cut the elements into *lines* such that many trades lie within a few of them, as
    /// those of a square do within its rows. With any, small sets are also sought by the split of
    /// `ls_hitting::SplitSearch`. It is asked only if there are at most 128 elements.
    fn lines(&self) -> Vec<Vec<u128>> {
        Vec::new()
    }

    /// Trades among which are all the minimal ones, if it can list them. It is asked only if there
    /// are at most 64 elements.
    ///
    /// # Errors
    /// If the time runs out.
    fn all_trades(&self, _budget: &Budget) -> Result<Option<Vec<u64>>, GaveUp> {
        Ok(None)
    }

    /// Generators of a group that maps trades to trades, each as the images of the elements. It is
    /// asked only if there are at most 128 elements.
    ///
    /// # Errors
    /// If the time runs out.
    fn symmetries(&self, _budget: &Budget) -> Result<Vec<Vec<u8>>, GaveUp> {
        Ok(Vec::new())
    }

    /// Whether this element is a copy of the one before it, as a repeated block of a design is. Of
    /// the sets that differ only in their copies, just the one with the earliest is listed.
    fn is_copy(&self, _element: usize) -> bool {
        false
    }

    /// A size that no defining set is below, for a reason that needs no search.
    fn lower_bound(&self) -> usize {
        0
    }
}

/// The first trade that turns up as the elements are freed in a random order. The small trades are
/// far the likeliest to.
fn sampled_trade<S: Structure + ?Sized>(
    structure: &S,
    number: u64,
    budget: &Budget,
) -> Result<Option<Set>, GaveUp> {
    budget.check()?;
    let meter = &mut budget.meter();
    let mut kept = Set::below(structure.count_elements());
    let mut elements = Vec::from_iter(kept.iter());
    elements.shuffle(&mut random_stream(0, number));
    for element in elements.into_iter().rev() {
        if let Some(trade) = structure.witness(&kept, element, meter)? {
            return minimal_trade(structure, trade, meter).map(Some);
        }
        kept.remove(element);
    }
    Ok(None)
}

/// A trade within this one that holds no other.
///
/// # Errors
/// If the meter runs out.
pub fn minimal_trade<S: Structure + ?Sized>(
    structure: &S,
    mut trade: Set,
    meter: &mut Meter,
) -> Result<Set, GaveUp> {
    let all = Set::below(structure.count_elements());
    for element in trade.clone().iter() {
        if trade.contains(element) {
            let kept = all.difference(&trade.without(element));
            trade = structure.trade(&kept, meter)?.unwrap_or(trade);
        }
    }
    Ok(trade)
}
