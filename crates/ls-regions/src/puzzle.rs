//! Random puzzles: partial squares with one solution and no clue to spare.

use std::fmt;
use std::sync::OnceLock;

use ls_core::{
    Budget, GaveUp, LatinSquare, Meter, OrderTooLarge, PartialSquare, Word, random_stream,
};
use ls_defining::{Reduction, Search, Set};
use ls_interchange::cells_at;
use ls_minimal::Hypergraph;
use rand::seq::SliceRandom;
use serde::Serialize;

use crate::cover::{Problem, square_of};
use crate::grouped::Grouped;
use crate::structure::clues;
use crate::{RandomGrids, RegionError, Regions};

/// The squares that are tried for one puzzle, before the search gives up.
const MOST_TRIES: u64 = 1 << 17;
/// After this many tries, and up to this order, all puzzles are gone through to see whether the
/// level exists. That takes up to a few seconds.
const TRIES_BEFORE_PROOF: u64 = 1000;
const MAX_PROOF_ORDER: usize = 5;
/// The same for a size, where each try is a whole search.
const SEARCHES_BEFORE_PROOF: u64 = 20;
/// The steps of the search for a size in one square.
const STEPS_PER_SQUARE: u64 = 1 << 22;

/// How hard a puzzle is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Level {
    /// [Forced entries](Regions::is_strong) alone solve it.
    Easy,
    /// They do not.
    Hard,
}

