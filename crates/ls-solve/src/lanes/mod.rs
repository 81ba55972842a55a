//! Many small completion problems at once: plain squares to order 6, and Sudoku of order 9.
//!
//! Each lane of a vector holds one node of the search, which may come from any of several puzzles.
//! The nodes wait on one stack, and the top sixteen are taken at a time. So many easy puzzles fill
//! the lanes, and so does one hard one. All kernels have sixteen lanes, and find the solutions in
//! the same order.
//!
//! The rules are `inline(always)` and free of closures, so that they are compiled for the kernel.
#![allow(clippy::needless_range_loop)]

mod boxes;
mod cube;
mod lines;
mod search;
mod vector;

use std::ops::ControlFlow;

use ls_core::{Entry, GaveUp, Kernel, Meter, PartialSquare};

pub use self::boxes::Boxes;
pub use self::cube::Cube;
pub use self::lines::Lines;
pub use self::search::{Rules, Visitor, search};

/// How many solutions a puzzle has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Solutions<const K: usize> {
    /// None.
    None,
    /// Just this one.
    One(Cube<K>),
    /// More than one.
    Several,
}

/// Decides for each puzzle whether it has exactly one solution.
///
/// # Errors
/// If the meter runs out.
pub fn solve_all<const K: usize>(
    rules: &impl Rules<K>,
    kernel: Kernel,
    puzzles: &[Cube<K>],
    meter: &mut Meter,
) -> Result<Vec<Solutions<K>>, GaveUp> {
    let mut all = vec![Solutions::None; puzzles.len()];
    search(rules, kernel, puzzles, meter, &mut |number, solution| {
        if let Solutions::None = all[number] {
            all[number] = Solutions::One(*solution);
            return ControlFlow::Continue(());
        }
        all[number] = Solutions::Several;
        ControlFlow::Break(())
    })?;
    Ok(all)
}

/// The entries, row by row, whose cells can take no other symbol while the rest are kept. If the
/// partial square has exactly one completion, those are the ones that it can spare.
///
/// # Errors
/// If the meter runs out.
pub fn redundant<const K: usize>(
    rules: &impl Rules<K>,
    kernel: Kernel,
    partial: &PartialSquare,
    meter: &mut Meter,
) -> Result<Vec<Entry>, GaveUp> {
    let order = partial.order();
    let given = Cube::new(order, partial.as_slice());
    let mut entries = Vec::with_capacity(order * order);
    entries.extend(partial.entries());
    let puzzles = Vec::from_iter(entries.iter().map(|&entry| given.denying(entry, order)));
    let mut is_needed = [false; 81];
    search(rules, kernel, &puzzles, meter, &mut |number, _| {
        is_needed[number] = true;
        ControlFlow::Break(())
    })?;
    let mut is_needed = is_needed.into_iter();
    entries.retain(|_| is_needed.next() == Some(false));
    Ok(entries)
}
