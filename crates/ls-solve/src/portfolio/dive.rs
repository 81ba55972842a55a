//! Following the beliefs through a large problem, with many tries at the end.
//!
//! A dive gets to the last hundred or so cells before it fails. Backtracking then only reorders the
//! very last choices, so it is better to take back a few hundred and dive again: mostly from close
//! by, and ever more seldom from further up.
//!
//! Before a dive fails, the beliefs often settle on a solution that lacks just a few entries. That
//! is handed to [`repair`], which may use every option of the root.

use std::ops::ControlFlow;

use ls_core::{GaveUp, Meter};

use super::belief::{Beliefs, Rounding};
use super::options::Options;
use super::repair::repair;
use super::search::{CoverTree, Verdict};

/// The dives before a restart. More build longer on the early choices, good or bad.
const DIVES: u32 = 128;
/// The backtracking that a dive gets before it counts as failed.
const CONFLICTS_PER_DIVE: u64 = 50;
/// Where dives tend to fail is a moving average over about this many of them.
const DIVES_AVERAGED: f32 = 10.0;
/// The shortest backjump, as a multiple of the options that are open where dives tend to fail.
const SHORTEST_BACKJUMP: f32 = 1.4;
/// Each backjump that is half as frequent goes back to this many times more options.
const BACKJUMP_GROWTH: f32 = 1.3;
/// The beliefs do not settle while more options than this are open.
const MOST_OPEN_TO_ROUND: usize = 3000;
/// With more entries missing than this, a new dive is worth more than a repair.
const MOST_MISSING: usize = 5;

/// One time slice, from the root.
pub(crate) fn dives<const W: usize>(
    tree: &mut CoverTree<W, Beliefs>,
    root: &Options<W>,
    meter: &mut Meter,
) -> Result<Verdict, GaveUp> {
    let mut usual_failure = None;
    for dive in 1..=DIVES {
        let before = tree.conflicts;
        let mut failure = 0.0;
        let mut nearest = None;
        while tree.conflicts < before + CONFLICTS_PER_DIVE {
            if tree.conflicts == before {
                failure = tree.open() as f32;
                keep_nearest(&mut nearest, tree, root);
            }
            if let end @ ControlFlow::Break(_) = tree.run_slice(1, meter)? {
                return Ok(end);
            }
        }
        if let Some(nearest) = nearest
            && let Some(square) = repair(root, &nearest.taken, tree.conflicts, meter)?
        {
            return Ok(ControlFlow::Break(Some(square)));
        }
        let usual = usual_failure.get_or_insert(failure);
        *usual += (failure - *usual) / DIVES_AVERAGED;
        let mut level = *usual * SHORTEST_BACKJUMP;
        for _ in 0..dive.trailing_zeros() {
            level *= BACKJUMP_GROWTH;
        }
        if tree.backjump(level as usize).is_none() {
            break;
        }
    }
    Ok(ControlFlow::Continue(()))
}

/// Rounds the beliefs, and keeps that if it is worth a repair and the best of the dive so far. It
/// is kept with all that the tree has decided below the root.
fn keep_nearest<const W: usize>(
    nearest: &mut Option<Rounding>,
    tree: &CoverTree<W, Beliefs>,
    root: &Options<W>,
) {
    if tree.open() > MOST_OPEN_TO_ROUND {
        return;
    }
    let mut rounding = tree.brancher.round(&tree.options, tree.open());
    let is_best = nearest.as_ref().is_none_or(|best| rounding.missing < best.missing);
    if is_best && rounding.missing <= MOST_MISSING {
        rounding.taken.extend(tree.options.decided().filter(|&entry| root.is_open(entry)));
        *nearest = Some(rounding);
    }
}
