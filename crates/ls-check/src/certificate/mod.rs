//! A proof that a set is critical, which can be checked without trusting any solver, and the parts
//! that it is made of.

mod derive;
mod format;
mod verify;

use ls_core::{Budget, Cell, CellSet, GaveUp, LatinSquare, Meter, NotLatin, PartialSquare};
use ls_interchange::SquareStructure;

pub use self::derive::derivation;
pub use self::format::{Certificate, Item, Step, Triple, Witness};
use crate::CriticalSet;

const FORMAT: &str = "latin-critical-set-certificate";
/// The versions, of which a certificate has the lowest that can hold it.
const PLAIN: u64 = 1;
const WITH_REGIONS: u64 = 2;

/// What a certificate has proved: that a set is critical under some regions, of which there may be
/// none. Without them it need not be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certified {
    /// The set.
    pub entries: PartialSquare,
    /// The one square that contains it and keeps to the regions.
    pub completion: LatinSquare,
    /// The cells of each region.
    pub regions: Vec<CellSet>,
}

/// The first thing that is wrong with a certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InvalidCertificate(String);

impl Certificate {
    /// Puts the parts of a proof together, and checks nothing.
    pub fn new(
        set: &PartialSquare,
        regions: &[CellSet],
        completion: &LatinSquare,
        witnesses: Vec<Witness>,
        derivation: Vec<Step>,
    ) -> Self {
        Self {
            format: FORMAT.into(),
            version: if regions.is_empty() { PLAIN } else { WITH_REGIONS },
            regions: regions.iter().map(|cells| cells.iter().map(Into::into).collect()).collect(),
            rows: set.clone().into(),
            completion: completion.clone().into(),
            witnesses,
            derivation,
        }
    }

    /// Whether this release can read a certificate with these `format` and `version` fields.
    ///
    /// # Errors
    /// If the format is another, or the version is missing or unknown.
    pub fn check_version(
        format: Option<&str>,
        version: Option<u64>,
    ) -> Result<(), InvalidCertificate> {
        match (format, version) {
            (Some(FORMAT), Some(PLAIN | WITH_REGIONS)) => Ok(()),
            (Some(FORMAT), Some(other)) => {
                Err(format!("this release reads versions {PLAIN} and {WITH_REGIONS}, not {other}"))
            }
            _ => Err(format!("it should have the format {FORMAT:?} and a version")),
        }
        .map_err(InvalidCertificate)
    }

    /// Checks the proof with plain code that shares nothing with the solver, and returns the set.
    ///
    /// # Errors
    /// If any part of the proof is wrong; the error names the first. Also if it has regions, since
    /// the set need not be critical without them.
    pub fn verify(&self) -> Result<CriticalSet, InvalidCertificate> {
        let Certified { entries, completion, regions } = self.verify_with_regions()?;
        if !regions.is_empty() {
            return Err(InvalidCertificate("it proves the set critical only with regions".into()));
        }
        Ok(CriticalSet::from_proved(entries, completion))
    }

    /// The same check, for a certificate with or without regions.
    ///
    /// # Errors
    /// If any part of the proof is wrong. The error names the first.
    pub fn verify_with_regions(&self) -> Result<Certified, InvalidCertificate> {
        Self::check_version(Some(&self.format), Some(self.version))?;
        if self.regions.is_empty() != (self.version == PLAIN) {
            let fault = format!("version {WITH_REGIONS} has regions, and version {PLAIN} has none");
            return Err(InvalidCertificate(fault));
        }
        verify::verify(self).map_err(InvalidCertificate)?;
        self.claim().map_err(|error| InvalidCertificate(error.to_string()))
    }

    fn claim(&self) -> Result<Certified, NotLatin> {
        let region = |cells: &Vec<[usize; 2]>| {
            CellSet::from_cells(self.rows.len(), cells.iter().copied().map(Cell::from))
        };
        Ok(Certified {
            entries: self.rows.clone().try_into()?,
            completion: self.completion.clone().try_into()?,
            regions: self.regions.iter().map(region).collect::<Result<_, _>>()?,
        })
    }
}

/// A witness for each entry that has one, of a set that lies in a square with no regions.
///
/// # Errors
/// If the meter runs out.
pub fn witnesses(
    set: &PartialSquare,
    square: &LatinSquare,
    meter: &mut Meter,
) -> Result<Vec<Witness>, GaveUp> {
    let mut witnesses = Vec::new();
    SquareStructure::new(square).for_each_witness(set, meter, &mut |entry, mate| {
        let mate = mate.map(|mate| mate.into_iter().map(Into::into).collect());
        witnesses.extend(mate.map(|mate| Witness { entry: entry.into(), mate }));
    })?;
    Ok(witnesses)
}

impl CriticalSet {
    /// A proof that the set is critical.
    ///
    /// # Errors
    /// If the time runs out.
    pub fn certificate(&self, budget: &Budget) -> Result<Certificate, GaveUp> {
        let (set, square, meter) = (self.entries(), self.completion(), &mut budget.meter());
        let witnesses = witnesses(set, square, meter)?;
        let steps = derivation(set, &[], Some(square), meter)?;
        Ok(Certificate::new(set, &[], square, witnesses, steps))
    }
}
