//! How hard a uniquely completable set is to complete.

use ls_core::{Cell, LatinSquare, PartialSquare};
use ls_solve::open::{OpenCells, Point};
use ls_solve::{Deduction, deduce_all};
use serde::{Deserialize, Serialize};

use crate::CriticalSet;

/// Which rules complete a set, and which add nothing to it. See [`Deduction`] for the rules.
/// Equivalent sets have the same strength.
///
/// ```
/// let set = ls_check::check(&"0../.2./...".parse()?).unwrap();
/// assert!(set.strength().strong);
/// # Ok::<(), ls_core::NotLatin>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Strength {
    /// Cell singles alone complete it: *strong* in the sense of Bate and van Rees.
    pub cell_strong: bool,
    /// Forced entries complete it: *strong* in the sense of Keedwell and of Bean's tables.
    pub strong: bool,
    /// Semi-forced entries complete it, as in Bean's tables.
    pub near_strong: bool,
    /// Entries that are semi-forced under the joint rule complete it.
    pub joint_near_strong: bool,
    /// It is not full, and no entry is forced.
    pub totally_weak: bool,
    /// It is not full, and no entry is semi-forced: *Bedford-Whitehouse totally weak*.
    pub bw_totally_weak: bool,
    /// It is not full, and no entry is semi-forced under the joint rule.
    pub joint_bw_totally_weak: bool,
}

impl Strength {
    /// The strength of a set; `None` unless it has exactly one completion.
    pub fn of(partial: &PartialSquare) -> Option<Self> {
        match ls_solve::uniqueness(partial) {
            ls_solve::Uniqueness::Unique(completion) => Self::of_subset(partial, &completion),
            _ => None,
        }
    }

    /// What the rules do to any subset of a square, without a proof that its completion is unique;
    /// `None` if it is not a subset.
    pub fn of_subset(partial: &PartialSquare, completion: &LatinSquare) -> Option<Self> {
        if !partial.is_subset_of(completion) {
            return None;
        }
        // Each rule goes on from where the weaker one stopped.
        let full = partial.order().pow(2);
        let (cell_strong, unforced) = match partial.order() {
            ..=64 => after_singles::<1>(partial, completion),
            _ => after_singles::<4>(partial, completion),
        };
        let forced = full - unforced.len();
        let [semi, joint] = if unforced.is_empty() {
            [full; 2]
        } else {
            let mut known = completion.to_partial();
            for [row, col, _] in unforced {
                known.remove(Cell::new(row.into(), col.into()));
            }
            [Deduction::SemiForced, Deduction::JointSemiForced].map(|rule| {
                known = deduce_all(&known, rule).expect("there is a completion");
                known.size()
            })
        };
        let stuck = |size| size == partial.size() && size < full;
        Some(Self {
            cell_strong,
            strong: forced == full,
            near_strong: semi == full,
            joint_near_strong: joint == full,
            totally_weak: stuck(forced),
            bw_totally_weak: stuck(semi),
            joint_bw_totally_weak: stuck(joint),
        })
    }
}

/// Whether cell singles complete a subset of a square, and the entries that no singles reach.
fn after_singles<const W: usize>(
    partial: &PartialSquare,
    square: &LatinSquare,
) -> (bool, Vec<Point>) {
    let mut open = OpenCells::<W>::new(partial, square);
    while open.force_once::<false>(|_| ()) {}
    let is_cell_strong = open.entries.is_empty();
    while open.force_once::<true>(|_| ()) {}
    (is_cell_strong, open.entries)
}

impl CriticalSet {
    /// How hard the set is to complete.
    pub fn strength(&self) -> Strength {
        Strength::of_subset(self.entries(), self.completion())
            .expect("a set lies in its completion")
    }
}

/// How many sets have each [`Strength`] that a census reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field counts the one of `Strength` with its name")]
pub struct StrengthCounts {
    pub near_strong: u64,
    pub strong: u64,
    pub totally_weak: u64,
    pub bw_totally_weak: u64,
    pub joint_near_strong: u64,
    pub joint_bw_totally_weak: u64,
}

impl StrengthCounts {
    /// The counts in the order of the fields, which is that of the census's columns.
    pub fn to_array(self) -> [u64; 6] {
        [
            self.near_strong,
            self.strong,
            self.totally_weak,
            self.bw_totally_weak,
            self.joint_near_strong,
            self.joint_bw_totally_weak,
        ]
    }
}

impl From<[u64; 6]> for StrengthCounts {
    fn from(counts: [u64; 6]) -> Self {
        let [
            near_strong,
            strong,
            totally_weak,
            bw_totally_weak,
            joint_near_strong,
            joint_bw_totally_weak,
        ] = counts;
        Self {
            near_strong,
            strong,
            totally_weak,
            bw_totally_weak,
            joint_near_strong,
            joint_bw_totally_weak,
        }
    }
}

impl From<Strength> for StrengthCounts {
    fn from(s: Strength) -> Self {
        let flags = [
            s.near_strong,
            s.strong,
            s.totally_weak,
            s.bw_totally_weak,
            s.joint_near_strong,
            s.joint_bw_totally_weak,
        ];
        flags.map(u64::from).into()
    }
}

impl std::ops::AddAssign for StrengthCounts {
    fn add_assign(&mut self, other: Self) {
        let mine = self.to_array();
        let theirs = other.to_array();
        *self = std::array::from_fn(|i| mine[i].saturating_add(theirs[i])).into();
    }
}
