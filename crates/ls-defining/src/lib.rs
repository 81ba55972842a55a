//! A *defining set* of a solution is a part of it that lies in no other solution. A critical set of
//! a Latin square, a Sudoku with no clue to spare and a minimal defining set of a design are all
//! of this kind.
//!
//! A *trade* is the elements that some other solution lacks. So a set is defining exactly when it
//! meets every trade, and a [`Structure`] need only find trades. A [`Search`] does the rest.
//!
//! ```
//! use ls_defining::{GaveUp, Meter, Search, Set, Structure};
//!
//! /// Five people who each have a seat, where any two neighbours could change places.
//! struct RoundTable;
//!
//! impl Structure for RoundTable {
//!     fn count_elements(&self) -> usize {
//!         5
//!     }
//!
//!     fn trade(&self, kept: &Set, _: &mut Meter) -> Result<Option<Set>, GaveUp> {
//!         let mut pairs = (0..5).map(|seat| Set::from_iter([seat, (seat + 1) % 5]));
//!         Ok(pairs.find(|pair| pair.is_disjoint(kept)))
//!     }
//! }
//!
//! let search = Search::new(&RoundTable);
//! assert_eq!(search.count()?, [(3, 5)].into());
//! assert!(search.smallest()?.is_proved());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod best;
mod given;
mod lazy;
mod listing;
mod orbit;
mod part;
mod penalty;
mod search;
mod small;
mod smallest;
mod walk;

pub use best::{Best, Standing};
pub use given::Given;
pub use listing::{Filter, ListError};
pub use ls_core::{Budget, GaveUp, Meter};
pub use ls_structure::{Goal, Reduction, Set, Structure, Verdict, Weighting, redundant};
pub use orbit::leads_its_orbit;
pub use penalty::Defect;
pub use search::Search;
pub use smallest::Heuristic;
