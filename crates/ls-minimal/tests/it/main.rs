//! The tests of this crate, as one program.

mod hitting;
mod leader;
mod shrinking;
