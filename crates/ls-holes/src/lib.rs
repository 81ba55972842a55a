//! Large critical sets, by searching for their holes.
//!
//! Let E be the entries of a square that its set leaves out. The set completes uniquely exactly
//! when E holds no trade, and it needs an entry exactly when E and that entry together hold one.
//! Call such an entry *good*: that depends on E alone, and not on the rest of the square. So the
//! search moves E about until it has many good entries, and fills in the square last, by exact
//! cover. E always holds a whole row, a whole column and a whole symbol.
//!
//! Most users want `Search` in `ls-critical`, which calls this search and always has an answer.

mod flips;
mod orbits;
mod pattern;
mod rating;
mod run;
mod scheduler;
mod score;
mod search;
mod symmetry;
#[cfg(test)]
mod tests;

pub use ls_check::CriticalSet;
pub use ls_core::Budget;
pub use search::{HoleOutcome, HoleSearch, UnsupportedOrder};
