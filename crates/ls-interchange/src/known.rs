//! Asking whether a set of cells holds any of thousands of trades, 256 of them at a time.

use std::array::from_fn;

/// One bit for each of 256 trades.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Lanes([u64; 4]);

/// The tables cover the first seven rows and columns, and only trades within those are kept.
const SIDE: usize = 7;
const COVERED: u64 = 0x007f_7f7f_7f7f_7f7f;
const SETS: usize = 1 << SIDE;

pub(crate) struct Known {
    /// For each row, each set of its cells and each block: the trades that use a cell of the row
    /// outside that set.
    tables: Vec<Lanes>,
    blocks: usize,
    /// For each size, the blocks that have a trade no larger.
    blocks_within: [usize; 65],
}

impl Known {
    /// More than this cost more to test than they save.
    const MOST: usize = 16384;

    /// The trades must be sorted by size. Some may be left out.
    pub fn new(trades: &[u64]) -> Self {
        let kept: Vec<_> = trades.iter().filter(|&t| t & !COVERED == 0).take(Self::MOST).collect();
        let blocks = kept.len().div_ceil(256);
        let place = |row, set, block| (row * SETS + set) * blocks + block;
        let mut tables = vec![Lanes([0; 4]); SIDE * SETS * blocks];
        for (block, chunk) in kept.chunks(256).enumerate() {
            for (lane, trade) in chunk.iter().cycle().take(256).enumerate() {
                for bit in (0..64).filter(|&bit| *trade >> bit & 1 == 1) {
                    let all_but_it = (SETS - 1) ^ 1 << (bit % 8);
                    tables[place(bit / 8, all_but_it, block)].0[lane / 64] |= 1 << (lane % 64);
                }
            }
            for row in 0..SIDE {
                for set in (0..SETS - 1).rev() {
                    let missing = 1 << set.trailing_ones();
                    let larger = tables[place(row, set | missing, block)].0;
                    let single = tables[place(row, (SETS - 1) ^ missing, block)].0;
                    tables[place(row, set, block)] = Lanes(from_fn(|i| larger[i] | single[i]));
                }
            }
        }
        let small = |size| kept.partition_point(|trade| trade.count_ones() as usize <= size);
        Self { tables, blocks, blocks_within: from_fn(|size| small(size).div_ceil(256)) }
    }

    #[inline(always)]
    pub fn any_within(&self, cells: u64) -> bool {
        let sets = (cells & COVERED).to_le_bytes();
        let blocks = self.blocks_within[cells.count_ones() as usize];
        let mut rows = [&self.tables[..0]; SIDE];
        for (row, lanes) in rows.iter_mut().enumerate() {
            *lanes = &self.tables[(row * SETS + usize::from(sets[row])) * self.blocks..][..blocks];
        }
        for block in 0..blocks {
            let mut outside = [0; 4];
            for lanes in rows {
                outside = from_fn(|i| outside[i] | lanes[block].0[i]);
            }
            if outside != [u64::MAX; 4] {
                return true;
            }
        }
        false
    }
}
