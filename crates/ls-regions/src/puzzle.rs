//! Random puzzles: partial squares with one solution and no clue to spare.

use std::fmt;
use std::sync::OnceLock;

use ls_core::anneal::random_stream;
use ls_core::{
    Budget, Cell, CellSet, GaveUp, LatinSquare, Meter, OrderTooLarge, PartialSquare, Word,
};
use ls_hitting::Hypergraph;
use rand::seq::SliceRandom;
use serde::Serialize;

use crate::cover::square_of;
use crate::finder::{Finder, remainder};
use crate::search::cells_of;
use crate::{RandomGrids, RegionError, RegionSearch, Regions};

/// The squares that are tried for one puzzle, before the search gives up.
const MOST_TRIES: u64 = 1 << 17;
/// After this many tries, and up to this order, all puzzles are gone through to see whether the
/// level exists. That takes up to a few seconds.
const TRIES_BEFORE_PROOF: u64 = 1000;
const MAX_PROOF_ORDER: usize = 5;

/// How hard a puzzle is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Level {
    /// [Forced entries](crate::RegionVerdict::is_strong) alone solve it.
    Easy,
    /// They do not.
    Hard,
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Easy { "easy" } else { "hard" })
    }
}

/// Some clues, and their one solution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Puzzle {
    /// What the solver is given.
    pub clues: PartialSquare,
    /// The only completion that keeps to the regions.
    pub solution: LatinSquare,
    /// How hard it is.
    pub level: Level,
}

/// A numbered series of random puzzles. Each depends only on the settings and its number.
///
/// ```
/// use ls_regions::{Budget, Level, Puzzles, RegionSolver, Regions};
///
/// let sudoku = Regions::new(9)?.with_boxes(3, 3)?;
/// let series = Puzzles::new(&sudoku, 42)?.level(Some(Level::Hard));
/// let puzzle = series.puzzle(0, &Budget::unlimited())?.expect("there are hard ones");
/// assert!(RegionSolver::new(&sudoku).check(&puzzle.clues)?.is_critical());
/// # Ok::<(), ls_regions::RegionError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Puzzles<'a> {
    regions: &'a Regions,
    grids: RandomGrids<'a>,
    seed: u64,
    level: Option<Level>,
    is_symmetric: bool,
    /// Whether the level exists, once that has been settled.
    exists: OnceLock<bool>,
}

impl<'a> Puzzles<'a> {
    /// Puzzles of any level and shape.
    ///
    /// # Errors
    /// Above order 25.
    pub fn new(regions: &'a Regions, seed: u64) -> Result<Self, RegionError> {
        OrderTooLarge::check(regions.order(), Regions::MAX_ORDER)?;
        let grids = RandomGrids::new(regions, seed);
        Ok(Self { regions, grids, seed, level: None, is_symmetric: false, exists: OnceLock::new() })
    }

    /// Asks for one level, or for any.
    #[must_use]
    pub fn level(self, level: Option<Level>) -> Self {
        Self { level, exists: OnceLock::new(), ..self }
    }

    /// Asks for clues whose cells a half turn maps to themselves. No such pair of clues can then be
    /// spared, though a single one may.
    #[must_use]
    pub fn symmetric(self, is_symmetric: bool) -> Self {
        Self { is_symmetric, exists: OnceLock::new(), ..self }
    }

    /// The puzzle with this number, within the budget's time. `None` is a proof that no puzzle has
    /// the level.
    ///
    /// # Errors
    /// If no square keeps to the regions, the time runs out, or 131,072 squares give no puzzle of
    /// the level.
    pub fn puzzle(&self, number: u64, budget: &Budget) -> Result<Option<Puzzle>, RegionError> {
        let meter = &mut budget.clone().without_steps().meter();
        for tries in 0..MOST_TRIES {
            budget.check()?;
            if tries == TRIES_BEFORE_PROOF && !self.may_exist(budget)? {
                return Ok(None);
            }
            let number = number.wrapping_mul(MOST_TRIES) + tries;
            let solution = self.grids.square(number, budget)?;
            let finder = Finder::new(self.regions, &solution);
            let mut groups = self.groups();
            // The complement keeps this stream apart from that of the square.
            groups.shuffle(&mut random_stream(!self.seed, number));
            let Some(set) = self.thin(&finder, &groups, meter)? else { continue };
            let level = level_of(&finder, &set);
            if self.level.is_none_or(|wanted| wanted == level) {
                return Ok(Some(Puzzle { clues: solution.restrict(&set), solution, level }));
            }
        }
        Err(GaveUp::Steps.into())
    }

    /// The cells that are clues together or not at all.
    fn groups(&self) -> Vec<Vec<Cell>> {
        let order = self.regions.order();
        let cell = |place: usize| Cell::new(place / order, place % order);
        let group = |place: usize| match self.partner(place) {
            partner if partner < place => None,
            partner if partner == place => Some(vec![cell(place)]),
            partner => Some(vec![cell(place), cell(partner)]),
        };
        (0..order * order).filter_map(group).collect()
    }

    fn partner(&self, place: usize) -> usize {
        if self.is_symmetric { self.regions.order().pow(2) - 1 - place } else { place }
    }

    /// A set with no group to spare. For an easy one, groups go while forced entries still solve
    /// it, which succeeds far more often than chance; `None` says that one more could go after all.
    fn thin(
        &self,
        finder: &Finder,
        groups: &[Vec<Cell>],
        meter: &mut Meter,
    ) -> Result<Option<CellSet>, GaveUp> {
        let mut set = finder.square.all_cells();
        if self.level != Some(Level::Easy) {
            return finder.thin(set, groups.iter().map(Vec::as_slice), meter).map(Some);
        }
        for cells in groups {
            set = Some(remainder(&set, cells)).filter(|rest| finder.is_strong(rest)).unwrap_or(set);
        }
        for cells in groups.iter().filter(|cells| set.contains(cells[0])) {
            if finder.without(&set, cells, meter)?.is_some() {
                return Ok(None);
            }
        }
        Ok(Some(set))
    }

    /// False only if all puzzles have been gone through. Renaming the symbols keeps the level, so
    /// the squares with one first row will do.
    fn may_exist(&self, budget: &Budget) -> Result<bool, RegionError> {
        let order = self.regions.order();
        let squares = self.grids.listed().filter(|_| order <= MAX_PROOF_ORDER);
        let (None, Some(squares)) = (self.exists.get(), squares) else {
            return Ok(self.exists.get() != Some(&false));
        };
        let partner = |place: u8| self.partner(place.into()) as u8;
        let folded = |set: u64| Word::from_iter(Word(set).into_iter().map(|p| p.min(partner(p)))).0;
        let unfolded = |set: u64| set | Word::from_iter(Word(set).into_iter().map(partner)).0;
        for square in squares.iter().map(|symbols| square_of(symbols)) {
            let search = RegionSearch::new(self.regions, &square.to_partial(), budget.clone())?;
            let graph = Hypergraph::new(search.unavoidable_sets()?.into_iter().map(folded));
            let finder = Finder::new(self.regions, &square);
            let level = |set| level_of(&finder, &cells_of(order, unfolded(set).into()));
            if graph.minimal_hitting_sets().into_iter().any(|set| Some(level(set)) == self.level) {
                return Ok(*self.exists.get_or_init(|| true));
            }
        }
        Ok(*self.exists.get_or_init(|| false))
    }
}

fn level_of(finder: &Finder, set: &CellSet) -> Level {
    if finder.is_strong(set) { Level::Easy } else { Level::Hard }
}
