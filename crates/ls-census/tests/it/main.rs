//! The tests of this crate, as one program.

mod census;
mod cross_check;
mod parts;
