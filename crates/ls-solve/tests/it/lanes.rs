//! The search in lanes, on each kernel, against plain backtracking.

use std::ops::ControlFlow;

use ls_solve::lanes::{self, Boxes, Cube, Lines, Rules, Solutions};
use ls_solve::{Budget, Entry, Kernel, LatinSquare, PartialSquare};
use ls_testing::Samples;

struct Puzzle {
    order: usize,
    has_boxes: bool,
    clues: Vec<Option<u8>>,
}

impl Puzzle {
    fn fitting(&self, place: usize) -> Vec<u8> {
        let houses = |at: usize| [at / self.order, at % self.order, at / 27 * 3 + at % 9 / 3];
        let kinds = 2 + usize::from(self.has_boxes);
        let is_peer = |&at: &usize| (0..kinds).any(|kind| houses(at)[kind] == houses(place)[kind]);
        let peers = (0..self.clues.len()).filter(is_peer);
        let taken = Vec::from_iter(peers.filter_map(|at| self.clues[at]));
        (0..self.order as u8).filter(|symbol| !taken.contains(symbol)).collect()
    }

    fn solutions(&mut self) -> Vec<Vec<u8>> {
        let empty = (0..self.clues.len()).filter(|&place| self.clues[place].is_none());
        let Some(place) = empty.min_by_key(|&place| self.fitting(place).len()) else {
            return vec![self.clues.iter().flatten().copied().collect()];
        };
        let mut all = Vec::new();
        for symbol in self.fitting(place) {
            self.clues[place] = Some(symbol);
            all.extend(self.solutions());
        }
        self.clues[place] = None;
        all.sort();
        all
    }

    /// Some entries of a square, and in every third puzzle one that is chosen blindly.
    fn sample(samples: &mut Samples, square: &LatinSquare, has_boxes: bool) -> Self {
        let (order, cells) = (square.order(), square.as_slice().len());
        let percent = if has_boxes { 37 } else { 4 * order + 8 };
        let least = cells * percent;
        let size = samples.number(least / 100..=least / 70);
        let clues = square.restrict(&samples.cells(square, size)).as_slice().to_vec();
        let mut puzzle = Self { order, has_boxes, clues };
        let place = samples.number(0..=cells - 1);
        if samples.number(0..=2) == 0 {
            puzzle.clues[place] = puzzle.fitting(place).pop();
        }
        puzzle
    }
}

fn found<const K: usize>(
    rules: &impl Rules<K>,
    kernel: Kernel,
    order: usize,
    cubes: &[Cube<K>],
    limit: usize,
) -> Vec<Vec<Vec<u8>>> {
    let mut found = vec![Vec::new(); cubes.len()];
    lanes::search(rules, kernel, cubes, &mut Budget::unlimited().meter(), &mut |number, cube| {
        found[number].push(cube.square(order).as_slice().to_vec());
        if found[number].len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })
    .unwrap();
    found
}

fn compare<const K: usize>(rules: &impl Rules<K>, mut puzzles: Vec<Puzzle>) {
    let (order, meter) = (puzzles[0].order, &mut Budget::unlimited().meter());
    let cubes = Vec::from_iter(puzzles.iter().map(|it| Cube::new(order, &it.clues)));
    let expected = Vec::from_iter(puzzles.iter_mut().map(Puzzle::solutions));
    for sizes in [0..1, 1..2, 20..usize::MAX].into_iter().filter(|_| order > 4) {
        assert!(expected.iter().any(|all| sizes.contains(&all.len())), "{order}: {sizes:?}");
    }
    for (together, limit) in [(1, usize::MAX), (1, 2), (7, 1), (99, 2), (99, usize::MAX)] {
        for (cubes, expected) in cubes.chunks(together).zip(expected.chunks(together)) {
            let portable = found(rules, Kernel::PORTABLE, order, cubes, limit);
            assert!(
                Kernel::available().all(|it| found(rules, it, order, cubes, limit) == portable)
            );
            for (mut found, expected) in portable.into_iter().zip(expected) {
                found.sort();
                assert_eq!(found.len(), expected.len().min(limit));
                assert!(found.is_sorted_by(|a, b| a < b));
                assert!(found.iter().all(|solution| expected.binary_search(solution).is_ok()));
            }
        }
    }
    let answers = lanes::solve_all(rules, Kernel::best(), &cubes, meter).unwrap();
    for ((answer, expected), mut puzzle) in answers.into_iter().zip(expected).zip(puzzles) {
        let Solutions::One(only) = answer else {
            assert!(expected.len() != 1 && expected.is_empty() == (answer == Solutions::None));
            continue;
        };
        assert_eq!(expected, [only.square(order).as_slice()]);
        let partial = PartialSquare::new(order, puzzle.clues.clone()).unwrap();
        let spare = Vec::from_iter(partial.entries().filter(|entry: &Entry| {
            puzzle.clues = partial.without(entry.cell()).as_slice().to_vec();
            puzzle.solutions().len() == 1
        }));
        for kernel in Kernel::available() {
            assert_eq!(lanes::redundant(rules, kernel, &partial, meter).unwrap(), spare);
        }
    }
}

#[test]
fn plain_squares_have_the_solutions_of_backtracking_in_one_order() {
    let samples = &mut Samples::new(1);
    for order in 1..=Lines::MAX_ORDER {
        let sample = |_| {
            let square = samples.square(order);
            Puzzle::sample(samples, &square, false)
        };
        let puzzles = (0..80).map(sample).collect();
        compare(&Lines::new(order), puzzles);
    }
}

#[test]
fn sudoku_have_the_solutions_of_backtracking_in_one_order() {
    let samples = &mut Samples::new(2);
    let line = "286135740743086152015274863807612435154307628632458071478521306321760584560843217";
    let square: LatinSquare = line.parse().unwrap();
    for guide in [None, Some(Cube::new(9, square.to_partial().as_slice()))] {
        let puzzles = (0..80).map(|_| Puzzle::sample(samples, &square, true)).collect();
        compare(&Boxes { guide }, puzzles);
    }
}
