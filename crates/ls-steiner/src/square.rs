//! From blocks to a partial Steiner square, and back.

use ls_core::{Cell, Conjugate, PartialSquare};

use crate::TripleSystem;
use crate::triples::{BadTriples, Triple, index_pairs, square};

/// Why a square is not that of a triple system. Cells count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotSteiner {
    /// A cell on the diagonal has another symbol than its own.
    #[error(
        "not a Steiner square: row {}, column {} must hold the element of that row",
        .0.row + 1,
        .0.col + 1
    )]
    Diagonal(Cell),
    /// An entry lacks one of its five conjugates.
    #[error(
        "not a Steiner square: the entry in row {}, column {} does not stand in all six orders",
        .0.row + 1,
        .0.col + 1
    )]
    Asymmetric(Cell),
}

/// The partial Steiner square of some blocks, as in §2.5 of Bean's thesis: it has six entries for
/// each, and an empty diagonal. The points that occur become 0, 1, 2, … in ascending order.
///
/// # Errors
/// If there are no blocks, a block repeats a point, or a pair is in two.
pub fn partial_square(blocks: &[Triple]) -> Result<PartialSquare, BadTriples> {
    index_pairs(&mut blocks.to_vec())?;
    if blocks.is_empty() { Err(BadTriples::Empty) } else { Ok(square(blocks, &Conjugate::ALL)) }
}

/// The full square of a whole system, and else the [`partial_square`].
#[doc(hidden)]
pub fn square_of_blocks(blocks: &[Triple]) -> Result<PartialSquare, BadTriples> {
    match TripleSystem::new(blocks.to_vec()) {
        Ok(system) => Ok(system.square().to_partial()),
        Err(_) => partial_square(blocks),
    }
}

/// The blocks of a whole or partial Steiner square, in ascending order, with the points from 0.
///
/// # Errors
/// Unless it is idempotent where its diagonal is filled, and equal to all its conjugates.
///
/// ```
/// assert_eq!(ls_steiner::blocks_of(&"021/210/102".parse()?), Ok(vec![[0, 1, 2]]));
/// # Ok::<(), ls_core::NotLatin>(())
/// ```
pub fn blocks_of(square: &PartialSquare) -> Result<Vec<Triple>, NotSteiner> {
    let diagonal =
        square.entries().find(|entry| entry.row == entry.col && entry.symbol != entry.row);
    diagonal.map_or(Ok(()), |entry| Err(NotSteiner::Diagonal(entry.cell())))?;
    let mut blocks = Vec::new();
    for entry in square.entries() {
        let mut images = Conjugate::ALL.into_iter().map(|conjugate| conjugate.apply(entry));
        if !images.all(|image| square.get(image.row, image.col) == Some(image.symbol)) {
            return Err(NotSteiner::Asymmetric(entry.cell()));
        } else if entry.row < entry.col && entry.col < entry.symbol {
            blocks.push([entry.row, entry.col, entry.symbol].map(|point| point as u8));
        }
    }
    Ok(blocks)
}
