//! What a search lends to its visitor.

use std::ops::ControlFlow;

/// Some minimal hitting sets, lent to a visitor.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Found<'a> {
    /// One or more sets.
    pub sets: &'a [u64],
    /// The symmetries but the identity that fix these sets, by their places in
    /// [`Symmetries::images_of`](crate::Symmetries::images_of).
    pub fixed_by: &'a [u16],
}

pub(crate) type Visitor<'a> = dyn FnMut(Found) -> ControlFlow<()> + 'a;
