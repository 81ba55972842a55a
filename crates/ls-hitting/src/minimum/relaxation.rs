//! The linear relaxation: each open vertex gets a share, the shares in each unmet edge add up to 1
//! or more, and their total is to be small.
//!
//! Its dual gives weights to the edges, so that those at any one vertex add up to at most 1. A
//! hitting set needs as many vertices as there is weight. For the sides of a triangle:
//!
//! ```text
//! shares ½ ½ ½, weights ½ ½ ½, both 1½ in all: so 2 vertices are needed
//! ```
//!
//! A branch starts from its parent's solution, and needs only a few pivots. Floats only *propose*
//! the weights. [`Relaxation::usable`] checks them in integers, so rounding never costs a set.

use super::edges::{Edges, Share, rounded};
use super::sets::{VERTICES, first, for_each_member, len, single};
use super::tableau::{Row, Tableau};

/// An edge that lacks less than this counts as covered. It is above the error of a [`Share`].
const TOLERANCE: f32 = 0.02;
/// The rest of the pivots seldom raise the value by more than this times the largest shortfall of
/// an edge, as a share of the value. So they are spared where that would not end the branch. On a
/// random square of order 8, 0.5 takes a fifth more pivots a node, and 0.05 a quarter more nodes.
const LIKELY_GAIN: f32 = 0.15;
/// That rule holds only once no edge lacks more than this.
const NEARLY_COVERED: f32 = 0.6;
/// A guard against going round in circles. A node takes 10 to 20 pivots on average.
const MOST_PIVOTS: usize = 400;

/// What stands at its bound.
#[derive(Clone, Copy, PartialEq)]
enum Column {
    /// A share is 0.
    Vertex(u8),
    /// The shares in an edge add up to just 1. Its cost is the edge's weight.
    Edge(u128),
}

#[derive(Clone)]
pub(super) struct Relaxation {
    tableau: Tableau,
    columns: Vec<Column>,
    /// The vertices that have a row: as a set, row by row, and the row of each.
    open: u128,
    vertices: Vec<u8>,
    rows: [u8; VERTICES],
}

impl Relaxation {
    /// Starts with no shares and no weights.
    pub fn new(open: u128) -> Self {
        let mut vertices = Vec::new();
        let mut rows = [0; VERTICES];
        for_each_member(open, |vertex| {
            rows[usize::from(vertex)] = vertices.len() as u8;
            vertices.push(vertex);
        });
        let columns = vertices.iter().copied().map(Column::Vertex).collect();
        Self { tableau: Tableau::new(len(open)), columns, open, vertices, rows }
    }

    /// The total weight, but for rounding errors.
    #[inline(always)]
    pub fn value(&self) -> f32 {
        self.tableau.value
    }

    #[inline(always)]
    fn row_of(&self, vertex: u8) -> u8 {
        self.rows[usize::from(vertex) % VERTICES]
    }

    /// Follows the search: gives the share 1 to the vertices that it has taken since, and 0 to
    /// those that it has left out.
    #[inline(always)]
    pub fn follow(&mut self, taken: u128, open: u128) {
        while self.open & !open != 0 {
            let vertex = first(self.open & !open);
            let share = if taken & single(vertex) == 0 { 0.0 } else { 1.0 };
            match self.column_at(vertex, share) {
                Some(column) => self.remove(vertex, column),
                None => *self = Self::new(open),
            }
            self.tableau.value -= share;
        }
    }

    /// Makes the distance of a vertex's share from `share` a column. Only rounding can prevent
    /// that.
    #[inline(always)]
    fn column_at(&mut self, vertex: u8, share: f32) -> Option<usize> {
        let own = self.columns.iter().position(|&column| column == Column::Vertex(vertex));
        if share == 0.0 && own.is_some() {
            return own;
        }
        let number = self.row_of(vertex);
        let gap = self.tableau.shares[usize::from(number)] - share;
        let mut row = Row::default();
        for sign in if gap > 0.0 { [-1.0, 1.0] } else { [1.0, -1.0] } {
            self.tableau.add_rows(&[number], sign, &mut row);
            if let Some(column) = self.tableau.entering(&row) {
                self.tableau.pivot(&mut row, sign * gap, column);
                return Some(column);
            }
        }
        None
    }

