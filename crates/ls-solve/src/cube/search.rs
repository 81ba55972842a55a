//! The search, written once for every kind of vector.
//!
//! Everything here is `inline(always)` and free of closures, so that it is compiled with the
//! target features of the kernel that calls it.
#![allow(clippy::needless_range_loop)]

use std::ops::ControlFlow;

use ls_core::{GaveUp, Kernel, Meter};
use ls_simd::{Simd, with_simd};

use super::layout::MAX_ORDER;
use super::planes::{Planes, VECTOR_WORDS};

/// Room for this many postponed branches is made at the first; most searches need no more.
const USUAL_DEPTH: usize = 8;

/// One search: every solution within `start`, those that follow `guide` first.
pub(crate) struct Task<'a> {
    pub order: usize,
    /// All n³ options.
    pub inside: &'a [u64],
    pub start: &'a [u64],
    pub guide: &'a [u64],
    /// Spends a step at each branching.
    pub meter: &'a mut Meter,
    pub visit: &'a mut dyn FnMut(&[u64]) -> ControlFlow<()>,
}

impl Task<'_> {
    #[inline]
    pub fn run(self, kernel: Kernel) -> Result<ControlFlow<()>, GaveUp> {
        debug_assert!(self.order <= MAX_ORDER);
        // Each size is a function of its own, so that the small one keeps a small stack frame.
        match self.order {
            ..=8 => with_simd!(kernel, simd => search::<_, 8, 1>(simd, self)),
            9..=10 => with_simd!(kernel, simd => search::<_, 16, 5>(simd, self)),
            11..=14 => with_simd!(kernel, simd => search::<_, 16, 7>(simd, self)),
            _ => with_simd!(kernel, simd => search::<_, 16, 8>(simd, self)),
        }
    }
}

/// For each position, whether its item has at least one, two and three options.
#[derive(Clone, Copy)]
struct Tally<V> {
    one: V,
    two: V,
    three: V,
}

impl<S: Simd, const SIDE: usize> Tally<Planes<S, SIDE>> {
    #[inline(always)]
    fn of(options: Planes<S, SIDE>) -> Self {
        Self { one: options, two: options.cleared(), three: options.cleared() }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let carries = self.two.and(other.one).or(self.one.and(other.two));
        Self {
            one: self.one.or(other.one),
            two: self.two.or(other.two).or(self.one.and(other.one)),
            three: self.three.or(other.three).or(carries),
        }
    }

    /// The sum of each block of this many bits and its neighbour.
    #[inline(always)]
    fn plus_neighbours(self, bits: usize) -> Self {
        let Self { one, two, three } = self;
        self.plus(Self {
            one: one.swap_blocks(bits),
            two: two.swap_blocks(bits),
            three: three.swap_blocks(bits),
        })
    }

    /// The (column, symbol) items.
    #[inline(always)]
    fn down_columns(options: Planes<S, SIDE>) -> Self {
        let sum = Self::of(options).plus_neighbours(SIDE).plus_neighbours(2 * SIDE);
        let sum = sum.plus_neighbours(4 * SIDE);
        if SIDE == 8 { sum } else { sum.plus_neighbours(8 * SIDE) }
    }

    /// The cell items.
    #[inline(always)]
    fn through_planes<const K: usize>(cube: &[Planes<S, SIDE>; K]) -> Self {
        let mut sum = Self::of(cube[0]);
        for k in 1..K {
            sum = sum.plus(Self::of(cube[k]));
        }
        // The halves go first: where they are two registers, those are then equal, and one will do.
        let sum = sum.plus_neighbours(256);
        if SIDE == 8 { sum.plus_neighbours(128).plus_neighbours(64) } else { sum }
    }
}

pub(super) enum State {
    Dead,
    Solved,
    Open,
}

