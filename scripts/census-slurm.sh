#!/usr/bin/env bash
# Submits the census of some classes to Slurm: for each, an array job of shards and a merge that
# waits for it. A shard that nears its time limit saves its checkpoint and goes back into the queue.
# One that is preempted saves too, but is requeued only where the cluster's PreemptMode is REQUEUE.
# Repeat the command to resume after a cancellation.
#
#   scripts/census-slurm.sh FOLDER SHARDS LABEL... [-- OPTIONS OF SBATCH]
#
#   scripts/census-slurm.sh /scratch/parts 1 7.{1..147} -- --partition=short --time=30
#
# The parts and logs of a class go to FOLDER/LABEL/, and its table to FOLDER/LABEL.csv. FOLDER, the
# program and these scripts must be on a file system that the nodes share. LATIN names the program,
# if it is not `latin` on the PATH. Each shard and each merge counts against the cluster's
# MaxJobCount, which is usually reached before its MaxArraySize.
set -euo pipefail

run_shard() {
  local latin=$1 folder=$2 label=$3 shards=$4 out_of_time='' status=0
  # With --exclusive and no --cpus-per-task, the job has the whole node.
  local threads=${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}
  "$latin" census --class "$label" --shard "$SLURM_ARRAY_TASK_ID/$shards" --method all-trades \
    --out "$folder/$label/$SLURM_ARRAY_TASK_ID.part" --threads "$threads" &
  local child=$!
  # USR1 is the warning before the time limit. After TERM, Slurm itself requeues or cancels.
  trap 'out_of_time=yes; kill -TERM "$child"' USR1
  trap 'kill -TERM "$child"' TERM
  wait "$child" || status=$?
  # A signal ends the first wait early.
  if [[ $status -gt 128 ]]; then
    status=0
    wait "$child" || status=$?
  fi
  if [[ -n $out_of_time && $status -ne 0 ]]; then
    scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
  fi
  exit "$status"
}

# The jobs run a copy of this file that Slurm keeps elsewhere, so they are told where the scripts are.
scripts=$(dirname "$(realpath "$0")")
case ${1:-} in
  --shard) run_shard "${@:2}" ;;
  --merge) scripts=$2 ;;
esac
# shellcheck source=scripts/census-common.sh
source "$scripts/census-common.sh"
if [[ ${1:-} == --merge ]]; then
  latin=$3
  folder=$4
  merge_class "$5"
  exit
fi

# Fails if the cluster's setting $1 is less than $2, which counts what $3 says.
check_limit() {
  local limit
  limit=$(scontrol show config | awk -v name="$1" '$1 == name { print $3 }') || return 0
  if [[ $limit =~ ^[0-9]+$ ]] && (($2 > limit)); then
    fail "$2 $3 are more than the cluster's $1, $limit"
  fi
}

[[ $# -ge 3 ]] || fail "the arguments are FOLDER SHARDS LABEL... [-- OPTIONS OF SBATCH]"
find_latin
read_shards "$2"
read_labels "${@:3}"
check_limit MaxJobCount $((${#labels[@]} * (shards + 1))) jobs
check_limit MaxArraySize "$shards" shards
make_folder "$1"

# Slurm refuses two kinds of memory limit together, and a merge must not become an array.
memory=--mem=1G
[[ -z ${SBATCH_MEM_PER_NODE:-}${SBATCH_MEM_PER_CPU:-}${SBATCH_MEM_PER_GPU:-} ]] || memory=''
# An option on the command line would override the user's SBATCH_TIMELIMIT.
time_limit=--time=60
[[ -z ${SBATCH_TIMELIMIT:-} ]] || time_limit=''
merge_options=()
set -- ${options[@]+"${options[@]}"}
while [[ $# -gt 0 ]]; do
  case $1 in
    --mem | --mem=* | --mem-per-*) memory='' ;;
  esac
  case $1 in
    -a | --array) [[ $# -lt 2 ]] || shift ;;
    -a* | --array=*) ;;
    *) merge_options+=("$1") ;;
  esac
  shift
done

script=$(realpath "$0")
for label in "${labels[@]}"; do
  mkdir -p "$folder/$label"
  common=(--parsable --requeue --chdir="$folder/$label" --open-mode=append ${time_limit:+"$time_limit"} ${memory:+"$memory"})
  array=$(sbatch "${common[@]}" --job-name="census-$label" --output=%a.log --array="0-$((shards - 1))" \
    --signal=B:USR1@30 ${options[@]+"${options[@]}"} "$script" --shard "$latin" "$folder" "$label" "$shards")
  # Of two --dependency options the last one counts.
  merge=$(env -u SBATCH_ARRAY_INX sbatch "${common[@]}" --job-name="merge-$label" --output=merge.log \
    ${merge_options[@]+"${merge_options[@]}"} --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes \
    "$script" --merge "$scripts" "$latin" "$folder" "$label")
  echo "$label: shards in job $array, merge in job $merge"
done
