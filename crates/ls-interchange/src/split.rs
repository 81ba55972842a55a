//! Splitting a square into disjoint trades, which shrinks the search for its critical sets.

use ls_core::{Budget, Cell, CellSet, GaveUp, PartialSquare};
use ls_solve::ExactCover;

/// Above this order, the numbers of subsets could overflow 128 bits.
const MAX_COUNTED_ORDER: usize = 11;
/// Every subset of a part is tried, so a part has at most this many entries.
const MAX_PART_SIZE: usize = 16;

/// Some of `trades` that are disjoint and make up `cells`; `None` is a proof that no choice does.
/// A step of the budget is one branching.
///
/// # Errors
/// If the budget runs out.
///
/// ```
/// # use {ls_core::{Budget, LatinSquare}, ls_interchange::{TradeSearch, split}};
/// let square: LatinSquare = "0123/1230/2301/3012".parse()?;
/// let intercalates = TradeSearch::new(&square).max_size(4).minimal()?;
/// assert_eq!(split(&square.all_cells(), &intercalates, &Budget::unlimited())?.unwrap().len(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Panics
/// If the sets belong to different orders.
pub fn split(
    cells: &CellSet,
    trades: &[CellSet],
    budget: &Budget,
) -> Result<Option<Vec<CellSet>>, GaveUp> {
    let place = |cell: Cell| cell.row * cells.order() + cell.col;
    let mut items = vec![0; cells.order().pow(2)];
    for (item, cell) in cells.iter().enumerate() {
        items[place(cell)] = item;
    }
    let usable: Vec<_> = trades.iter().filter(|trade| trade.is_subset(cells)).collect();
    let options = usable.iter().map(|trade| trade.iter().map(|cell| items[place(cell)]));
    let mut search = ExactCover::new(cells.len(), options);
    let Some(cover) = search.next_cover(&mut budget.meter())? else { return Ok(None) };
    let mut parts: Vec<_> = cover.iter().map(|&option| usable[option].clone()).collect();
    parts.sort();
    Ok(Some(parts))
}

/// For each size, the number of subsets of a square of `order` that leave no trade within any of
/// some disjoint `parts`: what a subset search has left to examine. `None` above order 11, or if
/// parts overlap or one has more than 16 entries.
///
/// ```
/// // A subsquare of order 3 has 9 uniquely completable sets of size 2, and 75 of size 3.
/// let counts = ls_interchange::count_subsets_meeting(3, &["012/120/201".parse()?]).unwrap();
/// assert_eq!(counts[..4], [0, 0, 9, 75]);
/// # Ok::<(), ls_core::NotLatin>(())
/// ```
#[doc(hidden)]
pub fn count_subsets_meeting(order: usize, parts: &[PartialSquare]) -> Option<Vec<u128>> {
    let mut free =
        CellSet::from_cells(order, []).ok().filter(|_| order <= MAX_COUNTED_ORDER)?.complement();
    let mut factors = Vec::new();
    for part in parts {
        let cells: Vec<_> = part.shape().iter().collect();
        if cells.len() > MAX_PART_SIZE || !cells.iter().all(|&cell| free.remove(cell)) {
            return None;
        }
        let mask = |trade: &CellSet| {
            cells.iter().rev().fold(0u32, |mask, &cell| mask << 1 | u32::from(trade.contains(cell)))
        };
        let trades: Vec<_> = crate::trades_in_partial(part, MAX_PART_SIZE, &Budget::unlimited())
            .ok()?
            .iter()
            .map(mask)
            .collect();
        let mut by_size = vec![0; cells.len() + 1];
        let meeting =
            (0..1u32 << cells.len()).filter(|set| trades.iter().all(|trade| trade & set != 0));
        for set in meeting {
            by_size[set.count_ones() as usize] += 1;
        }
        factors.push(by_size);
    }
    factors.extend(free.iter().map(|_| vec![1, 1]));
    let mut counts = vec![1];
    for factor in &factors {
        let mut product = vec![0; counts.len() + factor.len() - 1];
        for (i, a) in counts.iter().enumerate() {
            for (j, b) in factor.iter().enumerate() {
                product[i + j] += a * b;
            }
        }
        counts = product;
    }
    Some(counts)
}
