//! Intercalate-rich squares and their critical sets.

use anyhow::{Context, Result};
use ls_construct::*;
use ls_core::{Conjugate, Entry, LatinSquare, PartialSquare, Permutation};
use ls_critical::{check, is_critical};
use ls_symmetry::{Equivalence, canonical_form, find_map};
use xtask_front::sheet::grouped;

use super::ledger::Section;
use super::sources::Sources;
use super::words::{distinct, list, share, yes};

const ODD: [usize; 5] = [1, 3, 5, 7, 9];

fn count(square: Result<LatinSquare, BadOrder>) -> usize {
    square.map_or(0, |square| square.count_intercalates())
}

fn quadrupled(m: usize) -> Result<LatinSquare> {
    ls_solve::complete(&large_critical(4 * m)?).context("P has a completion")
}

fn squares(s: &mut Section) -> Result<()> {
    let all_six =
        |m: usize, expected: usize| (1..=6).all(|number| count(doubled(number, 2 * m)) == expected);
    s.at("§5.1").confirm(
        "L₁ to L₆ have m³ intercalates, odd m to 9",
        "all 5",
        share(ODD.map(|m| all_six(m, m.pow(3)))),
    );
    let l = (1..=6).map(|number| doubled(number, 10)).collect::<Result<Vec<_>, _>>()?;
    let related = [
        l[0].conjugate(Conjugate::Rsc) == l[1],
        l[1].conjugate(Conjugate::Crs) == l[2],
        l[0].conjugate(Conjugate::Crs) == l[5],
    ];
    s.confirm("L₁⁻¹ = L₂, L₂ᵀ = L₃ and L₁ᵀ = L₆, at m = 5", "all 3", share(related));
    let forms = std::collections::BTreeSet::from_iter(
        l.iter().map(|square| canonical_form(&square.to_partial(), Equivalence::Paratopy)),
    );
    s.confirm("The main classes that they fall into", 1, forms.len());
    s.at("§5.2").confirm(
        "L′ has 12m³ intercalates, odd m to 9",
        "all 5",
        share(ODD.map(|m| count(rich(4 * m)) == 12 * m.pow(3))),
    );
    let even = [2usize, 4, 6, 8].map(|m| {
        all_six(m, m.pow(3) + m * m)
            && quadrupled(m).is_ok_and(|l| l.count_intercalates() == 12 * m.pow(3) + 4 * m * m)
    });
    s.observe(
        "Those counts need odd m: for m = 2, 4, 6, 8 they are m³ + m² and 12m³ + 4m²",
        share(even),
        "all 4",
    );
    let orders = (2..=5)
        .flat_map(|alpha| (1..).step_by(2).map(move |m| m << alpha).take_while(|&n| n <= 160));
    s.confirm(
        "The count at order 2^α m, α = 2 to 5, to order 160",
        "all 38",
        share(orders.map(|n| Some(count(rich(n))) == bounds::bean(n))),
    );
    let a = rich(6)?;
    let b = elementary(4)?;
    let k = a.count_intercalates();
    let l = b.count_intercalates();
    s.confirm(
        "The intercalates of a direct product, for orders 6 and 4",
        k * 16 + l * 36 + 4 * k * l,
        count(product(&a, &b)),
    );

    let counts = Vec::from_iter(
        BlockPattern::all_of_side_2().iter().map(|pattern| count(pattern.square(3))),
    );
    s.confirm(
        "Patterns of side 2 that give m³ intercalates; the others give m²",
        "12, 69",
        list([27, 9].map(|wanted| counts.iter().filter(|&&c| c == wanted).count())),
    );
    let fours = BlockPattern::search_quadrants(&BlockPattern::richest_of_side_2(), 3)?;
    s.confirm(
        "Of the 12⁴ patterns of side 4, those that give 12m³",
        96,
        fours.ways.iter().find(|way| way.0 == 12 * 27).map_or(0, |way| way.1),
    );
    let eights = BlockPattern::search_quadrants(&fours.richest, 3)?.ways;
    let least = eights[0].0;
    let (most, ways) = eights[eights.len() - 1];
    s.correct(
        "Of the 96⁴ patterns of side 8, those with the theorem's count (m = 3)",
        "all 84,934,656",
        format!("{}; the counts run from {least} to {most}", grouped(ways)),
        "3,456; the counts run from 1872 to 2736",
    );
    s.confirm("None does better than the theorem", bounds::bean(24).unwrap_or(0), most);
    Ok(())
}

/// The row and column of the third entry, from 2m − 1 − i and 2m − 1 − j.
type ThirdCell = fn(usize, usize) -> (usize, usize);

