//! Explanations and certificates are sound, with and without regions.

use std::collections::BTreeSet;

use ls_critical::explanation::{Claim, Item, Reason};
use ls_critical::*;
use ls_regions::Puzzles;
use ls_testing::Samples;

fn rules() -> Vec<Regions> {
    let plain = |order| Regions::new(order).unwrap();
    let mut all = Vec::from_iter([1, 2, 4, 6, 7, 8].map(plain));
    all.extend([(2, 2), (2, 3), (3, 3)].map(|(r, c)| plain(r * c).with_boxes(r, c).unwrap()));
    all.push(plain(7).with_diagonals().unwrap());
    all.push(plain(6).with_boxes(3, 2).unwrap().with_diagonals().unwrap());
    all
}

fn puzzles(regions: &Regions, count: u64) -> Vec<PartialSquare> {
    let series = Puzzles::new(regions, 1).unwrap();
    (0..count).map(|k| series.puzzle(k, &Budget::unlimited()).unwrap().unwrap().clues).collect()
}

fn is_for(item: Item, entry: Entry, regions: &Regions) -> bool {
    match item {
        Item::Cell(cell) => cell == [entry.row, entry.col],
        Item::Row(pair) => pair == [entry.row, entry.symbol],
        Item::Column(pair) => pair == [entry.col, entry.symbol],
        Item::Region([region, symbol]) => {
            symbol == entry.symbol && regions.iter().nth(region).unwrap().contains(entry.cell())
        }
    }
}

/// Follows the steps from their stated reasons alone. It gives the entries that are known in the
/// end, or `None` after a contradiction outside any case, and counts the cases.
fn follow(problem: &Problem, explanation: &Explanation, cases: &mut usize) -> Option<Vec<Entry>> {
    let regions = problem.rules();
    // For the grid and each open case: its entries, and those that it has refuted.
    let mut levels = vec![(Vec::from_iter(problem.grid().entries()), Vec::new())];
    for (index, step) in explanation.steps().enumerate() {
        let mut options = BTreeSet::new();
        for reason in &step.reasons {
            options.insert(match *reason {
                Reason::Clash { option, with, item } => {
                    assert!(levels.iter().any(|level| level.0.contains(&with)) && with != option);
                    assert!(is_for(item, option, regions) && is_for(item, with, regions));
                    option
                }
                Reason::Refuted { option, step } => {
                    assert!(levels.iter().any(|level| level.1.contains(&(option, step))));
                    option
                }
            });
        }
        let are_all = |item, options: &BTreeSet<Entry>| {
            options.len() == regions.order() && options.iter().all(|&e| is_for(item, e, regions))
        };
        if let Claim::Assume { .. } = step.claim {
            levels.push(Default::default());
            *cases += 1;
        }
        assert_eq!(step.depth + 1, levels.len());
        match step.claim {
            Claim::Assume { entry } => levels[step.depth].0.push(entry),
            Claim::Force { entry, item } => {
                assert!(options.insert(entry) && are_all(item, &options));
                levels[step.depth].0.push(entry);
            }
            Claim::Contradiction { item, refuted } => {
                assert!(are_all(item, &options));
                assert_eq!(refuted.is_none(), step.depth == 0);
                assert_eq!(
                    levels.pop().unwrap().0.first().filter(|_| step.depth > 0),
                    refuted.as_ref()
                );
                levels.last_mut()?.1.push((refuted?, index));
            }
        }
    }
    assert_eq!(levels.len(), 1);
    levels[0].0.sort();
    Some(levels.remove(0).0)
}

