//! The names of the files of `results/order-8`.

pub const CENSUS: &str = "order-8/census.csv";
pub const EXAMPLES: &str = "order-8/examples.csv";
pub const COUNTS: &str = "order-8/counts.csv";
pub const CERTIFICATES: &str = "order-8/extremes.jsonl";
pub const ESTIMATES: &str = "order-8/estimates.csv";
pub const COSTS: &str = "order-8/costs.csv";