impl Level {
    /// Each level with its name in the program and in Python.
    pub const NAMES: [(&str, Self); 2] = [("easy", Self::Easy), ("hard", Self::Hard)];
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::NAMES[*self as usize].0)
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
/// assert_eq!(RegionSolver::new(&sudoku).count(&puzzle.clues, 2)?, 1);
/// # Ok::<(), ls_regions::RegionError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Puzzles<'a> {
    regions: &'a Regions,
    grids: RandomGrids<'a>,
    seed: u64,
    level: Option<Level>,
    is_symmetric: bool,
    size: Option<usize>,
    may_spare: bool,
    /// Whether such a puzzle may exist, once that has been settled.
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
        Ok(Self {
            regions,
            grids,
            seed,
            level: None,
            is_symmetric: false,
            size: None,
            may_spare: false,
            exists: OnceLock::new(),
        })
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

    /// Asks for so many clues, or for any number. The search for them runs on the current `rayon`
    /// pool.
    #[must_use]
    pub fn size(self, size: Option<usize>) -> Self {
        Self { size, exists: OnceLock::new(), ..self }
    }

    /// Lets a puzzle have clues to spare, where they are needed to make up its [size](Self::size).
    #[must_use]
    pub fn spare(self, may_spare: bool) -> Self {
        Self { may_spare, exists: OnceLock::new(), ..self }
    }

    /// The puzzle with this number, within the budget's time. `None` is a proof that no puzzle has
    /// the level and the size.
    ///
    /// # Errors
    /// If no square keeps to the regions, the time runs out, or 131,072 squares give no such
    /// puzzle.
    pub fn puzzle(&self, number: u64, budget: &Budget) -> Result<Option<Puzzle>, RegionError> {
        let meter = &mut budget.meter();
        if self.size.is_some_and(|size| !self.has_room_for(size)) {
            return Ok(None);
        }
        let patience = if self.size.is_some() { SEARCHES_BEFORE_PROOF } else { TRIES_BEFORE_PROOF };
        for tries in 0..MOST_TRIES {
            budget.check()?;
            if tries == patience && !self.may_exist(budget)? {
                return Ok(None);
            }
            let number = number.wrapping_mul(MOST_TRIES) + tries;
            let solution = self.grids.square(number, budget)?;
            let mut groups = self.groups();
            // The complement keeps this stream apart from that of the square.
            groups.shuffle(&mut random_stream(!self.seed, number));
            let Some(mut set) = self.thin(&solution, &groups, meter)? else { continue };
            match self.size {
                Some(size) if self.may_spare && set.len() < size => {
                    set = self.pad(&solution, set, size, &groups);
                }
                Some(size) if set.len() != size => {
                    set = self.walk(&solution, set, size, number, budget)?;
                }
                _ => {}
            }
            let level = self.level_of(&solution, &set);
            if self.is_wanted(set.len(), || level) {
                let clues = solution.restrict(&cells_at(solution.order(), &set));
                return Ok(Some(Puzzle { clues, solution, level }));
            }
        }
        Err(GaveUp::Steps.into())
    }

    fn is_wanted(&self, size: usize, level: impl FnOnce() -> Level) -> bool {
        self.size.is_none_or(|wanted| wanted == size)
            && self.level.is_none_or(|wanted| wanted == level())
    }

    /// Two symbols that stand nowhere could be exchanged, and at an even order a half turn fixes no
    /// cell.
    fn has_room_for(&self, size: usize) -> bool {
        let order = self.regions.order();
        let is_paired = self.is_symmetric && order.is_multiple_of(2);
        (order - 1..=order * order).contains(&size) && (!is_paired || size.is_multiple_of(2))
    }

    /// The cells that are clues together or not at all.
    fn groups(&self) -> Vec<Set> {
        let places = (0..self.regions.order().pow(2)).filter(|&place| place <= self.partner(place));
        places.map(|place| Set::from_iter([place, self.partner(place)])).collect()
    }

    fn partner(&self, place: usize) -> usize {
        if self.is_symmetric { self.regions.order().pow(2) - 1 - place } else { place }
    }

    /// A set with no group to spare. For an easy one, groups go while forced entries still solve
    /// it, which succeeds far more often than chance; `None` says that one more could go after all.
    fn thin(
        &self,
        square: &LatinSquare,
        groups: &[Set],
        meter: &mut Meter,
    ) -> Result<Option<Set>, RegionError> {
        let structure = self.regions.structure(square)?;
        let mut set = Set::below(structure.count_elements());
        let is_easy = self.level == Some(Level::Easy);
        for group in groups.iter().filter(|_| is_easy) {
            let rest = Some(set.difference(group));
            set = rest.filter(|rest| self.level_of(square, rest) == Level::Easy).unwrap_or(set);
        }
        let mut reduction = Reduction::of(&*structure, set.clone(), meter)?.expect("it is forced");
        // One pass is enough, since a group that is needed stays so as the set shrinks.
        for group in groups.iter().filter(|group| group.is_subset(&set)) {
            if reduction.try_remove_together(group, meter)? && is_easy {
                return Ok(None);
            }
        }
        Ok(Some(reduction.set().clone()))
    }

    /// A set with no group to spare and the right number of groups, or else the old one. With a
    /// half turn the centre is a group by itself, so the size may still be one out.
    fn walk(
        &self,
        square: &LatinSquare,
        set: Set,
        size: usize,
        number: u64,
        budget: &Budget,
    ) -> Result<Set, RegionError> {
        let whole = self.regions.structure(square)?;
        let grouped = Grouped { whole: &*whole, groups: &self.groups() };
        let (search, count) = match self.is_symmetric {
            true => (Search::new(&grouped).start(grouped.met_by(&set)), size.div_ceil(2)),
            false => (Search::new(&*whole).start(set.clone()), size),
        };
        let search = search.seed(self.seed ^ number).steps(STEPS_PER_SQUARE);
        // If it was the time that ran out, the next try says so.
        let found = search.budget(budget.clone()).find(count).ok().flatten();
        Ok(match found {
            Some(groups) if self.is_symmetric => grouped.members(&groups),
            found => found.unwrap_or(set),
        })
    }

    /// Adds groups, as far as the size allows and a hard puzzle stays hard.
    fn pad(&self, square: &LatinSquare, mut set: Set, size: usize, groups: &[Set]) -> Set {
        for group in groups {
            let more = set.union(group);
            let is_centre = self.is_symmetric && group.len() == 1;
            let keeps_level = || self.level.is_none_or(|l| l == self.level_of(square, &more));
            if more.len() <= size && !(is_centre && size.is_multiple_of(2)) && keeps_level() {
                set = more;
            }
        }
        set
    }

    fn level_of(&self, square: &LatinSquare, set: &Set) -> Level {
        let is_forced = Problem::new(self.regions, &clues(square, set)).is_forced();
        if is_forced { Level::Easy } else { Level::Hard }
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
            let trades = self.regions.structure(&square)?.all_trades(budget)?;
            let graph =
                Hypergraph::new(trades.expect("the order is small").into_iter().map(folded));
            let may_serve = |set: u64| {
                let level = || self.level_of(&square, &Set::from_bits(set.into()));
                // Every puzzle holds one with nothing to spare, which is hard if it is.
                match self.size.filter(|_| self.may_spare) {
                    Some(size) => {
                        Word(set).len() <= size
                            && (self.level != Some(Level::Hard) || level() == Level::Hard)
                    }
                    None => self.is_wanted(Word(set).len(), level),
                }
            };
            if graph.minimal_hitting_sets().into_iter().map(unfolded).any(may_serve) {
                return Ok(*self.exists.get_or_init(|| true));
            }
        }
        Ok(*self.exists.get_or_init(|| false))
    }
}
