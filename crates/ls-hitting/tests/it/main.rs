//! The tests of this crate, as one program.

mod hitting;
mod minimum;
mod shrinking;
