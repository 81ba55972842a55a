//! The smallest and the largest critical sets of a square, and sets of a given size.

mod anneal;
pub(crate) mod board;
mod chain;
mod exact;
mod goal;
mod known;
mod local;
mod orbits;
mod questions;
mod settings;
mod sizes;
mod smallest;
mod start;

pub use self::questions::Best;
pub use self::settings::Search;
pub use self::smallest::Smallest;
pub use self::start::Start;
