//! Group tables, products and prolongation.

use ls_core::{LatinSquare, Permutation};

use crate::order::{BadOrder, LATIN, require};

/// The back-circulant square: the addition table of Z/n.
///
/// # Errors
/// If the order is not from 1 to 256.
pub fn cyclic(order: usize) -> Result<LatinSquare, BadOrder> {
    require(order, true, "at least 1")?;
    Ok(LatinSquare::from_fn(order, |row, col| (row + col) % order).expect(LATIN))
}

/// The table of the elementary abelian group of order pᵏ: addition digit by digit in base p.
///
/// # Errors
/// If the order is not a power of a prime, up to 256.
pub fn elementary(order: usize) -> Result<LatinSquare, BadOrder> {
    let valid = "a power of a prime (1, 2, 3, 4, 5, 7, 8, 9, 11, 13, 16, …)";
    require(order, true, valid)?;
    let prime = (2..=order).find(|&divisor| order.is_multiple_of(divisor)).unwrap_or(2);
    require(order, prime.pow(order.ilog(prime)) == order, valid)?;
    (0..order.ilog(prime)).try_fold(cyclic(1)?, |square, _| product(&square, &cyclic(prime)?))
}

/// The table of the dihedral group of this order 2m: the symmetries of a regular m-gon. The
/// rotations aⁱ come first, and then the reflections baⁱ.
///
/// # Errors
/// If the order is not even and from 2 to 256.
pub fn dihedral(order: usize) -> Result<LatinSquare, BadOrder> {
    require(order, order.is_multiple_of(2), "even")?;
    Ok(inverting_extension(order / 2, 0))
}

/// The table of the dicyclic group of this order 4m, in which b² = aᵐ. At order 8 it is the
/// quaternion group. The powers aⁱ come first, and then the elements baⁱ.
///
/// # Errors
/// If the order is not a multiple of 4 from 4 to 256.
pub fn dicyclic(order: usize) -> Result<LatinSquare, BadOrder> {
    require(order, order.is_multiple_of(4), "a multiple of 4")?;
    Ok(inverting_extension(order / 2, order / 4))
}

/// The group in which a has this period, ab = ba⁻¹, and b² is this power of a.
fn inverting_extension(period: usize, square_of_b: usize) -> LatinSquare {
    let product = |left: usize, right: usize| {
        let [(b, i), (other_b, j)] = [left, right].map(|x| (x / period, x % period));
        let moved = if other_b == 1 { period - i } else { i };
        (b ^ other_b) * period + (moved + j + b * other_b * square_of_b) % period
    };
    LatinSquare::from_fn(2 * period, product).expect(LATIN)
}

/// The direct product: each symbol r of `outer` becomes a copy of `inner` on the rth set of
/// symbols.
///
/// # Errors
/// If the order would be above 256.
pub fn product(outer: &LatinSquare, inner: &LatinSquare) -> Result<LatinSquare, BadOrder> {
    let m = inner.order();
    let order = outer.order() * inner.order();
    require(order, true, "the product of the two orders")?;
    Ok(LatinSquare::from_fn(order, |r, c| m * outer.get(r / m, c / m) + inner.get(r % m, c % m))
        .expect(LATIN))
}

/// Why a square cannot be prolonged along some cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotATransversal {
    /// The columns are not one for each row.
    #[error("a transversal of this square has {order} cells, not {cells}")]
    Length {
        /// The order of the square.
        order: usize,
        /// The number of columns given.
        cells: usize,
    },
    /// Two of the cells hold the same symbol.
    #[error("not a transversal: its cells in rows {0} and {1} (from 0) hold the same symbol")]
    Repeat(usize, usize),
    /// The result would be too large.
    #[error(transparent)]
    Order(#[from] BadOrder),
}

/// Prolongs a square along a transversal, given as its column in each row: the transversal's
/// symbols move out to a new last row and column, and the new symbol takes their places.
///
/// # Errors
/// If the columns are not a transversal of the square, or its order is 256.
///
/// ```
/// # use ls_core::Permutation;
/// let square = ls_construct::prolong(&"012/120/201".parse()?, &Permutation::identity(3)?)?;
/// assert_eq!(square, "3120/1302/2031/0213".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn prolong(
    square: &LatinSquare,
    columns: &Permutation,
) -> Result<LatinSquare, NotATransversal> {
    let n = square.order();
    require(n + 1, true, "one more than the square's")?;
    if columns.degree() != n {
        return Err(NotATransversal::Length { order: n, cells: columns.degree() });
    }
    let moved = |row: usize| square.get(row, columns.apply(row));
    for later in 0..n {
        if let Some(row) = (0..later).find(|&row| moved(row) == moved(later)) {
            return Err(NotATransversal::Repeat(row, later));
        }
    }
    let rows = columns.inverse();
    let symbol = |row, col| match (row == n, col == n) {
        (true, false) => moved(rows.apply(col)),
        (false, true) => moved(row),
        (false, false) if col != columns.apply(row) => square.get(row, col),
        _ => n,
    };
    Ok(LatinSquare::from_fn(n + 1, symbol).expect(LATIN))
}
