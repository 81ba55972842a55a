//! The critical sets of one square with regions: the settings, and the greedy search.

use std::num::NonZeroU64;

use ls_core::anneal::random_stream;
use ls_core::{Budget, CellSet, GaveUp, LatinSquare, OrderTooLarge, PartialSquare, Progress};
use ls_symmetry::{Equivalence, Symmetry};
use rand::seq::SliceRandom;
use rayon::prelude::*;

use crate::finder::Finder;
use crate::{RegionError, RegionSolver, Regions};

/// A search for the critical sets of a square under some regions, on the current `rayon` pool.
///
/// ```
/// use ls_regions::{Budget, RegionSearch, Regions};
///
/// let boxes = Regions::new(4)?.with_boxes(2, 2)?;
/// let search = RegionSearch::new(&boxes, &"0123/2301/1032/3210".parse()?, Budget::unlimited())?;
/// let fewest = search.smallest()?;
/// assert!(fewest.is_proved() && fewest.set().size() == 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct RegionSearch<'a> {
    pub(crate) regions: &'a Regions,
    pub(crate) square: LatinSquare,
    /// The cells that were given.
    pub(crate) given: CellSet,
    pub(crate) budget: Budget,
    pub(crate) seed: u64,
    pub(crate) progress: Progress<'a, [usize; 2]>,
}

impl<'a> RegionSearch<'a> {
    /// A search within a full square, or within the one completion of a partial one. Steps count
    /// only in [`smallest`](Self::smallest).
    ///
    /// # Errors
    /// Above order 25, unless there is just one completion, or if the time runs out.
    pub fn new(
        regions: &'a Regions,
        partial: &PartialSquare,
        budget: Budget,
    ) -> Result<Self, RegionError> {
        OrderTooLarge::check(partial.order(), Regions::MAX_ORDER)?;
        let solver = RegionSolver::new(regions).budget(budget.clone().without_steps());
        let square = solver.uniqueness(partial)?.into_unique()?;
        Ok(Self { regions, square, given: partial.shape(), budget, seed: 0, progress: &|_| {} })
    }

    /// Seeds the random orders of the cells.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Reports the lower bound and the best size of the search for a smallest set.
    #[must_use]
    pub fn progress(self, progress: Progress<'a, [usize; 2]>) -> Self {
        Self { progress, ..self }
    }

    /// The square.
    pub fn square(&self) -> &LatinSquare {
        &self.square
    }

    /// The critical set that is left when each entry in turn, row by row, goes if it can be spared.
    ///
    /// # Errors
    /// If the time runs out.
    pub fn greedy_in_order(&self) -> Result<PartialSquare, GaveUp> {
        Ok(self.square.restrict(&self.thin(self.square.all_cells(), None, &self.budget)?))
    }

    /// The smallest set that some passes in random order leave, or the best so far when the time
    /// runs out.
    ///
    /// # Errors
    /// If no pass is finished by then.
    pub fn greedy_smallest(&self, tries: NonZeroU64) -> Result<PartialSquare, GaveUp> {
        self.best_pass(tries, |size| size)
    }

    /// The same for the largest set.
    ///
    /// # Errors
    /// If no pass is finished in time.
    pub fn greedy_largest(&self, tries: NonZeroU64) -> Result<PartialSquare, GaveUp> {
        self.best_pass(tries, |size| usize::MAX - size)
    }

    fn best_pass(
        &self,
        tries: NonZeroU64,
        cost: fn(usize) -> usize,
    ) -> Result<PartialSquare, GaveUp> {
        let pass = |number| {
            let set = self.thin(self.square.all_cells(), Some(number), &self.budget).ok()?;
            Some((number, set))
        };
        let finished = (0..tries.get()).into_par_iter().map(pass).while_some();
        match finished.min_by_key(|(number, set)| (cost(set.len()), *number)) {
            Some((_, set)) => Ok(self.square.restrict(&set)),
            None => Err(self.budget.check().err().unwrap_or(GaveUp::Steps)),
        }
    }

    /// A critical set within a set that completes uniquely, by the random order with this number,
    /// or else row by row.
    pub(crate) fn thin(
        &self,
        set: CellSet,
        number: Option<u64>,
        budget: &Budget,
    ) -> Result<CellSet, GaveUp> {
        let mut cells = Vec::from_iter(set.iter());
        if let Some(number) = number {
            cells.shuffle(&mut random_stream(self.seed, number));
        }
        let meter = &mut budget.clone().without_steps().meter();
        Finder::new(self.regions, &self.square).thin(set, cells.chunks(1), meter)
    }

    /// The symmetries of the square that map each region to a region, as maps of the
    /// places of cells. One that exchanges the symbols with the rows or the columns would make a
    /// region into another kind of rule, so it is left out. The order must be at most 11.
    pub(crate) fn symmetries(&self) -> Vec<Vec<u8>> {
        use ls_core::Conjugate::{Crs, Rcs};
        let order = self.square.order();
        let symmetry = Symmetry::of(&self.square.to_partial(), Equivalence::Paratopy);
        let mut kept = Vec::new();
        for map in symmetry.group().elements(usize::MAX).into_iter().flatten() {
            let image = |cell| map.apply(self.square.entry(cell)).cell();
            let is_region = |region: &CellSet| {
                self.regions
                    .iter()
                    .any(|other| region.iter().all(|cell| other.contains(image(cell))))
            };
            if [Rcs, Crs].contains(&map.conjugate()) && self.regions.iter().all(is_region) {
                let cells = self.square.entries().map(|entry| image(entry.cell()));
                kept.push(cells.map(|cell| (cell.row * order + cell.col) as u8).collect());
            }
        }
        kept
    }
}

/// Up to order 11, a set of cells is also the bits of a number, by their places row by row.
pub(crate) fn cells_of(order: usize, bits: u128) -> CellSet {
    let places = (0..order * order).filter(|place| bits >> place & 1 == 1);
    let cells = places.map(|place| ls_core::Cell::new(place / order, place % order));
    CellSet::from_cells(order, cells).expect("they lie in the square")
}

/// The places at which a condition holds, as such bits.
pub(crate) fn bits_where(conditions: impl IntoIterator<Item = bool>) -> u128 {
    conditions.into_iter().enumerate().map(|(place, holds)| u128::from(holds) << place).sum()
}
