//! The search, written once for every kind of vector.
//!
//! Everything here is `inline(always)` and free of closures, so that it is compiled with the
//! target features of the kernel that calls it.
#![allow(clippy::needless_range_loop)]

use std::ops::ControlFlow;

use ls_core::GaveUp;

use super::{Task, WORDS};

/// One or more whole planes of a cube.
pub(super) trait Vector: Copy {
    const SIDE: usize;
    const PLANES: usize;
    const WORDS: usize = Self::SIDE * Self::SIDE * Self::PLANES / 64;

    fn zero() -> Self;
    fn load(words: &[u64]) -> Self;
    fn store(self, words: &mut [u64]);
    fn is_zero(self) -> bool;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn without(self, other: Self) -> Self;
    /// All ones in the rows that are empty, and zeros elsewhere.
    fn empty_rows(self) -> Self;
    /// Clears the lowest bit of each row.
    fn drop_first(self) -> Self;
    /// Moves rows so that, folded in over the steps `0..log2(SIDE)`, each meets every other once.
    fn mix_rows(self, step: u32) -> Self;
    /// The same for the planes, over the steps `0..log2(PLANES)`.
    fn mix_planes(self, step: u32) -> Self;
}

/// For each position, whether its item has at least one, two and three options.
#[derive(Clone, Copy)]
struct Tally<V> {
    one: V,
    two: V,
    three: V,
}

impl<V: Vector> Tally<V> {
    #[inline(always)]
    fn of(options: V) -> Self {
        Self { one: options, two: V::zero(), three: V::zero() }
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

    /// The (column, symbol) items.
    #[inline(always)]
    fn down_columns(options: V) -> Self {
        let mut sum = Self::of(options);
        for step in 0..V::SIDE.ilog2() {
            let one = sum.one.mix_rows(step);
            let two = sum.two.mix_rows(step);
            sum = sum.plus(Self { one, two, three: sum.three.mix_rows(step) });
        }
        sum
    }

    /// The cell items.
    #[inline(always)]
    fn through_planes<const K: usize>(cube: &[V; K]) -> Self {
        let mut sum = Self::of(cube[0]);
        for k in 1..K {
            sum = sum.plus(Self::of(cube[k]));
        }
        for step in 0..V::PLANES.ilog2() {
            let one = sum.one.mix_planes(step);
            let two = sum.two.mix_planes(step);
            sum = sum.plus(Self { one, two, three: sum.three.mix_planes(step) });
        }
        sum
    }
}

pub(super) enum State {
    Dead,
    Solved,
    Open,
}

/// Applies singles until none is left.
#[inline(always)]
pub(super) fn propagate<V: Vector, const K: usize>(cube: &mut [V; K], inside: &[V; K]) -> State {
    let mut taken = [V::zero(); K];
    loop {
        let cells = Tally::through_planes(cube);
        let mut dead = V::zero();
        let mut fresh = V::zero();
        let mut open = V::zero();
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
fn best_options<V: Vector, const K: usize>(cube: &[V; K], guide: &[V; K]) -> [V; K] {
    let cells = Tally::through_planes(cube);
    let mut ranked = [[V::zero(); K]; 5];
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
        let mut any = V::zero();
        let mut any_guided = V::zero();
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

#[inline(always)]
pub(super) fn load<V: Vector, const K: usize>(words: &[u64]) -> [V; K] {
    let mut cube = [V::zero(); K];
    for k in 0..K {
        cube[k] = V::load(&words[k * V::WORDS..]);
    }
    cube
}

#[inline(always)]
pub(super) fn store<'a, V: Vector, const K: usize>(
    cube: &[V; K],
    words: &'a mut [u64],
) -> &'a mut [u64] {
    for k in 0..K {
        cube[k].store(&mut words[k * V::WORDS..]);
    }
    &mut words[..K * V::WORDS]
}

/// Runs a task on a cube of `K` vectors and `N` words.
#[inline(always)]
pub(super) fn search<V: Vector, const K: usize, const N: usize>(
    task: Task<'_>,
) -> Result<ControlFlow<()>, GaveUp> {
    const { assert!(N == K * V::WORDS && N <= WORDS) };
    let inside = load::<V, K>(task.inside);
    let guide = load::<V, K>(task.guide);
    let mut cube = load::<V, K>(task.start);
    let mut postponed: Vec<[u64; N]> = Vec::new();
    let mut words = [0; N];
    loop {
        match propagate(&mut cube, &inside) {
            State::Open => {
                task.meter.tick()?;
                store(&best_options(&cube, &guide), &mut words);
                let mut index = 0;
                while words[index] == 0 {
                    index += 1;
                }
                let bit = words[index].trailing_zeros() as usize;
                let row = ((1 << V::SIDE) - 1) << (bit / V::SIDE * V::SIDE);
                store(&cube, &mut words);
                if postponed.capacity() == 0 {
                    postponed.reserve(8);
                }
                postponed.push(words);
                let last = postponed.len() - 1;
                postponed[last][index] &= !(1 << bit);
                words[index] &= !row | 1 << bit;
                cube = load(&words);
                continue;
            }
            State::Solved if (task.visit)(store(&cube, &mut words)).is_break() => {
                return Ok(ControlFlow::Break(()));
            }
            State::Solved | State::Dead => {}
        }
        match postponed.pop() {
            Some(next) => cube = load(&next),
            None => return Ok(ControlFlow::Continue(())),
        }
    }
}
