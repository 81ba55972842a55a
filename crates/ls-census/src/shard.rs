//! Dealing the units of a census out to shards.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// Share R of M, written `R/M`, with R from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "[u32; 2]", into = "[u32; 2]")]
pub struct Shard {
    index: u32,
    count: u32,
}

/// A shard is not of the form `R/M` with R below M.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "a shard is R/M, with M from 1 to {} and R from 0 to M - 1, not {:?}",
    Shard::MAX_COUNT,
    .0
)]
pub struct BadShard(String);

impl Shard {
    /// The most shards that a census can be split into.
    pub const MAX_COUNT: u32 = 100_000;

    /// The whole census, `0/1`.
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// Shard `index` of `count`.
    ///
    /// # Errors
    /// Unless `index` is below `count`, and that is at most [`MAX_COUNT`](Self::MAX_COUNT).
    pub fn new(index: u32, count: u32) -> Result<Self, BadShard> {
        let fits = index < count && count <= Self::MAX_COUNT;
        if fits { Ok(Self { index, count }) } else { Err(BadShard(format!("{index}/{count}"))) }
    }

    /// R.
    pub fn index(self) -> u32 {
        self.index
    }

    /// M.
    pub fn count(self) -> u32 {
        self.count
    }

    /// The numbers of this shard's units, out of `total`, in the order in which they are searched.
    ///
    /// The units are shuffled and then dealt round, so shards are of like size and the units done
    /// so far are a fair sample of the rest. Stored parts depend on this rule.
    pub fn units(self, total: usize) -> Vec<usize> {
        let scramble = |&unit: &usize| {
            let spread = (unit as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (spread ^ spread >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9)
        };
        let mut units = Vec::from_iter(0..total);
        units.sort_unstable_by_key(scramble);
        units.into_iter().skip(self.index as usize).step_by(self.count as usize).collect()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = BadShard;

    fn from_str(text: &str) -> Result<Self, BadShard> {
        let parse = |(r, m): (&str, &str)| Some((r.trim().parse().ok()?, m.trim().parse().ok()?));
        let (index, count) = text.split_once('/').and_then(parse).ok_or(BadShard(text.into()))?;
        Self::new(index, count)
    }
}

impl TryFrom<[u32; 2]> for Shard {
    type Error = BadShard;

    fn try_from([index, count]: [u32; 2]) -> Result<Self, BadShard> {
        Self::new(index, count)
    }
}

impl From<Shard> for [u32; 2] {
    fn from(shard: Shard) -> Self {
        [shard.index, shard.count]
    }
}
