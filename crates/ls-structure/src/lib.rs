//! A *defining set* of a solution is a part of it that lies in no other solution, and a *trade* is
//! the elements that some other solution lacks. So a set is defining exactly when it meets every
//! trade, and a [`Structure`] need only find trades.
//!
//! This crate has what needs no more than that: a [`Verdict`] on a set, its [`Reduction`] to a
//! minimal one, and the local search of [`Weighting`]. `ls-defining` re-exports it, has an example,
//! and adds the exact searches.

mod goal;
mod reduction;
mod set;
mod structure;
mod weighting;

pub use goal::Goal;
pub use ls_core::{Budget, GaveUp, Meter};
pub use reduction::{Reduction, Verdict, redundant};
pub use set::Set;
pub use structure::{Structure, minimal_trade};
pub use weighting::Weighting;
