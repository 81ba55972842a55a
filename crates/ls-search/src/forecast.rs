//! What a census of order 8 will cost, told before it begins.

use std::ops::ControlFlow;

use ls_core::{Kernel, LatinSquare};
use ls_enumerate::{Enumeration, Method};
use ls_symmetry::{Equivalence, Symmetry};
use web_time::Instant;

use crate::Estimator;

/// These give the number of sets within about a third, in a fraction of a second.
const WALKS: u64 = 3000;

/// The seconds for an orbit on the reference CPU, a Zen 1: some for each method, and more for each
/// symmetry. They are fitted to `cargo xtask bench order-8`.
const BY_ALL_TRADES: [f64; 2] = [3e-6, 4e-10];
const BY_WITNESSES: [f64; 2] = [9e-6, 2e-9];

/// A square of order 6, and the seconds in which that CPU goes through its orbits by witnesses.
const YARDSTICK: &str = "012345/103254/234501/325410/450132/541023";
const YARDSTICK_SECONDS: f64 = 0.08;

const SECONDS_IN_A_DAY: f64 = 86_400.0;

/// The size of a census of order 8, roughly.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Forecast {
    pub critical_sets: f64,
    pub orbits: f64,
    /// On one core of the reference CPU, and so the same on every machine.
    pub reference_seconds: f64,
}

impl Forecast {
    /// `None` unless the square has order 8.
    pub fn of(square: &LatinSquare, method: Method) -> Option<Self> {
        if square.order() != 8 {
            return None;
        }
        let critical_sets = Estimator::new(square).walks(WALKS).run().ok()?.total.estimate;
        let symmetry = Symmetry::of(&square.to_partial(), Equivalence::Paratopy);
        let symmetries = f64::from(u32::try_from(symmetry.group().order()).ok()?);
        let is_listed = method != Method::Witnesses && Enumeration::can_list_trades(square);
        let [always, per_symmetry] = if is_listed { BY_ALL_TRADES } else { BY_WITNESSES };
        let orbits = critical_sets / symmetries;
        let reference_seconds = orbits * (always + per_symmetry * symmetries);
        Some(Self { critical_sets, orbits, reference_seconds })
    }

    /// A sentence on one of so many shards, with the time on this machine and the current `rayon`
    /// pool. If that is more than a week, `advice` follows.
    pub fn describe(&self, shards: u32, kernel: Kernel, advice: &str) -> String {
        let threads = rayon::current_num_threads();
        let seconds =
            self.reference_seconds * slowness(kernel) / f64::from(shards) / threads as f64;
        let sentence = format!(
            "the square has about {:.0e} critical sets in {:.0e} orbits, and {} will take about {} \
             on {} of this machine",
            self.critical_sets,
            self.orbits,
            if shards == 1 { "the census" } else { "this shard" },
            in_words(seconds),
            counted(threads as f64, "thread"),
        );
        if seconds > 7.0 * SECONDS_IN_A_DAY { format!("{sentence}. {advice}") } else { sentence }
    }
}

/// How many times as long as the reference CPU this one takes.
fn slowness(kernel: Kernel) -> f64 {
    let square = YARDSTICK.parse().expect("it is a Latin square");
    let enumeration = Enumeration::with(&square, Method::Witnesses, kernel).expect("it is small");
    let started = Instant::now();
    let _ = enumeration.for_each_orbit(|_| ControlFlow::<()>::Continue(()));
    started.elapsed().as_secs_f64() / YARDSTICK_SECONDS
}

fn in_words(seconds: f64) -> String {
    let day = SECONDS_IN_A_DAY;
    let units = [(365.25 * day, "year"), (day, "day"), (3600.0, "hour"), (60.0, "minute")];
    let fitting = units.into_iter().find(|&(length, _)| seconds >= 1.5 * length);
    let (length, unit) = fitting.unwrap_or((1.0, "second"));
    counted((seconds / length).round().max(1.0), unit)
}

fn counted(count: f64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1.0 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::in_words;

    #[test]
    fn a_time_is_told_in_a_fitting_unit() {
        let times = [0.01, 80.0, 100.0, 7e3, 3e5, 1e9].map(in_words);
        assert_eq!(times, ["1 second", "80 seconds", "2 minutes", "2 hours", "3 days", "32 years"]);
    }
}
