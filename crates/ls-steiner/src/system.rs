//! Steiner triple systems.

use ls_core::{Conjugate, LatinSquare};
use serde::{Deserialize, Serialize};

use crate::triples::{BadTriples, Triple, index_pairs, points, square};

/// Triples that hold each pair of their points exactly once. It serialises as the list of them.
///
/// ```
/// let fano = ls_steiner::TripleSystem::of_order(7)?;
/// assert_eq!((fano.triples().len(), fano.square().count_intercalates()), (7, 42));
/// # Ok::<(), ls_steiner::NoSuchSystem>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Vec<Triple>", into = "Vec<Triple>")]
pub struct TripleSystem(Vec<Triple>);

/// There is no system of this order, or it is too large.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "order {0} is not possible here: it must be 1 or 3 modulo 6 (1, 3, 7, 9, 13, 15, …), and at \
     most 255"
)]
pub struct NoSuchSystem(usize);

/// There is no projective space over two elements with this many points, or it is too large.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("order {0} is not possible here: it must be 2^k - 1 (1, 3, 7, 15, 31, 63, 127 or 255)")]
pub struct NoSuchSpace(usize);

impl TripleSystem {
    /// Checks the triples. With none it is the system on one point.
    ///
    /// # Errors
    /// If a triple repeats a point, or a pair of points is not in exactly one triple.
    pub fn new(mut triples: Vec<Triple>) -> Result<Self, BadTriples> {
        let holders = index_pairs(&mut triples)?;
        let points = points(&triples);
        for (place, &a) in points.iter().enumerate() {
            for &b in &points[place + 1..] {
                if !holders.contains_key(&[a, b]) {
                    return Err(BadTriples::Uncovered([a, b]));
                }
            }
        }
        Ok(Self(triples))
    }

    /// A system on the points 1 to v: Bose's if v is 3 modulo 6, and Skolem's if it is 1.
    ///
    /// # Errors
    /// If v is not 1 or 3 modulo 6, or is above 255.
    pub fn of_order(v: usize) -> Result<Self, NoSuchSystem> {
        if v > 255 || ![1, 3].contains(&(v % 6)) {
            return Err(NoSuchSystem(v));
        }
        // Three levels of q points, and for Skolem one more; `halve` is a commutative quasigroup.
        let q = v / 3;
        let half = v / 6;
        let halve = |x: usize, y: usize| (x + y) % q / 2 + (x + y) % q % 2 * q.div_ceil(2);
        let point = |x: usize, level: usize| (1 + x + q * (level % 3)) as u8;
        let is_skolem = v % 6 == 1;
        let mut triples = Vec::new();
        for x in 0..if is_skolem { half } else { q } {
            triples.push([point(x, 0), point(x, 1), point(x, 2)]);
        }
        for level in 0..3 {
            for x in 0..q {
                for y in 0..x {
                    triples.push([point(x, level), point(y, level), point(halve(x, y), level + 1)]);
                }
                if is_skolem && x < half {
                    triples.push([v as u8, point(half + x, level), point(x, level + 1)]);
                }
            }
        }
        Ok(Self::new(triples).expect("the construction is a triple system"))
    }

    /// The lines of the projective space PG(k, 2), on the points 1 to v = 2^(k + 1) − 1. Its square
    /// has v(v − 1)(v − 3)/4 intercalates, the most that is possible at that order.
    ///
    /// # Errors
    /// If v is not one less than a power of 2, from 1 to 255.
    ///
    /// ```
    /// let space = ls_steiner::TripleSystem::projective(15)?;
    /// assert_eq!(space.square().count_intercalates(), 630);
    /// # Ok::<(), ls_steiner::NoSuchSpace>(())
    /// ```
    pub fn projective(v: usize) -> Result<Self, NoSuchSpace> {
        if !(1..=255).contains(&v) || !(v + 1).is_power_of_two() {
            return Err(NoSuchSpace(v));
        }
        let mut lines = Vec::new();
        for b in 1..=v as u8 {
            lines.extend((1..b).filter(|a| a ^ b > b).map(|a| [a, b, a ^ b]));
        }
        Ok(Self::new(lines).expect("two points lie on one line"))
    }

    /// The triples, sorted.
    pub fn triples(&self) -> &[Triple] {
        &self.0
    }

    /// The number of points.
    pub fn order(&self) -> usize {
        points(&self.0).len().max(1)
    }

    /// The idempotent, totally symmetric square that has the third point of each pair.
    pub fn square(&self) -> LatinSquare {
        let others = (!self.0.is_empty()).then(|| square(&self.0, &Conjugate::ALL));
        let symbol =
            |row, col| others.as_ref().and_then(|square| square.get(row, col)).unwrap_or(row);
        LatinSquare::from_fn(self.order(), symbol).expect("each pair has one triple")
    }
}

impl TryFrom<Vec<Triple>> for TripleSystem {
    type Error = BadTriples;

    fn try_from(triples: Vec<Triple>) -> Result<Self, BadTriples> {
        Self::new(triples)
    }
}

impl From<TripleSystem> for Vec<Triple> {
    fn from(system: TripleSystem) -> Self {
        system.0
    }
}
