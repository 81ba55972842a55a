//! A *region* of a square of order n is n cells that must hold every symbol once, as a row does.
//! The boxes of a Sudoku are regions, and so are the diagonals of a diagonal Latin square. This
//! crate completes partial squares under such rules, finds their trades, and makes puzzles, up to
//! order 25. For their critical sets, use `Problem` in `ls-critical`.
//!
//! ```
//! use ls_regions::{RegionSolver, Regions};
//!
//! let boxes = Regions::new(4)?.with_boxes(2, 2)?;
//! let solver = RegionSolver::new(&boxes);
//! assert_eq!(solver.count(&"..../..../..../....".parse()?, u64::MAX)?, 288);
//! assert_eq!(solver.count(&"0.../..1./.2../...3".parse()?, u64::MAX)?, 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A region adds n items to the exact cover of `ls-solve`. Only the common Sudoku, of order 9, has
//! a search of its own. The cells in which two solutions differ are a trade, which Sudoku players
//! call an *unavoidable set*.

mod board;
mod chain;
mod cover;
mod differences;
mod error;
mod grouped;
mod puzzle;
mod random;
mod regions;
mod request;
mod solver;
mod structure;
mod sudoku;

pub use error::RegionError;
pub use ls_construct::Holes;
pub use ls_core::{Budget, Cell, Entry, GaveUp, LatinSquare, NotLatin, PartialSquare};
pub use ls_solve::Uniqueness;
pub use puzzle::{Level, Puzzle, Puzzles};
pub use random::RandomGrids;
pub use regions::Regions;
pub use request::Request;
pub use solver::RegionSolver;
#[doc(hidden)]
pub use sudoku::Solved;
