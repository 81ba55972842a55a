//! A *completion* of a partial Latin square is a Latin square that contains it. This crate finds,
//! counts and lists completions, and decides whether there is exactly one.
//!
//! ```
//! use ls_solve::{Uniqueness, count, uniqueness};
//!
//! let two_entries = "0../.2./...".parse()?;
//! assert_eq!(uniqueness(&two_entries), Uniqueness::Unique("012/120/201".parse()?));
//! assert_eq!(count(&"0../.../...".parse()?, u64::MAX), 4);
//! assert_eq!(uniqueness(&"0./.1".parse()?), Uniqueness::Impossible);
//! # Ok::<(), ls_core::NotLatin>(())
//! ```
//!
//! The free functions run until they know the answer, and the problem is NP-complete. To set a
//! limit use a [`Solver`], whose methods can also say that they gave up. To ask many questions
//! about the subsets of one square use a [`TradeFinder`].
//!
//! Completion is an exact-cover problem. The *items* are the cells, the (row, symbol) pairs and
//! the (column, symbol) pairs; the *options* are the entries, and each covers three items. Other
//! problems of that kind go to an [`ExactCover`], which takes any items and options.

mod bits;
mod cube;
mod exact_cover;
mod finder;
mod forced;
#[doc(hidden)]
pub mod lanes;
mod layers;
#[doc(hidden)]
pub mod open;
pub mod plain;
mod portfolio;
mod rows;
mod solver;
mod word;

#[doc(hidden)]
pub use bits::Bits;
#[doc(hidden)]
pub use cube::narrow::{Options, Settled};
pub use exact_cover::{Demand, ExactCover};
pub use finder::TradeFinder;
pub use forced::{Deduction, NoCompletion, deduce_all, deducible_entries};
pub use ls_core::{
    Budget, Cell, CellSet, Entry, GaveUp, Kernel, LatinSquare, Meter, NotLatin, PartialSquare,
};
pub use rows::RowFinder;
pub use solver::{NotUnique, Solver, Uniqueness, complete, count, for_each_completion, uniqueness};
pub use word::WordFinder;
