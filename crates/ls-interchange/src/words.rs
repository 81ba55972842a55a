//! The minimal trades of a square of order at most 8, as words, which take far less memory.

use ls_core::{Budget, GaveUp, Kernel, MAX_WORD_ORDER, Word, WordSquare};
use ls_minimal::Symmetries;
use ls_solve::WordFinder;
use ls_symmetry::WordMap;

use crate::agree;
use crate::regions::PLAIN;
use crate::short::ShortTrades;

/// For orders 1 to 8: up to this size it is faster to grow the trades than to branch on them.
const LARGEST_GROWN: [usize; MAX_WORD_ORDER] = [1, 4, 9, 9, 9, 12, 18, 64];

/// The minimal trades of at most `max_size` cells, in no particular order.
///
/// # Errors
/// If the budget runs out.
pub fn trade_words(
    square: &WordSquare,
    max_size: usize,
    kernel: Kernel,
    budget: &Budget,
) -> Result<Vec<u64>, GaveUp> {
    let max_size = max_size.min(square.board().len());
    if is_grown(square.order(), max_size) {
        return grown_words(square, max_size, kernel, budget);
    }
    let group = WordMap::group(square);
    let finder = WordFinder::of(square, kernel);
    let orbits = agree::minimal(square, &group, &finder, max_size, budget)?;
    let group = Symmetries::listed(group.iter().map(WordMap::images).collect());
    Ok(orbits.into_iter().flat_map(|trade| group.orbit_of(trade)).collect())
}

pub(crate) fn is_grown(order: usize, max_size: usize) -> bool {
    max_size <= LARGEST_GROWN[order - 1]
}

/// The minimal trades of at most `max_size` cells, by size and then by cells.
pub(crate) fn grown_words(
    square: &WordSquare,
    max_size: usize,
    kernel: Kernel,
    budget: &Budget,
) -> Result<Vec<u64>, GaveUp> {
    let n = square.order();
    let short = ShortTrades::new(square, &PLAIN, kernel, budget).expect("the order is at most 8");
    let row = |trade: u128, row: usize| ((trade >> (n * row)) as u64 % (1 << n)) << (8 * row);
    Ok(short.up_to(max_size)?.into_iter().map(|t| (0..n).map(|r| row(t, r)).sum()).collect())
}

/// The least word of each orbit of minimal trades, in ascending order. At order 8 that is within
/// reach only for a square with hundreds of autoparatopisms.
///
/// # Errors
/// If the budget runs out.
pub fn trade_orbits(
    square: &WordSquare,
    kernel: Kernel,
    budget: &Budget,
) -> Result<Vec<u64>, GaveUp> {
    let finder = WordFinder::of(square, kernel);
    agree::minimal(square, &WordMap::group(square), &finder, square.board().len(), budget)
}

/// The minimal trades of at most `max_size` cells, by size and then by cells.
pub fn small_trades(square: &WordSquare, max_size: usize, kernel: Kernel) -> Vec<Word> {
    let trades = trade_words(square, max_size, kernel, &Budget::unlimited());
    sorted(trades.expect("there is no limit")).into_iter().map(Word).collect()
}

/// Among sets of one size, the first has the lowest cell in which they differ.
pub(crate) fn sorted(mut trades: Vec<u64>) -> Vec<u64> {
    trades.sort_unstable_by_key(|word| {
        u128::from(word.count_ones()) << 64 | u128::from(!word.reverse_bits())
    });
    trades
}
