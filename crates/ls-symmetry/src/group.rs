//! Groups of maps that fix a square.

use std::collections::HashSet;

use ls_core::{Isotopism, Paratopism};
use num_bigint::BigUint;
use serde::Serialize;
use serde::ser::{SerializeStruct, Serializer};

/// The autotopisms or the autoparatopisms of a square.
///
/// It serialises as its generators and its order, the latter as a decimal string. It cannot be
/// read back, since only the square could vouch for it.
#[derive(Clone, Debug)]
pub struct Group {
    pub(crate) degree: usize,
    pub(crate) order: BigUint,
    pub(crate) generators: Vec<Paratopism>,
}

impl Group {
    /// The number of maps.
    pub fn order(&self) -> &BigUint {
        &self.order
    }

    /// Maps that generate the group; none if it is trivial.
    pub fn generators(&self) -> &[Paratopism] {
        &self.generators
    }

    /// All maps in ascending order, so the identity first; `None` if there are more than `limit`.
    pub fn elements(&self, limit: usize) -> Option<Vec<Paratopism>> {
        if self.order > BigUint::from(limit) {
            return None;
        }
        let mut elements = vec![Paratopism::from(Isotopism::identity(self.degree).ok()?)];
        let mut seen: HashSet<_> = elements.iter().cloned().collect();
        let mut next = 0;
        while let Some(element) = elements.get(next).cloned() {
            let products = self.generators.iter().filter_map(|step| element.then(step).ok());
            elements.extend(products.filter(|product| seen.insert(product.clone())));
            next += 1;
        }
        elements.sort();
        Some(elements)
    }
}

impl Serialize for Group {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        let mut fields = output.serialize_struct("Group", 2)?;
        fields.serialize_field("order", &self.order.to_string())?;
        fields.serialize_field("generators", &self.generators)?;
        fields.end()
    }
}
