//! Squares built from cyclic blocks of order m, as in chapter 5 of the thesis.

use ls_core::LatinSquare;
use serde::{Deserialize, Serialize};

use crate::order::{BadOrder, LATIN, require};

/// A cyclic square of order m.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Block {
    /// i − j.
    A,
    /// j − i, the transpose of A.
    At,
    /// i + j.
    B,
}

impl Block {
    const ALL: [Self; 3] = [Self::A, Self::At, Self::B];

    fn symbol(self, i: usize, j: usize, m: usize) -> usize {
        match self {
            Self::A => (i + m - j) % m,
            Self::At => (j + m - i) % m,
            Self::B => (i + j) % m,
        }
    }
}

/// A choice of block for each cell of the elementary abelian square of order 2, 4 or 8.
///
/// ```
/// # use ls_construct::BlockPattern;
/// // Of the 81 patterns of side 2, twelve give m³ intercalates.
/// let best = BlockPattern::richest_of_side_2();
/// assert_eq!(best.len(), 12);
/// assert_eq!(best[0].square(5)?.count_intercalates(), 125);
/// # Ok::<(), ls_construct::BadOrder>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct BlockPattern {
    side: usize,
    blocks: Vec<Block>,
}

/// The result of [`BlockPattern::search_quadrants`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct QuadrantSearch {
    /// Each number of intercalates that occurs, in ascending order, and how many patterns give it.
    pub ways: Vec<(usize, u64)>,
    /// The patterns that give the most.
    pub richest: Vec<BlockPattern>,
}

impl BlockPattern {
    /// The blocks row by row; `None` unless there are 4, 16 or 64.
    pub fn new(blocks: &[Block]) -> Option<Self> {
        [2, 4, 8]
            .into_iter()
            .find(|side| side * side == blocks.len())
            .map(|side| Self { side, blocks: blocks.to_vec() })
    }

    /// The blocks, row by row.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// The square with blocks of order `m`.
    ///
    /// # Errors
    /// If `m` is 0, or the order would be above 256.
    pub fn square(&self, m: usize) -> Result<LatinSquare, BadOrder> {
        let order = m.saturating_mul(self.side);
        require(order, true, "a multiple of the pattern's side")?;
        let symbol = |r: usize, c: usize| {
            m * ((r / m) ^ (c / m)) + self.at(r / m, c / m).symbol(r % m, c % m, m)
        };
        Ok(LatinSquare::from_fn(order, symbol).expect(LATIN))
    }

    fn at(&self, row: usize, col: usize) -> Block {
        self.blocks[row * self.side + col]
    }

    /// Every pattern of side 2.
    pub fn all_of_side_2() -> Vec<Self> {
        let pattern = |code: usize| Self {
            side: 2,
            blocks: [27, 9, 3, 1].map(|place| Block::ALL[code / place % 3]).to_vec(),
        };
        (0..81).map(pattern).collect()
    }

    /// The patterns of side 2 whose squares have the most intercalates, for any odd m above 1.
    pub fn richest_of_side_2() -> Vec<Self> {
        let count =
            |pattern: &Self| pattern.square(3).map_or(0, |square| square.count_intercalates());
        let mut all = Self::all_of_side_2();
        let most = all.iter().map(count).max();
        all.retain(|pattern| Some(count(pattern)) == most);
        all
    }

    /// The patterns that give the most intercalates at an order 2m or 4m with m odd, and that m.
    ///
    /// # Errors
    /// If the order is not of that form, or is above 256.
    pub fn richest_for(order: usize) -> Result<(Vec<Self>, usize), BadOrder> {
        let twos = order.trailing_zeros();
        require(order, twos == 1 || twos == 2, "2m or 4m with m odd")?;
        let mut patterns = Self::richest_of_side_2();
        if twos == 2 {
            patterns = Self::search_quadrants(&patterns, 3)?.richest;
        }
        Ok((patterns, order >> twos))
    }

    /// Puts four patterns of one side, 2 or 4, into the quadrants of one of twice the side.
    pub fn from_quadrants(quadrants: [&Self; 4]) -> Option<Self> {
        let half = quadrants[0].side;
        let block = |i: usize| {
            let row = i / (2 * half);
            let col = i % (2 * half);
            quadrants[row / half * 2 + col / half].at(row % half, col % half)
        };
        if quadrants.iter().any(|pattern| pattern.side != half) {
            return None;
        }
        Self::new(&Vec::from_iter((0..4 * half * half).map(block)))
    }

