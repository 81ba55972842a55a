//! The crate's integration tests, in one program.

mod exact_cover;
mod lanes;
mod shrinking;
mod solve;
