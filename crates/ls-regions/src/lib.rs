//! A *region* of a square of order n is n cells that must hold every symbol once, as a row does.
//! The boxes of a Sudoku are regions, and so are the diagonals of a diagonal Latin square. This
//! crate completes and checks partial squares under such rules, finds their critical sets, and
//! makes puzzles, up to order 25.
//!
//! ```
//! use ls_regions::{RegionSolver, Regions};
//!
//! let boxes = Regions::new(4)?.with_boxes(2, 2)?;
//! let solver = RegionSolver::new(&boxes);
//! assert_eq!(solver.count(&"..../..../..../....".parse()?, u64::MAX)?, 288);
//! assert!(solver.check(&"0.../..1./.2../....".parse()?)?.completion().is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! It has no search of its own. A region adds n items to the exact cover of `ls-solve`. The cells
//! in which two solutions differ are an *unavoidable set*, and the critical sets are the minimal
//! hitting sets of those, which `ls-hitting` finds. Small ones also come from the local search of
//! `ls-interchange`.

mod board;
mod cover;
mod error;
mod finder;
mod listing;
mod puzzle;
mod random;
mod regions;
mod search;
mod smallest;
mod solver;
mod verdict;

pub use error::RegionError;
pub use ls_construct::Holes;
pub use ls_core::{Budget, Cell, Entry, GaveUp, LatinSquare, NotLatin, PartialSquare};
pub use ls_solve::Uniqueness;
pub use puzzle::{Level, Puzzle, Puzzles};
pub use random::RandomGrids;
pub use regions::Regions;
#[doc(hidden)]
pub use regions::Request;
pub use search::RegionSearch;
pub use smallest::FewestClues;
pub use solver::RegionSolver;
pub use verdict::RegionVerdict;
