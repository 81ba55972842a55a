#!/usr/bin/env bash
# Shows that the program, the tasks and the tests of a release compile unchanged against the
# libraries of this checkout.
#
#   scripts/check-release.sh COMMIT
set -euo pipefail
[[ $# -eq 1 ]] || { echo "usage: $0 COMMIT" >&2; exit 2; }
root=$(CDPATH='' cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir "$work/release" "$work/mixed"
git -C "$root" archive "$1" | tar -x -C "$work/release"
cp -R "$root"/{Cargo.toml,Cargo.lock,LICENSE-*,crates} "$work/mixed"
rm -rf "$work/mixed/crates/ls-cli" "$work/mixed"/crates/*/tests
cp -R "$work/release/crates/ls-cli" "$work/mixed/crates"
cp -R "$work/release/xtask" "$work/mixed"
for tests in "$work/release"/crates/*/tests; do
  cp -R "$tests" "$work/mixed/crates/$(basename "$(dirname "$tests")")"
done

cd "$work/mixed"
CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target} cargo check --quiet --workspace --bins --test '*'
echo "$1 compiles against these libraries"
