//! The maps that carry Latin squares to Latin squares.

use serde::{Deserialize, Serialize};

use crate::error::check_same_order;
use crate::{Axis, BadMap, Entry, LatinSquare, PartialSquare, Permutation};

/// One of the six ways to exchange the roles of rows, columns and symbols.
///
/// The name spells the image of an entry (r, c; s): `Rsc`, the (1,3,2)-conjugate, gives (r, s; c).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Conjugate {
    /// The identity.
    Rcs,
    /// Columns and symbols change places.
    Rsc,
    /// The transpose.
    Crs,
    /// (r, c; s) becomes (c, s; r).
    Csr,
    /// (r, c; s) becomes (s, r; c).
    Src,
    /// Rows and symbols change places.
    Scr,
}

impl Conjugate {
    /// All six, the identity first.
    pub const ALL: [Self; 6] = [Self::Rcs, Self::Rsc, Self::Crs, Self::Csr, Self::Src, Self::Scr];

    /// The old coordinates that become the row, the column and the symbol.
    pub const fn sources(self) -> [Axis; 3] {
        use Axis::{Column, Row, Symbol};
        match self {
            Self::Rcs => [Row, Column, Symbol],
            Self::Rsc => [Row, Symbol, Column],
            Self::Crs => [Column, Row, Symbol],
            Self::Csr => [Column, Symbol, Row],
            Self::Src => [Symbol, Row, Column],
            Self::Scr => [Symbol, Column, Row],
        }
    }

    /// The image of an entry.
    #[inline]
    pub fn apply(self, entry: Entry) -> Entry {
        self.sources().map(|axis| entry.along(axis)).into()
    }

    /// The conjugate that undoes this one.
    pub const fn inverse(self) -> Self {
        match self {
            Self::Csr => Self::Src,
            Self::Src => Self::Csr,
            involution => involution,
        }
    }

    /// This conjugate, and after it `next`.
    pub fn then(self, next: Self) -> Self {
        let sources = next.sources().map(|axis| self.sources()[axis as usize]);
        Self::ALL.into_iter().find(|c| c.sources() == sources).expect("the six form a group")
    }
}

/// A relabelling of the rows, of the columns and of the symbols.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "[Permutation; 3]", into = "[Permutation; 3]")]
pub struct Isotopism([Permutation; 3]);

impl Isotopism {
    /// The map that sends (r, c; s) to (`rows`(r), `cols`(c); `symbols`(s)).
    ///
    /// # Errors
    /// If the three permutations have different degrees.
    pub fn new(rows: Permutation, cols: Permutation, symbols: Permutation) -> Result<Self, BadMap> {
        check_same_order(rows.degree(), cols.degree())?;
        check_same_order(rows.degree(), symbols.degree())?;
        Ok(Self([rows, cols, symbols]))
    }

    /// The map that moves nothing.
    ///
    /// # Errors
    /// If the order is not from 1 to 256.
    pub fn identity(order: usize) -> Result<Self, BadMap> {
        let identity = Permutation::identity(order)?;
        Ok(Self([identity.clone(), identity.clone(), identity]))
    }

    /// The order of the squares that it acts on.
    pub fn order(&self) -> usize {
        self.0[0].degree()
    }

    /// What it does to the rows, the columns or the symbols.
    pub fn along(&self, axis: Axis) -> &Permutation {
        &self.0[axis as usize]
    }

    /// The image of an entry.
    #[inline]
    pub fn apply(&self, entry: Entry) -> Entry {
        Axis::ALL.map(|axis| self.along(axis).apply(entry.along(axis))).into()
    }
}

impl TryFrom<[Permutation; 3]> for Isotopism {
    type Error = BadMap;

    fn try_from([rows, cols, symbols]: [Permutation; 3]) -> Result<Self, BadMap> {
        Self::new(rows, cols, symbols)
    }
}

impl From<Isotopism> for [Permutation; 3] {
    fn from(isotopism: Isotopism) -> Self {
        isotopism.0
    }
}

