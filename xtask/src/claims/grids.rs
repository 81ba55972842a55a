//! What is said of each printed grid.

use anyhow::Result;
use ls_census::Label;
use ls_critical::is_critical;
use ls_testing::Grid;

use super::ledger::Section;
use super::sources::Sources;
use super::words::share;

pub fn claims(sources: &Sources) -> Result<Section> {
    let mut s = Section::new("All printed grids");
    let grids = &sources.grids;
    let completion = |grid: &Grid| ls_solve::complete(&grid.grid);
    let stated = |name: &'static str| {
        grids.iter().filter_map(move |grid| Some((grid, grid.claims.get(name)?)))
    };
    s.at("Throughout").confirm("Grids that are partial Latin squares", 178, grids.len());
    s.confirm(
        "Those called Latin squares are full",
        "all 29",
        share(stated("latin_square").map(|(grid, _)| grid.grid.to_full().is_ok())),
    );
    s.confirm(
        "Those called critical are critical, with the 36 parts of partitions and both appendices",
        "all 143",
        share(stated("critical").map(|(grid, _)| is_critical(&grid.grid))),
    );
    s.confirm(
        "The stated sizes",
        "all 144",
        share(stated("size").map(|(grid, size)| *size == grid.grid.size())),
    );
    let completes = |(grid, id): (&Grid, &serde_json::Value)| {
        completion(grid) == sources.completion(id.as_str().unwrap_or("")).ok()
    };
    let to_cyclic = stated("completion_is_back_circulant")
        .map(|(grid, _)| completion(grid) == ls_construct::cyclic(grid.grid.order()).ok());
    s.confirm(
        "The stated completions",
        "all 6",
        share(stated("completes_to").map(completes).chain(to_cyclic)),
    );
    let counted = stated("intercalates").chain(stated("completion_intercalates"));
    s.confirm(
        "The stated numbers of intercalates",
        "all 8",
        share(counted.map(|(grid, count)| {
            completion(grid).is_some_and(|square| *count == square.count_intercalates())
        })),
    );
    let label = |grid: &Grid| Label::of(&completion(grid)?).map(String::from);
    s.confirm(
        "Each lies in the main class of its label, though often not in the printed square",
        "all 142",
        share(stated("main_class").map(|(grid, wanted)| label(grid).as_deref() == wanted.as_str())),
    );
    let rows = sources.tables(6).flat_map(|table| {
        table.rows().iter().map(move |row| format!("app2/{}/size-{}", table.label(), row.size))
    });
    s.at("Appendix 2").confirm(
        "It has an example for each row of order 6",
        "all 89",
        share(rows.map(|id| sources.grid(&id).is_ok())),
    );
    Ok(s)
}
