//! The stack of nodes, and the search under any rules.

use std::cell::Cell;
use std::ops::ControlFlow;

use ls_core::{GaveUp, Kernel, Meter, Word};
use ls_simd::{LANES, Mask, Simd, first_lanes, with_simd};

use super::Cube;
use super::vector::{Cubes, Vector};

/// The words of the largest cube.
const MOST_WORDS: usize = 27;

/// Rounds go on while more than so many eighths of the lanes place symbols. Then the others branch
/// or are replaced. On hard Sudoku, 4 is as fast, and 0 or 6 a fifth slower.
const BUSY_EIGHTHS: u32 = 3;

/// What follows from the options of a square, and where to branch.
pub trait Rules<const K: usize> {
    /// Applies each rule once.
    fn propagate<S: Simd>(&self, cubes: &mut Cubes<S, K>) -> Round<S>;

    /// Chooses an option in each lane in which the round has placed nothing, if one is still open.
    fn choose<S: Simd>(&self, cubes: &Cubes<S, K>, round: &Round<S>) -> Branch<S, K>;

    /// The number of nodes to take at a time.
    fn width(&self) -> usize {
        LANES
    }
}

/// What a round has shown.
pub struct Round<S: Simd> {
    /// The lanes that have no solution.
    pub(super) dead: Mask,
    /// The lanes that began it with some symbol unplaced. Any other is dead or a solution.
    pub(super) open: Mask,
    /// Zero in the lanes in which it has placed nothing.
    pub(super) placed: Vector<S>,
}

/// One option in each of some lanes.
pub struct Branch<S: Simd, const K: usize> {
    pub(super) lanes: Mask,
    pub(super) option: Cubes<S, K>,
    /// The other options of one of its items, and perhaps bits that are no options any more.
    pub(super) rivals: Cubes<S, K>,
}

/// A list for each word of the waiting nodes, and last one for the numbers of their puzzles.
#[derive(Default)]
struct Stack {
    lists: [Vec<u32>; MOST_WORDS + 1],
    /// For each puzzle, whether the visitor wants no more of it.
    is_closed: Vec<bool>,
}

impl Stack {
    /// Leaves room for two vectors after so many nodes.
    #[inline]
    fn make_room(&mut self, len: usize) {
        if self.lists[0].len() < len + 2 * LANES {
            for words in &mut self.lists {
                words.resize(2 * (len + LANES), 0);
            }
        }
    }
}

thread_local! {
    /// A Sudoku takes about as long to solve as its stack does to allocate.
    static SPARE: Cell<Option<Box<Stack>>> = const { Cell::new(None) };
}

/// Hears the number of a puzzle and one of its solutions, and breaks if it wants no more of those.
pub type Visitor<'a, const K: usize> = dyn FnMut(usize, &Cube<K>) -> ControlFlow<()> + 'a;

/// Visits the solutions of some puzzles. Their order depends on all the puzzles. A step is one
/// branching.
///
/// # Errors
/// If the meter runs out.
pub fn search<const K: usize>(
    rules: &impl Rules<K>,
    kernel: Kernel,
    puzzles: &[Cube<K>],
    meter: &mut Meter,
    visit: &mut Visitor<K>,
) -> Result<(), GaveUp> {
    let mut stack = SPARE.take().unwrap_or_default();
    stack.make_room(puzzles.len());
    for (number, puzzle) in puzzles.iter().enumerate() {
        for (list, &word) in stack.lists.iter_mut().zip(puzzle.words()) {
            list[number] = word;
        }
        stack.lists[MOST_WORDS][number] = number as u32;
    }
    stack.is_closed.clear();
    stack.is_closed.resize(puzzles.len(), false);
    let outcome = with_simd!(kernel, simd => run(simd, rules, &mut stack, meter, visit));
    SPARE.set(Some(stack));
    outcome
}

#[inline(always)]
fn run<S: Simd, const K: usize>(
    simd: S,
    rules: &impl Rules<K>,
    stack: &mut Stack,
    meter: &mut Meter,
    visit: &mut Visitor<K>,
) -> Result<(), GaveUp> {
    let puzzles = stack.is_closed.len();
    let (mut len, mut closed) = (puzzles, 0);
    let mut cubes = [[[Vector::zero(simd); K]; K]; K];
    while len > 0 && closed < puzzles {
        let mut live = first_lanes(len.min(rules.width()));
        len = len.saturating_sub(rules.width());
        let numbers = simd.load(&stack.lists[MOST_WORDS][len..]);
        if closed > 0 {
            for (lane, number) in simd.to_array(numbers).into_iter().enumerate() {
                live &= !(u16::from(stack.is_closed.get(number as usize) == Some(&true)) << lane);
            }
        }
        if live == 0 {
            continue;
        }
        for (vector, list) in
            cubes.as_flattened_mut().as_flattened_mut().iter_mut().zip(&stack.lists)
        {
            vector.words = simd.load(&list[len..]);
        }
        let taken = live.count_ones();
        let round = loop {
            let round = rules.propagate(&mut cubes);
            live &= !round.dead;
            if 8 * (live & round.placed.lanes()).count_ones() <= BUSY_EIGHTHS * taken {
                break round;
            }
        };
        for lane in Word((live & !round.open).into()) {
            let lane = usize::from(lane) % LANES;
            let number = simd.to_array(numbers)[lane] as usize;
            let mut solution = Cube([[[0; K]; K]; K]);
            let words = solution.0.as_flattened_mut().as_flattened_mut();
            for (word, vector) in words.iter_mut().zip(cubes.as_flattened().as_flattened()) {
                *word = simd.to_array(vector.words)[lane];
            }
            if !stack.is_closed[number] && visit(number, &solution).is_break() {
                stack.is_closed[number] = true;
                closed += 1;
            }
        }
        live &= round.open;
        if live == 0 || closed == puzzles {
            continue;
        }
        // Each node goes back without its chosen option, and above those come the ones with it.
        let Branch { lanes, option, rivals } = rules.choose(&cubes, &round);
        let split = live & lanes;
        meter.spend(split.count_ones().into())?;
        stack.make_room(len);
        let middle = len + live.count_ones() as usize;
        for g in 0..K {
            for r in 0..K {
                for c in 0..K {
                    let list = &mut stack.lists[(g * K + r) * K + c];
                    simd.compress(
                        (cubes[g][r][c] & !option[g][r][c]).words,
                        live,
                        &mut list[len..],
                    );
                    simd.compress(
                        (cubes[g][r][c] & !rivals[g][r][c]).words,
                        split,
                        &mut list[middle..],
                    );
                }
            }
        }
        simd.compress(numbers, live, &mut stack.lists[MOST_WORDS][len..]);
        len = middle + simd.compress(numbers, split, &mut stack.lists[MOST_WORDS][middle..]);
    }
    Ok(())
}
