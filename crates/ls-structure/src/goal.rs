//! What a search for one set is after.

/// The kind of set that is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The fewer elements the better.
    Smallest,
    /// The more the better.
    Largest,
    /// Just this many.
    Size(usize),
}

impl Goal {
    /// How far a set of this size is from the goal. Less is better.
    pub fn distance(self, size: usize) -> usize {
        match self {
            Self::Smallest => size,
            Self::Largest => u32::MAX as usize - size,
            Self::Size(wanted) => size.abs_diff(wanted),
        }
    }

    /// Whether a set of this size ends the search.
    pub fn is_met(self, size: usize) -> bool {
        self == Self::Size(size)
    }
}
