//! Regions as a user names them.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::fmt;

use ls_core::{Cell, CellSet, Conjugate, Paratopism};
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::{RegionError, Regions};

/// The regions that a user has asked for, before the order is known. It serialises as the fields
/// `boxes`, `diagonals` and `regions`, of which it has only those that apply.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Request {
    /// The rows and the columns of a box.
    pub boxes: Option<[usize; 2]>,
    /// Whether both main diagonals are regions.
    pub diagonals: bool,
    /// Further regions, as [`Regions::with_map`] takes them.
    pub maps: Vec<Vec<Option<String>>>,
}

impl Request {
    /// A request whose maps have a number for each region.
    pub fn numbered(
        boxes: Option<[usize; 2]>,
        diagonals: bool,
        maps: &[Vec<Option<usize>>],
    ) -> Self {
        let name = |number: &Option<usize>| number.map(|number| number.to_string());
        Self {
            boxes,
            diagonals,
            maps: maps.iter().map(|map| map.iter().map(name).collect()).collect(),
        }
    }

    /// Whether it asks for no region.
    pub fn is_empty(&self) -> bool {
        self.boxes.is_none() && !self.diagonals && self.maps.is_empty()
    }

    /// The regions at an order.
    ///
    /// # Errors
    /// If some region does not fit that order.
    pub fn at_order(&self, order: usize) -> Result<Regions, RegionError> {
        thread_local! {
            /// A stream asks once a square, and they take longer to build than a Sudoku to solve.
            static LATEST: RefCell<Option<(Request, Regions)>> = const { RefCell::new(None) };
        }
        LATEST.with_borrow_mut(|latest| match latest {
            Some((request, regions)) if request == self && regions.order() == order => {
                Ok(regions.clone())
            }
            _ => Ok(latest.insert((self.clone(), self.build(order)?)).1.clone()),
        })
    }

    fn build(&self, order: usize) -> Result<Regions, RegionError> {
        let mut regions = Regions::new(order)?;
        if let Some([rows, columns]) = self.boxes {
            regions = regions.with_boxes(rows, columns)?;
        }
        if self.diagonals {
            regions = regions.with_diagonals()?;
        }
        self.maps.iter().try_fold(regions, |regions, map| regions.with_map(map))
    }

    /// The images of the regions under a map of their order. `None` if it exchanges the symbols
    /// with the rows or the columns, which makes a region into another kind of rule.
    ///
    /// # Errors
    /// If some region does not fit that order.
    pub fn transform(&self, map: &Paratopism) -> Result<Option<Self>, RegionError> {
        let (order, regions) = (map.order(), self.at_order(map.order())?);
        if ![Conjugate::Rcs, Conjugate::Crs].contains(&map.conjugate()) {
            return Ok(regions.is_empty().then(Self::default));
        }
        let mut images = Vec::new();
        for region in regions.iter() {
            let cells = region.iter().map(|cell| map.apply(cell.with(0)).cell());
            images.push(CellSet::from_cells(order, cells)?);
        }
        let is_same = images.iter().all(|image| regions.iter().any(|region| region == image));
        Ok(Some(if is_same { self.clone() } else { Self::naming(&images) }))
    }

    /// A request for these regions, which calls them boxes and diagonals as far as they are.
    pub fn naming(regions: &[CellSet]) -> Self {
        let Some(order) = regions.first().map(CellSet::order) else { return Self::default() };
        let has_all = |request: &Self| {
            request.at_order(order).is_ok_and(|all| all.iter().all(|one| regions.contains(one)))
        };
        let with_boxes = |rows| Self { boxes: Some([rows, order / rows]), ..Self::default() };
        let mut request = (2..order).map(with_boxes).find(has_all).unwrap_or_default();
        request.diagonals = has_all(&Self { diagonals: true, ..Self::default() });
        let named = request.at_order(order).ok();
        let is_named = |region| named.iter().flat_map(Regions::iter).any(|other| other == region);
        let place = |cell: Cell| cell.row * order + cell.col;
        let maps = &mut request.maps;
        for (number, region) in regions.iter().enumerate().filter(|(_, one)| !is_named(*one)) {
            // Regions that overlap go into different maps.
            let has_room = |map: &Vec<Option<_>>| region.iter().all(|c| map[place(c)].is_none());
            let index = maps.iter().position(has_room).unwrap_or(maps.len());
            maps.resize(maps.len().max(index + 1), vec![None; order * order]);
            for cell in region.iter() {
                maps[index][place(cell)] = Some(number.to_string());
            }
        }
        request
    }

    /// The rows of each map, with its regions numbered from 0 as they first appear.
    pub fn numbered_maps(&self) -> Vec<Vec<Vec<Option<usize>>>> {
        self.maps.iter().map(|map| numbered_rows(map)).collect()
    }
}

fn numbered_rows(map: &[Option<String>]) -> Vec<Vec<Option<usize>>> {
    let mut numbers = HashMap::new();
    let mut number = |name| {
        let next = numbers.len();
        *numbers.entry(name).or_insert(next)
    };
    let rows = map.chunks(map.len().isqrt().max(1));
    rows.map(|row| row.iter().map(|name| name.as_ref().map(&mut number)).collect()).collect()
}

/// Such as "boxes of 3 × 3 and both diagonals", or "no regions".
impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |map: &Vec<Option<String>>| HashSet::<_>::from_iter(map.iter().flatten()).len();
        let mapped = match self.maps.iter().map(count).sum() {
            0 => None,
            1 => Some("1 region of its own".to_string()),
            count => Some(format!("{count} regions of its own")),
        };
        let boxes = self.boxes.map(|[rows, columns]| format!("boxes of {rows} × {columns}"));
        let kinds = [boxes, self.diagonals.then(|| "both diagonals".into()), mapped];
        let kinds = Vec::from_iter(kinds.into_iter().flatten()).join(" and ");
        f.pad(if kinds.is_empty() { "no regions" } else { &kinds })
    }
}

impl Serialize for Request {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        let mut fields = output.serialize_map(None)?;
        if let Some(boxes) = &self.boxes {
            fields.serialize_entry("boxes", boxes)?;
        }
        if self.diagonals {
            fields.serialize_entry("diagonals", &true)?;
        }
        if !self.maps.is_empty() {
            fields.serialize_entry("regions", &self.numbered_maps())?;
        }
        fields.end()
    }
}
