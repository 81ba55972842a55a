//! The ratings, against a reference search for rearrangements.

use std::collections::BTreeSet;

use ls_core::Budget;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::orbits::Orbits;
use super::pattern::Pattern;
use super::rating::Rater;
use super::symmetry::{Symmetry, Triple};

/// Whether the cells of `entries` can be filled in another way, with the same symbols in each row
/// and in each column.
fn has_trade(entries: &[Triple]) -> bool {
    let mut in_rows = [0; 64];
    let mut in_columns = [0; 64];
    for &[row, col, symbol] in entries {
        in_rows[usize::from(row)] |= 1 << symbol;
        in_columns[usize::from(col)] |= 1 << symbol;
    }
    refill(entries, in_rows, in_columns, false)
}

fn refill(open: &[Triple], in_rows: [u64; 64], in_columns: [u64; 64], differs: bool) -> bool {
    let choices = |entry: Triple| in_rows[entry[0] as usize] & in_columns[entry[1] as usize];
    let Some(&next) = open.iter().min_by_key(|&&entry| choices(entry).count_ones()) else {
        return differs;
    };
    let rest = Vec::from_iter(open.iter().copied().filter(|&entry| entry != next));
    (0..64).filter(|symbol| choices(next) >> symbol & 1 == 1).any(|symbol| {
        let mut in_rows = in_rows;
        let mut in_columns = in_columns;
        in_rows[usize::from(next[0])] ^= 1 << symbol;
        in_columns[usize::from(next[1])] ^= 1 << symbol;
        refill(&rest, in_rows, in_columns, differs || symbol != next[2])
    })
}

/// Random trade-free holes, about as many as a record has. `visit` sees every set that is tried.
fn grow<'a>(
    orbits: &'a Orbits,
    rater: &mut Rater,
    mut visit: impl FnMut(&Pattern, &mut Rater),
) -> Option<Pattern<'a>> {
    let rng = &mut ChaCha8Rng::seed_from_u64(orbits.all.len() as u64);
    let mut tries = (0..20).filter_map(|_| Pattern::lines(orbits, rng));
    let mut holes = tries.find(|holes| rater.is_trade_free(holes))?;
    let size = orbits.order.pow(3).isqrt() + 10;
    for _ in 0..40 {
        let Some(orbit) = holes.draw(size.saturating_sub(holes.size), rng) else { continue };
        holes.insert(orbit);
        visit(&holes, rater);
        if !rater.is_trade_free(&holes) {
            holes.remove(orbit);
        }
    }
    Some(holes)
}

/// The good orbits by the walk, and by a search for each.
fn good_orbits(holes: &Pattern, rater: &mut Rater) -> [BTreeSet<u32>; 2] {
    let mut walked = Vec::new();
    rater.list_good(holes, &mut walked).unwrap();
    let mut searched = Vec::new();
    rater.complete_good(holes, &mut searched, &Budget::unlimited()).unwrap();
    [walked, searched].map(BTreeSet::from_iter)
}

#[test]
fn ratings_agree_with_a_plain_search_under_every_symmetry() {
    let mut walked_in_all = 0;
    let mut good_in_all = 0;
    let mut trades_met = 0;
    for order in 7..=10 {
        for symmetry in Symmetry::all(order) {
            let orbits = Orbits::new(order, symmetry);
            let rater = &mut Rater::new(&orbits);
            let compare = |holes: &Pattern, rater: &mut Rater| {
                let has_trade = has_trade(&Vec::from_iter(holes.entries()));
                assert_eq!(rater.is_trade_free(holes), !has_trade, "{symmetry:?}");
                if rater.list_good(holes, &mut Vec::new()).is_none() {
                    assert!(has_trade, "{symmetry:?}");
                    trades_met += 1;
                }
            };
            let Some(holes) = grow(&orbits, rater, compare) else { continue };
            let is_good = |&orbit: &u32| {
                // The last of its entries, since the rater asks about the first.
                let entry = orbits.get(orbit).entries.last().copied();
                holes.fits(orbit) && has_trade(&Vec::from_iter(holes.entries().chain(entry)))
            };
            let good = BTreeSet::from_iter((0..orbits.all.len() as u32).filter(is_good));
            let [walked, searched] = good_orbits(&holes, rater);
            assert_eq!(searched, good, "{symmetry:?}");
            assert!(walked.is_subset(&good), "{symmetry:?}");
            walked_in_all += walked.len();
            good_in_all += good.len();
        }
    }
    assert!(trades_met > 100 && good_in_all > 1000, "{trades_met} {good_in_all}");
    assert!(10 * walked_in_all > 8 * good_in_all, "{walked_in_all} of {good_in_all}");
}

#[test]
fn the_wider_walks_report_only_good_entries() {
    for (order, period) in [(17, 5), (32, 10), (34, 8)] {
        let symmetry = Symmetry { fixed: 2, period, turn: super::symmetry::Turn::Rotate };
        let orbits = Orbits::new(order, symmetry);
        let rater = &mut Rater::new(&orbits);
        let holes = grow(&orbits, rater, |_, _| {}).unwrap();
        let [walked, searched] = good_orbits(&holes, rater);
        assert!(!walked.is_empty() && walked.is_subset(&searched), "order {order}");
    }
}
