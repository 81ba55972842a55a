//! Computed values, in the words of the ledger.

use std::collections::BTreeSet;
use std::fmt::Display;

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ")
}

/// The different values, in increasing order.
pub fn distinct<T: Display + Ord>(items: impl IntoIterator<Item = T>) -> String {
    list(BTreeSet::from_iter(items))
}

pub fn yes(holds: bool) -> &'static str {
    if holds { "yes" } else { "no" }
}

/// "all 12" or "11 of 12".
pub fn share(outcomes: impl IntoIterator<Item = bool>) -> String {
    let outcomes = Vec::from_iter(outcomes);
    match outcomes.iter().filter(|&&holds| holds).count() {
        count if count == outcomes.len() => format!("all {count}"),
        count => format!("{count} of {}", outcomes.len()),
    }
}
