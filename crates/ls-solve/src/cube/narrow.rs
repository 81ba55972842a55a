//! Propagation alone, up to order 8, for a search that does its own branching.

use ls_core::{Kernel, Word};
use ls_simd::{Simd, with_simd};

use super::planes::Planes;
use super::search::{State, propagate};

/// For each symbol, the cells in which it is still possible.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Options(pub(crate) [u64; 8]);

/// What all completions within some [`Options`] have in common.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settled {
    /// The cells that can only keep the square's symbol.
    pub kept: Word,
    /// The cells that cannot keep it.
    pub changed: Word,
    /// Whether every cell has one symbol left, which makes a Latin square.
    pub is_solved: bool,
}

/// Options to be narrowed by more kept and changed cells.
pub(crate) struct Narrowing<'a> {
    pub options: &'a mut Options,
    pub inside: &'a [u64; 8],
    /// The cells of each symbol in the square.
    pub right: &'a [u64; 8],
    pub kept: Word,
    pub changed: Word,
}

impl Narrowing<'_> {
    #[inline]
    pub fn run(self, kernel: Kernel) -> Option<Settled> {
        with_simd!(kernel, simd => self.run_on(simd))
    }

    #[inline(always)]
    fn run_on<S: Simd>(self, simd: S) -> Option<Settled> {
        let planes = &mut self.options.0;
        for (plane, right) in planes.iter_mut().zip(self.right) {
            *plane &= !(self.kept.0 & !right | self.changed.0 & right);
        }
        let mut cube = Planes::<S, 8>::load(simd, planes);
        let is_solved = match propagate(&mut cube, &Planes::load(simd, self.inside)) {
            State::Dead => return None,
            State::Solved => true,
            State::Open => false,
        };
        [*planes] = Planes::store(&cube);
        let mut movable = 0;
        let mut changed = 0;
        for (plane, right) in planes.iter().zip(self.right) {
            movable |= plane & !right;
            changed |= right & !plane;
        }
        Some(Settled { kept: Word(self.inside[0] & !movable), changed: Word(changed), is_solved })
    }
}
