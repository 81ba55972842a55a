//! The stored state of one shard, and the merging of all of them.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ls_core::LatinSquare;
use ls_enumerate::{MAX_ENUMERATION_ORDER, UNITS_VERSION};
use serde::{Deserialize, Serialize};

use crate::atomic::{create_atomically, write_atomically};
use crate::envelope::Envelope;
use crate::tally::Tally;
use crate::{Shard, Table};

/// The limit is far more than any part needs.
const ENVELOPE: Envelope<{ 1 << 24 }> = Envelope { magic: b"LSCENSUS", version: 1 };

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
    fn at(self, path: &Path) -> PartError {
        PartError { path: path.into(), fault: self }
    }
}

/// Why parts do not make a table.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum MergeError {
    #[error(transparent)]
    Part(#[from] PartError),
    #[error("there are no parts to merge")]
    NoParts,
    #[error(
        "shard {first} is missing ({count} in all) from the parts that go with {}",
        .beside.display()
    )]
    Missing { first: Shard, count: usize, beside: PathBuf },
}

/// What one shard has counted so far: its checkpoint, and in the end its result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part(pub(crate) Contents);

/// Version 1 of the format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Contents {
    method_version: u32,
    square: LatinSquare,
    shard: Shard,
    /// The units of the whole census, and of this shard.
    all_units: u32,
    units: u32,
    /// One bit for each unit of the shard, set when it is in the tally.
    done: Vec<u8>,
    pub tally: Tally,
}

impl Part {
    pub(crate) fn new(square: &LatinSquare, shard: Shard, all_units: usize, units: usize) -> Self {
        Self(Contents {
            method_version: UNITS_VERSION,
            square: square.clone(),
            shard,
            all_units: all_units as u32,
            units: units as u32,
            done: vec![0; units.div_ceil(8)],
            tally: Tally::default(),
        })
    }

    /// Reads and checks a part.
    ///
    /// # Errors
    /// If the file cannot be read, is not a part, is damaged, or needs a later release.
    pub fn read(path: &Path) -> Result<Self, PartError> {
        let mut bytes = Vec::new();
        let unreadable = |error| PartFault::Read(error).at(path);
        let file = File::open(path).map_err(unreadable)?;
        file.take(ENVELOPE.max_bytes()).read_to_end(&mut bytes).map_err(unreadable)?;
        Self::decode(&bytes).map_err(|fault| fault.at(path))
    }

    fn decode(bytes: &[u8]) -> Result<Self, PartFault> {
        let part: Contents = ENVELOPE.open(bytes)?;
        if part.method_version != UNITS_VERSION {
            return Err(PartFault::MethodVersion(part.method_version));
        }
        let dealt = part.all_units.saturating_sub(part.shard.index()).div_ceil(part.shard.count());
        let consistent = part.units == dealt
            && part.done.len() == (dealt as usize).div_ceil(8)
            && part.square.order() <= MAX_ENUMERATION_ORDER
            && part.tally.table(&part.square).is_some();
        if consistent { Ok(Self(part)) } else { Err(PartFault::Damaged) }
    }

    /// The square.
    pub fn square(&self) -> &LatinSquare {
        &self.0.square
    }

    /// Which share of the census this is.
    pub fn shard(&self) -> Shard {
        self.0.shard
    }

    /// The number of units in the shard.
    pub fn count_units(&self) -> usize {
        self.0.units as usize
    }

    /// The number of units that are finished.
    pub fn count_done(&self) -> usize {
        (0..self.count_units()).filter(|&place| self.is_done(place)).count()
    }

    /// The number of orbits in the finished units.
    pub fn count_orbits(&self) -> u64 {
        self.0.tally.count_orbits()
    }

    pub(crate) fn is_done(&self, place: usize) -> bool {
        self.0.done[place / 8] >> (place % 8) & 1 == 1
    }

    pub(crate) fn record(&mut self, places: &[usize], tally: &Tally) {
        for place in places {
            self.0.done[place / 8] |= 1 << (place % 8);
        }
        self.0.tally.add(tally);
    }