/// A conjugate, and after it an isotopism. Its orbits on squares are the *main classes*.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Paratopism {
    conjugate: Conjugate,
    isotopism: Isotopism,
}

impl Paratopism {
    /// The map that takes `conjugate` first and relabels the result by `isotopism`.
    pub fn new(conjugate: Conjugate, isotopism: Isotopism) -> Self {
        Self { conjugate, isotopism }
    }

    /// The first step.
    pub fn conjugate(&self) -> Conjugate {
        self.conjugate
    }

    /// The second step.
    pub fn isotopism(&self) -> &Isotopism {
        &self.isotopism
    }

    /// The order of the squares that it acts on.
    pub fn order(&self) -> usize {
        self.isotopism.order()
    }

    /// The image of an entry.
    #[inline]
    pub fn apply(&self, entry: Entry) -> Entry {
        self.isotopism.apply(self.conjugate.apply(entry))
    }

    /// The map that undoes this one.
    pub fn inverse(&self) -> Self {
        let conjugate = self.conjugate.inverse();
        let maps = conjugate.sources().map(|axis| self.isotopism.along(axis).inverse());
        Self { conjugate, isotopism: Isotopism(maps) }
    }

    /// This map, and after it `next`.
    ///
    /// # Errors
    /// If the two maps have different orders.
    pub fn then(&self, next: &Self) -> Result<Self, BadMap> {
        let [rows, cols, symbols] = Axis::ALL.map(|axis| {
            let source = next.conjugate.sources()[axis as usize];
            self.isotopism.along(source).then(next.isotopism.along(axis))
        });
        Ok(Self::new(self.conjugate.then(next.conjugate), Isotopism([rows?, cols?, symbols?])))
    }
}

impl From<Isotopism> for Paratopism {
    fn from(isotopism: Isotopism) -> Self {
        Self::new(Conjugate::Rcs, isotopism)
    }
}

impl LatinSquare {
    /// The reduced square that reordering the columns, and then the rows, gives.
    pub fn to_reduced(&self) -> Self {
        let first_col = self.row(0).iter().position(|&symbol| symbol == 0).unwrap_or(0);
        let moved = |e: Entry| Entry::new(self.get(e.row, first_col), self.get(0, e.col), e.symbol);
        Self::from_trusted(self.order(), self.entries().map(moved))
    }

    /// The square with the roles of rows, columns and symbols exchanged.
    pub fn conjugate(&self, conjugate: Conjugate) -> Self {
        Self::from_trusted(self.order(), self.entries().map(|entry| conjugate.apply(entry)))
    }

    /// The image under a map of the same order.
    ///
    /// # Errors
    /// If the map has another order.
    pub fn transform(&self, map: &Paratopism) -> Result<Self, BadMap> {
        check_same_order(map.order(), self.order())?;
        Ok(Self::from_trusted(self.order(), self.entries().map(|entry| map.apply(entry))))
    }
}

impl PartialSquare {
    /// The square with the roles of rows, columns and symbols exchanged.
    pub fn conjugate(&self, conjugate: Conjugate) -> Self {
        Self::from_trusted(self.order(), self.entries().map(|entry| conjugate.apply(entry)))
    }

    /// The image under a map of the same order.
    ///
    /// # Errors
    /// If the map has another order.
    pub fn transform(&self, map: &Paratopism) -> Result<Self, BadMap> {
        check_same_order(map.order(), self.order())?;
        Ok(Self::from_trusted(self.order(), self.entries().map(|entry| map.apply(entry))))
    }

    /// Whether it equals its transpose.
    pub fn is_symmetric(&self) -> bool {
        self.conjugate(Conjugate::Crs) == *self
    }

    /// Whether it equals all its conjugates.
    pub fn is_totally_symmetric(&self) -> bool {
        self.is_symmetric() && self.conjugate(Conjugate::Rsc) == *self
    }

    /// Whether the first row and the first column are full and read 0, 1, 2, ….
    pub fn is_reduced(&self) -> bool {
        (0..self.order()).all(|i| self.get(0, i) == Some(i) && self.get(i, 0) == Some(i))
    }
}
