//! Permutations of rows, columns or symbols.

use serde::{Deserialize, Serialize};

use crate::error::check_same_order;
use crate::{BadMap, MAX_ORDER};

/// A permutation of `0..n`, for n from 1 to 256. It serialises as the list of images.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "Vec<usize>", into = "Vec<usize>")]
pub struct Permutation(Vec<u8>);

impl Permutation {
    /// The permutation that sends each point `i` to the `i`th image.
    ///
    /// # Errors
    /// Unless the images are each of `0..n` once, for n from 1 to 256.
    pub fn new(images: impl IntoIterator<Item = usize>) -> Result<Self, BadMap> {
        let images: Vec<_> = images.into_iter().collect();
        let degree = check_degree(images.len())?;
        let mut seen = [false; MAX_ORDER];
        for (index, &image) in images.iter().enumerate() {
            if image >= degree {
                return Err(BadMap::Range { index, image, degree });
            }
            if std::mem::replace(&mut seen[image], true) {
                return Err(BadMap::Repeat { index, image });
            }
        }
        Ok(Self(images.iter().map(|&image| image as u8).collect()))
    }

    /// The permutation that moves nothing.
    ///
    /// # Errors
    /// If the degree is not from 1 to 256.
    pub fn identity(degree: usize) -> Result<Self, BadMap> {
        Self::new(0..check_degree(degree)?)
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.0.len()
    }

    /// The image of a point.
    #[inline]
    pub fn apply(&self, point: usize) -> usize {
        self.0[point].into()
    }

    /// The images of `0..n`.
    pub fn as_slice(&self) -> &[u8] {
        &self.0
    }

    /// The permutation that undoes this one.
    pub fn inverse(&self) -> Self {
        let mut inverse = vec![0; self.degree()];
        for point in 0..self.degree() {
            inverse[self.apply(point)] = point as u8;
        }
        Self(inverse)
    }

    /// This permutation, and after it `next`.
    ///
    /// # Errors
    /// If the two have different degrees.
    pub fn then(&self, next: &Self) -> Result<Self, BadMap> {
        check_same_order(self.degree(), next.degree())?;
        Ok(Self(self.0.iter().map(|&image| next.0[usize::from(image)]).collect()))
    }
}

fn check_degree(degree: usize) -> Result<usize, BadMap> {
    if (1..=MAX_ORDER).contains(&degree) { Ok(degree) } else { Err(BadMap::Degree { degree }) }
}

impl TryFrom<Vec<usize>> for Permutation {
    type Error = BadMap;

    fn try_from(images: Vec<usize>) -> Result<Self, BadMap> {
        Self::new(images)
    }
}

impl From<Permutation> for Vec<usize> {
    fn from(permutation: Permutation) -> Self {
        permutation.0.into_iter().map(usize::from).collect()
    }
}
