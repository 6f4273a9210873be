#!/usr/bin/env bash
# Runs a sweep as a Slurm job array, one shard to a task:
#
#   sbatch --array=1-360 --mem=4G slurm/sweep.sbatch configs --method mip --out runs/baseline
#
# The arguments go to `stochpack sweep`. Set STOCHPACK if the binary is not on the PATH.
# No memory is asked for here, as sbatch would then refuse either --mem or --mem-per-cpu.
# Submit any of these tasks again with the same arguments, and they run just their own shards.
# STOCHPACK_ARRAY=FIRST-LAST states the whole array, in place of the one that was noted.
#SBATCH --job-name=stochpack
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --output=stochpack-%A_%a.log
set -euo pipefail

refuse() {
    echo "error: $1" >&2
    exit 2
}

[[ -n ${SLURM_ARRAY_TASK_ID:-} ]] || refuse "submit this script with sbatch --array=1-N"
lowest=${SLURM_ARRAY_TASK_MIN:?}
highest=$SLURM_ARRAY_TASK_MAX

out="" previous=""
for argument in "$@"; do
    if [[ $previous == --out || $argument == --out=* ]]; then out=${argument#--out=}; fi
    previous=$argument
done
[[ -n $out ]] || refuse "give the sweep's folder with --out DIR"

# Slurm tells a task only of its own submission, so the whole array is noted for later ones.
note=$out/.arrays/$(printf '%s\0' "$@" | cksum | tr ' ' -)
noted=$(cat -- "$note" 2>/dev/null || true)

# Whether the submitted tasks lie within the range FIRST-LAST.
lie_within() {
    [[ $1 =~ ^(0|[1-9][0-9]*)-(0|[1-9][0-9]*)$ ]] &&
        ((BASH_REMATCH[1] <= lowest && highest <= BASH_REMATCH[2]))
}

# Whether they can be a whole array. A range that starts later can only be the first of its sweep.
can_be_whole() {
    ((highest - lowest + 1 == SLURM_ARRAY_TASK_COUNT)) || return 1
    ((lowest <= 1)) || [[ -z $noted && $highest != "$lowest" ]]
}

if [[ -n ${STOCHPACK_ARRAY:-} ]]; then
    whole=$STOCHPACK_ARRAY
    lie_within "$whole" || refuse "STOCHPACK_ARRAY=$whole is no range FIRST-LAST that holds these tasks"
elif lie_within "$noted"; then
    whole=$noted
elif can_be_whole; then
    whole=$lowest-$highest
else
    refuse "these tasks are part of no array that ran with these arguments; set STOCHPACK_ARRAY=FIRST-LAST"
fi

if [[ $whole != "$noted" ]]; then
    mkdir -p -- "$out/.arrays"
    draft=$note.$SLURM_ARRAY_TASK_ID.$$
    echo "$whole" >"$draft"
    mv -- "$draft" "$note"
fi

first=${whole%-*} last=${whole#*-}
shard=$((SLURM_ARRAY_TASK_ID - first + 1))/$((last - first + 1))
echo "task $SLURM_ARRAY_TASK_ID of the array $whole runs shard $shard" >&2

# Slurm kills a task that takes more than its memory, so the solver is told of it, in MiB.
memory=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * ${SLURM_CPUS_PER_TASK:-1}))}
if ((memory > 0)) && [[ " $*" != *" --memory-limit"* ]]; then set -- "$@" --memory-limit "${memory}M"; fi
if [[ " $*" != *" --threads"* ]]; then set -- "$@" --threads "${SLURM_CPUS_PER_TASK:-1}"; fi
# With exec, Slurm's SIGTERM reaches stochpack, which then stops cleanly.
exec "${STOCHPACK:-stochpack}" sweep "$@" --shard "$shard"
