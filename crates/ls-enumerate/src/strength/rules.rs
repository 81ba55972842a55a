//! The rules of deduction, on 512 subsets of one small square at once.
//!
//! The completion is known, so only the *wrong* options matter. One clashes with three entries of
//! the square, and is live while all three cells are open:
//!
//! ```text
//! 0 1 2      The option "1 in the corner" clashes with the 0 that is there, the 1 in its row and
//! 1 2 0      the 1 in its column. A set that has any of those three cells rules it out.
//! 2 0 1
//! ```
//!
//! Within a line, a wrong option is an arc from the cell that would give up its symbol to the cell
//! that would take it. Another filling of the line moves symbols along cycles. So a cell with no
//! arc in, or none out, is *forced*, and Hall sets strike out exactly the arcs on no cycle.
//!
//! The invariant, for each of the sets: every completion agrees with the square on the cells that
//! are not open, and uses no wrong option that is struck out.
//!
//! `N` is the side of the square, which is at least its order. The cells outside the square are
//! never open.
#![allow(clippy::needless_range_loop, reason = "iterators would hide the loops from inlining")]

use std::array::from_fn;

use ls_core::{Axis, Cell, Conjugate, Kernel, WordSquare, with_simd};
use ls_simd::Simd;

use super::forcing::Forcing;
use super::lanes::{ALL, Lanes, NONE, Open};

/// Calls a method for the side of the square, compiled for the kernel.
macro_rules! dispatch {
    ($rules:ident, $on:ident.$method:ident($($argument:expr),*)) => {
        match $rules.side {
            6 => with_simd!($rules.kernel, simd => $on.$method::<_, 6>(simd, $($argument),*)),
            7 => with_simd!($rules.kernel, simd => $on.$method::<_, 7>(simd, $($argument),*)),
            _ => with_simd!($rules.kernel, simd => $on.$method::<_, 8>(simd, $($argument),*)),
        }
    };
}

/// Something for each line, and each ordered pair of its cells.
type Arcs<T> = [[[T; 8]; 8]; 8];

#[derive(Clone, Debug)]
pub(super) struct Rules {
    pub kernel: Kernel,
    /// The order, or 6 if that is more.
    side: usize,
    /// For each reduction, the wrong options by their row, their column, and the column that has
    /// their symbol.
    live: Vec<Lanes>,
    /// For the option of moving a symbol from cell j of a row to cell i: the third cell in its way.
    third_by_row: Arcs<u8>,
    forcing: Forcing,
    /// For each axis, the place in `live` of the option behind each arc.
    options: [Arcs<u16>; 3],
}

impl Rules {
    pub fn new(square: &WordSquare, kernel: Kernel) -> Self {
        let side = square.order().max(6);
        let row_of = square.conjugate(Conjugate::Csr);
        // Option 0 puts a symbol where it is, and is never live.
        let mut rules = Self {
            kernel,
            side,
            live: vec![NONE; 3 * side.pow(3)],
            third_by_row: from_fn(|row| from_fn(|i| [Cell::new(row, i).bit(); 8])),
            forcing: Forcing::new(square),
            options: [[[[0; 8]; 8]; 8]; 3],
        };
        for here in square.entries() {
            for in_row in square.entries().filter(|e| e.row == here.row && *e != here) {
                let in_column = Cell::new(row_of.get(here.col, in_row.symbol), here.col);
                rules.third_by_row[here.row][here.col][in_row.col] = in_column.bit();
                let option = ((here.row * side + here.col) * side + in_row.col) as u16;
                let [by_row, by_column, by_symbol] = &mut rules.options;
                by_row[here.row][here.col][in_row.col] = option;
                by_column[here.col][here.row][in_column.row] = option;
                by_symbol[in_row.symbol][in_row.row][in_column.row] = option;
            }
        }
        rules
    }

    /// Closes forced cells until none is left, or for this many rounds.
    pub fn force(&self, open: &mut Open, rounds: usize) {
        let forcing = &self.forcing;
        dispatch!(self, forcing.close(open, rounds));
    }

    /// Closes semi-forced cells until none is left, and returns the sets that gained any. Each of
    /// up to three reductions has its own options, which the Hall sets of its axes strike out.
    pub fn semi_force_all(&mut self, open: &mut Open, reductions: &[&[Axis]]) -> Lanes {
        // Striking out and closing only ever enable more of the same, so their order is free, and
        // an option that is struck out stays so.
        self.live.fill(ALL);
        let mut gained = NONE;
        let mut idle = 0;
        for (number, axes) in reductions.iter().enumerate().cycle() {
            let [struck, closed] = dispatch!(self, self.reduce_once(open, number, axes));
            gained = gained | closed;
            idle = if (struck | closed).any() { 0 } else { idle + 1 };
            if idle == reductions.len() {
                break;
            } else if closed.any() {
                self.force(open, usize::MAX);
            }
        }
        gained
    }

