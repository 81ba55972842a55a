//! Exact cover of the cells by transversals, 64 transversals at a time.
//!
//! Any transversal clashes with most of the others, so they are struck out by the word and not one
//! by one. That is why this stays beside `ls_solve::ExactCover`: in `cargo bench -p ls-orthogonal`
//! it counts the mates of ten squares of order 10 in 0.36 s, where the general search takes 1.34 s.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

use ls_core::{Budget, GaveUp, Kernel, Meter, Word};
use rayon::prelude::*;

/// The live transversals get a table of their own once they are this many times fewer than those of
/// the table in use. A smaller factor keeps the tables shorter, and builds more of them.
const THINNING: usize = 4;
/// A table of so few words is not worth replacing.
const SMALL_TABLE_WORDS: usize = 2;

/// All transversals of a square of order at most 16.
pub(crate) struct Transversals {
    pub order: usize,
    /// The cells of one after another, each as `order * row + col`.
    pub cells: Vec<u8>,
}

impl Transversals {
    pub fn cells_of(&self, number: u32) -> &[u8] {
        &self.cells[number as usize * self.order..][..self.order]
    }

    /// The numbers of the transversals of the first partition in the order of the search.
    pub fn first_partition(&self, budget: &Budget) -> Result<Option<Vec<u32>>, GaveUp> {
        let table = self.whole_table();
        let mut descent = Descent::new(self, budget, 1);
        let flow = descent.explore(&table, &table.all(), &self.all_cells())?;
        Ok(flow.is_break().then_some(descent.chosen))
    }

    /// A partition has just one transversal through the first cell. A symmetry, given as the images
    /// of the cells, maps the partitions that have a transversal onto those that have its image. So
    /// one of each orbit is counted for the others.
    pub fn count_partitions(&self, symmetries: &[Vec<u8>], budget: &Budget) -> Result<u64, GaveUp> {
        let table = self.whole_table();
        let live = table.all();
        let open = self.all_cells();
        let mut seen = HashSet::new();
        let mut firsts = Vec::new();
        for place in members(table.holding(0)) {
            budget.check()?;
            let alike = mark_orbit(self.cells_of(place as u32), symmetries, &mut seen);
            firsts.extend((alike > 0).then_some((place, alike)));
        }
        let done = AtomicU64::new(0);
        let count_with = |&(place, alike): &(usize, u64)| {
            let mut descent = Descent::new(self, budget, u64::MAX);
            let _ = descent.take(&table, &live, &open, place)?;
            budget.report(done.fetch_add(1, Ordering::Relaxed) + 1, firsts.len() as u64);
            Ok(alike * descent.count)
        };
        firsts.par_iter().with_max_len(1).map(count_with).try_reduce(|| 0, |a, b| Ok(a + b))
    }

    fn whole_table(&self) -> Table {
        Table::new(self, (0..(self.cells.len() / self.order) as u32).collect())
    }

    fn all_cells(&self) -> Vec<u8> {
        (0..self.order * self.order).map(|cell| cell as u8).collect()
    }
}

/// Adds the orbit of a transversal to those that are seen, and counts its new members that have the
/// first cell.
fn mark_orbit(cells: &[u8], symmetries: &[Vec<u8>], seen: &mut HashSet<Vec<u8>>) -> u64 {
    let mut pending = vec![cells.to_vec()];
    let mut count = 0;
    while let Some(cells) = pending.pop() {
        if seen.contains(&cells) {
            continue;
        }
        count += u64::from(cells[0] == 0);
        for images in symmetries {
            let mut image = Vec::from_iter(cells.iter().map(|&cell| images[usize::from(cell)]));
            image.sort_unstable();
            pending.push(image);
        }
        seen.insert(cells);
    }
    count
}

/// Some transversals. A set of them has a bit for each place in `numbers`.
struct Table {
    numbers: Vec<u32>,
    words: usize,
    /// For each cell, the set of those that hold it.
    holders: Vec<u64>,
}

