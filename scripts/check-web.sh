#!/usr/bin/env bash
# Builds the web page, checks its script's types and format, and drives it in a headless Chromium
# beside the program. It needs Node.js 20 or later, and installs the rest if that is missing.
set -euo pipefail
CDPATH='' cd "$(dirname "$0")/.."
wasm=wasm32-unknown-unknown

compiler=()
if [[ ! -d $(rustc --print target-libdir --target $wasm) ]] && ! rustup target add $wasm; then
  echo "rustup did not add the target, so micromamba fetches a compiler that has it" >&2
  prefix=${XDG_CACHE_HOME:-$HOME/.cache}/latin/rust-wasm
  # Without its dependencies, which are a C compiler that this build does not use.
  [[ -d $prefix/lib/rustlib/$wasm ]] || micromamba create -q -y -p "$prefix" -c conda-forge --no-deps \
    {rust,"rust-std-$(rustc --print host-tuple)",rust-std-$wasm}=1.96
  compiler=(--rustc "$prefix/bin/rustc")
fi
# This is what `cargo xtask web` runs, but that would first build the census for release.
cargo run --quiet --locked --package xtask-web --features bindgen -- ${compiler[@]+"${compiler[@]}"} >/dev/null
if [[ -z ${LATIN:-} ]]; then
  cargo build --quiet --locked --package ls-cli
  LATIN=$(CDPATH='' cd "${CARGO_TARGET_DIR:-target}" && pwd)/debug/latin
fi

cd web
npm ci --silent --no-audit --no-fund
npx tsc
npx prettier --log-level warn --check {src,tests}/*.js src/*.ts

browser() { command -v chromium || command -v chromium-browser || command -v google-chrome; }
if [[ -z ${CHROMIUM:-} ]] && ! browser >/dev/null; then
  if [[ $EUID == 0 ]] && grep -qsx ID=debian /etc/os-release; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends chromium >/dev/null
  else
    npx playwright-core install --only-shell chromium
  fi
fi
LATIN=$LATIN CHROMIUM=${CHROMIUM:-$(browser || true)} node --test --test-reporter spec tests/page.test.js
