//! The files of `results/order-7/` that hold its data.

pub const CENSUS: &str = "order-7/census.csv";
pub const EXAMPLES: &str = "order-7/examples.csv";
pub const ESTIMATES: &str = "order-7/estimates.csv";
pub const SMALLEST: &str = "order-7/smallest.csv";
pub const LARGEST: &str = "order-7/largest.csv";
pub const CERTIFIED: &str = "order-7/certified.csv";
pub const CROSS_CHECKS: &str = "order-7/cross-checks.csv";
pub const CONFIRMED: &str = "order-7/confirmed.csv";

/// The largest size that the thesis knows at order 7.
pub const RECORD: usize = 25;
