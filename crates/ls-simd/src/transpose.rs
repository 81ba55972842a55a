//! The transposition of bit matrices, by exchanging ever smaller blocks.
#![allow(clippy::needless_range_loop, reason = "iterators would hide the loops from inlining")]

use crate::vector::{LANES, Simd};

/// A row of each of eight matrices.
type Row = [u64; LANES / 2];

/// Transposes the eight 64 × 64 bit matrices that stand side by side in `rows`: within each word,
/// bit i of row j becomes bit j of row i.
///
/// ```
/// let mut rows = [[0u64; 8]; 64];
/// rows[3][5] = 1 << 40;
/// ls_simd::transpose(ls_simd::portable::Portable, &mut rows);
/// assert_eq!((rows[3][5], rows[40][5]), (0, 1 << 3));
/// ```
#[inline(always)]
pub fn transpose<S: Simd, R: Copy + From<Row> + Into<Row>>(simd: S, rows: &mut [R; 64]) {
    // Eight rows at a time fit the registers.
    let mut eight = [simd.splat(0); 8];
    for first in 0..8 {
        for i in 0..8 {
            eight[i] = simd.load_long(&rows[first + 8 * i].into());
        }
        swap_blocks::<S, 4, 32>(simd, &mut eight);
        swap_blocks::<S, 2, 16>(simd, &mut eight);
        swap_blocks::<S, 1, 8>(simd, &mut eight);
        for i in 0..8 {
            rows[first + 8 * i] = simd.to_long(eight[i]).into();
        }
    }
    for rows in rows.as_chunks_mut::<8>().0 {
        for i in 0..8 {
            eight[i] = simd.load_long(&rows[i].into());
        }
        swap_blocks::<S, 4, 4>(simd, &mut eight);
        swap_blocks::<S, 2, 2>(simd, &mut eight);
        swap_blocks::<S, 1, 1>(simd, &mut eight);
        for i in 0..8 {
            rows[i] = simd.to_long(eight[i]).into();
        }
    }
}

/// Each row gives its upper blocks of `WIDTH` bits for the lower ones of the row `DISTANCE` below.
#[inline(always)]
fn swap_blocks<S: Simd, const DISTANCE: usize, const WIDTH: u32>(
    simd: S,
    rows: &mut [S::Vector; 8],
) {
    let low = simd.load_long(&const { lower_blocks(WIDTH) });
    for pair in 0..4 {
        let first = pair / DISTANCE * 2 * DISTANCE + pair % DISTANCE;
        let [above, below] = [rows[first], rows[first + DISTANCE]];
        let [lowered, raised] = match WIDTH {
            ..64 => [simd.shift_long_right(above, WIDTH), simd.shift_long_left(below, WIDTH)],
            _ => [simd.swap_blocks(above, WIDTH as usize), simd.swap_blocks(below, WIDTH as usize)],
        };
        rows[first] = simd.or(simd.and(above, low), simd.without(raised, low));
        rows[first + DISTANCE] = simd.or(simd.and(lowered, low), simd.without(below, low));
    }
}

/// Ones in the first block of this many bits, and in every second one from there.
const fn lower_blocks(width: u32) -> Row {
    let mut row = [0; _];
    let mut bit = 0;
    while bit < 64 * row.len() {
        row[bit / 64] |= ((bit & width as usize == 0) as u64) << (bit % 64);
        bit += 1;
    }
    row
}

/// Transposes sixteen 32 × 32 bit matrices. Before, matrix i is vector i and then vector 16 + i.
/// After, it is lane i: bit b of its word j has become bit j in vector b.
#[inline(always)]
pub fn transpose_to_lanes<S: Simd>(simd: S, vectors: &mut [S::Vector; 32]) {
    let mut eight = [simd.splat(0); 8];
    // The first four exchanges take word j of matrix i to lane i of vector j.
    for first in [0, 1, 16, 17] {
        for i in 0..8 {
            eight[i] = vectors[first + 2 * i];
        }
        swap_blocks::<S, 4, 256>(simd, &mut eight);
        swap_blocks::<S, 2, 128>(simd, &mut eight);
        swap_blocks::<S, 1, 64>(simd, &mut eight);
        for i in 0..8 {
            vectors[first + 2 * i] = eight[i];
        }
    }
    for first in 0..4 {
        let rows = [0, 1, 8, 9, 16, 17, 24, 25];
        for i in 0..8 {
            eight[i] = vectors[2 * first + rows[i]];
        }
        swap_blocks::<S, 1, 32>(simd, &mut eight);
        swap_blocks::<S, 4, 16>(simd, &mut eight);
        swap_blocks::<S, 2, 8>(simd, &mut eight);
        for i in 0..8 {
            vectors[2 * first + rows[i]] = eight[i];
        }
    }
    for eight in vectors.as_chunks_mut::<8>().0 {
        swap_blocks::<S, 4, 4>(simd, eight);
        swap_blocks::<S, 2, 2>(simd, eight);
        swap_blocks::<S, 1, 1>(simd, eight);
    }
}
