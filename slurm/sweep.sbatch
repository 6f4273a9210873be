#!/usr/bin/env bash
# Runs a sweep as a Slurm job array, one shard to a task:
#
#   sbatch --array=1-360 slurm/sweep.sbatch configs --method mip --out runs/baseline
#
# The arguments go to `stochpack sweep`. Set STOCHPACK if the binary is not on the PATH.
# Any array without gaps will do, and one that is submitted again resumes.
#SBATCH --job-name=stochpack
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --output=stochpack-%A_%a.log
set -euo pipefail

first=${SLURM_ARRAY_TASK_MIN:?submit this script with sbatch --array=1-N}
shards=$SLURM_ARRAY_TASK_COUNT
if ((SLURM_ARRAY_TASK_MAX - first + 1 != shards)); then
    echo "the array has gaps; submit it whole, and finished work is skipped" >&2
    exit 2
fi

# With exec, Slurm's SIGTERM reaches stochpack, which then stops cleanly.
exec "${STOCHPACK:-stochpack}" sweep "$@" \
    --shard "$((SLURM_ARRAY_TASK_ID - first + 1))/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}"
