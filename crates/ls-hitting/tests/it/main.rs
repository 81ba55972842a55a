//! The tests of this crate, as one program.

mod minimum;
mod split;
