//! Canonical forms against nauty, and the generation of classes.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::hash::Hash;

use anyhow::{Result, ensure};
use ls_construct::RandomSquares;
use ls_core::LatinSquare;
use ls_symmetry::{Equivalence, canonical_form, classes};
use xtask_front::sheet::Sheet;

use super::measure::{exists, seconds, timed, timed_rival};
use super::report::Report;

/// The graph of McKay, Meynert and Myrvold, in graph6: a vertex for each entry, joined to its row,
/// column and symbol, each of which is joined to the vertex of its axis.
fn graph6(square: &LatinSquare) -> String {
    let n = square.order();
    let vertices = 3 + 3 * n + n * n;
    let mut bits = vec![0u8; (vertices * (vertices - 1) / 2).div_ceil(6)];
    let mut join = |low: usize, high: usize| {
        let place = high * (high - 1) / 2 + low;
        bits[place / 6] |= 32 >> (place % 6);
    };
    for line in 0..3 * n {
        join(line / n, 3 + line);
    }
    for (index, entry) in square.entries().enumerate() {
        for line in [entry.row, n + entry.col, 2 * n + entry.symbol] {
            join(3 + line, 3 + 3 * n + index);
        }
    }
    let size = if vertices < 63 {
        vec![vertices]
    } else {
        vec![63, vertices >> 12, vertices >> 6 & 63, vertices & 63]
    };
    size.into_iter()
        .map(|part| part as u8)
        .chain(bits)
        .map(|byte| char::from(byte + 63))
        .chain(['\n'])
        .collect()
}

/// For each item, the place of the first one that equals it.
fn first_equals<T: Hash + Eq>(items: impl Iterator<Item = T>) -> Vec<usize> {
    let mut first = HashMap::new();
    items.enumerate().map(|(place, item)| *first.entry(item).or_insert(place)).collect()
}

pub fn run(report: &mut Report) -> Result<()> {
    let rival = ["nauty-labelg", "labelg"].into_iter().find(|name| exists(name));
    report.has("labelg", rival.is_some());
    let mut sheet = Sheet::new(["squares", "classes", "ours", "labelg", "labelg -S", "labelg -t"]);
    for (order, count) in [(6, 1000), (7, 1000), (8, 1000)] {
        let series = RandomSquares::new(order, 1)?;
        // Each square comes with a conjugate, so that there are equal forms to find.
        let pair = |number| {
            [
                series.square(number),
                series.square(number).conjugate(ls_core::Conjugate::Csr).to_reduced(),
            ]
        };
        let squares: Vec<_> = (0..count / 2).flat_map(pair).collect();
        let (ours, times) = timed(|| {
            first_equals(
                squares.iter().map(|s| canonical_form(&s.to_partial(), Equivalence::Paratopy)),
            )
        });
        let distinct = ours.iter().enumerate().filter(|(place, first)| place == *first).count();
        let mut row =
            vec![format!("{count} of order {order}"), distinct.to_string(), seconds(times.cpu)];
        let file = tempfile::NamedTempFile::new()?;
        std::fs::write(&file, squares.iter().map(graph6).collect::<String>())?;
        let mut best = f64::INFINITY;
        for mode in ["-q", "-qS", "-qt"] {
            // Traces takes no colours. It needs none, as the three kinds of vertex differ in
            // degree.
            let colours = (mode != "-qt").then(|| format!("-faaa{}", "b".repeat(3 * order)));
            let Some(rival) = rival else {
                row.push("-".into());
                continue;
            };
            let flags = [mode, "-g"].into_iter().chain(colours.as_deref()).map(OsStr::new);
            let arguments: Vec<_> = flags.chain([file.path().as_os_str()]).collect();
            let (printed, time) = timed_rival(rival, &arguments)?;
            ensure!(
                first_equals(printed.lines()) == ours,
                "{rival} {mode} disagrees at order {order}"
            );
            row.push(seconds(time));
            best = best.min(time);
        }
        report.race("Canonical forms", "nauty", best / times.cpu);
        sheet.push(row);
    }
    report.table("Main classes of random squares: CPU seconds on one thread.", &sheet);
    let (found, times) = timed(|| classes(7, Equivalence::Paratopy));
    ensure!(found?.len() == 147, "order 7 has 147 main classes");
    report.paragraph(format!(
        "Generating the 147 main classes of order 7: {} CPU s.",
        seconds(times.cpu)
    ));
    Ok(())
}