/// Applies singles until none is left.
#[inline(always)]
pub(super) fn propagate<S: Simd, const SIDE: usize, const K: usize>(
    cube: &mut [Planes<S, SIDE>; K],
    inside: &[Planes<S, SIDE>; K],
) -> State {
    let zero = cube[0].cleared();
    let mut taken = [zero; K];
    loop {
        let cells = Tally::through_planes(cube);
        let mut dead = zero;
        let mut fresh = zero;
        let mut open = zero;
        for k in 0..K {
            let columns = Tally::down_columns(cube[k]);
            let alone_in_row = cube[k].drop_first().empty_rows();
            let covered = cells.one.and(columns.one).without(cube[k].empty_rows());
            let shared = cube[k].without(alone_in_row).or(cells.two).or(columns.two);
            // An option taken in the last round has rivals left only if they were taken too.
            dead = dead.or(inside[k].without(covered)).or(taken[k].and(shared));
            let free = cells.two.and(columns.two).without(alone_in_row);
            taken[k] = cube[k].without(free);
            fresh = fresh.or(taken[k].and(shared));
            open = open.or(cube[k].and(shared));
        }
        if !dead.is_zero() {
            return State::Dead;
        }
        if fresh.is_zero() {
            return if open.is_zero() { State::Solved } else { State::Open };
        }
        let filled = Tally::through_planes(&taken).one;
        for k in 0..K {
            let blocked = filled.or(Tally::down_columns(taken[k]).one);
            cube[k] = cube[k].and(taken[k].empty_rows()).without(blocked).or(taken[k]);
        }
    }
}

/// The options to branch on: those with the most items that have only two options, so that both
/// branches propagate; and of these, the ones in the guide.
#[inline(always)]
fn best_options<S: Simd, const SIDE: usize, const K: usize>(
    cube: &[Planes<S, SIDE>; K],
    guide: &[Planes<S, SIDE>; K],
) -> [Planes<S, SIDE>; K] {
    let cells = Tally::through_planes(cube);
    let zero = cube[0].cleared();
    let mut ranked = [[zero; K]; 5];
    for k in 0..K {
        let open = cube[k].and(cells.two);
        let after_two = open.drop_first().drop_first();
        let a = open.without(cells.three);
        let b = open.without(Tally::down_columns(open).three);
        let c = open.and(after_two.empty_rows());
        ranked[0][k] = a.and(b).and(c);
        ranked[1][k] = a.and(b).or(c.and(a.or(b)));
        ranked[2][k] = a.or(b).or(c);
        ranked[3][k] = open.and(after_two.drop_first().empty_rows());
        ranked[4][k] = open;
    }
    for rank in 0..5 {
        let mut any = zero;
        let mut any_guided = zero;
        let mut guided = ranked[rank];
        for k in 0..K {
            guided[k] = guided[k].and(guide[k]);
            any = any.or(ranked[rank][k]);
            any_guided = any_guided.or(guided[k]);
        }
        if !any_guided.is_zero() {
            return guided;
        }
        if !any.is_zero() {
            return ranked[rank];
        }
    }
    unreachable!("an open cube has an open option")
}

/// Runs a task on a cube of `K` vectors.
#[inline(always)]
fn search<S: Simd, const SIDE: usize, const K: usize>(
    simd: S,
    task: Task<'_>,
) -> Result<ControlFlow<()>, GaveUp> {
    let inside = Planes::<S, SIDE>::load::<K>(simd, task.inside);
    let guide = Planes::load(simd, task.guide);
    let mut cube = Planes::load(simd, task.start);
    let mut postponed: Vec<[[u64; VECTOR_WORDS]; K]> = Vec::new();
    loop {
        match propagate(&mut cube, &inside) {
            State::Open => {
                task.meter.tick()?;
                let best = Planes::store(&best_options(&cube, &guide));
                let mut index = 0;
                while best.as_flattened()[index] == 0 {
                    index += 1;
                }
                let bit = best.as_flattened()[index].trailing_zeros() as usize;
                let row = ((1 << SIDE) - 1) << (bit / SIDE * SIDE);
                let mut words = Planes::store(&cube);
                if postponed.capacity() == 0 {
                    postponed.reserve(USUAL_DEPTH);
                }
                postponed.push(words);
                let last = postponed.len() - 1;
                postponed[last].as_flattened_mut()[index] &= !(1 << bit);
                words.as_flattened_mut()[index] &= !row | 1 << bit;
                cube = Planes::load(simd, words.as_flattened());
                continue;
            }
            State::Solved if (task.visit)(Planes::store(&cube).as_flattened()).is_break() => {
                return Ok(ControlFlow::Break(()));
            }
            State::Solved | State::Dead => {}
        }
        match postponed.pop() {
            Some(next) => cube = Planes::load(simd, next.as_flattened()),
            None => return Ok(ControlFlow::Continue(())),
        }
    }
}