    #[inline(always)]
    fn remove(&mut self, vertex: u8, column: usize) {
        let number = self.row_of(vertex);
        self.tableau.swap_remove(number.into(), column);
        self.columns.swap_remove(column);
        self.rows[usize::from(self.vertices[self.vertices.len() - 1])] = number;
        self.vertices.swap_remove(number.into());
        self.open &= !single(vertex);
    }

    /// Raises the value until it passes `enough`, or is not likely to.
    #[inline(always)]
    pub fn improve(&mut self, edges: &Edges, taken: u128, enough: f32) {
        let mut support = [(0, Share::MAX); VERTICES];
        let mut whole = 0;
        for_each_member(taken & edges.vertices(), |vertex| {
            support[whole].0 = vertex;
            whole += 1;
        });
        let mut row = Row::default();
        let mut numbers = [0; VERTICES];
        for _ in 0..MOST_PIVOTS {
            if self.value() > enough {
                return;
            }
            let (mut count, mut slack, mut violated) = (whole, 0.0, Column::Vertex(0));
            for (&vertex, &share) in self.vertices.iter().zip(&self.tableau.shares) {
                let rounded = rounded(share);
                support[count % VERTICES] = (vertex, rounded);
                count += usize::from(rounded > 0);
                if share < slack {
                    (slack, violated) = (share, Column::Vertex(vertex));
                }
            }
            let mut members = 0;
            if let Some(edge) = edges.least_covered(&support[..count]) {
                let mut excess = -1.0;
                for_each_member(edge & self.open, |vertex| {
                    numbers[members % VERTICES] = self.row_of(vertex);
                    excess += self.tableau.shares[usize::from(self.row_of(vertex))];
                    members += 1;
                });
                if excess < slack {
                    (slack, violated) = (excess, Column::Edge(edge & self.open));
                }
            }
            let likely = self.value() * (1.0 - LIKELY_GAIN * slack);
            if slack > -TOLERANCE || slack > -NEARLY_COVERED && likely < enough {
                return;
            }
            if let Column::Vertex(vertex) = violated {
                (numbers[0], members) = (self.row_of(vertex), 1);
            }
            self.tableau.add_rows(&numbers[..members], 1.0, &mut row);
            let Some(column) = self.tableau.entering(&row) else { return };
            self.tableau.pivot(&mut row, slack, column);
            self.columns[column] = violated;
        }
    }

    /// The open vertices that the weights allow in a hitting set with `room` more vertices than
    /// `taken`; `None` if they allow no such set.
    ///
    /// The *load* of a vertex is the weight of its unmet edges. The new vertices meet all of those,
    /// so their loads add up to the total weight or more. With `room` of them that sum is at most
    /// `room`, plus all loads in excess of 1, less what any one of them has below 1. This holds for
    /// any weights that are not negative.
    #[inline(always)]
    pub fn usable(&self, taken: u128, room: usize) -> Option<u128> {
        const ONE: i64 = 1 << 16;
        let mut loads = [0; VERTICES];
        let mut spare = room as i64 * ONE;
        for (&column, &cost) in self.columns.iter().zip(self.tableau.costs()) {
            if let Column::Edge(edge) = column
                && edge & taken == 0
            {
                let weight = i64::from((cost * ONE as f32) as u32);
                spare -= weight;
                for_each_member(edge, |vertex| loads[usize::from(vertex)] += weight);
            }
        }
        let load = |vertex: u8| loads[usize::from(vertex) % VERTICES];
        for &vertex in &self.vertices {
            spare += (load(vertex) - ONE).max(0);
        }
        if spare < 0 {
            return None;
        }
        let too_light = self.vertices.iter().filter(|&&vertex| ONE - load(vertex) > spare);
        Some(too_light.fold(self.open, |usable, &vertex| usable & !single(vertex)))
    }
}
