//! The rules of a Sudoku of order 9. A *triad* is the three cells that a box shares with a row or
//! a column.

use ls_simd::{LANES, Simd};

use super::Cube;
use super::search::{Branch, Round, Rules};
use super::vector::{ALONG_BAND, ALONG_STACK, ALONG_SYMBOLS, Cubes, Vector, keep_first, prefer};

type Three<S> = [Vector<S>; 3];
/// A word for each row and column within a box.
type Nine<S> = [Three<S>; 3];

/// The rules for boxes of 3 × 3.
#[derive(Default)]
pub struct Boxes {
    /// The solutions that are near to this one come first. That takes one node at a time.
    pub guide: Option<Cube<3>>,
}

#[inline(always)]
fn any<S: Simd>([a, b, c]: Three<S>) -> Vector<S> {
    a | b | c
}

#[inline(always)]
fn all<S: Simd>([a, b, c]: Three<S>) -> Vector<S> {
    a & b & c
}

#[inline(always)]
fn several<S: Simd>([a, b, c]: Three<S>) -> Vector<S> {
    (a & b) | (c & (a | b))
}

/// The triads of the rows that have an option, and those of the columns.
#[inline(always)]
fn triads<S: Simd>(&[a, b, c]: &Nine<S>) -> (Three<S>, Three<S>) {
    ([any(a), any(b), any(c)], [a[0] | b[0] | c[0], a[1] | b[1] | c[1], a[2] | b[2] | c[2]])
}

/// The symbols that have more than one place in a box.
#[inline(always)]
fn unplaced<S: Simd>((rows, columns): (Three<S>, Three<S>)) -> Vector<S> {
    several(rows) | several(columns)
}

/// In a band a symbol takes one triad of each row and of each box. So it can take a triad only if
/// the two other rows can be matched with the two other boxes. The same goes for a stack.
#[inline(always)]
fn matchable<S: Simd, const AXIS: u32>([a, b, c]: Three<S>) -> Three<S> {
    let [next_a, next_b, next_c] = [a.next::<AXIS>(), b.next::<AXIS>(), c.next::<AXIS>()];
    [
        a & ((b & next_c) | (c & next_b)).next::<AXIS>(),
        b & ((a & next_c) | (c & next_a)).next::<AXIS>(),
        c & ((a & next_b) | (b & next_a)).next::<AXIS>(),
    ]
}

impl Rules<3> for Boxes {
    #[inline(always)]
    fn propagate<S: Simd>(&self, cubes: &mut Cubes<S, 3>) -> Round<S> {
        let zero = cubes[0][0][0].splat(0);
        let (mut dead, mut open, mut placed) = (zero, zero, zero);
        let mut shared = [[zero; 3]; 3];
        for r in 0..3 {
            for c in 0..3 {
                let cell = [cubes[0][r][c], cubes[1][r][c], cubes[2][r][c]];
                let others = any(cell).others::<ALONG_SYMBOLS>();
                shared[r][c] = several(cell) | others;
                dead = dead | !(any(cell) | others);
            }
        }
        let mut left = [zero; 3];
        for group in 0..3 {
            let options = &mut cubes[group];
            let (mut rows, mut columns) = triads(options);
            let before = unplaced((rows, columns));
            // The last symbol of a cell goes there, and so nowhere else in the box.
            let mut last = *options;
            for r in 0..3 {
                for c in 0..3 {
                    last[r][c] = last[r][c] & !shared[r][c];
                }
            }
            let (last_rows, last_columns) = triads(&last);
            for i in 0..3 {
                rows[i] = rows[i] & (last_rows[i] | !any(last_rows));
                columns[i] = columns[i] & (last_columns[i] | !any(last_rows));
            }
            let rows = matchable::<S, ALONG_BAND>(rows);
            let columns = matchable::<S, ALONG_STACK>(columns);
            for r in 0..3 {
                for c in 0..3 {
                    options[r][c] = options[r][c] & rows[r] & columns[c];
                }
            }
            let (rows, columns) = triads(options);
            left[group] = unplaced((rows, columns));
            dead = dead | unplaced((last_rows, last_columns)) | !any(rows);
            open = open | before;
            placed = placed | (before ^ left[group]);
        }
        // A symbol with one place in a box takes that cell from all others.
        for r in 0..3 {
            for c in 0..3 {
                let taken = [
                    cubes[0][r][c] & !left[0],
                    cubes[1][r][c] & !left[1],
                    cubes[2][r][c] & !left[2],
                ];
                let others = any(taken).others::<ALONG_SYMBOLS>();
                for group in 0..3 {
                    let rivals = others | taken[(group + 1) % 3] | taken[(group + 2) % 3];
                    cubes[group][r][c] = cubes[group][r][c] & !rivals;
                }
            }
        }
        Round { dead: dead.lanes(), open: open.lanes(), placed }
    }

    /// Best is a symbol with two places in a box that share no line, in a band and a stack in which
    /// it is not placed at all, since both branches then strike out most. Of twenty orders of
    /// preference that were tried on hard puzzles, those that look at cells too gained a sixth at
    /// most.
    #[inline(always)]
    fn choose<S: Simd>(&self, cubes: &Cubes<S, 3>, round: &Round<S>) -> Branch<S, 3> {
        let zero = round.placed.splat(0);
        let [mut symbol, mut has_two, mut is_askew, mut is_free] = [[zero; 3]; 4];
        for group in 0..3 {
            let [a, b, c] = cubes[group];
            let (rows, columns) = triads(&cubes[group]);
            let open = unplaced((rows, columns));
            symbol[group] = round.placed.if_zero(open, zero);
            let has_pair = several(a) | several(b) | several(c);
            has_two[group] = !(all(rows) | all(columns) | (has_pair & several(rows)));
            is_askew[group] = several(rows) & several(columns);
            let (beside, below) = (open.next::<ALONG_BAND>(), open.next::<ALONG_STACK>());
            is_free[group] =
                beside & beside.next::<ALONG_BAND>() & below & below.next::<ALONG_STACK>();
        }
        prefer(&mut symbol, &has_two);
        prefer(&mut symbol, &is_askew);
        prefer(&mut symbol, &is_free);
        let lanes = keep_first(&mut symbol);
        let mut cell = [[zero; 3]; 3];
        for group in 0..3 {
            for r in 0..3 {
                for c in 0..3 {
                    cell[r][c] = cell[r][c] | (cubes[group][r][c] & symbol[group]);
                }
            }
        }
        if let Some(guide) = &self.guide {
            let mut guided = [zero; 9];
            for (index, &word) in guide.words().iter().enumerate() {
                guided[index % 9] = guided[index % 9] | (symbol[index / 9] & zero.splat(word));
            }
            prefer(cell.as_flattened_mut(), &guided);
        }
        keep_first(cell.as_flattened_mut());
        let (mut option, mut rivals) = (*cubes, *cubes);
        for group in 0..3 {
            for r in 0..3 {
                for c in 0..3 {
                    option[group][r][c] = symbol[group] & cell[r][c];
                    rivals[group][r][c] = symbol[group] & !cell[r][c];
                }
            }
        }
        Branch { lanes, option, rivals }
    }

    fn width(&self) -> usize {
        if self.guide.is_some() { 1 } else { LANES }
    }
}
