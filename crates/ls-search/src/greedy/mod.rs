//! Greedy removal, from chapter 3 of Bean's thesis: take entries away, one at a time and by some
//! rule, for as long as the completion stays unique.

mod pass;
mod repeated;

pub use self::pass::{Greedy, Removal};
pub use self::repeated::GreedySearch;
