//! Subsquares of order 2.

use std::ops::ControlFlow;

use crate::{Cell, LatinSquare, PartialSquare};

/// Two rows and two columns that hold two symbols between them: the smallest trade.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Intercalate {
    /// The rows, in increasing order.
    pub rows: [usize; 2],
    /// The columns, in increasing order.
    pub cols: [usize; 2],
}

impl Intercalate {
    /// The four cells, row by row.
    pub fn cells(self) -> [Cell; 4] {
        [0, 1, 2, 3].map(|i| Cell::new(self.rows[i / 2], self.cols[i % 2]))
    }
}

impl LatinSquare {
    /// Visits each intercalate once, in increasing order, in time O(n³).
    ///
    /// ```
    /// # use {ls_core::LatinSquare, std::ops::ControlFlow};
    /// let cyclic: LatinSquare = "0123/1230/2301/3012".parse()?;
    /// let first = cyclic.for_each_intercalate(ControlFlow::Break).break_value().unwrap();
    /// assert_eq!((first.rows, first.cols), ([0, 2], [0, 2]));
    /// # Ok::<(), ls_core::NotLatin>(())
    /// ```
    pub fn for_each_intercalate<B>(
        &self,
        visit: impl FnMut(Intercalate) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        scan(self.order(), |row, col| Some(self.get(row, col)), visit)
    }

    /// All intercalates, in increasing order.
    pub fn intercalates(&self) -> Vec<Intercalate> {
        let mut all = Vec::new();
        let _ = self.for_each_intercalate(|intercalate| {
            all.push(intercalate);
            ControlFlow::<()>::Continue(())
        });
        all
    }

    /// The number of intercalates.
    pub fn count_intercalates(&self) -> usize {
        count(self.order(), |row, col| Some(self.get(row, col)))
    }
}

impl PartialSquare {
    /// The number of intercalates whose four cells are all filled.
    pub fn count_intercalates(&self) -> usize {
        count(self.order(), |row, col| self.get(row, col))
    }
}

fn count(order: usize, at: impl Fn(usize, usize) -> Option<usize>) -> usize {
    let mut count = 0;
    let _ = scan(order, at, |_| {
        count += 1;
        ControlFlow::<()>::Continue(())
    });
    count
}

fn scan<B>(
    order: usize,
    at: impl Fn(usize, usize) -> Option<usize>,
    mut visit: impl FnMut(Intercalate) -> ControlFlow<B>,
) -> ControlFlow<B> {
    // An absent symbol keeps column 0, which is never to the right of another.
    let mut column_in_top = vec![0; order];
    for top in 0..order {
        column_in_top.fill(0);
        for col in 0..order {
            if let Some(symbol) = at(top, col) {
                column_in_top[symbol] = col;
            }
        }
        for bottom in top + 1..order {
            for left in 0..order {
                let Some(above) = at(top, left) else { continue };
                let Some(below) = at(bottom, left) else { continue };
                let right = column_in_top[below];
                if right > left && at(bottom, right) == Some(above) {
                    visit(Intercalate { rows: [top, bottom], cols: [left, right] })?;
                }
            }
        }
    }
    ControlFlow::Continue(())
}
