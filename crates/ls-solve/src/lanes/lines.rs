//! The rules of a plain Latin square: the last option of an item is taken.
//!
//! The options of an item lie along one axis: in K words, and in three bits of each.

use ls_simd::Simd;

use super::Cube;
use super::search::{Branch, Round, Rules};
use super::vector::{ALONG_BAND, ALONG_STACK, ALONG_SYMBOLS, Cubes, Vector, keep_first, prefer};

/// With 3, which would reach order 9, a check at order 8 was a fifth slower than with one cube of
/// bits for each question.
const K: usize = 2;

/// The rules for one order.
pub struct Lines {
    all: Cube<K>,
}

impl Lines {
    /// The largest order.
    pub const MAX_ORDER: usize = 3 * K;

    /// The order must not be above that.
    #[inline]
    pub fn new(order: usize) -> Self {
        Self { all: Cube::new(order, &[None; 81]) }
    }
}

/// Word k along an axis, in the item of words i and j along the other two.
#[inline(always)]
fn at<S: Simd, const AXIS: u32>(cubes: &mut Cubes<S, K>, [i, j, k]: [usize; 3]) -> &mut Vector<S> {
    match AXIS {
        ALONG_SYMBOLS => &mut cubes[k][i][j],
        ALONG_STACK => &mut cubes[i][k][j],
        _ => &mut cubes[i][j][k],
    }
}

/// For each position, whether its item along an axis has an option in some other position.
#[inline(always)]
fn others<S: Simd, const AXIS: u32>(mut cubes: Cubes<S, K>) -> Cubes<S, K> {
    let mut others = cubes;
    for i in 0..K {
        for j in 0..K {
            let mut any = *at::<S, AXIS>(&mut cubes, [i, j, 0]);
            for k in 1..K {
                any = any | *at::<S, AXIS>(&mut cubes, [i, j, k]);
            }
            for k in 0..K {
                let mut sum = any.others::<AXIS>();
                for step in 1..K {
                    sum = sum | *at::<S, AXIS>(&mut cubes, [i, j, (k + step) % K]);
                }
                *at::<S, AXIS>(&mut others, [i, j, k]) = sum;
            }
        }
    }
    others
}

/// For each position, whether its item along an axis has at most two options.
#[inline(always)]
fn is_binary<S: Simd, const AXIS: u32>(mut cubes: Cubes<S, K>) -> Cubes<S, K> {
    let zero = cubes[0][0][0].splat(0);
    for i in 0..K {
        for j in 0..K {
            let (mut one, mut two, mut three) = (zero, zero, zero);
            for k in 0..K {
                let word = *at::<S, AXIS>(&mut cubes, [i, j, k]);
                (one, two, three) = (one | word, two | (one & word), three | (two & word));
            }
            let next = one.next::<AXIS>();
            let last = next.next::<AXIS>();
            three = three | (two & (next | last)) | (one & next & last);
            for k in 0..K {
                *at::<S, AXIS>(&mut cubes, [i, j, k]) = !(three | three.others::<AXIS>());
            }
        }
    }
    cubes
}

impl Rules<K> for Lines {
    #[inline(always)]
    fn propagate<S: Simd>(&self, cubes: &mut Cubes<S, K>) -> Round<S> {
        let zero = cubes[0][0][0].splat(0);
        let (mut dead, mut open, mut placed) = (zero, zero, zero);
        let in_cell = others::<S, ALONG_SYMBOLS>(*cubes);
        let in_column = others::<S, ALONG_STACK>(*cubes);
        let in_row = others::<S, ALONG_BAND>(*cubes);
        let mut taken = *cubes;
        for index in 0..K * K * K {
            let (g, r, c) = (index / (K * K), index / K % K, index % K);
            let (options, all) = (cubes[g][r][c], zero.splat(self.all.0[g][r][c]));
            let is_free = in_cell[g][r][c] & in_column[g][r][c] & in_row[g][r][c];
            let contested = options & (in_cell[g][r][c] | in_column[g][r][c] | in_row[g][r][c]);
            taken[g][r][c] = options & !is_free;
            dead = dead | (all & !(options | is_free));
            open = open | contested;
            placed = placed | (contested & !is_free);
        }
        // Two taken options that clash strike each other out, which leaves an item with none.
        let in_cell = others::<S, ALONG_SYMBOLS>(taken);
        let in_column = others::<S, ALONG_STACK>(taken);
        let in_row = others::<S, ALONG_BAND>(taken);
        for index in 0..K * K * K {
            let (g, r, c) = (index / (K * K), index / K % K, index % K);
            let rivals = in_cell[g][r][c] | in_column[g][r][c] | in_row[g][r][c];
            cubes[g][r][c] = cubes[g][r][c] & !rivals;
        }
        Round { dead: dead.lanes(), open: open.lanes(), placed }
    }

    /// Best is an option with many items that have just two, since both branches then propagate.
    #[inline(always)]
    fn choose<S: Simd>(&self, cubes: &Cubes<S, K>, round: &Round<S>) -> Branch<S, K> {
        let zero = round.placed.splat(0);
        let in_cell = others::<S, ALONG_SYMBOLS>(*cubes);
        let a = is_binary::<S, ALONG_SYMBOLS>(*cubes);
        let b = is_binary::<S, ALONG_STACK>(*cubes);
        let c = is_binary::<S, ALONG_BAND>(*cubes);
        let [mut option, mut one, mut two, mut three] = [*cubes; 4];
        for index in 0..K * K * K {
            let (i, j, k) = (index / (K * K), index / K % K, index % K);
            let (a, b, c) = (a[i][j][k], b[i][j][k], c[i][j][k]);
            option[i][j][k] = round.placed.if_zero(cubes[i][j][k] & in_cell[i][j][k], zero);
            one[i][j][k] = a | b | c;
            two[i][j][k] = (a & b) | (c & (a | b));
            three[i][j][k] = a & b & c;
        }
        let words = option.as_flattened_mut().as_flattened_mut();
        prefer(words, one.as_flattened().as_flattened());
        prefer(words, two.as_flattened().as_flattened());
        prefer(words, three.as_flattened().as_flattened());
        let lanes = keep_first(words);
        Branch { lanes, option, rivals: others::<S, ALONG_SYMBOLS>(option) }
    }
}
