//! Counting up to order 8, one symbol at a time.
//!
//! The places of a symbol form a *layer*: n cells, one in each row and column. A completion is a
//! choice of disjoint layers, and the last one is whatever the others leave.

use ls_core::{GaveUp, Kernel, Meter, PartialSquare, Word};
use ls_simd::{LANES, Simd, with_simd};

/// The layers in a vector. Each list is filled up to whole vectors.
const AT_ONCE: usize = LANES / 2;
/// What it is filled with. This meets every layer, and so is never kept or counted.
const PADDING: u64 = u64::MAX;

/// The number of completions, or `limit` if that is smaller. A step is one layer placed.
pub(crate) fn count(
    partial: &PartialSquare,
    limit: u64,
    kernel: Kernel,
    meter: &mut Meter,
) -> Result<u64, GaveUp> {
    let mut lists: Vec<_> = (0..partial.order()).map(|symbol| layers(partial, symbol)).collect();
    lists.sort_by_key(Vec::len);
    if lists.len() > 1 {
        lists.pop();
    }
    let mut lens = Vec::new();
    let mut all = Vec::new();
    for list in &lists {
        lens.push(list.len());
        all.extend(list.iter().map(|layer| layer.0));
        all.resize(all.len().next_multiple_of(AT_ONCE), PADDING);
    }
    let mut scratch = vec![0; (all.len() + AT_ONCE) * lists.len()];
    let mut counter = Counter { count: 0, limit, meter };
    with_simd!(kernel, simd => counter.place(simd, &all, &lens, &mut scratch))?;
    Ok(counter.count.min(limit))
}

struct Counter<'a> {
    count: u64,
    limit: u64,
    meter: &'a mut Meter,
}

impl Counter<'_> {
    /// `layers` holds one list for each symbol left, and `lens` says how long each is.
    #[inline(always)]
    fn place<S: Simd>(
        &mut self,
        simd: S,
        layers: &[u64],
        lens: &[usize],
        scratch: &mut [u64],
    ) -> Result<(), GaveUp> {
        let (first, rest) = (&layers[..lens[0]], &layers[lens[0].next_multiple_of(AT_ONCE)..]);
        self.meter.spend(first.len() as u64)?;
        if lens.len() == 1 {
            self.count = self.count.saturating_add(first.len() as u64);
            return Ok(());
        }
        let (kept, scratch) = scratch.split_at_mut(rest.len() + AT_ONCE);
        let mut kept_lens = [0; 8];
        let kept_lens = &mut kept_lens[..lens.len() - 1];
        for &layer in first {
            let mut vectors = rest.as_chunks().0.iter();
            let mut end = 0;
            for (kept_len, len) in kept_lens.iter_mut().zip(&lens[1..]) {
                *kept_len = 0;
                for others in vectors.by_ref().take(len.div_ceil(AT_ONCE)) {
                    *kept_len += simd.keep_disjoint(others, layer, &mut kept[end + *kept_len..]);
                }
                kept[end + *kept_len..][..AT_ONCE].fill(PADDING);
                end += kept_len.next_multiple_of(AT_ONCE);
            }
            let found = match *kept_lens {
                [last] => last as u64,
                [len, _] => {
                    self.meter.spend(len as u64)?;
                    disjoint_pairs(simd, &kept[..len], &kept[len.next_multiple_of(AT_ONCE)..end])
                }
                _ => {
                    self.descend(simd, &kept[..end], kept_lens, scratch)?;
                    0
                }
            };
            self.count = self.count.saturating_add(found);
            if self.count >= self.limit {
                break;
            }
        }
        Ok(())
    }

    fn descend<S: Simd>(
        &mut self,
        simd: S,
        layers: &[u64],
        lens: &[usize],
        scratch: &mut [u64],
    ) -> Result<(), GaveUp> {
        simd.run(
            #[inline(always)]
            || self.place(simd, layers, lens, scratch),
        )
    }
}

#[inline(always)]
fn disjoint_pairs<S: Simd>(simd: S, these: &[u64], those: &[u64]) -> u64 {
    let mut pairs = 0;
    for others in those.as_chunks().0 {
        let others = simd.load_long(others);
        for &layer in these {
            let halves = simd.disjoint(others, simd.load_long(&[layer; AT_ONCE]));
            pairs += u64::from((halves & halves >> 1 & 0x5555).count_ones());
        }
    }
    pairs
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
