//! Splitting a square into disjoint trades, which shrinks the search for its critical sets.

use ls_core::{Budget, CellSet, GaveUp, PartialSquare};

/// Some of `trades` that are disjoint and make up `cells`; `None` is a proof that no choice does.
/// A step of the budget is one trade tried.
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
    let n = cells.order();
    let mut meter = budget.meter();
    let places = |set: &CellSet| Vec::from_iter(set.iter().map(|cell| cell.row * n + cell.col));
    let usable: Vec<_> = trades.iter().filter(|trade| trade.is_subset(cells)).collect();
    let members: Vec<_> = usable.iter().map(|trade| places(trade)).collect();
    let mut holders = vec![Vec::new(); n * n];
    for (trade, cells) in members.iter().enumerate() {
        for &cell in cells.iter() {
            holders[cell].push(trade);
        }
    }
    let mut state = State {
        live: holders.iter().map(Vec::len).collect(),
        blocked: vec![0; usable.len()],
        covered: vec![false; n * n],
    };
    let wanted = places(cells);
    let mut path = Vec::<(usize, usize)>::new();
    // Branch on the cell with the fewest trades left; `path` has each cell and the holder in use.
    while let Some(&cell) =
        wanted.iter().filter(|&&cell| !state.covered[cell]).min_by_key(|&&cell| state.live[cell])
    {
        let mut cell = cell;
        let mut from = 0;
        loop {
            meter.tick()?;
            if let Some(place) =
                (from..holders[cell].len()).find(|&place| state.blocked[holders[cell][place]] == 0)
            {
                state.flip(holders[cell][place], &members, &holders);
                path.push((cell, place));
                break;
            }
            let Some((earlier, place)) = path.pop() else { return Ok(None) };
            state.flip(holders[earlier][place], &members, &holders);
            cell = earlier;
            from = place + 1;
        }
    }
    let mut parts: Vec<_> =
        path.into_iter().map(|(cell, place)| usable[holders[cell][place]].clone()).collect();
    parts.sort();
    Ok(Some(parts))
}

struct State {
    /// For each cell, its trades that are not blocked.
    live: Vec<usize>,
    /// For each trade, its cells that are covered.
    blocked: Vec<usize>,
    covered: Vec<bool>,
}

impl State {
    /// Puts a trade in, or takes it out again.
    fn flip(&mut self, trade: usize, members: &[Vec<usize>], holders: &[Vec<usize>]) {
        for &cell in &members[trade] {
            self.covered[cell] ^= true;
            let change = if self.covered[cell] { 1 } else { -1 };
            for &other in &holders[cell] {
                let before = self.blocked[other];
                self.blocked[other] = before.wrapping_add_signed(change);
                if before.min(self.blocked[other]) == 0 {
                    for &cell in members[other].iter() {
                        self.live[cell] = self.live[cell].wrapping_add_signed(-change);
                    }
                }
            }
        }
    }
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
    let mut free = CellSet::from_cells(order, []).ok().filter(|_| order <= 11)?.complement();
    let mut factors = Vec::new();
    for part in parts {
        let cells: Vec<_> = part.shape().iter().collect();
        if cells.len() > 16 || !cells.iter().all(|&cell| free.remove(cell)) {
            return None;
        }
        let mask = |trade: &CellSet| {
            cells.iter().rev().fold(0u32, |mask, &cell| mask << 1 | u32::from(trade.contains(cell)))
        };
        let trades: Vec<_> = crate::trades_in_partial(part, 16, &Budget::unlimited())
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