/// Whether the proof's four entries for the cell (i, j) are an intercalate that meets U once.
fn is_witness_in_u(m: usize, i: usize, j: usize, third: ThirdCell) -> Result<bool> {
    let top = 2 * m - 1;
    let (row, col) = third(top - i, top - j);
    let entries = [[i, j, j - i], [i, top - i, top], [row, col, j - i], [top - j, j, top]];
    let four = PartialSquare::from_entries(2 * m, entries.map(Entry::from))?;
    let set = doubled_critical(6, 2 * m)?;
    Ok(four.is_subset_of(&doubled(6, 2 * m)?)
        && four.count_intercalates() == 1
        && four.shape().intersection(&set.shape()).len() == 1)
}

fn critical_sets(s: &mut Section) -> Result<()> {
    let is_set_of = |set: Result<PartialSquare, BadOrder>, size| {
        set.is_ok_and(|set| set.size() == size && is_critical(&set))
    };
    s.at("§5.3").confirm(
        "P is critical, of size (23m² − 9m)/2, m = 1 to 7",
        "all 7",
        share((1..=7).map(|m| is_set_of(large_critical(4 * m), (23 * m * m - 9 * m) / 2))),
    );
    let transposed = |m: usize| doubled_critical(6, 2 * m).map(|set| set.conjugate(Conjugate::Crs));
    let four = (2..=5).flat_map(|m| {
        [
            doubled_critical(2, 2 * m),
            doubled_critical(6, 2 * m),
            transposed(m),
            doubled_critical(1, 2 * m),
        ]
        .map(|set| is_set_of(set, (5 * m * m - 3 * m) / 2))
    });
    s.confirm(
        "Q, U, Uᵀ and R are critical, of size (5m² − 3m)/2, m = 2 to 5",
        "all 16",
        share(four),
    );
    s.confirm(
        "R and U are isotopic, m = 5",
        "yes",
        yes(find_map(&doubled_critical(1, 10)?, &doubled_critical(6, 10)?, Equivalence::Isotopy)
            .is_some()),
    );
    let ranges = (2..=5).flat_map(|m| {
        doubled_critical(2, 2 * m).into_iter().flat_map(move |q| {
            Vec::from_iter(q.entries().filter(|e| e.row.min(e.col) >= m).map(|e| e.symbol < m))
        })
    });
    s.correct(
        "The symbols of the full block of Q, m = 2 to 5",
        "m to 2m − 1",
        distinct(ranges.map(|low| if low { "0 to m − 1" } else { "m to 2m − 1" })),
        "0 to m − 1",
    );
    let holds = |third: ThirdCell| {
        let cases =
            (2..=5).flat_map(|m| (m..2 * m).flat_map(move |j| (m..j).map(move |i| (m, i, j))));
        share(cases.map(|(m, i, j)| is_witness_in_u(m, i, j, third).unwrap_or(false)))
    };
    let printed = holds(|a, b| (a, b));
    let meant = holds(|a, b| (b, a));
    s.correct(
        "The third entry of the intercalate for U, and the cases i < j that it fits, m = 2 to 5",
        format!("(2m−1−i, 2m−1−j): {printed}"),
        format!("(2m−1−j, 2m−1−i): {meant}"),
        "(2m−1−j, 2m−1−i): all 20",
    );
    Ok(())
}

/// What the symbols on the transversal of order 4m have beyond the printed formula, for each of its
/// four parts, in multiples of m.
fn transversal_offsets(m: usize) -> Option<String> {
    let square = rich(4 * m).ok()?;
    // The block of each part, and the a and b of its printed symbol, ai + bj modulo m.
    let parts = [(0, 0, [1, m - 1]), (1, 2, [1, 1]), (2, 3, [m - 1, 1]), (3, 1, [1, m - 1])];
    let offsets = parts.map(|(down, across, [a, b])| {
        distinct((0..m).map(|step| {
            let row = down * m + step;
            let col = across * m + if down == 1 { step } else { (m - step) % m };
            let printed = (a * row + b * col) % m;
            let offset = square.get(row, col) as f64 - printed as f64;
            format!("{}m", offset / m as f64)
        }))
    });
    Some(list(offsets))
}

