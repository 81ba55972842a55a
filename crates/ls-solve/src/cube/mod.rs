//! Bit-parallel search up to order 16. The live options are a cube of bits, one plane for each
//! symbol, and one round of propagation finds and applies all singles at once.
//!
//! It stays beside [`ExactCover`](crate::ExactCover), since it is 11 times as fast at order 8: 2.6
//! µs a problem against 29 µs, with AVX2, in `cargo bench -p ls-orthogonal`.

mod layout;
pub(crate) mod narrow;
mod planes;
mod search;

pub(crate) use self::layout::{Cube, MAX_ORDER};
pub(crate) use self::search::Task;
