//! Hill climbing, for problems with many options to each cell.
//!
//! The state is a partial solution. A move takes an uncovered item, covers it by one of its
//! options, and throws out the entries that clash with that. With no clash the solution grows, and
//! with one its gaps move about, until three of them fit together. Gaps can get stuck, so now and
//! then a move may throw out two entries. The climb can find a solution, but never shows that there
//! is none.

use ls_core::{GaveUp, LatinSquare, Meter};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::options::Options;
use super::packing::{Gap, Packing};
use crate::bits::Bits;

/// One move in this many, for each row, may be for the worse. Gaps meet about once in n moves, and
/// must not be made faster than that.
const UPHILL_RARITY_PER_ROW: u32 = 3;

pub(crate) struct Climb<'a, const W: usize> {
    packing: Packing<'a, W>,
    rng: ChaCha8Rng,
}

impl<'a, const W: usize> Climb<'a, W> {
    /// Starts from the entries that are decided. The options must be propagated.
    pub fn new(options: &'a Options<W>, seed: u64) -> Self {
        Self { packing: Packing::new(options), rng: ChaCha8Rng::seed_from_u64(seed) }
    }

    /// Goes on for about so many moves. A step of the meter is n of them.
    pub fn advance(
        &mut self,
        moves: usize,
        meter: &mut Meter,
    ) -> Result<Option<LatinSquare>, GaveUp> {
        let order = self.packing.order();
        for _ in 0..moves.div_ceil(order) {
            meter.tick()?;
            for _ in 0..order {
                match self.packing.random_gap(&mut self.rng) {
                    Some(gap) => self.make_move(gap),
                    None => return Ok(Some(self.packing.solution())),
                }
            }
        }
        Ok(None)
    }

    fn make_move(&mut self, gap: Gap) {
        let covers = self.packing.covers(gap);
        let mut choices = covers.displacing_none;
        if choices == Bits::EMPTY {
            let rarity = UPHILL_RARITY_PER_ROW * self.packing.order() as u32;
            let is_uphill = self.rng.next_u32() < u32::MAX / rarity;
            choices = if is_uphill { covers.all } else { covers.displacing_one };
        }
        if let Some(option) = gap.random_option(choices, &mut self.rng) {
            self.packing.insert(option);
        }
    }
}
