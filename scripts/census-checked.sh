#!/usr/bin/env bash
# Counts some classes one after another on this machine, and cross-checks each: its trades are
# listed again, and both methods count the units of its smallest and largest size. Repeat the
# command to resume.
#
#   scripts/census-checked.sh FOLDER LABEL...
#
#   nice scripts/census-checked.sh parts 7.{1..147}
#
# Each FOLDER/LABEL is then ready for `cargo xtask order-7 add`, and the table is in
# FOLDER/LABEL.csv. LATIN names the program, if it is not `latin` on the PATH.
set -euo pipefail
# shellcheck source=scripts/census-common.sh
source "$(dirname "$0")/census-common.sh"

[[ $# -ge 2 ]] || fail "the arguments are FOLDER LABEL..."
find_latin
read_labels "${@:2}"
make_folder "$1"

for label in "${labels[@]}"; do
  mkdir -p "$folder/$label"
  "$latin" census --class "$label" --method all-trades --shard 0/1 --out "$folder/$label/0.part"
  check=$folder/$label/cross-check.json
  [[ -s $check ]] || write_whole "$check" "$latin" cross-check "$folder/$label" --json
  merge_class "$label"
done
