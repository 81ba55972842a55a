//! A *Latin interchange*, or *trade*, is a partial Latin square that has a *mate*: another one
//! with the same filled cells and the same symbols in each row and each column, which agrees with
//! it in no cell. Replacing a trade by its mate turns one Latin square into another.
//!
//! ```
//! use ls_interchange::{Trade, TradeSearch};
//!
//! let square = "012/120/201".parse()?;
//! // Any two rows, columns or symbols can be exchanged, and nothing smaller can.
//! let minimal = TradeSearch::new(&square).minimal()?;
//! assert_eq!(minimal.len(), 9);
//!
//! let trade = Trade::on_cells(&square, &minimal[0]).unwrap();
//! assert_eq!(trade.entries().to_string(), "012120...");
//! assert_eq!(trade.mate().to_string(), "120012...");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod agree;
mod cover;
mod genus;
mod grow;
mod regions;
mod search;
mod short;
mod split;
mod structure;
mod trade;
mod witnesses;
mod words;

pub use cover::{BlockingSearch, CoverError};
pub use ls_core::{
    Axis, Budget, Cell, CellSet, Entry, GaveUp, Kernel, LatinSquare, NotLatin, PartialSquare,
};
pub use regions::NotARegion;
pub use search::{TradeSearch, trades_in_partial};
pub use split::{count_subsets_meeting, split};
pub use structure::{SquareStructure, cells_at, lines_along, places_of};
pub use trade::{NotATrade, Trade, TradeType};
#[doc(hidden)]
pub use words::{small_trades, trade_orbits, trade_words};
