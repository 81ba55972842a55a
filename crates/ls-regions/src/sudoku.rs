//! The common Sudoku, which goes to the search in lanes of `ls-solve`.

use std::ops::ControlFlow;

use ls_core::{Budget, Entry, GaveUp, Kernel, LatinSquare, Meter, PartialSquare};
use ls_solve::lanes::{self, Boxes, Cube, Solutions};

use crate::Regions;
use crate::board::{Clues, Placement};

/// A search of many puzzles together gives up after so many branchings for each. The hardest that
/// are known take about 200.
const BRANCHINGS_EACH: u64 = 1000;

/// What is proved of a Sudoku that was solved together with others.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Solved(Box<(Cube<3>, Option<Cube<3>>)>);

impl Solved {
    /// Solves the common Sudoku among some grids, which is several times as fast as one by one.
    /// A puzzle with several solutions gets no answer, since their order would depend on the rest.
    pub fn together(grids: &[(&PartialSquare, &Regions)]) -> Vec<Option<Self>> {
        let sudoku = grids.iter().filter(|(_, regions)| regions.is_sudoku);
        let puzzles = Vec::from_iter(sudoku.map(|(grid, _)| Cube::new(9, grid.as_slice())));
        let meter = &mut Budget::unlimited().meter_for(BRANCHINGS_EACH * puzzles.len() as u64);
        let all = lanes::solve_all(&Boxes::default(), Kernel::best(), &puzzles, meter);
        let mut answers = puzzles.into_iter().zip(all.unwrap_or_default());
        let answer =
            |(_, regions): &(_, &Regions)| match regions.is_sudoku.then(|| answers.next())?? {
                (puzzle, Solutions::None) => Some(Self(Box::new((puzzle, None)))),
                (puzzle, Solutions::One(only)) => Some(Self(Box::new((puzzle, Some(only))))),
                (_, Solutions::Several) => None,
            };
        grids.iter().map(answer).collect()
    }

    /// The solution of these clues or that there is none, if it is they that were solved.
    pub(crate) fn of(&self, clues: &Clues) -> Option<Option<&Cube<3>>> {
        let (puzzle, solution) = &*self.0;
        (*puzzle == Cube::new(9, clues)).then_some(solution.as_ref())
    }
}

/// Whether no box has a symbol twice. The sum of distinct powers of 2 is their union.
pub(crate) fn keeps_to_boxes(puzzle: &PartialSquare) -> bool {
    let mut numbers = [0; 81];
    // In this form the compiler does not branch on the clues.
    for (number, &clue) in numbers.iter_mut().zip(puzzle.as_slice()) {
        *number = clue.map_or(0, |symbol| symbol + 1);
    }
    (0..9).all(|number| {
        let corner = number / 3 * 27 + number % 3 * 3;
        let bits = [0, 1, 2, 9, 10, 11, 18, 19, 20].map(|step| 1u16 << numbers[corner + step] >> 1);
        bits.iter().sum::<u16>() == bits.iter().fold(0, |all, bit| all | bit)
    })
}

/// Visits the symbols of each solution that lacks an entry, those near to the guide first.
pub(crate) fn for_each(
    clues: &Clues,
    forbidden: Option<Placement>,
    guide: Option<&LatinSquare>,
    meter: &mut Meter,
    visit: &mut dyn FnMut(&[u8]) -> ControlFlow<()>,
) -> Result<(), GaveUp> {
    let mut puzzle = Cube::new(9, clues);
    if let Some(Placement { place, symbol }) = forbidden {
        let place = usize::from(place);
        puzzle = puzzle.without(Entry::new(place / 9, place % 9, symbol.into()));
    }
    let rules = Boxes { guide: guide.map(|square| Cube::new(9, square.to_partial().as_slice())) };
    lanes::search(&rules, Kernel::best(), &[puzzle], meter, &mut |_, cube| visit(&cube.symbols(9)))
}

/// The clues that a puzzle with one solution can each spare.
pub(crate) fn redundant(puzzle: &PartialSquare, meter: &mut Meter) -> Result<Vec<Entry>, GaveUp> {
    meter.budget().check()?;
    lanes::redundant(&Boxes::default(), Kernel::best(), puzzle, meter)
}
