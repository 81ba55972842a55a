//! Two squares are *isotopic* if relabelling rows, columns and symbols turns one into the other,
//! and *paratopic* (in one *main class*) if the three roles may be exchanged as well. The maps
//! that carry a square to itself are its *autotopisms* and *autoparatopisms*. Two squares are
//! *isomorphic* if one relabelling serves for rows, columns and symbols alike.
//!
//! ```
//! use ls_symmetry::{Equivalence, Symmetry, find_map};
//!
//! let cyclic = "0123/1230/2301/3012".parse()?;
//! let symmetry = Symmetry::of(&cyclic, Equivalence::Isotopy);
//! assert_eq!(symmetry.group().order().to_string(), "32");
//!
//! let klein = "0123/1032/2301/3210".parse()?;
//! assert_eq!(find_map(&cyclic, &klein, Equivalence::Paratopy), None);
//! # Ok::<(), ls_core::NotLatin>(())
//! ```
//!
//! Everything takes a [`PartialSquare`], which may be full.

mod boxes;
mod classes;
mod component;
mod group;
mod label;
mod labelling;
mod partition;
mod quasigroups;
mod symmetry;
mod word_group;

pub use boxes::Boxes;
pub use classes::{ClassesError, MAX_CLASSES_ORDER, classes, classes_within, for_each_class};
pub use group::Group;
pub use label::{Label, UnknownLabel};
pub use ls_core::{
    Budget, Conjugate, GaveUp, Isotopism, LatinSquare, NotLatin, OrderTooLarge, Paratopism,
    PartialSquare, Permutation,
};
pub use num_bigint::BigUint;
pub use symmetry::{
    Equivalence, Symmetry, canonical_form, cell_symmetries, find_map, find_map_within,
};
pub use word_group::WordMap;
