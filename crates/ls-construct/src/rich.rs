//! The intercalate-rich squares of chapter 5.

use ls_core::{LatinSquare, Permutation};

use crate::Block::{A, At, B};
use crate::order::{BadOrder, LATIN, require};
use crate::{BlockPattern, elementary, product, prolong};

/// L₁ to L₆, by their `number`: squares of order 2m with m³ intercalates when m is odd.
///
/// # Errors
/// If the number is not from 1 to 6, or the order is not even and from 2 to 256.
pub fn doubled(number: usize, order: usize) -> Result<LatinSquare, BadOrder> {
    let patterns = [
        [A, B, B, A],
        [A, At, A, At],
        [At, At, A, A],
        [At, A, At, A],
        [A, A, At, At],
        [At, B, B, At],
    ];
    let blocks = patterns.get(number.wrapping_sub(1));
    require(
        order,
        order.is_multiple_of(2) && blocks.is_some(),
        "even, for one of the squares numbered 1 to 6",
    )?;
    blocks.and_then(|blocks| BlockPattern::new(blocks)).expect("four blocks").square(order / 2)
}

/// L′, of order 4m.
pub(crate) fn quadrupled(m: usize) -> Result<LatinSquare, BadOrder> {
    let blocks = [[A, At, At, B], [A, At, B, At], [A, B, At, At], [B, A, A, A]];
    BlockPattern::new(blocks.as_flattened()).expect("sixteen blocks").square(m)
}

/// The square of order 2^α m with m odd and α ≥ 2, or its prolongation to order 2^α m + 1 for
/// α ≠ 3. [`bounds`](crate::bounds) has their numbers of intercalates. For α = 1 it is L₁, the
/// square of Heinrich and Wallis.
///
/// # Errors
/// If the order is not of one of those forms, or is above 256.
pub fn rich(order: usize) -> Result<LatinSquare, BadOrder> {
    let even = order & !1;
    let prolonged = order % 2 == 1;
    let alpha = even.trailing_zeros();
    let valid = "even, or 2^α m + 1 with m odd and α = 2 or α ≥ 4 (5, 13, 17, 21, 29, 33, …)";
    require(order, even > 0 && (!prolonged || alpha == 2 || alpha >= 4), valid)?;
    if alpha == 1 {
        return doubled(1, order);
    }
    let m = even >> alpha;
    let copies = 1 << (alpha - 2);
    let square = product(&elementary(copies)?, &quadrupled(m)?)?;
    if !prolonged {
        return Ok(square);
    }
    // Multiplying by x modulo xᵏ + x + 1 is one-to-one, and so is multiplying by x + 1.
    let outer = |row: usize| if 2 * row < copies { 2 * row } else { (2 * row) ^ copies ^ 3 };
    let inner = |row: usize| {
        m * [0, 2, 3, 1][row / m] + if row / m == 1 { row % m } else { (m - row % m) % m }
    };
    let columns =
        Permutation::new((0..even).map(|row| 4 * m * outer(row / (4 * m)) + inner(row % (4 * m))));
    Ok(prolong(&square, &columns.expect(LATIN)).expect(LATIN))
}

/// M′ and M″: the elementary abelian square of order 9, prolonged once and twice. They have 117 and
/// 172 intercalates.
pub fn rich_ten_and_eleven() -> [LatinSquare; 2] {
    let nine = elementary(9).expect("9 is a prime power");
    let ten = prolong(&nine, &Permutation::identity(9).expect(LATIN)).expect(LATIN);
    let columns = (0..10).map(|row| if row == 9 { 9 } else { row / 3 * 3 + (row + 1) % 3 });
    let eleven = prolong(&ten, &Permutation::new(columns).expect(LATIN)).expect(LATIN);
    [ten, eleven]
}
