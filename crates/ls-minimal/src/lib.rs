//! A *hitting set* of a hypergraph meets every edge, and is *minimal* if it needs each of its
//! vertices for that. This crate lists all minimal hitting sets, or one from each orbit of a group,
//! on up to 64 vertices. A set is the bits of a `u64`.
//!
//! ```
//! use ls_minimal::Hypergraph;
//!
//! // A path with three edges has three minimal vertex covers.
//! let path = Hypergraph::new([0b0011, 0b0110, 0b1100]);
//! assert_eq!(path.minimal_hitting_sets(), [0b0101, 0b0110, 0b1010]);
//! ```
//!
//! It is made for dense problems, with up to millions of edges and billions of answers, which a
//! [`HittingSearch`] lends to a visitor as they come. It starts no threads, and knows nothing of
//! Latin squares. `ls-hitting` re-exports it, and adds the searches for small sets.
//!
//! # Method
//!
//! The search takes a vertex or leaves it out, and keeps for each member of
//! its set the *witnesses*: the edges that meet the set in that member alone (K. Murakami and T.
//! Uno's MMCS). Once 31 vertices are open, an edge fits a lane of a vector, and those that hold
//! another are dropped. Once at most 64 unmet edges are left, each edge is one bit instead, and
//! a few vector operations tell whether a vertex leaves every member a witness.

mod bitmap;
mod found;
mod graph;
mod leader;
mod leaf;
mod list;
mod reduce;
mod search;
mod symmetries;
#[cfg(test)]
mod tests;
mod tree;
mod wide;

pub use found::Found;
pub use graph::Hypergraph;
#[doc(hidden)]
pub use leader::Leader;
pub use ls_simd::Kernel;
pub use search::HittingSearch;
pub use symmetries::{BadSymmetries, Symmetries};
#[doc(hidden)]
pub use symmetries::{SetMap, generate};
