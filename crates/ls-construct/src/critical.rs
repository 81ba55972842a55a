//! Families of critical sets, from chapter 5 and the work that it builds on.

use ls_core::{Entry, LatinSquare, PartialSquare};

use crate::order::{BadOrder, require};
use crate::rich::quadrupled;
use crate::{cyclic, doubled, elementary};

pub(crate) fn keep(square: &LatinSquare, is_in: impl Fn(usize, usize) -> bool) -> PartialSquare {
    let mut cells = square.no_cells();
    cells.extend(square.entries().map(Entry::cell).filter(|cell| is_in(cell.row, cell.col)));
    square.restrict(&cells)
}

/// Nelder's triangle in the cyclic square, of size (n² − n)/2.
///
/// # Errors
/// If the order is not from 1 to 256.
pub fn triangle_critical(order: usize) -> Result<PartialSquare, BadOrder> {
    Ok(keep(&cyclic(order)?, |row, col| row + col + 2 <= order))
}

/// Two triangles in the cyclic square, of size ⌊n²/4⌋: the smallest known at every order.
///
/// # Errors
/// If the order is not from 1 to 256.
pub fn quarter_critical(order: usize) -> Result<PartialSquare, BadOrder> {
    let half = order / 2;
    Ok(keep(&cyclic(order)?, |row, col| {
        row + col + 2 <= order - half || row + col + half + 1 >= 2 * order
    }))
}

/// Stinson and van Rees's set of size 4ᵏ − 3ᵏ in the elementary abelian square of order 2ᵏ.
///
/// # Errors
/// If the order is not a power of 2 up to 256.
pub fn dyadic_critical(order: usize) -> Result<PartialSquare, BadOrder> {
    require(order, order.is_power_of_two(), "a power of 2")?;
    Ok(keep(&elementary(order)?, |row, col| row & col != 0))
}

/// The part of a block that a set keeps, in the thesis's letters.
#[derive(Clone, Copy)]
enum Part {
    G,
    H,
    J,
    All,
}

fn keep_parts(square: &LatinSquare, parts: &[Part]) -> PartialSquare {
    let side = parts.len().isqrt();
    let m = square.order() / side;
    keep(square, |row, col| {
        let i = row % m;
        let j = col % m;
        match parts[row / m * side + col / m] {
            Part::G => i + j >= m,
            Part::H => 1 <= j && j <= i,
            Part::J => 1 <= i && i <= j,
            Part::All => true,
        }
    })
}

/// Donovan's set of size (5m² − 3m)/2 at order 2m, in the square [`doubled`] with this `number`:
/// the thesis's R in L₁, Q in L₂, or U in L₆.
///
/// # Errors
/// If the number is not 1, 2 or 6, or the order is not even and from 2 to 256.
pub fn doubled_critical(number: usize, order: usize) -> Result<PartialSquare, BadOrder> {
    use Part::{All, G, H, J};
    require(
        order,
        order.is_multiple_of(2) && [1, 2, 6].contains(&number),
        "even, for the square numbered 1, 2 or 6",
    )?;
    Ok(keep_parts(
        &doubled(number, order)?,
        if number == 2 { &[H, H, J, All] } else { &[H, G, G, All] },
    ))
}

/// Bean's set P of size (23m² − 9m)/2 at order 4m.
///
/// # Errors
/// If the order is not a multiple of 4 from 4 to 256.
pub fn large_critical(order: usize) -> Result<PartialSquare, BadOrder> {
    use Part::{All, G, H, J};
    let parts = [[H, H, H, G], [J, All, G, All], [J, G, All, All], [G, All, All, All]];
    Ok(keep_parts(&large_completion(order)?, parts.as_flattened()))
}

/// The completion of [`large_critical`]: the thesis's square L′ of order 4m.
///
/// # Errors
/// If the order is not a multiple of 4 from 4 to 256.
pub fn large_completion(order: usize) -> Result<LatinSquare, BadOrder> {
    require(order, order.is_multiple_of(4), "a multiple of 4")?;
    quadrupled(order / 4)
}
