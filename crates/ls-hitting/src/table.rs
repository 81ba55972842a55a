//! The minimal hitting sets of a few edges on at most 16 vertices, from a truth table.
//!
//! The table has a bit for each set X of vertices, which says that X *misses* some edge. A minimal
//! hitting set is a clear bit whose lower neighbours, with one vertex less, are all set. For the
//! edges {a, b} and {b, c}:
//!
//! ```text
//! X        -  a  b  ab  c  ac  bc  abc
//! misses   1  1  0  0   1  0   0   0
//! minimal  .  .  b  .   .  ac  .   .
//! ```
//!
//! A subset misses whatever the set does. So each edge only marks the largest sets that miss it,
//! and a sweep for each vertex closes the table downwards. The invariant after that: a bit is set
//! exactly if its set misses an edge.
//!
//! The lowest 5 vertices of X choose a bit of a lane, the next 4 the lane, and the rest, the *high*
//! ones, the vector. Minimality is judged in the opposite order, since each stage leaves far fewer
//! vectors or lanes for the next.

use ls_simd::Word;

use crate::bitmap::BitLanes;
use crate::list::Buffer;
use ls_simd::{LANE_NUMBERS, LANES, Simd};

/// The most vertices that a table has: two sets then fit a lane of a batch. At order 7, branching
/// down to 15 is 4% slower, and down to 14 is 14% slower.
pub(crate) const MOST_VERTICES: usize = 16;
/// The vertices that choose a bit within a vector.
const LOW: usize = 9;
const VECTORS: usize = 1 << (MOST_VERTICES - LOW);

/// For each edge on the vertices 0 to 4, the bits of the sets that miss it.
static BITS_MISSING: [u32; 32] = {
    let mut table = [0; 32];
    let mut pair = 0;
    while pair < 32 * 32 {
        let (edge, set) = (pair / 32, pair % 32);
        table[edge] |= ((edge & set == 0) as u32) << set;
        pair += 1;
    }
    table
};

/// For each edge on the vertices 5 to 8, all ones in the lanes of the sets that miss it.
static LANES_MISSING: [[u32; LANES]; LANES] = {
    let mut table = [[0; LANES]; LANES];
    let mut pair = 0;
    while pair < LANES * LANES {
        let (edge, set) = (pair / LANES, pair % LANES);
        table[edge][set] = if edge & set == 0 { u32::MAX } else { 0 };
        pair += 1;
    }
    table
};

pub(crate) struct Table<S: Simd> {
    misses: [S::Vector; VECTORS],
    /// The vectors with a hitting set that needs its high vertices, and the first set of each.
    promising: [S::Vector; VECTORS],
    firsts: [u32; VECTORS],
    lanes: BitLanes,
}

impl<S: Simd> Table<S> {
    pub fn new(simd: S) -> Box<Self> {
        let blank = [simd.splat(0); VECTORS];
        let lanes = BitLanes::with_room(VECTORS * LANES);
        Box::new(Self { misses: blank, promising: blank, firsts: [0; VECTORS], lanes })
    }

    /// Puts the minimal hitting sets within `open` at the start of `sets`, with the vertices of
    /// `open` numbered from 0, and returns their number.
    #[inline(always)]
    pub fn solve(&mut self, simd: S, edges: &[u32], open: u32, sets: &mut Buffer) -> usize {
        debug_assert!(open.count_ones() as usize <= MOST_VERTICES);
        let high = (open.count_ones() as usize).saturating_sub(LOW);
        let len = (1 << high).min(VECTORS);
        self.misses[..len].fill(simd.splat(0));
        let places = simd.places(open.into());
        for &edge in edges {
            // The largest set of high vertices that misses the edge; its subsets follow below.
            let edge = simd.pack(edge.into(), &places) as usize;
            let misses = &mut self.misses[!edge >> LOW & (len - 1) & (VECTORS - 1)];
            let bits = simd.splat(BITS_MISSING[edge % 32]);
            let lanes = simd.load(&LANES_MISSING[edge / 32 % LANES]);
            *misses = simd.or(*misses, simd.and(bits, lanes));
        }
        let promising = match high {
            0 => self.sweep::<1, 1>(simd),
            1 => self.sweep::<2, 1>(simd),
            2 => self.sweep::<4, 1>(simd),
            3 => self.sweep::<8, 1>(simd),
            4 => self.sweep::<8, 2>(simd),
            5 => self.sweep::<8, 4>(simd),
            6 => self.sweep::<8, 8>(simd),
            _ => self.sweep::<8, 16>(simd),
        };

        // If a hitting set needs its high vertices, so does each hitting set that has the same ones
        // and fewer low vertices. So the low vertices can be judged among the survivors alone.
        let lane_starts = simd.shift_left(simd.load(&LANE_NUMBERS), simd.splat(5));
        let mut lanes = self.lanes.filler();
        for (&hitting, &first) in self.promising[..promising].iter().zip(&self.firsts) {
            let larger = simd.or_of_lower_lanes(hitting);
            lanes.add(
                simd,
                simd.without(hitting, larger),
                simd.add(lane_starts, simd.splat(first)),
            );
        }
        let count = lanes.len;
        for words in self.lanes.bits_mut(count) {
            let hitting = simd.load(words);
            let mut minimal = hitting;
            for width in [1, 2, 4, 8, 16] {
                let lacking = simd.and(hitting, simd.splat(u32::MAX / ((1 << width) + 1)));
                minimal = simd.without(minimal, simd.shift_left(lacking, simd.splat(width)));
            }
            simd.store(minimal, words);
        }
        // At most 10 subsets of 5 vertices can be minimal together.
        sets.make_room(10 * count + LANES);
        self.lanes.drain(simd, count, sets)
    }