    /// Tries every way to fill four quadrants from `parts`, which must have one side, 2 or 4.
    /// It counts the intercalates with blocks of odd order `m`.
    ///
    /// For odd m each intercalate lies over one of the pattern's, so the count is a sum over those.
    ///
    /// # Errors
    /// If `m` is even, the parts do not have one side of 2 or 4, or the order would be above 256.
    pub fn search_quadrants(parts: &[Self], m: usize) -> Result<QuadrantSearch, BadOrder> {
        let half = parts.first().map_or(0, |part| part.side);
        let fits =
            m % 2 == 1 && [2, 4].contains(&half) && parts.iter().all(|part| part.side == half);
        require(
            m.saturating_mul(2 * half),
            fits,
            "4m or 8m with m odd, from patterns of one side",
        )?;
        let gains = count_each(&Self::all_of_side_2(), m)?;
        let within = count_each(parts, m)?;
        // An intercalate of the pattern lies in one quadrant, or has a corner in each of the four.
        let tops = Half::all(parts, &within, |row, _| row);
        let bottoms = Half::all(parts, &within, |row, shift| row ^ shift);
        let mut ways = vec![0u64; (2 * half * m).pow(3) / 4 + 1];
        let mut most = 0;
        let mut richest = Vec::new();
        for top in &tops {
            let tables = top.gain_tables(&gains);
            for bottom in &bottoms {
                let mut count = top.within + bottom.within;
                for (table, codes) in tables.iter().zip(bottom.codes.chunks(2)) {
                    count += table[9 * codes[0] + codes[1]];
                }
                ways[count] += 1;
                if count > most {
                    most = count;
                    richest.clear();
                }
                if count == most {
                    let quadrants = [top.left, top.right, bottom.left, bottom.right];
                    richest.extend(Self::from_quadrants(quadrants));
                }
            }
        }
        let ways = ways.into_iter().enumerate().filter(|&(_, ways)| ways > 0).collect();
        Ok(QuadrantSearch { ways, richest })
    }
}

/// The intercalates of each pattern, with blocks of order `m`.
fn count_each(patterns: &[BlockPattern], m: usize) -> Result<Vec<usize>, BadOrder> {
    patterns.iter().map(|pattern| Ok(pattern.square(m)?.count_intercalates())).collect()
}

/// Two quadrants side by side.
struct Half<'a> {
    left: &'a BlockPattern,
    right: &'a BlockPattern,
    /// The intercalates within either quadrant.
    within: usize,
    /// For each intercalate that spans all four quadrants, its two blocks here, in base 3.
    codes: Vec<usize>,
}

impl<'a> Half<'a> {
    /// Every choice of two parts. A spanning intercalate is named by its top left corner and the
    /// shift of its columns, and `row_here` gives its row in this half.
    fn all(
        parts: &'a [BlockPattern],
        within: &[usize],
        row_here: fn(usize, usize) -> usize,
    ) -> Vec<Self> {
        let mut halves = Vec::new();
        for (left, in_left) in parts.iter().zip(within) {
            for (right, in_right) in parts.iter().zip(within) {
                let side = left.side;
                let mut codes = Vec::new();
                for corner in 0..side * side {
                    for shift in 0..side {
                        let row = row_here(corner / side, shift);
                        let col = corner % side;
                        codes.push(
                            3 * left.at(row, col) as usize + right.at(row, col ^ shift) as usize,
                        );
                    }
                }
                halves.push(Self { left, right, within: in_left + in_right, codes });
            }
        }
        halves
    }

    /// For each two spanning intercalates, their gain under each two codes of the bottom half.
    fn gain_tables(&self, gains: &[usize]) -> Vec<[usize; 81]> {
        let table = |codes: &[usize]| {
            std::array::from_fn(|below| {
                gains[9 * codes[0] + below / 9] + gains[9 * codes[1] + below % 9]
            })
        };
        self.codes.chunks(2).map(table).collect()
    }
}
