//! A *transversal* of a Latin square of order n is n of its entries, with no row, column or symbol
//! in common. Two squares are *orthogonal* if each pair of their symbols meets in exactly one cell.
//! So a square has an orthogonal *mate* exactly when it splits into n transversals.
//!
//! ```
//! use ls_orthogonal::{LatinSquare, MateSearch, TransversalSearch, check_orthogonal};
//!
//! let klein: LatinSquare = "0123/1032/2301/3210".parse()?;
//! assert_eq!(TransversalSearch::new(&klein).count()?, 8);
//! let mate = MateSearch::new(&klein).find()?.unwrap();
//! assert!(check_orthogonal(&[klein, mate]).is_ok());
//!
//! // The cyclic square of that order has no transversal, and so no mate.
//! assert_eq!(MateSearch::new(&"0123/1230/2301/3012".parse()?).find()?, None);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod cover;
mod halves;
mod mates;
mod transversals;

pub use check::{NotOrthogonal, check_orthogonal};
pub use ls_core::{
    Budget, Cell, GaveUp, LatinSquare, NotLatin, OrderTooLarge, PartialSquare, SearchError,
};
pub use mates::MateSearch;
pub use transversals::TransversalSearch;
