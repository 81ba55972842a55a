//! The minimal trades up to order 8: the growth of [`crate::grow`] on words, with two savings.
//!
//! A branch whose touched cells hold a known trade is cut, so the search runs in rounds of
//! ascending size. And once all mates that use some entry have been grown, its whole orbit is
//! barred.

use std::collections::HashSet;

use ls_core::{Budget, Cell, Entry, GaveUp, LatinSquare, Meter, Word};
use ls_solve::WordFinder;
use ls_symmetry::WordMap;
use rayon::prelude::*;

use crate::known::Known;

/// For each cell, the symbols that a mate may put there.
type Allowed = [u8; 64];

/// The minimal trades of at most `max_size` cells, as words in no particular order.
pub(crate) fn minimal(
    square: &LatinSquare,
    group: &[WordMap],
    finder: &WordFinder,
    max_size: usize,
    budget: &Budget,
) -> Result<Vec<u64>, GaveUp> {
    let starts = starts(square, group);
    let touches = touches(square);
    let rounds: &[usize] = if square.order() <= 6 { &[8, 12] } else { &[10, 14, 18] };
    let mut found = Vec::<u64>::new();
    let mut done = 0;
    for limit in rounds.iter().copied().filter(|&limit| limit + 1 < max_size).chain([max_size]) {
        let known = Known::new(&found);
        let grow_from = |(first, allowed): &(Entry, Allowed)| {
            let touches = &touches;
            let known = &known;
            let meter = budget.meter();
            let mut growth = Growth { allowed, touches, known, limit, meter, closed: Vec::new() };
            finder.kernel().run(
                #[inline(always)]
                || growth.grow(*first),
            )?;
            Ok(growth.closed)
        };
        let closed: Vec<_> =
            starts.par_iter().with_max_len(1).map(grow_from).collect::<Result<_, GaveUp>>()?;
        let mut closed = closed.concat();
        closed.retain(|trade| trade.count_ones() as usize > done);
        done = limit;
        closed.par_sort_unstable();
        closed.dedup();
        let is_minimal = |&trade: &u64| budget.check().is_ok() && is_minimal(trade, finder);
        let mut new = HashSet::new();
        for trade in closed.into_par_iter().filter(is_minimal).collect::<Vec<_>>() {
            if !new.contains(&trade) {
                found.extend(
                    group.iter().map(|map| map.apply(trade)).filter(|&image| new.insert(image)),
                );
            }
        }
        budget.check()?;
        found.sort_by_key(|trade| trade.count_ones());
    }
    Ok(found)
}

/// Whether fixing any one cell leaves no trade. A cell found to do so lies in every smaller trade.
fn is_minimal(trade: u64, finder: &WordFinder) -> bool {
    let mut rest = trade;
    let mut settled = 0;
    while rest != 0 {
        let cell = rest & rest.wrapping_neg();
        let open = finder.unforced(!trade | cell, if settled == 0 { trade } else { settled });
        if open != 0 && open & settled == settled && finder.trade(!open, settled).is_some() {
            return false;
        }
        rest ^= cell;
        settled |= cell;
    }
    true
}

fn bit(cell: Cell) -> usize {
    cell.bit().into()
}

/// One new entry from each orbit, with what the mates grown from it may use.
fn starts(square: &LatinSquare, group: &[WordMap]) -> Vec<(Entry, Allowed)> {
    let n = square.order();
    let mut allowed = [0; 64];
    for e in square.entries() {
        allowed[bit(e.cell())] = u8::MAX >> (8 - n) ^ 1 << e.symbol;
    }
    let mut starts = Vec::new();
    for entry in square.entries().flat_map(|old| (0..n).map(move |s| old.cell().with(s))) {
        if allowed[bit(entry.cell())] >> entry.symbol & 1 == 1 {
            starts.push((entry, allowed));
            let orbit = group.iter().map(|map| map.paratopism().apply(entry));
            for image in orbit {
                allowed[bit(image.cell())] &= !(1 << image.symbol);
            }
        }
    }
    starts
}

/// For each cell and symbol, the cells that hold the symbol in that row and column.
fn touches(square: &LatinSquare) -> [[u64; 8]; 64] {
    let mut touches = [[0; 8]; 64];
    for (entry, i) in square.entries().flat_map(|e| (0..square.order()).map(move |i| (e, i))) {
        for cell in [Cell::new(entry.row, i), Cell::new(i, entry.col)] {
            touches[bit(cell)][entry.symbol] |= 1 << bit(entry.cell());
        }
    }
    touches
}

struct Growth<'a> {
    allowed: &'a Allowed,
    touches: &'a [[u64; 8]; 64],
    known: &'a Known,
    limit: usize,
    meter: Meter,
    closed: Vec<u64>,
}

#[derive(Clone, Copy, Default)]
struct Mate {
    touched: u64,
    changed: u64,
    /// One byte of symbols for each row, and for each column.
    in_rows: u64,
    in_columns: u64,
}

impl Growth<'_> {
    #[inline(always)]
    fn with(&self, mate: Mate, cell: usize, symbol: usize) -> Mate {
        Mate {
            touched: mate.touched | 1 << cell | self.touches[cell % 64][symbol % 8],
            changed: mate.changed | 1 << cell,
            in_rows: mate.in_rows | 1 << (cell / 8 * 8 + symbol),
            in_columns: mate.in_columns | 1 << (cell % 8 * 8 + symbol),
        }
    }

    #[inline(always)]
    fn grow(&mut self, first: Entry) -> Result<(), GaveUp> {
        let mut pending = vec![self.with(Mate::default(), bit(first.cell()), first.symbol)];
        while let Some(mate) = pending.pop() {
            self.meter.tick()?;
            let open = mate.touched & !mate.changed;
            if open == 0 {
                self.closed.push(mate.touched);
                continue;
            }
            let mut best = u32::MAX;
            for cell in Word(open) {
                let cell = u32::from(cell);
                let used = mate.in_rows >> (cell / 8 * 8) | mate.in_columns >> (cell % 8 * 8);
                let symbols = u32::from(self.allowed[cell as usize % 64] & !used as u8);
                best = best.min(symbols.count_ones() << 16 | cell << 8 | symbols);
            }
            let cell = (best >> 8 & 63) as usize;
            for symbol in Word((best & 0xff).into()) {
                let next = self.with(mate, cell, symbol.into());
                // Every touched cell ends up in the trade, so it only grows, and keeps what it
                // holds.
                let fits = next.touched.count_ones() as usize <= self.limit;
                if next.touched == mate.touched || fits && !self.known.any_within(next.touched) {
                    pending.push(next);
                }
            }
        }
        Ok(())
    }
}
