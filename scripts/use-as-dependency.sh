#!/usr/bin/env bash
# Uses each library alone, by git URL, from a new project. Each must name the types of its own
# signatures, and run the example in its README.
#
#   scripts/use-as-dependency.sh [URL]      (default: this checkout's last commit)
set -euo pipefail
root=$(CDPATH='' cd "$(dirname "$0")/.." && pwd)
url=${1:-file://${root// /%20}}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$work/target

# Starts a project that depends on one crate, and imports some names from it.
use_names() {
  cargo new --quiet --vcs none "$work/with-$1"
  cd "$work/with-$1"
  cargo add --quiet --git "$url" "$1"
  printf '#[allow(unused_imports)]\nuse %s::{%s};\nfn main() {}\n' "${1//-/_}" "$2" >src/main.rs
  cargo check --quiet
  run_example "$root/crates/$1/README.md"
  echo "$1 names its types, and runs its example"
}

run_example() {
  awk '/^```$/ { inside = 0 } inside; /^```rust$/ { inside = 1 }' "$1" >src/main.rs
  cargo run --quiet
}

squares="LatinSquare, PartialSquare"
limits="Budget, GaveUp"
use_names ls-core "$squares, $limits, CellSet, OrderTooLarge, Paratopism"
use_names ls-simd "InstructionSet, Kernel, UnknownKernel"
use_names ls-anneal "Budget"
use_names ls-file "OutputFile"
use_names ls-defining "$limits, Meter"
use_names ls-cover "$limits, Best, Demand, Search, Set, Verdict"
use_names ls-design "$limits, Best, Search, Set, Verdict"
use_names ls-structure "$limits, Meter"
use_names ls-minimal "Hypergraph, Kernel"
use_names ls-hitting "Hypergraph, Kernel"
use_names ls-solve "$squares, $limits, Cell, CellSet, Entry, Kernel, Meter, NotLatin"
use_names ls-symmetry "$squares, $limits, BigUint, Conjugate, Isotopism, Paratopism, Permutation"
use_names ls-interchange "$squares, $limits, Cell, CellSet, Entry, Kernel"
use_names ls-construct "$squares, $limits, Cell, Permutation, Trade"
use_names ls-steiner "$squares, $limits, Trade"
use_names ls-orthogonal "$squares, $limits, Cell, OrderTooLarge, SearchError"
use_names ls-regions "$squares, $limits, Cell, Entry, Holes, NotLatin, Uniqueness"
use_names ls-write "$squares, Entry, NotLatin"
use_names ls-read "$squares, Entry, Grid, NotLatin, Symbols"
use_names ls-format "$squares, Entry, NotLatin"
use_names ls-check "$squares, $limits, BadMap, Cell, Entry, Paratopism"
use_names ls-enumerate "$squares, $limits, CellSet, CriticalSet, Kernel, OrderTooLarge"
use_names ls-holes "Budget, CriticalSet"
use_names ls-search "$squares, $limits, CellSet, Conjugate, CriticalSet, Entry, NotUnique"
use_names ls-stored "Budget, CriticalSet, LatinSquare, Table"
use_names ls-census "$squares, $limits, BigUint, Kernel, Method, OrderTooLarge, StrengthCounts"
use_names ls-critical "$squares, $limits, Cell, CellSet, Conjugate, Entry, NotUnique, OrderTooLarge"
run_example "$root/README.md"