    /// Takes one reduction through each of its axes, and closes the cells that have no wrong option
    /// left. Returns the sets that may have more to strike out, and those that gained a cell.
    #[inline(always)]
    fn reduce_once<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        open: &mut Open,
        number: usize,
        axes: &[Axis],
    ) -> [Lanes; 2] {
        let live = &mut self.live[number * N.pow(3)..][..N.pow(3)];
        for (row, live) in live.chunks_mut(N * N).enumerate().take(N) {
            for (i, live) in live.as_chunks_mut::<N>().0.iter_mut().enumerate().take(N) {
                let own = std::mem::replace(&mut open[8 * row + i], NONE);
                for j in 0..N {
                    let third = open[usize::from(self.third_by_row[row][i][j] % 64)].get(simd);
                    let others = simd.and(open[8 * row + j].get(simd), third);
                    let before = simd.and(own.get(simd), live[j].get(simd));
                    live[j] = Lanes::of(simd, simd.and(before, others));
                }
                open[8 * row + i] = own;
            }
        }
        let mut struck = simd.splat(0);
        for (turn, &axis) in axes.iter().enumerate() {
            // One pass settles an axis, so only a later one can unsettle it.
            let unsettles = simd.splat(if turn == 0 { 0 } else { u32::MAX });
            for arcs in &self.options[axis as usize][..N] {
                struck =
                    simd.or(struck, simd.and(unsettles, keep_cycles::<S, N>(simd, live, arcs)));
            }
        }
        // With two axes settled, a single of any kind leaves its cell no wrong option.
        let mut closed = simd.splat(0);
        for (cell, options) in live.as_chunks::<N>().0.iter().enumerate() {
            let mut contested = simd.splat(0);
            for option in options {
                contested = simd.or(contested, option.get(simd));
            }
            let open = &mut open[(cell / N * 8 + cell % N) % 64];
            closed = simd.or(closed, simd.without(open.get(simd), contested));
            *open = Lanes::of(simd, contested);
        }
        [Lanes::of(simd, struck), Lanes::of(simd, closed)]
    }
}

/// Strikes out the arcs of one line that lie on no cycle. Returns the sets that lost any.
#[inline(always)]
fn keep_cycles<S: Simd, const N: usize>(
    simd: S,
    live: &mut [Lanes],
    arcs: &[[u16; 8]; 8],
) -> S::Vector {
    // No arc is a loop, so only the pairs of different cells matter.
    let mut reaches = [[simd.splat(0); N]; N];
    for i in 0..N {
        for j in 0..N {
            if i != j {
                reaches[i][j] = live[usize::from(arcs[i][j])].get(simd);
            }
        }
    }
    // Spelt out, so that the tests on the cells are made by the compiler.
    pass_through::<S, N, 0>(simd, &mut reaches);
    pass_through::<S, N, 1>(simd, &mut reaches);
    pass_through::<S, N, 2>(simd, &mut reaches);
    pass_through::<S, N, 3>(simd, &mut reaches);
    pass_through::<S, N, 4>(simd, &mut reaches);
    pass_through::<S, N, 5>(simd, &mut reaches);
    pass_through::<S, N, 6>(simd, &mut reaches);
    pass_through::<S, N, 7>(simd, &mut reaches);
    let mut changed = simd.splat(0);
    for i in 0..N {
        for j in 0..N {
            if i != j {
                let arc = &mut live[usize::from(arcs[i][j])];
                changed = simd.or(changed, simd.without(arc.get(simd), reaches[j][i]));
                *arc = Lanes::of(simd, simd.and(arc.get(simd), reaches[j][i]));
            }
        }
    }
    changed
}

/// One step of Warshall's closure: adds the paths through the cell `VIA`, if the line has it.
#[inline(always)]
fn pass_through<S: Simd, const N: usize, const VIA: usize>(
    simd: S,
    reaches: &mut [[S::Vector; N]; N],
) {
    let Some(&onward) = reaches.get(VIA) else { return };
    for i in 0..N {
        let first = reaches[i][VIA % N];
        for j in 0..N {
            if i != VIA && j != VIA && i != j {
                reaches[i][j] = simd.or(reaches[i][j], simd.and(first, onward[j]));
            }
        }
    }
}
