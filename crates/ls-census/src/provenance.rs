//! How some units were counted, and whether that certifies a table.

use std::collections::BTreeSet;
use std::fmt;

use ls_enumerate::{Enumeration, Method};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// Names a list of trades: the SHA-256 of its 64-bit words, little-endian and in ascending order.
/// It is displayed in hexadecimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Checksum([u8; 32]);

impl Checksum {
    pub(crate) fn of(trades: &[u64]) -> Self {
        let mut hasher = Sha256::new();
        for trade in trades {
            hasher.update(trade.to_le_bytes());
        }
        Self(hasher.finalize().into())
    }
}

impl fmt::Display for Checksum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

/// How one unit was counted. This is stored in parts, so the order of the variants is fixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Source {
    /// By a release whose parts have version 1, which did not check its trades.
    Unrecorded,
    Witnesses,
    AllTrades(Checksum),
}

impl Source {
    pub fn of(enumeration: &Enumeration) -> Self {
        enumeration.all_trades().map_or(Self::Witnesses, |all| Self::AllTrades(Checksum::of(all)))
    }
}

/// The methods and the lists of trades by which the units of a part or a table were counted. It is
/// displayed as the words that follow "counted".
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Provenance(BTreeSet<Source>);

impl Provenance {
    /// Whether a *whole* table of this provenance is right even if the lister of trades is not:
    /// every unit was checked against one and the same list, or every unit was counted by the
    /// witness method. Nothing less will do, since a missing trade can lose sets in one unit and
    /// show only in another.
    pub fn is_certified(&self) -> bool {
        self.method().is_some()
    }

    /// The method that certifies.
    pub fn method(&self) -> Option<Method> {
        match self.only_source()? {
            Source::Unrecorded => None,
            Source::Witnesses => Some(Method::Witnesses),
            Source::AllTrades(_) => Some(Method::AllTrades),
        }
    }

    /// The list that every unit was checked against.
    pub fn trades(&self) -> Option<Checksum> {
        match self.only_source()? {
            Source::AllTrades(checksum) => Some(checksum),
            _ => None,
        }
    }

    fn only_source(&self) -> Option<Source> {
        self.0.first().copied().filter(|_| self.0.len() == 1)
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.0.extend(&other.0);
    }
}

impl From<Source> for Provenance {
    fn from(source: Source) -> Self {
        Self([source].into())
    }
}

impl fmt::Display for Provenance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (place, source) in self.0.iter().enumerate() {
            f.write_str(if place == 0 { "" } else { ", and in part " })?;
            match source {
                Source::Unrecorded => write!(f, "by a release that did not check its trades")?,
                Source::Witnesses => write!(f, "by the witness method")?,
                Source::AllTrades(checksum) => write!(f, "from the list of trades {checksum}")?,
            }
        }
        Ok(())
    }
}
