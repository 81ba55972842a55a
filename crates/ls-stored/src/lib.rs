//! Results that took hours or days to compute, ready in milliseconds: the census of each square of
//! order 7 and of some group tables of order 8, the smallest sets of larger group tables, and the
//! largest sets known at each order. A square is recognised however it is relabelled or conjugated.
//!
//! ```
//! let cyclic = ls_core::LatinSquare::from_fn(7, |row, col| (row + col) % 7)?;
//! let table = ls_stored::table(&cyclic).expect("all of order 7 is counted");
//! assert_eq!(table.rows()[0].size, 12);
//! assert!(table.rows()[0].example.is_subset_of(&cyclic));
//!
//! let largest = ls_stored::Known::of_order(7).largest().expect("all of order 7 is counted");
//! assert_eq!((largest.size(), largest.is_proved()), (25, true));
//! # Ok::<(), ls_core::NotLatin>(())
//! ```
//!
//! `cargo xtask stored` writes the files in `data/` from the project's `results/`, and
//! `cargo xtask verify-tables` compares them. Each set is proved critical again when it is carried
//! over to a square. The counts and the lower bounds are taken on trust. Nothing is stored below
//! order 7, where counting is quick.

mod known;
mod sets;
mod tables;

pub use known::Known;
pub use ls_check::CriticalSet;
pub use ls_core::{Budget, LatinSquare, PartialSquare};
pub use ls_defining::Best;
pub use ls_enumerate::{Row, Table};
pub use sets::{record, record_orders, unchecked_record};
pub use tables::{table, tables};

/// Panics unless a stored set is critical, which `verify-tables` and the tests rule out.
fn proved(set: &PartialSquare) -> CriticalSet {
    ls_check::check(set).expect("a stored set is critical")
}
