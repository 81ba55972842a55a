#!/usr/bin/env bash
# Builds the Python package, installs it in a virtual environment of its own, and checks it: ruff,
# mypy, the stubs against the module, and the tests. It needs Python 3.11 or later.
set -euo pipefail
CDPATH='' cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PYTHONDONTWRITEBYTECODE=1 RUFF_NO_CACHE=true MYPY_CACHE_DIR=$work/mypy
package=$PWD/crates/ls-python
rivals=$PWD/xtask/rivals

python3 -m venv "$work/venv"
PATH=$work/venv/bin:$PATH
pip install --quiet --disable-pip-version-check -r "$package/requirements-check.txt"
ruff check .
ruff format --check "$package"

maturin build --quiet --locked --profile dev --manifest-path "$package/Cargo.toml" --out "$work/wheels"
pip install --quiet --disable-pip-version-check "$work"/wheels/*.whl
cd "$work"
mypy --config-file "$package/pyproject.toml" "$package/python" "$package/benchmarks"
mypy --strict --ignore-missing-imports "$rivals"
python -m mypy.stubtest latin
pytest --quiet -p no:cacheprovider "$package/tests"
