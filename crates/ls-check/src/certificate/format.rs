//! What a certificate holds.

use serde::{Deserialize, Serialize};

/// Row, column and symbol, from 0.
pub(super) type Triple = [usize; 3];

/// The set, its completion, a witness for each entry, and a derivation of the completion. It is
/// meant to be stored as JSON. Reading one checks its form; only
/// [`verify`](Self::verify) checks what it says.
///
/// ```
/// # use ls_core::Budget;
/// let set = ls_check::check(&"0../.2./...".parse()?)?;
/// let json = serde_json::to_string(&set.certificate(&Budget::unlimited())?)?;
/// let certificate: ls_check::Certificate = serde_json::from_str(&json)?;
/// assert_eq!(&certificate.verify()?, &set);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Certificate {
    pub(super) format: String,
    pub(super) version: u64,
    pub(super) rows: Vec<Vec<Option<usize>>>,
    pub(super) completion: Vec<Vec<usize>>,
    pub(super) witnesses: Vec<Witness>,
    pub(super) derivation: Vec<Step>,
}

/// A trade that meets the set in `entry` alone, given by the entries that take its place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Witness {
    pub(super) entry: Triple,
    pub(super) mate: Vec<Triple>,
}

/// Something that every completion has exactly one entry for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Item {
    /// A row and a column.
    Cell([usize; 2]),
    /// A row and a symbol.
    Row([usize; 2]),
    /// A column and a symbol.
    Column([usize; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Step {
    /// The entry is the last option of the item.
    Force { entry: Triple, item: Item },
    /// Opens a case in which the entry is added.
    Assume(Triple),
    /// The item has no option, which closes the last case and rules out its entry.
    Contradiction(Item),
}
