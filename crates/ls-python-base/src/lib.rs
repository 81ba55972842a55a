//! What all functions of the Python package share: plain values, exceptions, the common keywords,
//! and running without the GIL. It knows nothing of the class `Square`.
#![cfg(feature = "python")]

#[doc(hidden)]
pub mod arguments;
#[doc(hidden)]
pub mod cells;
#[doc(hidden)]
pub mod errors;
#[doc(hidden)]
pub mod listing;
#[doc(hidden)]
pub mod options;