impl Table {
    fn new(transversals: &Transversals, numbers: Vec<u32>) -> Self {
        let words = numbers.len().div_ceil(64);
        let mut holders = vec![0; transversals.order.pow(2) * words];
        for (place, &number) in numbers.iter().enumerate() {
            for &cell in transversals.cells_of(number) {
                holders[usize::from(cell) * words + place / 64] |= 1 << (place % 64);
            }
        }
        Self { numbers, words, holders }
    }

    fn all(&self) -> Vec<u64> {
        let word = |index: usize| u64::MAX >> (64 * (index + 1)).saturating_sub(self.numbers.len());
        (0..self.words).map(word).collect()
    }

    #[inline(always)]
    fn holding(&self, cell: u8) -> &[u64] {
        &self.holders[usize::from(cell) * self.words..][..self.words]
    }

    /// An open cell that few live transversals hold; `None` if one is held by none.
    #[inline(always)]
    fn tightest(&self, live: &[u64], open: &[u8]) -> Option<u8> {
        let mut best = open[0];
        let mut fewest = u32::MAX;
        for &cell in open {
            let mut count = 0;
            for (holders, live) in self.holding(cell).iter().zip(live) {
                count += (holders & live).count_ones();
            }
            if count == 0 {
                return None;
            }
            if count < fewest {
                best = cell;
                fewest = count;
            }
        }
        Some(best)
    }
}

fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    let in_word =
        |(index, &word)| Word(word).into_iter().map(move |bit| 64 * index + usize::from(bit));
    set.iter().enumerate().flat_map(in_word)
}

type Flow = Result<ControlFlow<()>, GaveUp>;

struct Descent<'a> {
    transversals: &'a Transversals,
    kernel: Kernel,
    meter: Meter,
    chosen: Vec<u32>,
    /// The partitions so far, and the number at which the search breaks.
    count: u64,
    enough: u64,
}

impl<'a> Descent<'a> {
    fn new(transversals: &'a Transversals, budget: &Budget, enough: u64) -> Self {
        let meter = budget.meter();
        Self { transversals, kernel: Kernel::best(), meter, chosen: Vec::new(), count: 0, enough }
    }

    /// Covers the open cells. The live transversals are those that lie within them.
    fn explore(&mut self, table: &Table, live: &[u64], open: &[u8]) -> Flow {
        if open.is_empty() {
            self.count += 1;
            let is_enough = self.count == self.enough;
            return Ok(if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) });
        }
        self.meter.spend(table.words as u64)?;
        let tightest = self.kernel.run(
            #[inline(always)]
            || table.tightest(live, open),
        );
        // Every open cell needs a transversal, and a partition has just one for this cell.
        let Some(cell) = tightest else { return Ok(ControlFlow::Continue(())) };
        for (index, (holders, live_here)) in table.holding(cell).iter().zip(live).enumerate() {
            for bit in Word(holders & live_here) {
                if self.take(table, live, open, 64 * index + usize::from(bit))?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Goes on with the transversal at a place in the table.
    fn take(&mut self, table: &Table, live: &[u64], open: &[u8], place: usize) -> Flow {
        let order = self.transversals.order;
        let number = table.numbers[place];
        let cells = self.transversals.cells_of(number);
        let mut live = live.to_vec();
        for &cell in cells {
            for (live, holders) in live.iter_mut().zip(table.holding(cell)) {
                *live &= !holders;
            }
        }
        let left: usize = live.iter().map(|&word| Word(word).len()).sum();
        // A partition has as many transversals as the square has rows.
        if self.chosen.len() + 1 + left < order {
            return Ok(ControlFlow::Continue(()));
        }
        // Each row has equally many open cells, and loses one.
        let mut still_open = Vec::with_capacity(open.len());
        for (row, taken) in open.chunks(open.len() / order).zip(cells) {
            still_open.extend(row.iter().filter(|&cell| cell != taken));
        }
        self.chosen.push(number);
        let flow = if table.words > SMALL_TABLE_WORDS && THINNING * left <= table.numbers.len() {
            let numbers = members(&live).map(|place| table.numbers[place]).collect();
            let smaller = Table::new(self.transversals, numbers);
            self.explore(&smaller, &smaller.all(), &still_open)?
        } else {
            self.explore(table, &live, &still_open)?
        };
        if flow.is_continue() {
            self.chosen.pop();
        }
        Ok(flow)
    }
}
