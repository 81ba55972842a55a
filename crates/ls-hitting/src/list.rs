//! Lists of edges or sets within at most 31 vertices, and the passes over them.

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

/// Numbers in a bitmap that is mostly zeros: its other words, each with the number of its bit 0.
pub(crate) struct BitLanes {
    bits: Buffer,
    firsts: Buffer,
}

pub(crate) struct Filler<'a> {
    bits: &'a mut [u32],
    firsts: &'a mut [u32],
    pub len: usize,
}

impl Filler<'_> {
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, bits: S::Vector, firsts: S::Vector) {
        let any = simd.meeting(bits, bits);
        simd.compress(firsts, any, &mut self.firsts[self.len..]);
        self.len += simd.compress(bits, any, &mut self.bits[self.len..]);
    }
}

impl BitLanes {
    pub fn with_room(words: usize) -> Self {
        let mut lanes = Self { bits: Buffer::default(), firsts: Buffer::default() };
        lanes.bits.make_room(words + LANES);
        lanes.firsts.make_room(words + LANES);
        lanes
    }

    /// Starts afresh.
    #[inline(always)]
    pub fn filler(&mut self) -> Filler<'_> {
        let bits = &mut *self.bits;
        Filler { firsts: &mut self.firsts[..bits.len() - LANES], bits, len: 0 }
    }

    #[inline(always)]
    pub fn bits_mut(&mut self, words: usize) -> &mut [[u32; LANES]] {
        &mut self.bits.as_chunks_mut().0[..words.div_ceil(LANES)]
    }

    /// Writes the numbers in the first `words` words, none of which may be 0, and counts them.
    #[inline(always)]
    pub fn drain<S: Simd>(&mut self, simd: S, mut words: usize, numbers: &mut [u32]) -> usize {
        let mut rest = self.filler();
        let mut len = 0;
        // Each round takes the lowest bit of every word, and drops the words that it empties.
        while words > 0 {
            simd.store(simd.splat(0), &mut rest.bits[words..]);
            rest.len = 0;
            for start in (0..words).step_by(LANES) {
                let bits = simd.load(&rest.bits[start..]);
                let firsts = simd.load(&rest.firsts[start..]);
                let less_one = simd.add(bits, simd.splat(u32::MAX));
                let lowest = simd.count_ones(simd.without(less_one, bits));
                simd.store(simd.add(firsts, lowest), &mut numbers[len + start..]);
                rest.add(simd, simd.and(bits, less_one), firsts);
            }
            len += words;
            words = rest.len;
        }
        len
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
    const PLACE_BITS: u32 = 26;
    weights.make_room(edges.len() * LANES);
    let weights = &mut weights.as_chunks_mut::<LANES>().0[..edges.len()];
    let mut places = simd.load(&LANE_NUMBERS);
    let mut best = simd.splat(u32::MAX);
    for (words, weight) in edges.iter().zip(&mut *weights) {
        let sizes = simd.count_ones(simd.and(simd.load(words), simd.splat(open)));
        best = simd.min(best, simd.or(simd.shift_left(sizes, simd.splat(PLACE_BITS)), places));
        places = simd.add(places, simd.splat(LANES as u32));
        simd.store(simd.shift_right(simd.splat(1 << 12), sizes), weight);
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
