//! The smallest size, closed in on from both sides.

use super::oracle::{Bounds, Oracle};
use super::prover::{GROWTH, NODES_TO_PLAN, Prover};
use super::search::{Answer, MinimumSearch};
use super::sets::{first, len, single};

/// A search for a smaller set gets at least this many nodes: enough for a few dives to the bottom.
const LEAST_EFFORT: u64 = 200;
/// After a proof of fewer nodes than this, the last two sizes are settled in about a second. They
/// need neither a heuristic first, nor a bound to show between them.
const QUICK_PROOF: u64 = 5000;
/// Within this many vertices of the end, the split comes upon a smallest set sooner than a
/// heuristic does. For a Sudoku, the heuristic would more than double the time.
const GAP_OF_SPLIT: usize = 3;
/// A heuristic is given at most so many nodes at a time, about a second's worth, so that it ends
/// soon after it has found a smaller set.
const LONGEST_TRY: u64 = 1 << 15;

impl MinimumSearch {
    /// A smallest hitting set, from a `start` that meets every edge. If the oracle or a limit on
    /// nodes ends the search, it is the best so far, with the bound that was proved by then. A
    /// higher limit never gives a worse set or bound.
    ///
    /// ```
    /// use ls_hitting::{AllListed, MinimumSearch};
    ///
    /// let path = MinimumSearch::new(0b11111, [0b00011, 0b00110, 0b01100, 0b11000]);
    /// let bounds = path.minimum(0b11111, &AllListed, None);
    /// assert_eq!((bounds.set, bounds.lower_bound), (0b01010, 2));
    /// ```
    pub fn minimum(&self, start: u128, oracle: &dyn Oracle, mut nodes: Option<u64>) -> Bounds {
        let mut bounds = Bounds { set: self.minimal_within(start, oracle), lower_bound: 0 };
        let mut prover = Prover::new(self);
        let mut last_proof = 0;
        let mut has_tried = true;
        while !bounds.is_proved() && nodes != Some(0) && !oracle.should_stop() {
            oracle.report_set(bounds.set);
            let gap = len(bounds.set) - bounds.lower_bound;
            let (size, spent, answer);
            let is_near_end = prover.has_split && gap <= GAP_OF_SPLIT;
            if !has_tried && !is_near_end && (gap > 2 || last_proof >= QUICK_PROOF) {
                // Far from the end the next proof may never finish, so the set gets as much time.
                let effort = if gap > 2 { GROWTH * last_proof } else { 2 * last_proof };
                let effort = effort.max(LEAST_EFFORT).min(nodes.unwrap_or(u64::MAX));
                size = len(bounds.set) - 1;
                (answer, spent) = self.improve(size, oracle, effort);
                // With one size left, the proof costs no more than another try that is in vain.
                has_tried =
                    !matches!(answer, Answer::Found(set) if len(set) > bounds.lower_bound + 1);
            } else {
                let skips = gap == 2 && last_proof < QUICK_PROOF && !prover.has_split;
                size = bounds.lower_bound + usize::from(skips);
                let outcome = prover.at_most(size, oracle, nodes);
                (answer, spent) = (outcome.answer, outcome.nodes);
                if answer == Answer::Impossible {
                    // The first sizes fall at the root, and earn the set no time. Nor do those
                    // just after, if the split is about to take over.
                    has_tried = spent == 1 || !self.families.is_empty() && spent < NODES_TO_PLAN;
                    last_proof = spent;
                }
            }
            nodes = nodes.map(|left| left.saturating_sub(spent));
            match answer {
                Answer::Found(set) => bounds.set = self.minimal_within(set, oracle),
                Answer::Impossible => bounds.lower_bound = size + 1,
                Answer::GaveUp => {}
            }
        }
        oracle.report_set(bounds.set);
        bounds
    }

    /// Looks for a set of at most this size, by the oracle's own means if it has any. Also gives
    /// the nodes that this counts for.
    fn improve(&self, size: usize, oracle: &dyn Oracle, effort: u64) -> (Answer, u64) {
        let mut spent = 0;
        while spent < effort && !oracle.should_stop() {
            let nodes = LONGEST_TRY.min(effort - spent);
            match oracle.suggest(nodes) {
                Some(set) if len(set) <= size => return (Answer::Found(set), spent + nodes),
                None if spent == 0 => {
                    let outcome = self.by_relaxation(size, oracle, Some(effort));
                    return (outcome.answer, outcome.nodes);
                }
                _ => spent += nodes,
            }
        }
        (Answer::GaveUp, spent)
    }

    /// Drops the spare vertices of a hitting set, as far as the oracle answers.
    fn minimal_within(&self, mut set: u128, oracle: &dyn Oracle) -> u128 {
        let mut untried = set;
        while untried != 0 {
            let smaller = set & !single(first(untried));
            untried &= untried - 1;
            let meets_listed = self.edges.iter().all(|edge| edge & smaller != 0);
            if meets_listed && oracle.missed_edge(smaller) == Ok(None) {
                set = smaller;
            }
        }
        set
    }
}
