//! What all commands of the `latin` program share: flags, files, printing, bars, signals and exit
//! statuses. It is part of the program, and has no stable API.

#[doc(hidden)]
pub mod arguments;
#[doc(hidden)]
pub mod formats;
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod interrupt;
#[doc(hidden)]
pub mod output;
#[doc(hidden)]
pub mod progress;
#[doc(hidden)]
pub mod regions;
#[doc(hidden)]
pub mod status;
