//! The strengths of many subsets of one small square at once.

mod forcing;
mod lanes;
mod meter;
mod rules;
mod unique;

pub use self::meter::StrengthMeter;
