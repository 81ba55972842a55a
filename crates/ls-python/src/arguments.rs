//! Numbers and names from Python.

use crate::errors::{Outcome, bad_input};

/// A whole number as it comes, before it is checked. It is wide, so that the error can be ours.
pub type Whole = i128;

pub fn natural<T: TryFrom<Whole>>(name: &str, value: Whole) -> Outcome<T> {
    let fault = if value < 0 { "is negative" } else { "is too large" };
    T::try_from(value).map_err(|_| bad_input(format!("{name}={value} {fault}")))
}

pub fn optional<T: TryFrom<Whole>>(name: &str, value: Option<Whole>) -> Outcome<Option<T>> {
    value.map(|value| natural(name, value)).transpose()
}

/// The value with this name.
pub fn choose<T: Copy>(what: &str, name: &str, choices: &[(&str, T)]) -> Outcome<T> {
    if let Some(&(_, value)) = choices.iter().find(|(known, _)| *known == name) {
        return Ok(value);
    }
    let names = Vec::from_iter(choices.iter().map(|&(known, _)| known)).join(", ");
    Err(bad_input(format!("{what} {name:?} is not one of {names}")))
}
