//! The tests of a problem, with and without regions.

mod completions;
mod conditions;
mod equivalence;
mod explanation;
mod problem;
mod small;
