//! The transposition of bit matrices, by exchanging ever smaller blocks.
#![allow(clippy::needless_range_loop, reason = "iterators would hide the loops from inlining")]

/// Transposes the 64 × 64 bit matrices that stand side by side in `rows`: within each word, bit i
/// of row j becomes bit j of row i.
///
/// ```
/// let mut rows = [[0u64]; 64];
/// rows[3] = [1 << 40];
/// ls_simd::transpose(&mut rows);
/// assert_eq!((rows[3], rows[40]), ([0], [1 << 3]));
/// ```
#[inline(always)]
pub fn transpose<R, const WORDS: usize>(rows: &mut [R; 64])
where
    R: Copy + From<[u64; WORDS]> + Into<[u64; WORDS]>,
{
    // Eight rows at a time fit the registers.
    for first in 0..8 {
        let mut eight = [rows[0]; 8];
        for i in 0..8 {
            eight[i] = rows[first + 8 * i];
        }
        swap_blocks::<R, WORDS, 4, 32>(&mut eight);
        swap_blocks::<R, WORDS, 2, 16>(&mut eight);
        swap_blocks::<R, WORDS, 1, 8>(&mut eight);
        for i in 0..8 {
            rows[first + 8 * i] = eight[i];
        }
        one_round_at_a_time();
    }
    for eight in rows.as_chunks_mut::<8>().0 {
        swap_blocks::<R, WORDS, 4, 4>(eight);
        swap_blocks::<R, WORDS, 2, 2>(eight);
        swap_blocks::<R, WORDS, 1, 1>(eight);
        one_round_at_a_time();
    }
}

/// Keeps the compiler from making vectors across the rounds of a loop, with slow gathers, in place
/// of vectors across the words of a row.
#[inline(always)]
pub fn one_round_at_a_time() {
    std::hint::black_box(());
}

/// Each row gives its upper blocks of `WIDTH` bits for the lower ones of the row `DISTANCE` below.
#[inline(always)]
fn swap_blocks<R, const WORDS: usize, const DISTANCE: usize, const WIDTH: u32>(rows: &mut [R; 8])
where
    R: Copy + From<[u64; WORDS]> + Into<[u64; WORDS]>,
{
    let low = u64::MAX / ((1 << WIDTH) + 1);
    for pair in 0..4 {
        let first = pair / DISTANCE * 2 * DISTANCE + pair % DISTANCE;
        let mut above: [u64; WORDS] = rows[first].into();
        let mut below: [u64; WORDS] = rows[first + DISTANCE].into();
        for i in 0..WORDS {
            let differing = (above[i] >> WIDTH ^ below[i]) & low;
            above[i] ^= differing << WIDTH;
            below[i] ^= differing;
        }
        rows[first] = above.into();
        rows[first + DISTANCE] = below.into();
    }
}
