//! Exit statuses.

use std::process::ExitCode;

use ls_census::CensusError;
use ls_construct::RichSearchError;
use ls_core::{GaveUp, SearchError};
use ls_critical::{CheckError, PartitionError, ProblemError};
use ls_design::ListError;
use ls_interchange::CoverError;
use ls_regions::RegionError;
use ls_steiner::GenerateError;
use ls_symmetry::ClassesError;

/// With many squares, the highest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Yes = 0,
    No = 1,
    BadInput = 2,
    GaveUp = 3,
}

impl Status {
    pub fn of(error: &anyhow::Error) -> Self {
        let gave_up = error.is::<GaveUp>()
            || matches!(error.downcast_ref(), Some(SearchError::GaveUp(_)))
            || matches!(error.downcast_ref(), Some(CensusError::GaveUp(_)))
            || matches!(error.downcast_ref(), Some(CheckError::GaveUp(_)))
            || error.downcast_ref().and_then(ProblemError::gave_up).is_some()
            || matches!(error.downcast_ref(), Some(ClassesError::GaveUp(_)))
            || matches!(error.downcast_ref(), Some(CoverError::GaveUp(_)))
            || matches!(error.downcast_ref(), Some(GenerateError::GaveUp(_)))
            || matches!(error.downcast_ref(), Some(ListError::GaveUp(_)))
            || matches!(error.downcast_ref(), Some(PartitionError::GaveUp(_)))
            || matches!(error.downcast_ref(), Some(RegionError::GaveUp(_)))
            || matches!(error.downcast_ref(), Some(RichSearchError::GaveUp(_)));
        match error.downcast_ref() {
            _ if gave_up => Self::GaveUp,
            Some(CensusError::Disagreement(_)) => Self::No,
            _ => Self::BadInput,
        }
    }

    pub fn yes_if(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}
