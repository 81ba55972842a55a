//! What can be wrong with a stored file.

use std::io;
use std::path::{Path, PathBuf};

use ls_core::LatinSquare;
use ls_enumerate::UNITS_VERSION;

use crate::Shard;

/// What is wrong with a part.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum PartFault {
    #[error("cannot be read: {0}")]
    Read(io::Error),
    #[error("cannot be written: {0}")]
    Write(io::Error),
    #[error("is not a part of a census")]
    NotAPart,
    #[error("is damaged: it fails its checksum or is inconsistent")]
    Damaged,
    #[error("has format version {0}, which needs a later release")]
    FormatVersion(u32),
    #[error("was made by version {0} of the method, and this is version {UNITS_VERSION}")]
    MethodVersion(u32),
    #[error("is from another square, {found}, and not {expected}")]
    OtherSquare { found: LatinSquare, expected: LatinSquare },
    #[error("holds shard {found}, and not {expected}")]
    OtherShard { found: Shard, expected: Shard },
    #[error("holds shard {shard}, and so does {}", .other.display())]
    Doubled { shard: Shard, other: PathBuf },
    #[error("is unfinished, with {done} of {units} units done: repeat the command that began it")]
    Unfinished { done: usize, units: usize },
}

/// A fault, and the file that has it.
#[derive(Debug, thiserror::Error)]
#[error("{} {fault}", .path.display())]
#[non_exhaustive]
pub struct PartError {
    /// The file.
    pub path: PathBuf,
    /// What is wrong with it.
    pub fault: PartFault,
}

impl PartFault {
    pub(crate) fn at(self, path: &Path) -> PartError {
        PartError { path: path.into(), fault: self }
    }
}
