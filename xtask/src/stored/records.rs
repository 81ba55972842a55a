//! `cargo xtask records`: the largest critical sets that the searches find, from order 7 to 14.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use ls_construct::{RichSearch, find_transversal, prolong};
use ls_core::{Budget, Cell, LatinSquare, PartialSquare};
use ls_critical::{Certificate, CriticalSet, Search, check};

use super::{critical, seconds, steps};
use crate::checkout::Checkout;
use crate::console::say;
use crate::folder::{Files, Folder};
use crate::sheet::{Sheet, grouped};
use crate::verify::Audit;

const ORDERS: RangeInclusive<usize> = 7..=14;
const FIXED: &str = "records/fixed-square.csv";
/// The steps of each search within one square of the thesis.
const FIXED_STEPS: u64 = 10_000_000;

#[derive(clap::Args)]
pub struct Arguments {
    /// Only this order, from 7 to 14
    #[arg(long, value_name = "N")]
    order: Option<usize>,
    /// The time for each order, which is spent on several starting squares
    #[arg(long, default_value_t = 600)]
    seconds: u64,
    /// The seed of the first search
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Files of critical sets found elsewhere, as by `latin critical largest`, to keep if larger
    #[arg(long, value_name = "FILE")]
    offer: Vec<PathBuf>,
}

fn file(order: usize) -> String {
    format!("records/order-{order}.json")
}

/// The stored sets, as their certificates prove them.
pub fn load(results: &Folder) -> Result<Vec<CriticalSet>> {
    let one = |order| {
        let name = results.name(&file(order));
        let certificate: Certificate =
            serde_json::from_str(&results.read(&file(order))?).with_context(|| name.clone())?;
        let set = certificate.verify().with_context(|| name.clone())?;
        ensure!(set.entries().order() == order, "{name} holds a set of another order");
        Ok(set)
    };
    ORDERS.filter(|&order| results.has(&file(order))).map(one).collect()
}

/// The square in which the thesis found its largest set of an order.
fn thesis_square(checkout: &Checkout, order: usize) -> Result<Option<LatinSquare>> {
    let id = match order {
        7 => "app1/order-7/size-25",
        8 => return Ok(Some(ls_construct::elementary(8)?)),
        9 => "app1/order-9/size-44",
        10 => "app1/order-10/size-57",
        11 => "ch5/M-double-prime",
        12 => "ch5/P/m-3",
        14 => "ch5/M2",
        _ => return Ok(None),
    };
    Ok(ls_solve::complete(&checkout.grid(id)?))
}

fn fixed_square_table(checkout: &Checkout, sets: Option<Vec<CriticalSet>>) -> Result<Sheet> {
    let mut sheet = Sheet::new(["order", "steps", "size", "set"]);
    let mut given = sets.map(Vec::into_iter);
    for order in ORDERS {
        let Some(square) = thesis_square(checkout, order)? else { continue };
        let set = match &mut given {
            Some(sets) => sets
                .next()
                .filter(|set| set.completion() == &square)
                .with_context(|| format!("results/{FIXED}: order {order}"))?,
            None => Search::new(&square).budget(steps(FIXED_STEPS)).largest()?.set().clone(),
        };
        sheet.add(&[&order, &FIXED_STEPS, &set.size(), set.entries()]);
    }
    Ok(sheet)
}

fn readme(checkout: &Checkout, sets: &[CriticalSet], fixed: &Sheet) -> Result<Files> {
    let published = checkout.fixture_sheet("largest-published.csv")?;
    let (in_thesis, latest) =
        (published.column::<String>("thesis")?, published.column::<usize>("bean_2026")?);
    let in_fixed: Vec<(usize, String)> =
        fixed.column("order")?.into_iter().zip(fixed.column("size")?).collect();
    let mut sheet = Sheet::new([
        "Order",
        "Thesis",
        "Found in its square",
        "Bean, 2026",
        "Found here",
        "Difference",
        "Intercalates",
        "Certificate",
    ]);
    let mut grids = String::new();
    for set in sets {
        let order = set.entries().order();
        let row = order - ORDERS.start();
        let fixed = in_fixed.iter().find(|(n, _)| *n == order).map_or("", |(_, size)| size);
        let difference = match set.size() as i64 - latest[row] as i64 {
            0 => "equal".into(),
            by => format!("{} {}", by.abs(), if by > 0 { "above" } else { "below" }),
        };
        let link = format!("[`order-{order}.json`](order-{order}.json)");
        sheet.add(&[
            &order,
            &in_thesis[row],
            &fixed,
            &latest[row],
            &set.size(),
            &difference,
            &set.completion().count_intercalates(),
            &link,
        ]);
        let grid = ls_format::Grid::from(set.entries().clone()).write(ls_format::Format::Grid);
        grids += &format!("\n## Order {order}, size {}\n\n```text\n{grid}```\n", set.size());
    }
    let text = format!(
        "# The largest critical sets found\n\n\
         Each size is a lower bound on lcs(n): the best that was found, not proved largest. That each set is\n\
         critical is proved by its certificate, which `latin verify` checks.\n\n{}\n\
         *Thesis* is the largest size in R. Bean, *Critical Sets in Latin Squares and Associated Structures*,\n\
         2001, arXiv:2606.12996, and *Bean, 2026* that in his later list of records. *Found in its square* is\n\
         what `latin critical largest --steps {FIXED_STEPS}` finds when it is given only the thesis's full square\n\
         ([`fixed-square.csv`](fixed-square.csv)); that is {} moves, and repeats exactly. *Found here* lets the\n\
         square change too. Those searches run against the clock, so they do not repeat exactly;\n\
         `cargo xtask records` goes on with them, and keeps a set only if it is larger.\n{grids}",
        sheet.markdown(),
        grouped(FIXED_STEPS)
    );
    Ok([("records/README.md".into(), text), (FIXED.into(), fixed.csv())].into())
}