fn assert_sound(problem: &Problem, cases: &mut usize) -> usize {
    let explanation = problem.explain().unwrap();
    let (grid, verdict) = (problem.grid(), explanation.verdict());
    assert!(explanation.in_words(|symbol| format!("s{symbol}")).to_string().ends_with('\n'));
    let known = follow(problem, &explanation, cases);
    match explanation.completions() {
        [] => assert_eq!(known, None),
        [square] => {
            assert_eq!(known, Some(square.entries().collect()));
            let needed = grid.entries().filter(|entry| !verdict.redundant().contains(entry));
            assert!(needed.eq(explanation.trades().iter().map(|need| need.entry)));
            for need in explanation.trades() {
                let without = |entries: &[Entry]| {
                    entries.iter().fold(square.to_partial(), |rest, e| rest.without(e.cell()))
                };
                let mut other = without(&need.trade);
                need.mate.iter().for_each(|&entry| other.insert(entry).unwrap());
                let other = other.to_full().unwrap();
                problem.rules().admit(&other.to_partial()).unwrap();
                assert!(grid.entries().filter(|&e| other.entry(e.cell()) != e).eq([need.entry]));
                let less = Problem::new(without(&need.trade[1..])).regions(problem.rules());
                assert_eq!(
                    less.unwrap().count_completions(Some(2)),
                    Ok(ls_critical::Completions::Exactly(1))
                );
            }
        }
        two => assert!(two[0] != two[1] && two.iter().all(|square| grid.is_subset_of(square))),
    }
    explanation.completions().len()
}

#[test]
fn every_step_follows_from_its_reasons_and_every_trade_gives_a_second_completion() {
    let mut samples = Samples::new(1);
    let (mut outcomes, mut cases) = ([0; 3], [0; 2]);
    for regions in rules() {
        let order = regions.order();
        let pose = |grid| Problem::new(grid).regions(&regions);
        for clues in puzzles(&regions, 3) {
            outcomes[assert_sound(&pose(clues.clone()).unwrap(), &mut cases[0])] += 1;
            if let Some(entry) = clues.entries().next() {
                let fewer = pose(clues.without(entry.cell())).unwrap();
                outcomes[assert_sound(&fewer, &mut cases[0])] += 1;
            }
            for _ in 0..8 {
                let mut more = clues.clone();
                let entry = Entry::from([(); 3].map(|()| samples.number(0..=order - 1)));
                if let (Ok(()), Ok(more)) = (more.insert(entry), pose(more)) {
                    let mut count = 0;
                    let outcome = assert_sound(&more, &mut count);
                    outcomes[outcome] += 1;
                    cases[usize::from(outcome == 0)] += count;
                }
            }
        }
    }
    assert!(outcomes.iter().chain(&cases).all(|&count| count >= 5), "{outcomes:?} {cases:?}");
}

#[test]
fn certificates_verify_and_only_those_with_regions_have_version_2() {
    for regions in rules() {
        for clues in puzzles(&regions, 3) {
            let problem = Problem::new(clues.clone()).regions(&regions).unwrap();
            let certificate = problem.certificate().unwrap();
            let certified = certificate.verify_with_regions().unwrap();
            assert!(certified.entries == clues && certified.regions.iter().eq(regions.iter()));
            let json = serde_json::to_value(&certificate).unwrap();
            assert_eq!(json["version"] == 1, regions.is_empty());
            assert_eq!(json.get("regions").is_none(), regions.is_empty());
            assert_eq!(certificate.verify().is_ok(), regions.is_empty());

            let full = Problem::new(certified.completion.to_partial()).regions(&regions).unwrap();
            let Err(ProblemError::NotCritical(NotCritical::Redundant { entries, .. })) =
                full.certificate()
            else {
                panic!("a full square is not critical");
            };
            assert_eq!(entries.len(), regions.order().pow(2));
        }
    }
}

#[test]
fn the_stored_certificate_of_version_1_is_written_again_byte_for_byte() {
    let stored = include_str!("../../../ls-check/tests/certificate-version-1.json").trim();
    let set = serde_json::from_str::<Certificate>(stored).unwrap().verify().unwrap();
    let fresh = Problem::new(set.into()).certificate().unwrap();
    assert_eq!(serde_json::to_string(&fresh).unwrap(), stored);
}
