//! The questions of a [`TradeFinder`](crate::TradeFinder) on bare rows of bits, for inner loops.

use std::array::from_fn;
use std::ops::ControlFlow;

use ls_core::{GaveUp, Kernel, LatinSquare, Meter};

use crate::WordFinder;
use crate::bits::Bits;
use crate::cube::{Cube, MAX_ORDER, Task};

/// Finds the trades of a square of order at most 16. A set of cells is a `u16` for each row, with
/// a bit for each column.
///
/// ```
/// # use ls_core::{Budget, Kernel};
/// let finder = ls_solve::RowFinder::new(&"01/10".parse()?, Kernel::best()).unwrap();
/// let trade = finder.trade(&[0; 16], &[0; 16], &mut Budget::unlimited().meter());
/// assert_eq!(trade.unwrap().unwrap()[..3], [0b11, 0b11, 0]);
/// # Ok::<(), ls_core::NotLatin>(())
/// ```
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct RowFinder(Engine);

#[derive(Clone, Debug)]
enum Engine {
    Word(Box<WordFinder>),
    /// All options, and those of the square.
    Wide(usize, Kernel, Box<[Cube; 2]>),
}

impl RowFinder {
    /// Prepares for questions about `square`; `None` above order 16.
    pub fn new(square: &LatinSquare, kernel: Kernel) -> Option<Self> {
        let n = square.order();
        if let Some(finder) = WordFinder::new(square, kernel) {
            return Some(Self(Engine::Word(finder.into())));
        }
        if n > MAX_ORDER {
            return None;
        }
        let cubes = [Cube::inside(n), Cube::of_entries(n, square.entries())];
        Some(Self(Engine::Wide(n, kernel, Box::new(cubes))))
    }

    /// A trade that avoids `kept` and holds every cell of `changed`, if there is one. Above order
    /// 8, a step is one branching.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn trade(
        &self,
        kept: &[u16; 16],
        changed: &[u16; 16],
        meter: &mut Meter,
    ) -> Result<Option<[u16; 16]>, GaveUp> {
        let (order, kernel, [inside, right]) = match &self.0 {
            Engine::Wide(order, kernel, cubes) => (*order, *kernel, &**cubes),
            Engine::Word(finder) => {
                let [kept, changed] =
                    [kept, changed].map(|rows| u64::from_le_bytes(from_fn(|row| rows[row] as u8)));
                let trade = finder.trade_after_forcing(kept, changed);
                return Ok(trade.map(|word| {
                    from_fn(|row| word.to_le_bytes().get(row).map_or(0, |&byte| byte.into()))
                }));
            }
        };
        let [kept, changed] = [kept, changed].map(|rows| Bits::from_rows(rows).0);
        let start: [u64; 64] = from_fn(|i| {
            (inside.words[i] & !kept[i % 4] | right.words[i]) & !(right.words[i] & changed[i % 4])
        });
        let mut trade = [0; 4];
        let visit = &mut |solution: &[u64]| {
            for (i, (new, old)) in solution.iter().zip(right.words).enumerate() {
                trade[i % 4] |= old & !new;
            }
            if trade == [0; 4] { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let task =
            Task { order, inside: &inside.words, start: &start, guide: &right.words, meter, visit };
        let found = task.run(kernel)?.is_break();
        Ok(found.then(|| Bits(trade).rows()))
    }
}
