//! The general exact cover beside the three searches that keep their own, on one thread.

use std::time::{Duration, Instant};

use ls_construct::{Holes, RandomSquares};
use ls_orthogonal::{Budget, LatinSquare, MateSearch, PartialSquare, TransversalSearch};
use ls_solve::{ExactCover, Solver};

/// The general search gets this long for each problem.
const LIMIT: Duration = Duration::from_secs(2);

fn count_covers(mut search: ExactCover, most: u64) -> Option<u64> {
    let meter = &mut Budget::unlimited().with_timeout(LIMIT).meter();
    let mut count = 0;
    while count < most && search.next_cover(meter).ok()?.is_some() {
        count += 1;
    }
    Some(count)
}

fn completion(partial: &PartialSquare) -> ExactCover {
    let n = partial.order();
    let entries = (0..n.pow(3)).map(|entry| [entry / n / n, entry / n % n, entry % n]);
    let fitting = entries.filter(|&[r, c, s]| partial.get(r, c).is_none_or(|given| given == s));
    let items = |[r, c, s]: [usize; 3]| [r * n + c, (n + r) * n + s, (2 * n + c) * n + s];
    ExactCover::new(3 * n * n, fitting.map(items))
}

fn mates(square: &LatinSquare) -> ExactCover {
    let n = square.order();
    let transversals = TransversalSearch::new(square).first(usize::MAX).unwrap();
    let cells = |columns: Vec<usize>| (0..n).map(move |row| row * n + columns[row]);
    ExactCover::new(n * n, transversals.into_iter().map(cells))
}

fn race<T>(task: &str, inputs: &[T], own: fn(&T) -> u64, general: fn(&T) -> Option<u64>) {
    let start = Instant::now();
    let expected = Vec::from_iter(inputs.iter().map(own));
    let own_time = start.elapsed();
    let found = Vec::from_iter(inputs.iter().map(general));
    let general_time = start.elapsed() - own_time;
    assert!(found.iter().zip(expected).all(|(found, own)| found.is_none_or(|n| n == own)));
    let gave_up = found.iter().filter(|found| found.is_none()).count();
    println!("{task}: {own_time:.2?}; ExactCover {general_time:.2?}, and gave up on {gave_up}");
}

fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
    let problems = |order, holes, count| {
        let series = RandomSquares::new(order, 0).unwrap();
        Vec::from_iter((0..count).map(|i| series.problem(i, Holes::Balanced(holes)).unwrap()))
    };
    race(
        "Count to 2, on 10,000 problems of order 8 with 36 holes",
        &problems(8, 36, 10_000),
        |partial| Solver::new().count(partial, 2).unwrap(),
        |partial| count_covers(completion(partial), 2),
    );
    race(
        "Complete 10 problems of order 34 with 440 holes",
        &problems(34, 440, 10),
        |partial| ls_solve::complete(partial).is_some().into(),
        |partial| count_covers(completion(partial), 1),
    );
    race(
        "Count the mates of 10 squares of order 10",
        &Vec::from_iter(problems(10, 0, 10).iter().map(|full| full.to_full().unwrap())),
        |square| MateSearch::new(square).count().unwrap(),
        |square| count_covers(mates(square), u64::MAX),
    );
}
