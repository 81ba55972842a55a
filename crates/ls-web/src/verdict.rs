//! Whether the grid is a critical set, and why.

use std::time::Duration;

use anyhow::Result;
use ls_critical::explanation::{Claim, Item, Need, Reason, Step};
use ls_critical::{Budget, Entry, Problem, Regions, Uniqueness};
use serde_json::{Value, json};

use crate::board::Board;

/// Nobody has asked for a verdict or its proof, so neither may keep a phone busy for long.
const PATIENCE: Duration = Duration::from_secs(30);
/// More than anybody steps through. The proof in words has them all.
const MOST_STEPS: usize = 5000;

pub fn patient(board: &Board) -> Result<Problem> {
    Ok(board.problem()?.budget(Budget::unlimited().with_timeout(PATIENCE)))
}

pub fn check(board: &Board) -> Result<Value> {
    let (order, clashes) = (board.order()?, board.clashes()?);
    if !clashes.is_empty() {
        return Ok(json!({"kind": "clash", "marked": clashes, "completions": []}));
    }
    let verdict = patient(board)?.check()?;
    let (kind, completions) = match verdict.uniqueness() {
        Uniqueness::Impossible => ("none", Vec::new()),
        Uniqueness::Several(two) => ("several", two.iter().map(ToString::to_string).collect()),
        Uniqueness::Unique(square) => {
            (if verdict.is_critical() { "critical" } else { "spare" }, vec![square.to_string()])
        }
    };
    Ok(json!({
        "kind": kind,
        "marked": Vec::from_iter(verdict.redundant().iter().map(|&entry| place(entry, order))),
        "completions": completions,
        "strength": verdict.strength_in_words(),
    }))
}

pub fn explain(board: &Board) -> Result<Value> {
    let (explanation, symbols, regions) =
        (patient(board)?.explain()?, board.symbols()?, board.regions()?);
    let (words, order) = (explanation.in_words(|symbol| symbols.name(symbol)), regions.order());
    let placed = |&entry: &Entry| [place(entry, order), entry.symbol];
    let trade = |need: &Need| {
        let mate = Vec::from_iter(need.mate.iter().map(placed));
        json!({"place": place(need.entry, order), "mate": mate})
    };
    let step = |step: Step| {
        let (kind, entry, item) = match step.claim {
            Claim::Force { entry, item } => ("force", Some(entry), Some(item)),
            Claim::Assume { entry } => ("assume", Some(entry), None),
            Claim::Contradiction { item, .. } => ("contradiction", None, Some(item)),
        };
        let grounds = step.reasons.iter().filter_map(|reason| match *reason {
            Reason::Clash { item: Item::Cell(_), .. } | Reason::Refuted { .. } => None,
            Reason::Clash { with, .. } => Some(place(with, order)),
        });
        json!({
            "kind": kind,
            "entry": entry.as_ref().map(placed),
            "about": item.map_or(Vec::new(), |item| places(item, &regions)),
            "grounds": Vec::from_iter(grounds),
            "text": words.step(&step),
        })
    };
    let mut steps = explanation.steps();
    Ok(json!({
        "trades": Vec::from_iter(explanation.trades().iter().map(trade)),
        "steps": Vec::from_iter(steps.by_ref().take(MOST_STEPS).map(step)),
        "isCut": steps.next().is_some(),
    }))
}

fn place(entry: Entry, order: usize) -> usize {
    entry.row * order + entry.col
}

/// The cell, the row, the column or the region of an item.
fn places(item: Item, regions: &Regions) -> Vec<usize> {
    let order = regions.order();
    match item {
        Item::Cell([row, col]) => vec![row * order + col],
        Item::Row([row, _]) => (0..order).map(|col| row * order + col).collect(),
        Item::Column([col, _]) => (0..order).map(|row| row * order + col).collect(),
        Item::Region([number, _]) => {
            let cells = regions.iter().nth(number).into_iter().flat_map(|region| region.iter());
            cells.map(|cell| cell.row * order + cell.col).collect()
        }
    }
}
