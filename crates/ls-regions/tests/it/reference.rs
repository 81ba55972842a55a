//! Plain backtracking, cell by cell, and some regions to try it on.

use ls_regions::{Cell, PartialSquare, Regions};

pub fn boxes(rows: usize, columns: usize) -> Regions {
    Regions::new(rows * columns).unwrap().with_boxes(rows, columns).unwrap()
}

pub fn diagonals(order: usize) -> Regions {
    Regions::new(order).unwrap().with_diagonals().unwrap()
}

pub fn map(names: &str) -> Regions {
    let names = names.chars().filter(|&name| name != '/');
    let names = Vec::from_iter(names.map(|name| (name != '.').then(|| name.to_string())));
    Regions::new(names.len().isqrt()).unwrap().with_map(&names).unwrap()
}

pub fn samples() -> [Regions; 6] {
    let jigsaw = map("aaabb/aacbb/dcccb/ddcee/ddeee");
    let both = boxes(3, 2).with_diagonals().unwrap();
    [boxes(2, 2), diagonals(5), jigsaw, boxes(2, 3), both, map("..../.aa./.aa./....")]
}

/// The symbols that clash with nothing in an empty cell.
fn fitting(regions: &Regions, partial: &PartialSquare, cell: Cell) -> Vec<PartialSquare> {
    let with = |symbol| {
        let mut larger = partial.clone();
        larger.insert(cell.with(symbol)).ok()?;
        let mut own = regions.iter().filter(|region| region.contains(cell)).flat_map(|r| r.iter());
        own.all(|other| partial.get(other.row, other.col) != Some(symbol)).then_some(larger)
    };
    (0..partial.order()).filter_map(with).collect()
}

pub fn count(regions: &Regions, partial: &PartialSquare, limit: u64) -> u64 {
    let empty = partial.shape().complement();
    let choices = empty.iter().map(|cell| fitting(regions, partial, cell)).min_by_key(Vec::len);
    let Some(choices) = choices else { return 1 };
    let add =
        |sum, larger| if sum < limit { sum + count(regions, larger, limit - sum) } else { sum };
    choices.iter().fold(0, add)
}

pub fn is_critical(regions: &Regions, partial: &PartialSquare) -> bool {
    count(regions, partial, 2) == 1
        && partial.entries().all(|entry| count(regions, &partial.without(entry.cell()), 2) == 2)
}

/// Whether last symbols of cells, and last places of symbols, complete it.
pub fn is_strong(regions: &Regions, partial: &PartialSquare) -> bool {
    let order = partial.order();
    let empty = Vec::from_iter(partial.shape().complement().iter());
    let mut options = Vec::new();
    for &cell in &empty {
        let symbols = fitting(regions, partial, cell).into_iter();
        options.extend(symbols.map(|larger| (cell, larger.get(cell.row, cell.col), larger)));
    }
    let mut houses = Vec::from_iter(regions.iter().map(|region| Vec::from_iter(region.iter())));
    for line in 0..order {
        houses.push((0..order).map(|i| Cell::new(line, i)).collect());
        houses.push((0..order).map(|i| Cell::new(i, line)).collect());
    }
    let forced = options.iter().find(|(cell, symbol, _)| {
        let is_alone = |house: &Vec<Cell>| {
            options.iter().filter(|other| house.contains(&other.0) && other.1 == *symbol).count()
                == 1
        };
        options.iter().filter(|other| other.0 == *cell).count() == 1
            || houses.iter().filter(|house| house.contains(cell)).any(is_alone)
    });
    forced.map_or(empty.is_empty(), |(_, _, larger)| is_strong(regions, larger))
}
