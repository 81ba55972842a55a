//! Lists of edges or sets within at most 31 vertices, and the passes over them.
//!
//! An edge is a `u32`, so a pass takes sixteen at a time, and has no code for a last few. The
//! invariant that allows it: every [`List`] starts at a multiple of 16 words, and is followed by
//! [`PADDING`] up to the next. With vectors of four, for short, the edges {0, 1}, {1, 2}, {0, 2}
//! would be sifted on vertex 0 thus:
//!
//! ```text
//! the list       011  110  101  pad
//! missing it     110  pad  pad  pad    in all of them: 110
//! holding it     011  101  pad  pad    in all of them: 001
//! ```
//!
//! Padding holds every vertex, so it changes no intersection and is never a shortest edge. It also
//! holds bit 31, which no edge does, so a pass can tell it apart.

use std::ops::{Deref, DerefMut};

use ls_simd::{LANE_NUMBERS, LANES, Simd};

/// Stands after the end of a list. It holds every vertex, so it changes no intersection.
pub(crate) const PADDING: u32 = u32::MAX;
/// The bit that only padding has.
pub(crate) const PADDING_BIT: u32 = 1 << 31;

/// Words that start on a cache line.
#[derive(Default)]
pub(crate) struct Buffer {
    words: Vec<u32>,
    start: usize,
}

impl Buffer {
    /// Makes the buffer at least `len` words long, and keeps its contents.
    #[inline(always)]
    pub fn make_room(&mut self, len: usize) {
        if self.words.len() < self.start + len {
            self.grow(len);
        }
    }

    #[cold]
    fn grow(&mut self, len: usize) {
        let mut words = vec![0; len + len / 2 + 2 * LANES];
        let start = words.as_ptr().align_offset(4 * LANES) % LANES;
        words[start..][..self.len()].copy_from_slice(self);
        *self = Self { words, start };
    }
}

impl Deref for Buffer {
    type Target = [u32];

    #[inline(always)]
    fn deref(&self) -> &[u32] {
        &self.words[self.start..]
    }
}

impl DerefMut for Buffer {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u32] {
        &mut self.words[self.start..]
    }
}

/// A stretch of a [`Buffer`], followed by padding up to a whole vector.
#[derive(Clone, Copy, Default)]
pub(crate) struct List {
    pub start: usize,
    pub len: usize,
}

impl List {
    #[inline(always)]
    pub fn edges(self, buffer: &[u32]) -> &[u32] {
        &buffer[self.start..][..self.len]
    }

    #[inline(always)]
    pub fn vectors(self, buffer: &[u32]) -> &[[u32; LANES]] {
        vectors(&buffer[self.start..], self.len)
    }

    /// Where the next list may start.
    #[inline(always)]
    pub fn end(self) -> usize {
        self.start + self.len.next_multiple_of(LANES)
    }
}

/// The vectors that hold the first `len` words.
#[inline(always)]
pub(crate) fn vectors(words: &[u32], len: usize) -> &[[u32; LANES]] {
    &words.as_chunks().0[..len.div_ceil(LANES)]
}

/// Ends a list of `len` words.
#[inline(always)]
pub(crate) fn pad<S: Simd>(simd: S, words: &mut [u32], len: usize) {
    simd.store(simd.splat(PADDING), &mut words[len..]);
}

/// Copies the edges that hold `vertex` if `HOLDING`, and else those that miss it. Returns their
/// number, and the vertices that all of them hold.
#[inline(always)]
pub(crate) fn sift<S: Simd, const HOLDING: bool>(
    simd: S,
    from: &[[u32; LANES]],
    vertex: u32,
    to: &mut [u32],
) -> (usize, u32) {
    let tested = simd.splat(vertex | PADDING_BIT);
    let flipped = simd.splat(if HOLDING { vertex } else { 0 });
    let mut common = simd.splat(PADDING);
    let mut len = 0;
    for words in from {
        let edges = simd.load(words);
        let test = [simd.xor(edges, flipped), tested];
        len += simd.compress(edges, simd.disjoint(test[0], test[1]), &mut to[len..]);
        common = simd.if_disjoint(test, simd.and(common, edges), common);
    }
    pad(simd, to, len);
    (len, simd.and_lanes(common))
}

/// The open vertices of the first edge that has fewest, and of those the one that lies in the most
/// short edges. Both are 0 if some edge has no open vertex.
#[inline(always)]
pub(crate) fn best_branch<S: Simd>(
    simd: S,
    edges: &[[u32; LANES]],
    open: u32,
    weights: &mut Buffer,
) -> (u32, u32) {
    // A key is an edge's size, of 6 bits, above its place in the list.
    const PLACE_BITS: u32 = 26;
    // An edge of k open vertices weighs 2^−k, in these units. Longer edges weigh nothing.
    const WEIGHT_OF_EMPTY_EDGE: u32 = 1 << 12;
    weights.make_room(edges.len() * LANES);
    let weights = &mut weights.as_chunks_mut::<LANES>().0[..edges.len()];
    let mut places = simd.load(&LANE_NUMBERS);
    let mut best = simd.splat(u32::MAX);
    for (words, weight) in edges.iter().zip(&mut *weights) {
        let sizes = simd.count_ones(simd.and(simd.load(words), simd.splat(open)));
        best = simd.min(best, simd.or(simd.shift_left(sizes, simd.splat(PLACE_BITS)), places));
        places = simd.add(places, simd.splat(LANES as u32));
        simd.store(simd.shift_right(simd.splat(WEIGHT_OF_EMPTY_EDGE), sizes), weight);
    }
    let place = simd.min_lanes(best) % (1 << PLACE_BITS);
    let shortest = edges.as_flattened()[place as usize] & open;
    let mut most = 0;
    for vertex in ls_simd::Word(shortest.into()) {
        let vertex = 1 << vertex;
        let mut sums = simd.splat(0);
        for (words, weight) in edges.iter().zip(&*weights) {
            let more = simd.add(sums, simd.load(weight));
            sums = simd.if_disjoint([simd.load(words), simd.splat(vertex)], sums, more);
        }
        most = most.max(u64::from(simd.add_lanes(sums)) << 32 | u64::from(vertex));
    }
    (shortest, most as u32)
}
