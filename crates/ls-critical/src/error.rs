//! Why a question about a grid has no answer.

use ls_check::{CheckError, NotCritical};
use ls_core::{Entry, GaveUp, OrderTooLarge, PartialSquare};
use ls_regions::RegionError;
use ls_search::EstimateError;
use ls_solve::NotUnique;

/// Why a question about a [`Problem`](crate::Problem) has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// No regions were stated, and the grid has several completions as a plain square. But it has
    /// just one under the boxes that it draws or, at orders 9, 16 and 25, under square ones. So the
    /// plain answer is hardly the one that is meant.
    #[error(
        "this looks like a Sudoku: it has several completions as a plain square, and {} boxes of \
         {} × {}",
        if *is_proved { "just one with" } else { "no second one turned up with" },
        boxes[0],
        boxes[1]
    )]
    Sudoku {
        /// The rows and the columns of a box.
        boxes: [usize; 2],
        /// False if the grid was too hard to settle under the boxes.
        is_proved: bool,
    },
    /// What was asked for cannot honour the regions.
    #[error("{0} does not go with boxes, diagonals or regions")]
    NotWithRegions(&'static str),
    /// The symmetries are known of plain squares and of those with boxes, but not of this one.
    #[error(
        "canonical forms and symmetries go with boxes, but not with diagonals or other regions"
    )]
    OnlyBoxes,
    /// Two grids that are compared have different boxes, or only one has any.
    #[error("the two squares do not have the same boxes")]
    OtherBoxes,
    /// What was asked for cannot honour the required entries or the strength.
    #[error("{0} does not go with required entries or a strength")]
    NotWithConditions(&'static str),
    /// This entry is required, and the grid does not have it.
    #[error("the square lacks the required entry in row {}, column {}", .0.row + 1, .0.col + 1)]
    NotInGrid(Entry),
    /// It is proved that no critical set meets the conditions, so none is smallest or largest.
    #[error("no critical set meets the conditions")]
    NoSuchSet {
        /// Whether the proof uses [the stored results](crate::Problem::stored).
        is_stored: bool,
    },
    /// A sample of so many sets is above the limit.
    #[error("a sample has at most {limit} sets, and not {0}", limit = crate::Problem::MAX_SAMPLE)]
    SampleTooLarge(usize),
    /// An estimate cannot be made.
    #[error(transparent)]
    Estimate(EstimateError),
    /// The sets within a grid of so many entries are not listed.
    #[error(
        "the critical sets are listed to order 8, or within a partial square of at most 64 \
         entries, and those of one size to order 11 or within 128; this has order {order} and \
         {size} entries"
    )]
    #[allow(missing_docs)]
    TooLargeToList { order: usize, size: usize },
    /// The order is above the limit of the method.
    #[error(transparent)]
    Order(#[from] OrderTooLarge),
    /// The grid does not keep to the regions, or they do not fit it.
    #[error(transparent)]
    Regions(RegionError),
    /// The grid does not stand for one square.
    #[error(transparent)]
    NotUnique(#[from] NotUnique),
    /// The question needs a critical set.
    #[error(transparent)]
    NotCritical(NotCritical),
    /// A limit was reached.
    #[error(transparent)]
    GaveUp(#[from] GaveUp),
    /// A limit was reached, and something is known all the same.
    #[error("{0}; {1}")]
    Unfinished(GaveUp, Reached),
}

/// What a search had reached when it gave up.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Reached {
    /// From [`find`](crate::Problem::find), by its own search: no set is smaller than this.
    #[error("it is proved only that no critical set has fewer than {0} entries")]
    LowerBound(usize),
    /// From [`greedy`](crate::Problem::greedy): these entries have just one completion.
    #[error("the {} entries that are left complete uniquely, but may not be critical", .0.size())]
    Completable(PartialSquare),
}

impl ProblemError {
    /// The limit that was reached, if that is why there is no answer.
    pub fn gave_up(&self) -> Option<GaveUp> {
        match self {
            Self::GaveUp(cause) | Self::Unfinished(cause, _) => Some(*cause),
            _ => None,
        }
    }
}

impl From<RegionError> for ProblemError {
    fn from(error: RegionError) -> Self {
        match error {
            RegionError::GaveUp(gave_up) => Self::GaveUp(gave_up),
            other => Self::Regions(other),
        }
    }
}

impl From<CheckError> for ProblemError {
    fn from(error: CheckError) -> Self {
        match error {
            CheckError::NotCritical(reason) => Self::NotCritical(reason),
            CheckError::GaveUp(gave_up) => Self::GaveUp(gave_up),
        }
    }
}
