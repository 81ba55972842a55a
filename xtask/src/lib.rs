//! Makes a doc test of the example in each README.

macro_rules! readmes {
    ($($module:ident $path:literal)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $module {}
    )*};
}

readmes! {
    root "../../README.md"
    ls_anneal "../../crates/ls-anneal/README.md"
    ls_census "../../crates/ls-census/README.md"
    ls_check "../../crates/ls-check/README.md"
    ls_construct "../../crates/ls-construct/README.md"
    ls_core "../../crates/ls-core/README.md"
    ls_cover "../../crates/ls-cover/README.md"
    ls_critical "../../crates/ls-critical/README.md"
    ls_defining "../../crates/ls-defining/README.md"
    ls_design "../../crates/ls-design/README.md"
    ls_enumerate "../../crates/ls-enumerate/README.md"
    ls_file "../../crates/ls-file/README.md"
    ls_format "../../crates/ls-format/README.md"
    ls_hitting "../../crates/ls-hitting/README.md"
    ls_holes "../../crates/ls-holes/README.md"
    ls_interchange "../../crates/ls-interchange/README.md"
    ls_minimal "../../crates/ls-minimal/README.md"
    ls_orthogonal "../../crates/ls-orthogonal/README.md"
    ls_read "../../crates/ls-read/README.md"
    ls_regions "../../crates/ls-regions/README.md"
    ls_search "../../crates/ls-search/README.md"
    ls_simd "../../crates/ls-simd/README.md"
    ls_solve "../../crates/ls-solve/README.md"
    ls_steiner "../../crates/ls-steiner/README.md"
    ls_stored "../../crates/ls-stored/README.md"
    ls_structure "../../crates/ls-structure/README.md"
    ls_symmetry "../../crates/ls-symmetry/README.md"
    ls_write "../../crates/ls-write/README.md"
}
