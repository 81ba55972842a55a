#!/usr/bin/env bash
# Installs the program from this checkout's last commit by git URL, runs it somewhere else, and
# packages every crate.
set -euo pipefail
root=$(CDPATH='' cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cd "$work"
cargo install --quiet --git "file://${root// /%20}" --root "$work" ls-cli
bin/latin census --order 6 --csv | cut -d, -f1-9 | sed '1d; s/^L//' | diff - <(grep '^6\.' "$root/fixtures/census.csv")
cd "$root"
cargo package --quiet --workspace --exclude 'xtask*' --exclude ls-python --exclude ls-web
echo "installed, ran and packaged"
