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
//!
//! A [`Problem`] answers every question about a user's grid, full or partial, with or without
//! regions. The crates behind it are re-exported here, and each can be used alone:
//!
//! | Crate | Answers | Start with |
//! | --- | --- | --- |
//! | `ls-check` | Is this set critical, and how strong? | [`check`] |
//! | `ls-enumerate` | What are all critical sets of a square? | [`critical_sets`] |
//! | `ls-search` | What is a small or large one, or one of a size? | [`Search`], [`Greedy`] |
//! | `ls-stored` | What has been computed already? | [`Problem::stored`], [`Known`] |
//! | `ls-regions` | What are the boxes of a Sudoku? | [`Regions`] |

mod completions;
mod conditions;
mod constructions;
mod counting;
mod equivalence;
mod error;
mod estimating;
pub mod explanation;
mod hunt;
mod invariants;
mod listing;
mod nearby;
mod problem;
mod proving;
mod sampling;
mod searching;
mod stored;
mod sudoku;
pub mod times;
mod verdict;

pub use completions::Completions;
pub use constructions::Construction;
pub use counting::Counts;
pub use error::{ProblemError, Reached};
pub use explanation::Explanation;
pub use invariants::Invariants;
pub use ls_check::{
    Certificate, Certified, CheckError, CriticalSet, InvalidCertificate, NearSearch, NotCritical,
    Strength, StrengthCounts, bounds, check, check_within, is_critical,
};
pub use ls_core::{
    Budget, Cell, CellSet, Conjugate, Entry, GaveUp, Kernel, LatinSquare, NotLatin, OrderTooLarge,
    PartialSquare, Report,
};
pub use ls_defining::{Best, Filter, Goal, Standing};
pub use ls_enumerate::{
    CriticalSets, EmptyLines, Enumeration, MAX_ENUMERATION_ORDER, Method, Orbit, StrengthClass,
    StrengthMeter, SubsetSearch, Worker, critical_sets, for_each_critical_set,
};
pub use ls_regions::{RegionError, Regions};
pub use ls_search::{
    Estimate, EstimateError, Estimator, Forecast, Greedy, GreedySearch, Mean, PartitionError,
    PartitionSearch, Removal, Search,
};
pub use ls_solve::{Deduction, NotUnique, Uniqueness};
pub use ls_stored::Known;
pub use ls_symmetry::{Equivalence, Symmetry};
pub use problem::Problem;
pub use searching::{Clues, Finding, Passes};
pub use verdict::Verdict;
