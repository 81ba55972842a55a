//! Completion of sparse problems by bending a full square until it fits.

use ls_core::{Entry, GaveUp, LatinSquare, Meter, PartialSquare, Walk};
use rand::Rng;

/// Pushes the missing entries into a Latin square one by one, sparing those already in place.
/// This cannot show that there is no completion: `None` only says that it stopped making
/// progress. A step is one push.
pub(crate) fn repair(
    partial: &PartialSquare,
    rng: &mut impl Rng,
    meter: &mut Meter,
) -> Result<Option<LatinSquare>, GaveUp> {
    const PASSES_WITHOUT_PROGRESS: usize = 8;
    let n = partial.order();
    let cyclic = LatinSquare::from_fn(n, |row, col| (row + col) % n).expect("a group table");
    let mut walk = Walk::new(&cyclic);
    let given = |entry: Entry| partial.get(entry.row, entry.col) == Some(entry.symbol);
    let mut fewest = usize::MAX;
    let mut stalled = 0;
    while stalled < PASSES_WITHOUT_PROGRESS {
        let missing: Vec<_> = partial.entries().filter(|&entry| !walk.contains(entry)).collect();
        if missing.is_empty() {
            return Ok(Some(walk.to_square()));
        }
        if missing.len() < fewest - fewest / 8 {
            fewest = missing.len();
            stalled = 0;
        } else {
            stalled += 1;
        }
        for entry in missing {
            meter.tick()?;
            walk.push(entry, || rng.next_u32(), given);
        }
    }
    Ok(None)
}
