//! Smallest hitting sets beside findminhs, and the smallest defining sets of some designs.

use std::time::Duration;

use anyhow::{Result, ensure};
use ls_census::Label;
use ls_core::{Budget, CellSet};
use ls_defining::{Set, Structure};
use ls_design::Design;
use ls_hitting::{MinimumSearch, Oracle, Stopped};
use ls_interchange::TradeSearch;
use ls_steiner::TripleSystem;
use ls_testing::Samples;
use serde_json::json;
use xtask_front::sheet::Sheet;

use super::measure::{against_twice, on_threads, seconds, timed, timed_rival};
use super::report::Report;

const RIVAL: &str = "findminhs";

/// The oracle for edges that are all listed, with a deadline.
struct Until(Budget);

impl Oracle for Until {
    fn missed_edge(&self, _: u128) -> Result<Option<u128>, Stopped> {
        Ok(None)
    }

    fn should_stop(&self) -> bool {
        self.0.check().is_err()
    }
}

pub fn run(timeout: u64, report: &mut Report) -> Result<()> {
    designs(report)?;
    let is_installed = report.is_installed(RIVAL);
    let mut sheet = Sheet::new(["edges", "vertices", "number", "size", "ours", RIVAL, "times", ""]);
    for (name, edges) in hypergraphs()? {
        let all = edges.iter().fold(0, |all, edge| all | edge);
        let oracle = Until(Budget::unlimited().with_timeout(Duration::from_secs(timeout)));
        let search = || MinimumSearch::new(all, edges.clone()).minimum(all, &oracle, None);
        let (best, ours) = on_threads(1, || timed(search))?;
        let is_hitting = edges.iter().all(|edge| edge & best.set != 0);
        ensure!(is_hitting, "{name}: an edge is missed");
        if !best.is_proved() {
            report.paragraph(format!("{name}: we have no proof within {timeout} s."));
            continue;
        }
        let numbers = [all.count_ones() as usize, edges.len(), best.lower_bound];
        let mut row = vec![name.to_owned()];
        row.extend(numbers.map(|number| number.to_string()));
        row.push(format!("{:.4}", ours.cpu));
        if is_installed {
            let (size, time) = ask_rival(&edges, timeout)?;
            ensure!(
                size.is_none_or(|size| size == best.lower_bound),
                "{RIVAL} disagrees on {name}"
            );
            let (mark, ratio) = (if size.is_none() { "≥ " } else { "" }, time / ours.cpu);
            row.extend([seconds(time), format!("{ratio:.1}")].map(|text| format!("{mark}{text}")));
            report.race("A smallest hitting set", RIVAL, ratio);
            row.push(against_twice(ratio).into());
        }
        row.resize(8, String::new());
        sheet.push(row);
    }
    report.table(
        "To find a smallest hitting set and prove it, with no use of symmetry: CPU seconds on one \
         thread.",
        &sheet,
    );
    Ok(())
}

fn hypergraphs() -> Result<Vec<(&'static str, Vec<u128>)>> {
    let trades = |label: &str, most| {
        let trades =
            TradeSearch::new(&label.parse::<Label>()?.square()).max_size(most).minimal()?;
        anyhow::Ok(trades.iter().filter_map(CellSet::as_word).map(u128::from).collect())
    };
    let blocks = |order| {
        let bits = |block: &[u8; 3]| block.iter().map(|point| 1 << point).sum::<u128>();
        anyhow::Ok(TripleSystem::of_order(order)?.triples().iter().map(bits).collect())
    };
    let random = |vertices: usize, edges: usize, size: usize| {
        let (mut samples, mut all) = (Samples::new(1), Vec::from_iter(0..vertices));
        let edge = |_| {
            samples.shuffle(&mut all);
            all[..size].iter().map(|vertex| 1u128 << vertex).sum()
        };
        (0..edges).map(edge).collect()
    };
    let system = Design::new(TripleSystem::of_order(15)?.triples().to_vec(), None)?;
    Ok(vec![
        ("Trades of 6.1", trades("6.1", 36)?),
        ("Trades of 6.7", trades("6.7", 36)?),
        ("Trades of 7.58, to 11 cells", trades("7.58", 11)?),
        ("Trades of 7.120, to 11 cells", trades("7.120", 11)?),
        ("Small trades of a triple system", system.small_trades(&Budget::unlimited())?),
        ("Blocks of a triple system", blocks(27)?),
        ("Blocks of a triple system", blocks(33)?),
        ("Random pairs", random(128, 256, 2)),
        ("Random pairs", random(100, 600, 2)),
        ("Random triples", random(60, 300, 3)),
        ("Random sets of 5", random(100, 150, 5)),
        ("Random sets of 10", random(48, 300, 10)),
        ("Random sets of 32", random(128, 150, 32)),
    ])
}

/// The size that the rival proves within the time, with the settings of its paper, and its time.
fn ask_rival(edges: &[u128], timeout: u64) -> Result<(Option<usize>, f64)> {
    let settings = json!({
        "enable_local_search": false,
        "enable_max_degree_bound": true,
        "enable_sum_degree_bound": false,
        "enable_efficiency_bound": true,
        "enable_packing_bound": true,
        "enable_sum_over_packing_bound": true,
        "packing_from_scratch_limit": 3,
        "greedy_mode": "Once",
    });
    let lists =
        Vec::from_iter(edges.iter().map(|&edge| Vec::from_iter(Set::from_bits(edge).iter())));
    let vertices = lists.iter().flatten().max().map_or(0, |last| last + 1);
    let folder = tempfile::tempdir()?;
    let [graph, options, solution] = ["graph", "settings", "set"].map(|n| folder.path().join(n));
    std::fs::write(&graph, json!({"num_nodes": vertices, "edges": lists}).to_string())?;
    std::fs::write(&options, settings.to_string())?;
    let limit = timeout.to_string();
    let words = [&limit, RIVAL, "solve", "--json", "--solution"].map(std::ffi::OsStr::new);
    let files = [&solution, &graph, &options].map(|path| path.as_os_str());
    let (_, time) = timed_rival("timeout", &[&words[..], &files].concat())?;
    let set = std::fs::read(solution).ok().and_then(|text| serde_json::from_slice(&text).ok());
    Ok((set.map(|set: Vec<usize>| set.len()), time))
}

fn designs(report: &mut Report) -> Result<()> {
    let cyclic = |v: u8, base: &[u8]| {
        Vec::from_iter((0..v).map(|shift| Vec::from_iter(base.iter().map(|p| (p + shift) % v))))
    };
    let affine = |lines: &[Vec<u8>]| {
        let rest =
            |line: &Vec<u8>| line.iter().copied().filter(|p| !lines[0].contains(p)).collect();
        lines[1..].iter().map(rest).collect()
    };
    let [four, five] = [cyclic(21, &[0, 1, 4, 14, 16]), cyclic(31, &[0, 1, 3, 8, 12, 18])];
    let mut sheet = Sheet::new(["design", "blocks", "size", "CPU s"]);
    for blocks in [affine(&four), four, cyclic(15, &[0, 1, 2, 4, 5, 8, 10]), affine(&five), five] {
        let design = Design::new(blocks, None)?;
        let (best, times) = on_threads(1, || timed(|| design.search().smallest()))?;
        let best = best?;
        let is_minimal = design.search().check(best.set())? == ls_design::Verdict::Minimal;
        ensure!(best.is_proved() && is_minimal, "{design}: no proof");
        sheet.add(&[&design, &design.count_elements(), &best.size(), &seconds(times.cpu)]);
    }
    report.table("To find a smallest defining set and prove it, on one thread.", &sheet);
    Ok(())
}
