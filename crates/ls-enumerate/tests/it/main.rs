//! The tests of this crate, as one program.

mod enumeration;
mod order8;
