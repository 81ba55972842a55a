//! Chapter 6 and appendix 3: the critical set D of size n²/4 + 1, and why each entry is needed.

use ls_core::{Cell, CellSet, LatinSquare, PartialSquare};
use ls_interchange::Trade;

use crate::critical::keep;
use crate::cyclic;
use crate::order::{BadOrder, LATIN, require};

/// The completion of [`gap_critical`], by the thesis's formulas.
///
/// # Errors
/// If the order is not even and from 6 to 256.
pub fn gap_completion(order: usize) -> Result<LatinSquare, BadOrder> {
    require(order, order >= 6 && order.is_multiple_of(2), "even and at least 6")?;
    let n = order;
    let h = order / 2;
    let symbol = |row: usize, col: usize| match (row, n - row, col) {
        _ if row < h => (row + col) % n,
        (_, _, 0) if row == h => n - 2,
        _ if row == h && col == h - 1 => n - 1,
        _ if row == h && col == h => h - 2,
        _ if row == h => {
            if col == n - 1 {
                h - 1
            } else {
                col - 1
            }
        }
        (_, 1, _) if col + 3 <= h => h + col,
        (_, 1, _) if col <= h => [n - 1, 0, h - 1][col + 2 - h],
        (_, 1, _) => {
            if col == n - 1 {
                n - 2
            } else {
                col - h
            }
        }
        (_, x, _) if col + 2 == x => n - 1,
        (_, x, _) if col + 1 == x => n - 2,
        (_, x, _) if col == h => h - 1 - x,
        (_, x, _) if col == h - 1 => h - x,
        _ => (row + col) % n,
    };
    Ok(LatinSquare::from_fn(n, symbol).expect(LATIN))
}

/// The critical set of size n²/4 + 1, for even n ≥ 6.
///
/// # Errors
/// If the order is not even and from 6 to 256.
pub fn gap_critical(order: usize) -> Result<PartialSquare, BadOrder> {
    let square = gap_completion(order)?;
    let n = order;
    let h = order / 2;
    Ok(keep(&square, |row, col| match row {
        _ if row == h => col == h - 1 || col > h,
        _ if row == n - 1 => col == h || col == n - 1,
        _ => row + col + 2 <= h || row + col + 1 >= 3 * h,
    }))
}

/// The thesis's interchange that meets [`gap_critical`] in this cell alone; `None` if the cell is
/// not in the set.
///
/// # Errors
/// If the order is not even and from 6 to 256.
///
/// ```
/// let set = ls_construct::gap_critical(10)?;
/// for cell in set.shape().iter() {
///     let trade = ls_construct::gap_interchange(10, cell)?.unwrap();
///     assert!(trade.cells().intersection(&set.shape()).iter().eq([cell]));
/// }
/// # Ok::<(), ls_construct::BadOrder>(())
/// ```
pub fn gap_interchange(order: usize, cell: Cell) -> Result<Option<Trade>, BadOrder> {
    if !gap_critical(order)?.shape().contains(cell) {
        return Ok(None);
    }
    let n = order;
    let h = order / 2;
    let Cell { row, col } = cell;
    let block = |rows: &[usize], cols: Vec<usize>| {
        Vec::from_iter(rows.iter().flat_map(|&r| cols.iter().map(move |&c| Cell::new(r, c))))
    };
    let span = |first: usize, last: usize| Vec::from_iter(first..=last);
    // A cycle in two rows, closed through the two entries of a third.
    let three_rows = |pair: usize, third: usize, first: usize, last: usize| {
        [block(&[pair, pair + 1], span(first, last)), block(&[third], vec![first, last])].concat()
    };
    let cells = match (row, col) {
        _ if row < h => transposed(rectangle_interchange(n, h - row, Cell::new(col, row))),
        // I₁, I₇ and I₈.
        _ if row == h && col == h - 1 => block(&[h, n - 2], span(0, h)),
        _ if row == h && col == n - 1 && n.is_multiple_of(4) => {
            three_rows(n / 4 - 1, h, n / 4, n - 1)
        }
        _ if row == h && col == n - 1 => block(&[n / 4, h], vec![n / 4, n - 1]),
        _ if row == h => block(&[h - 1, h], vec![col - h, col]),
        // I₂ and I₃.
        _ if row == n - 1 && col == n - 1 => {
            block(&[h - 1, row], [vec![h - 1], span(h + 1, n - 1)].concat())
        }
        _ if row == n - 1 => block(&[h - 1, row], [span(0, h - 2), vec![h]].concat()),
        // I₅, I₆, I₄ and I₉.
        _ if col == n - 1 => three_rows(row - h, row, h - 1, n - 1),
        _ if row == h + 1 => {
            let middle = if n.is_multiple_of(4) { h - 1 } else { h };
            block(
                &[h - 1, row],
                (0..n).step_by(2).filter(|&c| c != h && c != h - 1).chain([middle]).collect(),
            )
        }
        _ if row + col == 3 * h - 1 => three_rows(row - 1, row - h - 1, n - row, col),
        _ => block(&[row - h, row], vec![col - h, col]),
    };
    Ok(Some(trade(&gap_completion(order)?, cells)))
}

fn transposed(cells: Vec<Cell>) -> Vec<Cell> {
    cells.into_iter().map(|cell| Cell::new(cell.col, cell.row)).collect()
}

fn trade(square: &LatinSquare, cells: Vec<Cell>) -> Trade {
    let cells = CellSet::from_cells(square.order(), cells).expect("the cells lie in the square");
    Trade::on_cells(square, &cells).expect("the construction is an interchange")
}

/// The interchange of Donovan and Howse in the cyclic square (appendix 3 of the thesis) that has
/// `corner` and the cell `width - 1` columns to its right as its top row, and reaches down
/// `order + 1 - width` rows. Rows and columns wrap round.
///
/// It follows Euclid's algorithm, as a rectangle is cut into squares, so it is small.
///
/// # Errors
/// If the width is not from 2 to the order, the corner lies outside, or the order is above 256.
pub fn back_circulant_interchange(
    order: usize,
    corner: Cell,
    width: usize,
) -> Result<Trade, BadOrder> {
    let fits = (2..=order).contains(&width) && corner.row.max(corner.col) < order;
    require(
        order,
        fits,
        "at least the width, itself at least 2, and above the corner's row and column",
    )?;
    Ok(trade(&cyclic(order)?, rectangle_interchange(order, width, corner)))
}

fn rectangle_interchange(n: usize, width: usize, corner: Cell) -> Vec<Cell> {
    let last = width - 1;
    let mut cells = vec![[0, 0], [0, last]];
    // What is left to cut is `across` wide and `down` high, and ends in the last column.
    let mut across = last;
    let mut down = n - last;
    while across > 0 {
        while across >= down {
            cells.extend([[across, last - across], [across, last - across + down]]);
            across -= down;
        }
        if across > 0 {
            cells.extend([[down, last - across], [down, last]]);
            down -= across;
        }
    }
    cells
        .into_iter()
        .map(|[row, col]| Cell::new((corner.row + row) % n, (corner.col + col) % n))
        .collect()
}
