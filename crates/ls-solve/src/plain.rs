//! The textbook backtracking solver (Bean's algorithm for checking unique completion). It is the
//! reference implementation for the tests of the fast ones, so it deliberately shares no code with
//! them. It is slow beyond order 8 or so.

use std::ops::ControlFlow;

use ls_core::{Cell, Entry, LatinSquare, PartialSquare};

/// Visits every completion, filling at each step the empty cell with the fewest symbols left.
pub fn for_each_completion<B>(
    partial: &PartialSquare,
    mut visit: impl FnMut(&LatinSquare) -> ControlFlow<B>,
) -> ControlFlow<B> {
    fill(&mut partial.clone(), &mut visit)
}

/// The number of completions, or `limit` if that is smaller.
pub fn count(partial: &PartialSquare, limit: u64) -> u64 {
    let mut count = 0;
    let _ = for_each_completion(partial, |_| {
        count += 1;
        if count < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    count.min(limit)
}

fn fill<B>(
    partial: &mut PartialSquare,
    visit: &mut impl FnMut(&LatinSquare) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let empty = partial.shape().complement();
    let Some(cell) = empty.iter().min_by_key(|&cell| fitting(partial, cell).count()) else {
        return visit(&partial.to_full().expect("no cell is empty"));
    };
    for entry in fitting(partial, cell).collect::<Vec<_>>() {
        partial.insert(entry).expect("the entry fits");
        fill(partial, visit)?;
        partial.remove(cell);
    }
    ControlFlow::Continue(())
}

fn fitting(partial: &PartialSquare, cell: Cell) -> impl Iterator<Item = Entry> {
    let n = partial.order();
    let mut used = [false; ls_core::MAX_ORDER];
    let peers = (0..n).flat_map(|i| [partial.get(cell.row, i), partial.get(i, cell.col)]);
    for symbol in peers.flatten() {
        used[symbol] = true;
    }
    (0..n).filter(move |&symbol| !used[symbol]).map(move |symbol| cell.with(symbol))
}
