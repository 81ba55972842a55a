//! Following the beliefs through a large problem, with many tries at the end.
//!
//! A dive gets to the last hundred or so cells before it fails. Backtracking then only reorders the
//! very last choices, so it is better to take back a few hundred and dive again: mostly from close
//! by, and ever more seldom from further up.

use ls_core::{GaveUp, Meter};

use super::belief::Beliefs;
use super::search::{CoverTree, Step};

const DIVES: u32 = 128;
const CONFLICTS_PER_DIVE: u64 = 50;
/// The least retreat, as a multiple of the options that are open where dives tend to fail.
const LEAST_RETREAT: f32 = 1.4;
/// Each retreat that is half as frequent goes back to this many times more options.
const RETREAT_GROWTH: f32 = 1.3;

/// One turn, from the root.
pub(crate) fn dives<const W: usize>(
    tree: &mut CoverTree<W, Beliefs>,
    meter: &mut Meter,
) -> Result<Step, GaveUp> {
    let mut usual_failure = None;
    for dive in 1..=DIVES {
        let before = tree.conflicts;
        let mut failure = 0.0;
        while tree.conflicts < before + CONFLICTS_PER_DIVE {
            if tree.conflicts == before {
                failure = tree.open() as f32;
            }
            match tree.advance(1, meter)? {
                Step::Paused => {}
                end => return Ok(end),
            }
        }
        let usual = usual_failure.get_or_insert(failure);
        *usual += (failure - *usual) / 10.0;
        let mut level = *usual * LEAST_RETREAT;
        for _ in 0..dive.trailing_zeros() {
            level *= RETREAT_GROWTH;
        }
        if tree.retreat(level as usize).is_none() {
            break;
        }
    }
    Ok(Step::Paused)
}
