//! The crate's integration tests, in one program.

mod constructions;
mod random;
