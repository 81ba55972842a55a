//! Random puzzles.

use ls_regions::*;

use crate::reference::{boxes, count, diagonals, is_critical, is_strong};

#[test]
fn puzzles_have_their_level_and_no_clue_to_spare() {
    for regions in [boxes(2, 3), diagonals(6), Regions::new(6).unwrap()] {
        for (level, is_symmetric) in
            [Level::Easy, Level::Hard].map(|l| [(l, false), (l, true)]).concat()
        {
            let series =
                Puzzles::new(&regions, 7).unwrap().level(Some(level)).symmetric(is_symmetric);
            let Puzzle { clues, solution, level: found, .. } =
                series.puzzle(1, &Budget::unlimited()).unwrap().unwrap();
            assert!(found == level && clues.is_subset_of(&solution));
            assert_eq!(is_strong(&regions, &clues), level == Level::Easy);
            assert!(is_symmetric || is_critical(&regions, &clues));
            assert_eq!(count(&regions, &clues, 2), 1);
            for cell in clues.shape().iter().filter(|_| is_symmetric) {
                let partner = Cell::new(5 - cell.row, 5 - cell.col);
                assert!(clues.shape().contains(partner));
                assert_eq!(count(&regions, &clues.without(cell).without(partner), 2), 2);
            }
        }
    }
}

#[test]
fn no_puzzle_of_order_4_is_hard() {
    for regions in [Regions::new(1).unwrap(), Regions::new(4).unwrap(), boxes(2, 2)] {
        let series = Puzzles::new(&regions, 0).unwrap();
        assert!(series.puzzle(0, &Budget::unlimited()).unwrap().is_some());
        assert_eq!(series.level(Some(Level::Hard)).puzzle(0, &Budget::unlimited()), Ok(None));
    }
}
