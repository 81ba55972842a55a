#!/usr/bin/env bash
# Builds and runs the README's Rust example in a new project that depends on ls-critical by git URL.
#
#   scripts/use-as-dependency.sh [URL]      (default: this checkout's last commit)
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
url=${1:-file://${root// /%20}}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cargo new --quiet --vcs none "$work/stranger"
cd "$work/stranger"
cargo add --quiet --git "$url" ls-critical
awk '/^```$/ { inside = 0 } inside; /^```rust$/ { inside = 1 }' "$root/README.md" >src/main.rs
cargo run --quiet