    /// Completes a table of `BLOCKS` blocks of `WIDTH` vectors, and counts its promising vectors.
    #[inline(always)]
    fn sweep<const WIDTH: usize, const BLOCKS: usize>(&mut self, simd: S) -> usize {
        let blocks = &mut self.misses.as_chunks_mut::<WIDTH>().0[..BLOCKS];
        for place in 0..if BLOCKS > 1 { WIDTH } else { 0 } {
            let mut column = [simd.splat(0); BLOCKS];
            for (vector, block) in column.iter_mut().zip(&*blocks) {
                *vector = block[place];
            }
            close_downwards(simd, &mut column);
            for (vector, block) in column.into_iter().zip(&mut *blocks) {
                block[place] = vector;
            }
        }
        let mut count = 0;
        for number in 0..BLOCKS {
            let mut misses = blocks[number];
            close_downwards(simd, &mut misses);
            blocks[number] = misses;
            let mut needed = [simd.splat(u32::MAX); WIDTH];
            for vertex in Word(number as u64) {
                for (needed, lower) in
                    needed.iter_mut().zip(&blocks[(number ^ 1 << vertex) % BLOCKS])
                {
                    *needed = simd.and(*needed, *lower);
                }
            }
            need_vertex::<S, WIDTH, 1>(simd, &mut needed, &misses);
            need_vertex::<S, WIDTH, 2>(simd, &mut needed, &misses);
            need_vertex::<S, WIDTH, 4>(simd, &mut needed, &misses);
            for place in 0..WIDTH {
                let hitting = simd.without(needed[place], misses[place]);
                self.promising[count % VECTORS] = hitting;
                self.firsts[count % VECTORS] = ((number * WIDTH + place) << LOW) as u32;
                count += usize::from(!simd.is_zero(hitting));
            }
        }
        count
    }
}

/// A subset misses whatever the set does.
#[inline(always)]
fn close_downwards<S: Simd, const N: usize>(simd: S, misses: &mut [S::Vector; N]) {
    drop_vertex::<S, N, 1>(simd, misses);
    drop_vertex::<S, N, 2>(simd, misses);
    drop_vertex::<S, N, 4>(simd, misses);
    drop_vertex::<S, N, 8>(simd, misses);
}

/// The bit is a constant so that the loop is unrolled, and the vectors stay in registers.
#[inline(always)]
fn drop_vertex<S: Simd, const N: usize, const BIT: usize>(simd: S, misses: &mut [S::Vector; N]) {
    for pair in 0..if BIT < N { N / 2 } else { 0 } {
        let set = pair / BIT * 2 * BIT + pair % BIT;
        misses[set] = simd.or(misses[set], misses[set + BIT]);
    }
}

/// Keeps the sets that miss an edge once the vertex of this bit is taken out of them.
#[inline(always)]
fn need_vertex<S: Simd, const N: usize, const BIT: usize>(
    simd: S,
    sets: &mut [S::Vector; N],
    misses: &[S::Vector; N],
) {
    for pair in 0..if BIT < N { N / 2 } else { 0 } {
        let set = pair / BIT * 2 * BIT + pair % BIT;
        sets[set + BIT] = simd.and(sets[set + BIT], misses[set]);
    }
}
