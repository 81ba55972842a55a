//! A *critical set* is a partial Latin square that has exactly one completion, and more than one
//! as soon as any entry is taken away.
//!
//! ```
//! assert!(ls_critical::is_critical(&"0../.2./...".parse()?));
//!
//! // The square of order 3 has 9 critical sets of size 2 and 18 of size 3.
//! let mut by_size = [0; 4];
//! for set in ls_critical::critical_sets(&"012/120/201".parse()?)? {
//!     by_size[set.size()] += 1;
//! }
//! assert_eq!(by_size, [0, 0, 9, 18]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A subset of a square completes uniquely exactly when it meets every trade, so the critical sets
//! of a square are the minimal hitting sets of its trades. The terms follow R. Bean, *Critical
//! Sets in Latin Squares and Associated Structures*, 2001, arXiv:2606.12996.

pub mod bounds;
mod certificate;
mod check;
mod enumerate;
mod estimate;
mod greedy;
mod holes;
mod near;
mod partition;
mod search;
mod strength;
mod subsets;
mod verdict;
mod witness;

pub use certificate::{Certificate, InvalidCertificate};
pub use check::{CriticalSet, NotCritical, check, check_within, is_critical};
#[doc(hidden)]
pub use enumerate::Orbits;
pub use enumerate::{
    CriticalSets, EmptyLines, Enumeration, MAX_ENUMERATION_ORDER, Method, Orbit, UNITS_VERSION,
    Worker, critical_sets, for_each_critical_set,
};
#[allow(deprecated)]
pub use estimate::estimate;
pub use estimate::{Estimate, EstimateError, Estimator, Mean};
pub use greedy::{Greedy, GreedySearch, Removal};
#[doc(hidden)]
pub use holes::{HoleOutcome, HoleSearch, UnsupportedOrder};
pub use ls_core::{
    Budget, Cell, CellSet, Conjugate, Entry, GaveUp, Kernel, LatinSquare, NotLatin, OrderTooLarge,
    PartialSquare,
};
pub use ls_solve::{Deduction, NotUnique};
#[doc(hidden)]
pub use ls_symmetry::WordMap;
pub use near::NearSearch;
#[allow(deprecated)]
pub use partition::partition;
pub use partition::{PartitionError, PartitionSearch};
pub use search::{Best, Search, Start};
pub use strength::{Strength, StrengthCounts, StrengthMeter};
pub use subsets::SubsetSearch;
pub use verdict::Verdict;
