//! One pass of greedy removal.

use ls_check::CriticalSet;
use ls_core::{Axis, Budget, CellSet, Conjugate, Entry, GaveUp, LatinSquare, PartialSquare};
use ls_defining::{Reduction, Set, Structure};
use ls_interchange::{SquareStructure, cells_at, places_of};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Which entry goes next, of those that can. x(i,j) is the number of different symbols in row i
/// and column j together; ties are broken at random.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Removal {
    /// The first, row by row.
    First,
    /// The one with the highest x(i,j).
    HighestX,
    /// The one with the lowest x(i,j).
    LowestX,
    /// Any, at random.
    Random,
}

impl Removal {
    /// Each rule with its name in the program and in Python.
    pub const NAMES: [(&str, Self); 4] = [
        ("first", Self::First),
        ("highest", Self::HighestX),
        ("lowest", Self::LowestX),
        ("random", Self::Random),
    ];
}

/// A greedy search for a critical set.
///
/// ```
/// # use ls_search::{Greedy, Removal};
/// // In a cyclic square, removing the first entries leaves a triangle.
/// let set = Greedy::new(Removal::First).run(&"012/120/201".parse()?)?;
/// assert_eq!(set.entries().to_string(), ".....0.01");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Greedy {
    rule: Removal,
    conjugate: Conjugate,
    seed: u64,
    budget: Budget,
    branchings: Option<u64>,
    counts_calls: bool,
}

impl Greedy {
    /// A search by this rule, with seed 0 and no limits.
    pub fn new(rule: Removal) -> Self {
        Self {
            rule,
            conjugate: Conjugate::Rcs,
            seed: 0,
            budget: Budget::unlimited(),
            branchings: None,
            counts_calls: false,
        }
    }

    /// Applies the rule as it reads in a conjugate. The set is still one of the given square.
    #[must_use]
    pub fn conjugate(self, conjugate: Conjugate) -> Self {
        Self { conjugate, ..self }
    }

    /// Seeds the random choices.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the time, the interrupt and the listener.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Gives up after so many branchings of the solver.
    #[must_use]
    pub fn branchings(self, branchings: impl Into<Option<u64>>) -> Self {
        Self { branchings: branchings.into(), ..self }
    }

    /// See [`SquareStructure::counting_calls`].
    pub(crate) fn counting_calls(self) -> Self {
        Self { counts_calls: true, ..self }
    }

    /// Starts from the whole square.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn run(&self, square: &LatinSquare) -> Result<CriticalSet, GaveUp> {
        Ok(self.run_from(square, &square.all_cells())?.expect("a full square completes uniquely"))
    }

    /// Starts from some cells; `None` if they do not complete uniquely.
    ///
    /// # Errors
    /// If the budget runs out.
    ///
    /// # Panics
    /// If the set belongs to another order.
    pub fn run_from(
        &self,
        square: &LatinSquare,
        cells: &CellSet,
    ) -> Result<Option<CriticalSet>, GaveUp> {
        assert_eq!(cells.order(), square.order(), "the cells belong to another order");
        let mut structure = SquareStructure::new(square);
        if self.counts_calls {
            structure = structure.counting_calls();
        }
        let meter = &mut self.budget.meter_for(self.branchings);
        let Some(mut set) = Reduction::of(&structure, places_of(cells), meter)? else {
            return Ok(None);
        };
        self.reduce(square, &mut set)?;
        CriticalSet::reduced(set, meter).map(Some)
    }

    /// Starts by clearing the row, the column and the symbol of `lines`, which tends to give large
    /// sets; `None` if what is left does not complete uniquely.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn run_cleared(
        &self,
        square: &LatinSquare,
        lines: Entry,
    ) -> Result<Option<CriticalSet>, GaveUp> {
        let all = Set::below(square.order().pow(2));
        self.run_from(square, &cells_at(square.order(), &cleared(square, &all, lines)))
    }

    /// Tries every entry, in the order of the rule. The structure may be a square with regions.
    pub(super) fn reduce<S: Structure + ?Sized>(
        &self,
        square: &LatinSquare,
        set: &mut Reduction<S>,
    ) -> Result<(), GaveUp> {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        let meter = &mut self.budget.meter_for(self.branchings);
        let order = square.order();
        let mut view = square.restrict(&cells_at(order, set.set())).conjugate(self.conjugate);
        let mut untried: Vec<_> =
            view.entries().map(|entry| (entry, rng.random::<u32>())).collect();
        match self.rule {
            Removal::First => untried.reverse(),
            _ => untried.sort_by_key(|&(_, tiebreak)| tiebreak),
        }
        let entries = untried.len() as u64;
        while let Some(last) = untried.len().checked_sub(1) {
            self.budget.report(entries - last as u64, entries);
            let place = match self.rule {
                Removal::First | Removal::Random => last,
                rule => {
                    let x = x_values(&view);
                    let sign = if rule == Removal::HighestX { 1 } else { -1 };
                    (0..=last)
                        .max_by_key(|&place| sign * x(untried[place].0) as i32)
                        .unwrap_or(last)
                }
            };
            let seen = untried.remove(place).0;
            let entry = self.conjugate.inverse().apply(seen);
            if set.try_remove(entry.row * order + entry.col, meter)? {
                view.remove(seen.cell());
            }
        }
        Ok(())
    }
}

/// Those of some places that are not in the row or the column of `lines`, and lack its symbol.
pub(super) fn cleared(square: &LatinSquare, places: &Set, lines: Entry) -> Set {
    let is_clear =
        |entry: Entry| Axis::ALL.iter().all(|&axis| entry.along(axis) != lines.along(axis));
    let entries = square.entries().enumerate();
    entries
        .filter_map(|(place, entry)| (places.contains(place) && is_clear(entry)).then_some(place))
        .collect()
}

/// x(i,j) for the cell of any entry.
fn x_values(partial: &PartialSquare) -> impl Fn(Entry) -> u32 + use<> {
    let mut symbols = vec![[[0u64; 4]; 2]; partial.order()];
    for Entry { row, col, symbol } in partial.entries() {
        symbols[row][0][symbol / 64] |= 1 << (symbol % 64);
        symbols[col][1][symbol / 64] |= 1 << (symbol % 64);
    }
    move |entry| {
        (0..4)
            .map(|word| (symbols[entry.row][0][word] | symbols[entry.col][1][word]).count_ones())
            .sum()
    }
}
