//! A count with a faulty list of trades fails, and names the fault.

use std::collections::BTreeSet;

use ls_core::CellSet;
use ls_interchange::Trade;
use ls_minimal::Hypergraph;
use ls_symmetry::Label;
use ls_testing::Samples;

use super::*;
use crate::setup::Setup;
use crate::units::units;
use crate::{Counter, Tally};

/// The true enumeration of each main class of orders 4 to 6, with all its minimal trades.
fn enumerations() -> impl Iterator<Item = Enumeration> {
    let labels = (4..=6).flat_map(Label::of_order);
    labels.map(|label| Enumeration::new(&label.square()).unwrap())
}

/// Every minimal trade of a small square; of a larger one, a smallest, a largest and two others.
fn some_trades(enumeration: &Enumeration, samples: &mut Samples) -> Vec<u64> {
    let mut trades = enumeration.all_trades().unwrap().to_vec();
    trades.sort_by_key(|trade| trade.count_ones());
    let last = trades.len() - 1;
    if enumeration.square().order() < 6 {
        return trades;
    }
    [0, last, samples.number(0..=last), samples.number(0..=last)].map(|place| trades[place]).into()
}

fn orbit(enumeration: &Enumeration, set: u64) -> BTreeSet<u64> {
    enumeration.setup.group.iter().map(|map| map.apply(set)).collect()
}

fn without(enumeration: &Enumeration, dropped: &BTreeSet<u64>) -> Vec<u64> {
    let trades = enumeration.all_trades().unwrap().iter().copied();
    trades.filter(|trade| !dropped.contains(trade)).collect()
}

fn tally(enumeration: &Enumeration) -> Result<Tally, TradeFault> {
    enumeration.check_trades()?;
    let mut counter = Counter::new(enumeration);
    for unit in 0..enumeration.count_units() {
        counter.count(unit, &mut Budget::unlimited().meter()).unwrap();
    }
    counter.take()
}

/// Counts as if these were the minimal trades, guided by the small ones among `guides`.
fn count(enumeration: &Enumeration, trades: &[u64], guides: &[u64]) -> Result<Tally, TradeFault> {
    let mut forged = enumeration.clone();
    let Setup { square, small_trades, symmetries, .. } = &mut forged.setup;
    *small_trades = guides.iter().copied().map(Word).collect();
    small_trades.sort_by_key(|trade| trade.len());
    forged.setup.units = units(square.order(), square.board(), small_trades, symmetries);
    forged.all_trades = Some(Hypergraph::new(trades.iter().copied()));
    tally(&forged)
}

fn word(entries: &PartialSquare) -> u64 {
    entries.shape().as_word().unwrap()
}

#[test]
fn the_true_list_passes() {
    for enumeration in enumerations().take(5) {
        let trades = enumeration.all_trades().unwrap();
        assert_eq!(count(&enumeration, trades, trades), Ok(tally(&enumeration).unwrap()));
    }
}

#[test]
fn an_orbit_that_is_dropped_from_the_list_and_the_guides_is_found() {
    let mut samples = Samples::new(1);
    for enumeration in enumerations() {
        let trades = some_trades(&enumeration, &mut samples);
        for orbit in BTreeSet::from_iter(trades.iter().map(|&trade| orbit(&enumeration, trade))) {
            let rest = without(&enumeration, &orbit);
            let fault = count(&enumeration, &rest, &rest).unwrap_err();
            let is_named =
                matches!(&fault, TradeFault::MissingTrade(t) if orbit.contains(&word(t)));
            assert!(is_named, "{fault}");
        }
    }
}

#[test]
fn an_orbit_of_guides_that_is_dropped_from_the_list_alone_is_found() {
    for enumeration in enumerations() {
        let all = enumeration.all_trades().unwrap();
        let orbit = orbit(&enumeration, *all.iter().min_by_key(|t| t.count_ones()).unwrap());
        let fault = count(&enumeration, &without(&enumeration, &orbit), all).unwrap_err();
        assert!(
            matches!(&fault, TradeFault::MissingGuide(t) if orbit.contains(&word(t))),
            "{fault}"
        );
    }
}

#[test]
fn a_single_dropped_trade_is_found() {
    let mut samples = Samples::new(2);
    for enumeration in enumerations() {
        for trade in some_trades(&enumeration, &mut samples) {
            let rest = without(&enumeration, &[trade].into());
            let fault = count(&enumeration, &rest, &rest).unwrap_err();
            // A trade that every symmetry fixes is an orbit by itself.
            let (TradeFault::MissingImage(named) | TradeFault::MissingTrade(named)) = &fault else {
                panic!("{fault}");
            };
            assert_eq!(word(named), trade);
        }
    }
}

#[test]
fn a_set_that_is_no_trade_is_found_alone_or_with_its_images() {
    let mut samples = Samples::new(3);
    for enumeration in enumerations() {
        let all = enumeration.all_trades().unwrap();
        let board = word(&enumeration.square().to_partial());
        let trades = some_trades(&enumeration, &mut samples);
        for &trade in trades.iter().step_by(trades.len() / 4) {
            // A minimal trade holds no other, and is seldom one with a further cell.
            let outside = board & !trade;
            for set in [0, trade & (trade - 1), trade | outside & outside.wrapping_neg()] {
                let cells = CellSet::from_word(enumeration.square().order(), set).unwrap();
                if Trade::on_cells(enumeration.square(), &cells).is_some() {
                    continue;
                }
                for added in [[set].into(), orbit(&enumeration, set)] {
                    let forged = Vec::from_iter(all.iter().chain(&added).copied());
                    let fault = count(&enumeration, &forged, all).unwrap_err();
                    let is_named =
                        matches!(&fault, TradeFault::NotATrade(t) if added.contains(&word(t)));
                    assert!(is_named, "{fault}");
                }
            }
        }
    }
}
