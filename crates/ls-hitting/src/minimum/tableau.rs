//! The arithmetic of the dual simplex method, on a dense tableau.
//!
//! There is one *column* for each variable that stands at its bound 0, and as many as there are
//! vertices. The share of each vertex, and the objective, are affine functions of them:
//!
//! ```text
//! share[v]  = shares[v] + Σ table[v][j] · column[j]
//! objective = value     + Σ costs[j]    · column[j]
//! ```
//!
//! The invariant is that no cost is negative, so that `value` is a lower bound. All sums have a
//! fixed order, so every kernel gets the same bits.

use bytemuck::{cast, cast_slice, cast_slice_mut};
use wide::f32x8;

use super::sets::VERTICES;

const LANES: usize = 8;
/// Loops over these are compiled to the vectors of each kernel.
type Lanes = [f32; LANES];

/// It is aligned, so that no vector straddles two cache lines.
type Chunk = f32x8;

/// The coefficients of one affine function.
pub(super) type Row = [Chunk; VERTICES / LANES];

/// Anything smaller is a rounding error.
const NEGLIGIBLE: f32 = 1e-5;
/// A smaller pivot would magnify the rounding errors too much for `f32`.
const SMALLEST_PIVOT: f32 = 1e-3;
/// The vertices cost up to this much less than 1, each its own amount. Symmetric problems have
/// many ties, among which the method could go round in circles.
const PERTURBATION: f32 = 1e-3;

#[derive(Clone)]
pub(super) struct Tableau {
    pub shares: Vec<f32>,
    pub value: f32,
    /// Row by row, and the costs last. Each takes `stride` chunks, and ends in zeros.
    table: Vec<Chunk>,
    stride: usize,
}

impl Tableau {
    /// Each share is a column.
    pub fn new(size: usize) -> Self {
        let stride = size.div_ceil(LANES).max(1);
        let mut table = vec![Chunk::default(); (size + 1) * stride];
        let (rows, costs) = flat_mut(&mut table).split_at_mut(size * stride * LANES);
        for (column, cost) in costs[..size].iter_mut().enumerate() {
            rows[column * stride * LANES + column] = 1.0;
            // An odd factor shuffles the amounts.
            *cost = 1.0 - PERTURBATION * (column * 37 % VERTICES) as f32 / VERTICES as f32;
        }
        Self { shares: vec![0.0; size], value: 0.0, table, stride }
    }

    #[inline(always)]
    fn row(&self, number: usize) -> &[Chunk] {
        &self.table[number * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn costs(&self) -> &[f32] {
        flat(self.row(self.shares.len()))
    }

    /// Sets `sum` to `sign` times the sum of some rows.
    #[inline(always)]
    pub fn add_rows(&self, numbers: &[u8], sign: f32, sum: &mut Row) {
        for (place, sum) in sum[..self.stride].iter_mut().enumerate() {
            let mut total = Lanes::default();
            for &number in numbers {
                let chunk: Lanes = cast(self.table[usize::from(number) * self.stride + place]);
                for lane in 0..LANES {
                    total[lane] += chunk[lane];
                }
            }
            for lane in &mut total {
                *lane *= sign;
            }
            *sum = cast(total);
        }
    }

    /// The ratio test: the column that raises `row` at the lowest cost, if any raises it.
    #[inline(always)]
    pub fn entering(&self, row: &Row) -> Option<usize> {
        // Positive floats sort as their bits do, and the lowest bits can name the column.
        const COLUMN_BITS: u32 = VERTICES as u32 - 1;
        let columns = flat(row).iter().zip(self.costs());
        let mut best = 0;
        for (column, (&gain, &cost)) in (0u32..).zip(columns) {
            let key = (gain / (cost + NEGLIGIBLE)).to_bits() & !COLUMN_BITS | column;
            best = best.max(if gain > SMALLEST_PIVOT { key } else { 0 });
        }
        (best != 0).then_some((best & COLUMN_BITS) as usize)
    }

    /// Makes the function `slack` + `row` a column, in place of `column`. It spoils `row`.
    #[inline(always)]
    pub fn pivot(&mut self, row: &mut Row, slack: f32, column: usize) {
        let inverse = 1.0 / flat(row)[column];
        // With this, the same subtraction leaves the new column's coefficient in the old one's
        // place.
        flat_mut(row)[column] -= 1.0;
        let row = &row[..self.stride];
        let (rows, costs) = self.table.split_at_mut(self.shares.len() * self.stride);
        let mut changing = [0u8; VERTICES];
        let mut count = 0;
        for (number, chunks) in rows.chunks_exact(self.stride).enumerate() {
            changing[count % VERTICES] = number as u8;
            count += usize::from(flat(chunks)[column].abs() > NEGLIGIBLE);
        }
        for number in changing[..count].iter().copied().map(usize::from) {
            let chunks = &mut rows[number * self.stride..][..self.stride];
            self.shares[number] -= slack * eliminate(chunks, row, column, inverse);
        }
        self.value -= slack * eliminate(costs, row, column, inverse);
        for cost in flat_mut(costs) {
            *cost = cost.max(0.0);
        }
    }

    /// Removes a row and a column. The last of each takes its place.
    #[inline(always)]
    pub fn swap_remove(&mut self, number: usize, column: usize) {
        let last = self.shares.len() - 1;
        let stride = self.stride;
        self.shares.swap_remove(number);
        self.table.copy_within(last * stride..(last + 1) * stride, number * stride);
        self.table.drain(last * stride..(last + 1) * stride);
        for chunks in self.table.chunks_exact_mut(stride) {
            let row = flat_mut(chunks);
            row[column] = row[last];
            row[last] = 0.0;
        }
        if last > 0 && last.is_multiple_of(LANES) {
            self.stride -= 1;
            for place in 0..(last + 1) * self.stride {
                self.table[place] = self.table[place + place / self.stride];
            }
            self.table.truncate((last + 1) * self.stride);
        }
    }
}

/// Subtracts a multiple of the pivot's row from another, and returns the factor.
#[inline(always)]
fn eliminate(target: &mut [Chunk], row: &[Chunk], column: usize, inverse: f32) -> f32 {
    let factor = flat(target)[column] * inverse;
    for (chunk, &other) in target.iter_mut().zip(row) {
        let [mut new, other]: [Lanes; 2] = [cast(*chunk), cast(other)];
        for lane in 0..LANES {
            new[lane] -= factor * other[lane];
        }
        *chunk = cast(new);
    }
    factor
}

#[inline(always)]
fn flat(chunks: &[Chunk]) -> &[f32] {
    cast_slice(chunks)
}

#[inline(always)]
fn flat_mut(chunks: &mut [Chunk]) -> &mut [f32] {
    cast_slice_mut(chunks)
}
