//! A *hitting set* of a hypergraph meets every edge, and is *minimal* if it needs each of its
//! vertices for that. A set is the bits of a number.
//!
//! ```
//! use ls_hitting::{AllListed, MinimumSearch};
//!
//! // Two vertices cover a path with four edges.
//! let path = MinimumSearch::new(0b11111, [0b00011, 0b00110, 0b01100, 0b11000]);
//! assert_eq!(path.minimum(0b11111, &AllListed, None).set, 0b01010);
//! ```
//!
//! A [`MinimumSearch`] finds a hitting set of the *smallest* size, on up to 128 vertices, and
//! proves that there is none smaller. It is branch and bound on the linear relaxation, by the dual
//! simplex method. A [`SplitSearch`] lists all those up to a small size.
//!
//! The [`HittingSearch`] for the minimal sets of all sizes, on up to 64 vertices, is re-exported
//! from `ls-minimal`. None of them knows anything of Latin squares.

mod minimum;
mod split;

pub use ls_minimal::{BadSymmetries, Found, HittingSearch, Hypergraph, Kernel, Symmetries};
pub use minimum::{AllListed, Answer, Bounds, MinimumSearch, Oracle, Outcome, Stopped};
pub use split::{Plan, SplitSearch};
