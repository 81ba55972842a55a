//! The edges of a branch, laid out so that the one least covered by a fractional set is quick to
//! find.

use super::sets::{VERTICES, for_each_member, len};

/// The edges whose bytes are added at once.
const BLOCK: usize = 64;

/// The share of a vertex in a fractional set, rounded to units of 1/255.
pub(super) type Share = u8;

#[inline(always)]
pub(super) fn rounded(share: f32) -> Share {
    // Floats from 2²³ on are whole, so the sum has the rounded number in its lowest bits.
    const WHOLE: f32 = (1 << 23) as f32;
    let units =
        (share * f32::from(Share::MAX) + WHOLE).to_bits().wrapping_sub(WHOLE.to_bits()) as i32;
    units.clamp(0, Share::MAX.into()) as Share
}

/// A byte for each edge of a block.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Bytes([u8; BLOCK]);

/// Some edges, and their incidence matrix.
pub(super) struct Edges {
    list: Vec<u128>,
    /// The vertices that have a row in the matrix, and the number of that row.
    vertices: u128,
    rows: [u8; VERTICES],
    /// Block by block, and in each row by row: all ones for each edge that holds the vertex.
    matrix: Vec<Bytes>,
}

impl Edges {
    /// The edges, cut down to these vertices.
    #[inline(always)]
    pub fn new(mut list: Vec<u128>, vertices: u128) -> Self {
        let mut rows = [0; VERTICES];
        let mut height = 0;
        for_each_member(vertices, |vertex| {
            rows[usize::from(vertex)] = height as u8;
            height += 1;
        });
        let mut matrix = vec![Bytes([0; BLOCK]); height * list.len().div_ceil(BLOCK)];
        for (place, edge) in list.iter_mut().enumerate() {
            *edge &= vertices;
            let block = &mut matrix[place / BLOCK * height..];
            for_each_member(*edge, |vertex| {
                block[usize::from(rows[usize::from(vertex)])].0[place % BLOCK] = u8::MAX;
            });
        }
        Self { list, vertices, rows, matrix }
    }

    #[inline(always)]
    pub fn list(&self) -> &[u128] {
        &self.list
    }

    #[inline(always)]
    pub fn vertices(&self) -> u128 {
        self.vertices
    }

    /// The first edge whose vertices have the smallest sum of shares, if that is less than a whole.
    #[inline(always)]
    pub fn least_covered(&self, shares: &[(u8, Share)]) -> Option<u128> {
        let mut least = (Share::MAX, 0);
        let height = len(self.vertices).max(1);
        for (number, block) in self.matrix.chunks_exact(height).enumerate() {
            let edges = (self.list.len() - number * BLOCK).min(BLOCK);
            let mut sums = [0; BLOCK];
            sums.copy_from_slice(&PADDING[BLOCK - edges..][..BLOCK]);
            for &(vertex, share) in shares {
                let row = &block[usize::from(self.rows[usize::from(vertex) % VERTICES])];
                for (sum, holds) in sums.iter_mut().zip(row.0) {
                    *sum = sum.saturating_add(holds & share);
                }
            }
            let mut key = u16::MAX;
            for (place, sum) in (0u16..).zip(sums) {
                key = key.min(u16::from(sum) << 8 | place);
            }
            let [sum, place] = key.to_be_bytes();
            least = least.min((sum, number * BLOCK + usize::from(place)));
        }
        (least.0 < Share::MAX).then(|| self.list[least.1])
    }
}

/// From the right place on: no share for each edge of a block, and a whole for the lanes after
/// them.
static PADDING: [Share; 2 * BLOCK] = {
    let mut bytes = [Share::MAX; 2 * BLOCK];
    let mut place = 0;
    while place < BLOCK {
        bytes[place] = 0;
        place += 1;
    }
    bytes
};
