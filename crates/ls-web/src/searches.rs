//! The work that a visitor asks for, and may stop.

use std::sync::atomic::{AtomicU8, Ordering};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use ls_critical::{
    Best, Budget, Clues, Filter, Finding, GaveUp, Goal, PartialSquare, Passes, Problem, Report,
    times,
};
use ls_regions::{Level, Puzzles};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::board::Board;
use crate::tell;

/// Above this a count takes minutes at least, even for the program.
const MAX_COUNTED_ORDER: usize = 6;
/// A page can stop a worker only by ending it, which loses all that it has not told. So a search
/// for a best set runs several times, for so many seconds, and tells of each better set.
const ROUNDS: [f64; 7] = [0.25, 0.75, 1.5, 2.5, 5.0, 10.0, 40.0];

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Job {
    Complete,
    Trim,
    Smallest,
    Largest,
    Size(usize),
    /// With the name of a level, or any other word for any level.
    Puzzle(String),
}

pub fn search(board: &Board, job: Job, seed: u64) -> Result<Value> {
    let budget = watched();
    let problem = || Ok::<_, anyhow::Error>(board.problem()?.seed(seed).budget(budget.clone()));
    let set = match job {
        Job::Complete => problem()?.complete()?.context("there is no completion")?.to_partial(),
        Job::Trim => {
            let set = problem()?.greedy(Passes::default())?;
            set.context("a pass that clears no line leaves a set")?.entries().clone()
        }
        Job::Smallest => return extreme(&whole(board)?, Goal::Smallest, seed),
        Job::Largest => return extreme(&whole(board)?, Goal::Largest, seed),
        Job::Size(size) => match whole(board)?.seed(seed).budget(budget).find(size)? {
            Finding::Found(set) => set.entries().clone(),
            Finding::Impossible { .. } => bail!("there is no critical set of size {size}"),
        },
        Job::Puzzle(level) => puzzle(board, &level, seed)?,
    };
    Ok(json!({"cells": set.to_string()}))
}

pub fn count(board: &Board) -> Result<Value> {
    let problem = whole(board)?.budget(watched());
    let square = problem.square()?;
    let is_stored = || problem.rules().is_empty() && ls_stored::table(&square).is_some();
    ensure!(
        square.order() <= MAX_COUNTED_ORDER || is_stored(),
        "this page counts to order {MAX_COUNTED_ORDER}. It has stored counts for the plain squares \
         of order 7, and for some group tables of order 8"
    );
    let counts = problem.count(Filter::default())?;
    let row = |(size, count)| json!({"size": size, "count": count});
    let rows = Vec::from_iter(counts.by_size.iter().map(row));
    Ok(json!({"rows": rows, "isStored": counts.is_stored}))
}

/// The square that the grid stands for, so that a search is not held to the given entries.
fn whole(board: &Board) -> Result<Problem> {
    let problem = board.problem()?;
    Ok(Problem::new(problem.square()?.to_partial()).regions(problem.rules())?)
}

/// Tells each new percent of the work.
fn watched() -> Budget {
    let last = AtomicU8::new(0);
    Budget::unlimited().with_progress(move |report| {
        let Report::Share(share) = report else { return };
        let percent = (100.0 * share) as u8;
        if last.swap(percent, Ordering::Relaxed) != percent {
            tell(json!({"share": share}));
        }
    })
}

fn extreme(problem: &Problem, goal: Goal, seed: u64) -> Result<Value> {
    let mut kept: Option<Best<Clues>> = None;
    for (round, seconds) in (0..).zip(ROUNDS) {
        let budget = Budget::unlimited().with_timeout(Duration::from_secs_f64(seconds));
        let problem = problem.clone().seed(seed.wrapping_add(round)).budget(budget);
        let outcome = if goal == Goal::Smallest { problem.smallest() } else { problem.largest() };
        let best = match outcome {
            Err(error) if error.gave_up().is_some() => continue,
            outcome => outcome?,
        };
        let rank = |best: &Best<_>| goal.distance(best.size());
        if best.is_proved() {
            return Ok(found(&best));
        } else if kept.as_ref().is_none_or(|kept| rank(&best) < rank(kept)) {
            tell(json!({"found": found(&best)}));
            kept = Some(best);
        }
    }
    Ok(found(&kept.ok_or(GaveUp::Timeout)?))
}

fn found(best: &Best<Clues>) -> Value {
    json!({
        "cells": best.set().entries().to_string(),
        "isProved": best.is_proved(),
        "isStored": best.set().is_stored(),
        "lowerBound": best.lower_bound(),
        "restsOnPreprint": best.rests_on_preprint(),
    })
}

fn puzzle(board: &Board, level: &str, seed: u64) -> Result<PartialSquare> {
    let level = Level::NAMES.iter().find(|(name, _)| *name == level).map(|&(_, level)| level);
    let (regions, budget) = (board.regions()?, Budget::unlimited().with_timeout(times::MAKING));
    let puzzle = Puzzles::new(&regions, seed)?.level(level).puzzle(0, &budget)?;
    Ok(puzzle.context("no puzzle of this order and shape has that level")?.clues)
}
