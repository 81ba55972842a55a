//! Bounds on scs(n) and lcs(n), the sizes of the smallest and the largest critical sets of order n,
//! as Bean's thesis proves or quotes them; and the lemmas behind its upper bound.

use ls_core::{Axis, Entry};

use crate::CriticalSet;

/// lcs(n) ≤ n² − 3n + 3, the theorem of chapter 4.
pub fn lcs_upper_bound(order: usize) -> usize {
    order.saturating_sub(1).saturating_mul(order.saturating_sub(2)).saturating_add(1)
}

/// The best lower bound on lcs(n) among the constructions that the thesis gives or quotes; 0 for an
/// order outside 1 to 256.
///
/// ```
/// # use ls_check::bounds::lcs_lower_bound;
/// assert_eq!([6, 7, 8, 12].map(lcs_lower_bound), [18, 24, 37, 90]);
/// ```
pub fn lcs_lower_bound(order: usize) -> usize {
    if !(2..=ls_core::MAX_ORDER).contains(&order) {
        return 0;
    }
    let n = order;
    let half = order / 2;
    let quarter = order / 4;
    let stinson_van_rees = |side: usize| side * side - 3usize.pow(side.ilog2());
    let bounds = [
        Some((n * n - n) / 2),
        n.is_power_of_two().then(|| stinson_van_rees(n)),
        // Fu, Fu and Liao.
        (n + 1).is_power_of_two().then(|| stinson_van_rees(n + 1) + 3 - 2 * (n + 1)),
        // Donovan.
        n.is_multiple_of(2).then(|| (5 * half * half - 3 * half) / 2),
        n.is_multiple_of(4).then(|| (23 * quarter * quarter - 9 * quarter) / 2),
    ];
    bounds.into_iter().flatten().max().unwrap_or(0)
}

/// The best lower bound on scs(n) among those that the thesis quotes.
pub fn scs_lower_bound(order: usize) -> usize {
    match order {
        ..5 => order.saturating_sub(1),
        5..=20 => order + 1,
        _ => (order.saturating_mul(7) - 3) / 6,
    }
}

/// scs(n) ≥ ⌊n²/4⌋, since a partial square with fewer entries has an even number of completions.
/// This is a theorem of R. Bean, arXiv:2610.18199, which is a preprint.
pub fn bean_lower_bound(order: usize) -> usize {
    scs_upper_bound(order)
}

/// scs(n) ≤ ⌊n²/4⌋, from the cyclic square.
pub fn scs_upper_bound(order: usize) -> usize {
    order.saturating_mul(order) / 4
}

/// The two conjectured upper bounds on lcs(n) of chapter 4, rounded down: n² − n^(3/2), and
/// n² − 3^(log₂ n). Both are false: the first fails at order 18, and the second at order 10. The
/// order is taken within 1 to 256.
pub fn conjectured_lcs_bounds(order: usize) -> [usize; 2] {
    let n = order.clamp(1, ls_core::MAX_ORDER);
    let cells = n * n;
    let root = (n.pow(3) - 1).isqrt() + 1;
    let power = match n.is_power_of_two() {
        true => 3usize.pow(n.ilog2()),
        false => 3f64.powf((n as f64).log2()).ceil() as usize,
    };
    [cells - root, cells - power]
}

/// Whether some row is empty, some column is empty and some symbol is missing, each.
pub fn has_empty_lines(set: &CriticalSet) -> [bool; 3] {
    let is_empty = |axis, line| set.entries().entries().all(|entry| entry.along(axis) != line);
    Axis::ALL.map(|axis| (0..set.entries().order()).any(|line| is_empty(axis, line)))
}

/// Checks the first lemma of chapter 4: if a row lacks only one entry, then that entry's column is
/// empty and its symbol is missing. Returns the number of such rows, or `None` if the lemma fails.
#[doc(hidden)]
pub fn check_nearly_full_rows(set: &CriticalSet) -> Option<usize> {
    let rows = (0..set.entries().order()).map(|row| absent_from_row(set, row));
    let holds = |absent: &Entry| {
        set.entries().entries().all(|e| e.col != absent.col && e.symbol != absent.symbol)
    };
    rows.filter(|absent| absent.len() == 1)
        .try_fold(0, |count, absent| holds(&absent[0]).then_some(count + 1))
}

/// Checks the second lemma, which generalises it: for each entry, some symbol that its row lacks is
/// also missing from its column, and its symbol is missing from some column that its row lacks.
#[doc(hidden)]
pub fn check_rows_leave_room(set: &CriticalSet) -> bool {
    let in_columns = set.entries().conjugate(ls_core::Conjugate::Csr);
    set.entries().entries().all(|entry| {
        let absent = absent_from_row(set, entry.row);
        absent.iter().any(|other| in_columns.get(entry.col, other.symbol).is_none())
            && absent.iter().any(|other| in_columns.get(other.col, entry.symbol).is_none())
    })
}

fn absent_from_row(set: &CriticalSet, row: usize) -> Vec<Entry> {
    let cells = set.entries().row(row).iter().zip(set.completion().row(row)).enumerate();
    cells
        .filter(|(_, (given, _))| given.is_none())
        .map(|(col, (_, &symbol))| Entry::new(row, col, symbol.into()))
        .collect()
}