    fn check_job(&self, square: &LatinSquare, shard: Shard) -> Result<(), PartFault> {
        if self.square() != square {
            Err(PartFault::OtherSquare { found: self.square().clone(), expected: square.clone() })
        } else if self.shard() != shard {
            Err(PartFault::OtherShard { found: self.shard(), expected: shard })
        } else {
            Ok(())
        }
    }

    /// What an earlier run of this job left at `path`. Anything else there is an error.
    pub(crate) fn earlier(
        path: &Path,
        square: &LatinSquare,
        shard: Shard,
    ) -> Result<Option<Self>, PartError> {
        match path.metadata() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            Ok(found) if !found.is_file() => return Err(PartFault::NotAPart.at(path)),
            // An empty file, as `mktemp` makes, holds nothing to lose.
            Ok(found) if found.len() == 0 => return Ok(None),
            _ => {}
        }
        let part = Self::read(path)?;
        part.check_job(square, shard).map_err(|fault| fault.at(path))?;
        Ok(Some(part))
    }

    pub(crate) fn check_units(&self, all_units: usize, path: &Path) -> Result<(), PartError> {
        if self.0.all_units as usize == all_units {
            Ok(())
        } else {
            Err(PartFault::Damaged.at(path))
        }
    }

    /// Writes the part, unless the file belongs to another job or is further along.
    pub(crate) fn save(&self, path: &Path) -> Result<(), PartError> {
        let bytes = ENVELOPE.seal(&self.0);
        let existed = path.symlink_metadata().is_ok();
        let written = match Self::earlier(path, self.square(), self.shard())? {
            Some(stored) if stored.count_done() > self.count_done() => Ok(()),
            None if !existed => create_atomically(path, &bytes),
            _ => write_atomically(path, &bytes),
        };
        written.map_err(|error| PartFault::Write(error).at(path))
    }
}

/// The table from all M parts of one census, given in any order. A folder stands for the files in
/// it whose names end in `.part`, since 100,000 names do not fit on a command line.
///
/// # Errors
/// If a part is missing, doubled, unfinished, damaged, or from another job.
pub fn merge(paths: &[impl AsRef<Path>]) -> Result<Table, MergeError> {
    let listed: Result<Vec<_>, _> = paths.iter().map(|path| parts_at(path.as_ref())).collect();
    let paths = listed?.concat();
    let first_path = paths.first().ok_or(MergeError::NoParts)?;
    let first = Part::read(first_path)?;
    let count = first.shard().count();
    let shard = |index: u32| Shard::new(index.min(count - 1), count).expect("R is below M");
    let mut sources: Vec<Option<&Path>> = vec![None; count as usize];
    let mut tally = Tally::default();
    for path in &paths {
        let part = Part::read(path)?;
        part.check_job(first.square(), shard(part.shard().index()))
            .map_err(|fault| fault.at(path))?;
        part.check_units(first.0.all_units as usize, path)?;
        if let Some(other) = sources[part.shard().index() as usize].replace(path) {
            let fault = PartFault::Doubled { shard: part.shard(), other: other.into() };
            return Err(fault.at(path).into());
        }
        let done = part.count_done();
        let units = part.count_units();
        if done < units {
            return Err(PartFault::Unfinished { done, units }.at(path).into());
        }
        tally.add(&part.0.tally);
    }
    let mut missing = (0..count).filter(|&index| sources[index as usize].is_none());
    if let Some(index) = missing.next() {
        return Err(MergeError::Missing {
            first: shard(index),
            count: 1 + missing.count(),
            beside: first_path.into(),
        });
    }
    let table = tally.table(first.square()).filter(|table| !table.rows().is_empty());
    Ok(table.ok_or_else(|| PartFault::Damaged.at(first_path))?)
}

fn parts_at(path: &Path) -> Result<Vec<PathBuf>, PartError> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let listed =
        path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = listed.map_err(|error| PartFault::Read(error).at(path))?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "part"));
    files.sort();
    Ok(files)
}

#[cfg(test)]
mod tests;
