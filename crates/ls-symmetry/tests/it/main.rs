//! The crate's integration tests, in one program.

mod isomorphism;
mod symmetry;
