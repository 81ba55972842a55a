//! The Python package `latin`. It converts values and errors; the libraries do the work.
#![cfg(feature = "python")]

mod arguments;
mod completing;
mod constructing;
mod counting;
mod errors;
mod files;
mod grids;
mod options;
mod orthogonal;
mod searching;
mod square;
mod square_methods;
mod symmetry;
mod text;
mod trades;

#[pyo3::pymodule]
mod _latin {
    #[pymodule_export]
    use crate::completing::{
        Verdict, certificate, check, complete, completions, count_completions, verify,
    };
    #[pymodule_export]
    use crate::constructing::{construct, labelled, product, prolong, random, search_rich};
    #[pymodule_export]
    use crate::counting::{CriticalSets, census, critical_sets, estimate};
    #[pymodule_export]
    use crate::errors::{GaveUp, InvalidCertificate};
    #[pymodule_export]
    use crate::files::{Picture, draw, read, read_file, write};
    #[pymodule_export]
    use crate::orthogonal::{
        are_orthogonal, count_mates, count_transversals, orthogonal, transversals,
    };
    #[pymodule_export]
    use crate::searching::{Best, find, greedy, largest, near, partition, smallest};
    #[pymodule_export]
    use crate::square::Square;
    #[pymodule_export]
    use crate::symmetry::{canon, classes, equivalent, info};
    #[pymodule_export]
    use crate::trades::{Trade, trades};
}
