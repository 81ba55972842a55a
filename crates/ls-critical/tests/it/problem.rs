//! The answers within a partial square are those of the whole square that lie within it.

use std::collections::HashSet;
use std::ops::ControlFlow;

use ls_critical::*;
use ls_regions::{Puzzles, RandomGrids};
use ls_testing::{Samples, cyclic};

fn listed(problem: &Problem, filter: Filter) -> Vec<PartialSquare> {
    let mut sets = Vec::new();
    let flow = problem.for_each(filter, |set| {
        sets.push(set);
        ControlFlow::<()>::Continue(())
    });
    assert!(flow.unwrap().is_continue());
    sets
}

fn boxes(rows: usize, columns: usize) -> Regions {
    Regions::new(rows * columns).unwrap().with_boxes(rows, columns).unwrap()
}

#[test]
fn a_partial_square_gives_just_the_sets_within_it() {
    let mut samples = Samples::new(1);
    let diagonals = Regions::new(5).unwrap().with_diagonals().unwrap();
    let plain = [3, 4, 5].map(|order| Regions::new(order).unwrap());
    let mut tried = 0;
    for regions in plain.iter().chain([&boxes(2, 2), &diagonals]) {
        let square = RandomGrids::new(regions, 1).square(0, &Budget::unlimited()).unwrap();
        let pose = |grid| Problem::new(grid).regions(regions).unwrap();
        let all = listed(&pose(square.to_partial()), Filter::default());
        let cells = square.order().pow(2);
        for size in cells / 2..cells {
            let given = samples.cells(&square, size);
            let problem = pose(square.restrict(&given));
            let within = all.iter().filter(|set| set.shape().is_subset(&given));
            let within = HashSet::<_>::from_iter(within);
            if within.is_empty() {
                assert!(matches!(problem.smallest(), Err(ProblemError::NotUnique(_))));
                continue;
            }
            tried += 1;
            let sets = listed(&problem, Filter::default());
            assert!(sets.len() == within.len() && sets.iter().all(|set| within.contains(set)));
            let sizes = || within.iter().map(|set| set.size());
            let extremes =
                [(problem.smallest(), sizes().min()), (problem.largest(), sizes().max())];
            for (best, size) in extremes.map(|(best, size)| (best.unwrap(), size)) {
                assert!(best.is_proved() && within.contains(best.set().entries()));
                assert_eq!(Some(best.size()), size);
            }
            for size in 0..13 {
                match problem.find(size).unwrap() {
                    Finding::Found(set) => {
                        assert!(set.entries().size() == size && within.contains(set.entries()));
                    }
                    Finding::Impossible { .. } => assert!(sizes().all(|other| other != size)),
                }
            }
            for (_, rule) in Removal::NAMES {
                let passes = Passes { rule: Some(rule), conjugates: true, ..Passes::default() };
                assert!(within.contains(problem.greedy(passes).unwrap().unwrap().entries()));
            }
        }
    }
    assert!(tried > 25, "{tried}");
}

#[test]
fn the_classes_within_a_partial_square_are_its_main_classes() {
    let square = cyclic(4).to_partial();
    let problem = Problem::new(square.without(Cell::new(1, 2)));
    let classes = Filter { size: None, classes: true };
    // The symmetries are transitive on the cells, so every class has a set without that one.
    assert_eq!(listed(&problem, classes).len(), 7);
    assert_eq!(listed(&Problem::new(square), classes).len(), 7);
}

#[test]
fn a_sudoku_is_trimmed_within_its_clues_and_refused_without_its_boxes() {
    let regions = boxes(3, 3);
    let puzzle = Puzzles::new(&regions, 3).unwrap().puzzle(0, &Budget::unlimited());
    let puzzle = puzzle.unwrap().unwrap();
    let given = puzzle.clues.shape().union(&Samples::new(2).cells(&puzzle.solution, 10));
    let problem = Problem::new(puzzle.solution.restrict(&given)).regions(&regions).unwrap();
    let sets = listed(&problem, Filter::default());
    assert!(sets.contains(&puzzle.clues) && sets.iter().all(|set| set.shape().is_subset(&given)));
    for set in &sets {
        assert!(
            Problem::new(set.clone()).regions(&regions).unwrap().check().unwrap().is_critical()
        );
    }
    let smallest = problem.smallest().unwrap();
    assert!(smallest.is_proved() && smallest.set().regions() == &regions);
    assert_eq!(Some(smallest.size()), sets.iter().map(PartialSquare::size).min());

    let bare = Problem::new(puzzle.clues.clone());
    let refusal = Some(ProblemError::Sudoku { boxes: [3, 3], is_proved: true });
    assert_eq!([bare.complete().err(), bare.check().err()], [refusal.clone(), refusal.clone()]);
    assert_eq!(
        [bare.count_completions(Some(2)).err(), bare.largest().err()],
        [refusal.clone(), refusal]
    );
    let plain = bare.regions(&Regions::new(9).unwrap()).unwrap();
    assert_eq!(plain.count_completions(Some(2)), Ok(ls_critical::Completions::AtLeast(2)));
}

#[test]
fn drawn_boxes_tell_a_sudoku_at_any_order_and_are_no_rule() {
    let regions = boxes(2, 3);
    let puzzle = Puzzles::new(&regions, 1).unwrap().puzzle(0, &Budget::unlimited());
    let clues = puzzle.unwrap().unwrap().clues;
    assert!(Problem::new(clues.clone()).complete().is_ok());
    let drawn = Problem::new(clues).drawn_boxes(Some([2, 3]));
    assert!(matches!(drawn.complete(), Err(ProblemError::Sudoku { boxes: [2, 3], .. })));
    for order in [6, 9, 16, 25] {
        let empty = Problem::new(PartialSquare::empty(order).unwrap()).drawn_boxes(Some([2, 3]));
        assert!(empty.complete().unwrap().is_some());
    }
}