fn stored_fixed(checkout: &Checkout) -> Result<Sheet> {
    let lines = checkout.results().sheet(FIXED)?.column::<String>("set")?;
    let sets = lines
        .iter()
        .zip(2..)
        .map(|(line, number)| critical(line, format!("results/{FIXED}, line {number}")));
    fixed_square_table(checkout, Some(sets.collect::<Result<_>>()?))
}

/// Stores a set if it is larger than the one that is there.
fn offer(checkout: &Checkout, set: &CriticalSet, fixed: &Sheet) -> Result<()> {
    let (results, order) = (checkout.results(), set.entries().order());
    let mut sets = load(&results)?;
    let mut files = Files::new();
    if ORDERS.contains(&order)
        && !sets.iter().any(|old| old.entries().order() == order && old.size() >= set.size())
    {
        sets.retain(|old| old.entries().order() != order);
        sets.insert(sets.partition_point(|old| old.entries().order() < order), set.clone());
        files.insert(
            file(order),
            serde_json::to_string(&set.certificate(&Budget::unlimited())?)? + "\n",
        );
    }
    files.extend(readme(checkout, &sets, fixed)?);
    results.write(&files)
}

/// Undoes a prolongation as nearly as it can: drops the row, the column and the symbol of an entry,
/// and then empties cells at random until the rest completes. The richest of some tries is kept.
fn contracted(square: &LatinSquare, seed: u64) -> Option<LatinSquare> {
    let (n, mut samples) = (square.order() - 1, ls_testing::Samples::new(seed));
    let attempt = |_| {
        let gone = square.entry(Cell::new(samples.number(0..=n), samples.number(0..=n)));
        let symbol = |row: usize, col: usize| {
            let old =
                square.get(row + usize::from(row >= gone.row), col + usize::from(col >= gone.col));
            (old != gone.symbol).then(|| old - usize::from(old > gone.symbol))
        };
        let mut partial = PartialSquare::from_fn(n, symbol).ok()?;
        let mut cells = Vec::from_iter(partial.shape().iter());
        samples.shuffle(&mut cells);
        cells.into_iter().find_map(|cell| {
            ls_solve::complete(&partial).or_else(|| partial.remove(cell).and(None))
        })
    };
    (0..20).filter_map(attempt).max_by_key(LatinSquare::count_intercalates)
}

/// A square to start from, and where it comes from.
fn starting_square(
    checkout: &Checkout,
    order: usize,
    seed: u64,
) -> Result<(&'static str, Option<LatinSquare>)> {
    let stored = |order| {
        Ok::<_, anyhow::Error>(
            load(&checkout.results())?.into_iter().find(|set| set.entries().order() == order),
        )
    };
    let prolonged = |set: CriticalSet| {
        prolong(set.completion(), &find_transversal(set.completion(), seed, &seconds(1)).ok()??)
            .ok()
    };
    Ok(match seed % 5 {
        0 => ("the best set's square", stored(order)?.map(|set| set.completion().clone())),
        1 => (
            "a rich square",
            RichSearch::new(order).seed(seed).budget(steps(1_000_000)).run(|_| {}).ok(),
        ),
        2 => ("a prolongation", stored(order - 1)?.and_then(prolonged)),
        3 => {
            let larger = stored(order + 1)?.map(|set| set.completion().clone());
            let fifteen =
                || contracted(&ls_construct::elementary(16).ok()?, seed).filter(|_| order == 14);
            ("a contraction", larger.or_else(fifteen).and_then(|square| contracted(&square, seed)))
        }
        _ => ("the thesis's square", thesis_square(checkout, order)?),
    })
}

pub fn run(arguments: &Arguments) -> Result<()> {
    ensure!(arguments.order.is_none_or(|order| ORDERS.contains(&order)), "--order takes 7 to 14");
    let checkout = Checkout::find()?;
    let fixed = if checkout.results().has(FIXED) {
        stored_fixed(&checkout)?
    } else {
        fixed_square_table(&checkout, None)?
    };
    for line in fixed.column::<String>("set")? {
        offer(&checkout, &critical(&line, FIXED)?, &fixed)?;
    }
    for path in &arguments.offer {
        let read = || Ok::<_, anyhow::Error>(ls_format::read_str(&std::fs::read_to_string(path)?)?);
        for grid in read().with_context(|| path.display().to_string())? {
            offer(
                &checkout,
                &check(grid.square()).with_context(|| path.display().to_string())?,
                &fixed,
            )?;
        }
    }
    for order in ORDERS.filter(|&order| arguments.order.is_none_or(|wanted| wanted == order)) {
        let whole = seconds(arguments.seconds);
        for seed in (arguments.seed..).take_while(|_| whole.check().is_ok()) {
            let (origin, Some(square)) = starting_square(&checkout, order, seed)? else { continue };
            let share = whole
                .clone()
                .with_timeout(std::time::Duration::from_secs(arguments.seconds).div_f64(5.0));
            let Ok(best) =
                Search::new(&square).vary_square(true).seed(seed).budget(share).largest()
            else {
                continue;
            };
            say(format!("order {order}, seed {seed}, from {origin}: size {}", best.set().size()));
            offer(&checkout, best.set(), &fixed)?;
        }
    }
    Ok(())
}

pub fn verify(audit: &mut Audit, checkout: &Checkout) -> Result<()> {
    ORDERS.into_iter().try_for_each(|order| audit.read(&file(order)).map(drop))?;
    audit.expect(
        &readme(checkout, &load(&audit.results)?, &stored_fixed(checkout)?)?,
        "records --seconds 0",
    );
    Ok(())
}
