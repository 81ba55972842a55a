//! The listing of all minimal trades.

use ls_core::{Budget, GaveUp, Kernel, WordSquare};
use ls_interchange::{trade_orbits, trade_words};
use ls_minimal::Hypergraph;

/// The minimal trades of a square, listed on the current `rayon` pool. At order 8 each stands for
/// its orbit.
pub(crate) fn list_trades(
    square: &WordSquare,
    kernel: Kernel,
    budget: &Budget,
) -> Result<Hypergraph, GaveUp> {
    Ok(Hypergraph::new(match square.order() {
        8 => trade_orbits(square, kernel, budget)?,
        _ => trade_words(square, usize::MAX, kernel, budget)?,
    }))
}