fn prolongations(sources: &Sources, s: &mut Section) -> Result<()> {
    s.at("§5.4").correct(
        "What is added to the symbols of the transversal's four parts, taken \
         modulo m (m = 3, 5, 7)",
        "nothing",
        distinct([3, 5, 7].map(transversal_offsets).into_iter().flatten()),
        "0m, 3m, 1m, 2m",
    );
    let orders =
        [2, 4, 5].into_iter().flat_map(|alpha| ODD.map(|m| (m << alpha) + 1)).filter(|&n| n <= 161);
    s.confirm(
        "The bound at order 2^α m + 1, α = 2, 4, 5, odd m to 9, to order 161",
        "all 13",
        share(orders.map(|n| Some(count(rich(n))) >= bounds::bean(n))),
    );
    s.confirm(
        "At α = 2 it is 12m³ − 10m² + 2m",
        "all 5",
        share(ODD.map(|m| bounds::bean(4 * m + 1) == Some(12 * m.pow(3) + 2 * m - 10 * m * m))),
    );
    s.confirm("The count at order 13", 264, count(rich(13)));
    let excess =
        ODD.map(|m| count(rich(4 * m + 1)) as i64 - bounds::bean(4 * m + 1).unwrap_or(0) as i64);
    s.observe(
        "By how much the square exceeds the bound, odd m to 9",
        list(excess),
        "0, 24, 0, 0, 72",
    );
    let is_other_cubic = ODD
        .iter()
        .all(|&m| bounds::heinrich_wallis(4 * m + 1) == Some(8 * m.pow(3) + 2 * m - 6 * m * m));
    let computed = format!(
        "{}: {}",
        if is_other_cubic { "8m³ − 6m² + 2m" } else { "another" },
        bounds::heinrich_wallis(13).unwrap_or(0)
    );
    s.correct(
        "The bound of Heinrich and Wallis at α = 2, and its value at m = 3",
        "8m³ + 6m² − 10m: 240",
        computed,
        "8m³ − 6m² + 2m: 168",
    );
    let before = sources.completion("ch5/prolongation/A-before")?;
    let after = sources.completion("ch5/prolongation/A-after")?;
    s.confirm(
        "The example of order 6 prolongs A",
        "yes",
        yes(prolong(&before, &Permutation::new([0, 4, 3, 2, 1])?)? == after),
    );

    let [ten, eleven] = rich_ten_and_eleven();
    s.at("§5.5").confirm(
        "M′ and M″ are the stated prolongations of Z₃²",
        "yes, yes",
        list([(&ten, "ch5/M-prime"), (&eleven, "ch5/M-double-prime")].map(|(square, id)| {
            yes(sources.completion(id).is_ok_and(|printed| printed == *square))
        })),
    );
    s.confirm(
        "Their intercalates",
        "117, 172",
        list([&ten, &eleven].map(LatinSquare::count_intercalates)),
    );
    let fits = |symbol: fn(usize, usize) -> usize| {
        share(
            (0..9)
                .map(|row| (row / 3, row % 3, (row + 1) % 3))
                .map(|(m, i, j)| ten.get(3 * m + i, 3 * m + j) == symbol(m, i + j)),
        )
    };
    let printed = fits(|m, sum| 3 * m + sum);
    let meant = fits(|m, sum| 3 * (2 * m % 3) + sum % 3);
    s.correct(
        "The symbols of the transversal of M′, and the cells that they fit",
        format!("3m + i + j: {printed}"),
        format!("3(2m mod 3) + (i + j mod 3): {meant}"),
        "3(2m mod 3) + (i + j mod 3): all 9",
    );
    Ok(())
}

pub fn claims(sources: &Sources) -> Result<Section> {
    let mut s = Section::new("Chapter 5: intercalate-rich squares");
    squares(&mut s)?;
    critical_sets(&mut s)?;
    s.confirm(
        "The printed set of order 12 is P",
        "yes",
        yes(large_critical(12)? == *sources.grid("ch5/P/m-3")?),
    );
    prolongations(sources, &mut s)?;
    let fourteen =
        [product(&ls_steiner::TripleSystem::of_order(7)?.square(), &cyclic(2)?)?, doubled(1, 14)?];
    s.at("§5.6").confirm(
        "Intercalates of STS(7) × Z₂, and of L₁ at m = 7",
        "385, 343",
        list(fourteen.iter().map(LatinSquare::count_intercalates)),
    );
    s.confirm("The size of Donovan's set at order 14", 112, doubled_critical(2, 14)?.size());
    let sets = [check(sources.grid("ch5/M1")?)?, check(sources.grid("ch5/M2")?)?];
    let lie_there = sets.iter().zip(&fourteen).map(|(set, square)| {
        find_map(&set.completion().to_partial(), &square.to_partial(), Equivalence::Paratopy)
            .is_some()
    });
    s.confirm("M₁ and M₂ lie in the main classes of those squares", "all 2", share(lie_there));
    let mut quarters: Vec<_> = sets[1]
        .completion()
        .subsquares(7)
        .iter()
        .map(|part| part.cells().intersection(&sets[1].entries().shape()).len())
        .collect();
    quarters.sort_unstable();
    s.confirm("The entries of M₂ in its four subsquares", "23, 23, 23, 49", list(quarters));
    Ok(s)
}
