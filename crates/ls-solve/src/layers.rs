//! Counting up to order 8, one symbol at a time.
//!
//! The places of a symbol form a *layer*: n cells, one in each row and column. A completion is a
//! choice of disjoint layers, and the last one is whatever the others leave.

use ls_core::{GaveUp, Meter, PartialSquare, Word};

/// The number of completions, or `limit` if that is smaller. A step is one layer placed.
pub(crate) fn count(partial: &PartialSquare, limit: u64, meter: &mut Meter) -> Result<u64, GaveUp> {
    let mut lists: Vec<_> = (0..partial.order()).map(|symbol| layers(partial, symbol)).collect();
    lists.sort_by_key(Vec::len);
    if lists.len() > 1 {
        lists.pop();
    }
    let mut ends = [0; 8];
    let mut all = Vec::new();
    for (end, list) in ends.iter_mut().zip(&lists) {
        all.extend(list);
        *end = all.len();
    }
    let mut scratch = vec![Word::EMPTY; all.len() * lists.len()];
    let mut counter = Counter { count: 0, limit, meter };
    counter.place(&all, &ends[..lists.len()], &mut scratch)?;
    Ok(counter.count.min(limit))
}

struct Counter<'a> {
    count: u64,
    limit: u64,
    meter: &'a mut Meter,
}

impl Counter<'_> {
    /// `layers` holds one list for each symbol left, and `ends` says where each list stops.
    fn place(
        &mut self,
        layers: &[Word],
        ends: &[usize],
        scratch: &mut [Word],
    ) -> Result<(), GaveUp> {
        let (first, rest) = layers.split_at(ends[0]);
        self.meter.spend(first.len() as u64)?;
        if ends.len() <= 2 {
            let fitting = |a: &Word| rest.iter().filter(|&&b| !a.meets(b)).count();
            let pairs = if ends.len() == 1 { first.len() } else { first.iter().map(fitting).sum() };
            self.count = self.count.saturating_add(pairs as u64);
            return Ok(());
        }
        let (kept, scratch) = scratch.split_at_mut(rest.len());
        for &layer in first {
            let mut kept_ends = [0; 8];
            let mut len = 0;
            for (kept_end, range) in kept_ends.iter_mut().zip(ends.windows(2)) {
                for &other in &layers[range[0]..range[1]] {
                    kept[len] = other;
                    len += usize::from(!other.meets(layer));
                }
                *kept_end = len;
            }
            self.place(&kept[..len], &kept_ends[..ends.len() - 1], scratch)?;
            if self.count >= self.limit {
                break;
            }
        }
        Ok(())
    }
}

/// Every layer that holds the given places of `symbol` and no other filled cell.
fn layers(partial: &PartialSquare, symbol: usize) -> Vec<Word> {
    const COLUMN: u64 = 0x0101_0101_0101_0101;
    let n = partial.order();
    let mut layers = vec![Word::EMPTY];
    for row in 0..n {
        let given = (0..n).find(|&col| partial.get(row, col) == Some(symbol));
        let fits = |&col: &usize| given.map_or(partial.get(row, col).is_none(), |at| at == col);
        let cols: Vec<_> = (0..n).filter(fits).collect();
        let extensions = |layer: Word| {
            let free = cols.iter().filter(move |&col| !layer.meets(Word(COLUMN << col)));
            free.map(move |col| layer.with((8 * row + col) as u8))
        };
        layers = layers.into_iter().flat_map(extensions).collect();
    }
    layers
}
