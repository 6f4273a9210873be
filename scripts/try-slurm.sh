#!/usr/bin/env bash
# Runs slurm/sweep.sbatch on a private one-node Slurm that listens on 127.0.0.1 alone.
set -euo pipefail
PATH=$PATH:/usr/sbin

project=$(cd "$(dirname "$0")/.." && pwd)
export STOCHPACK=${STOCHPACK:-$project/target/release/stochpack}
work=$(mktemp -d)
daemons=()
finish() {
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$work"
}
trap finish EXIT
fail() {
    echo "$1" >&2
    tail -n 20 "$work"/*.log >&2
    exit 1
}
eventually() {
    for _ in {1..30}; do
        if "$@" 2>/dev/null; then return 0; fi
        sleep 1
    done
    return 1
}

cd "$work"
chmod 755 .
mkdir state spool
node=$(hostname -s)
port=$((20000 + RANDOM % 10000))
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=stochpack
SlurmctldHost=$node(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=2048
SlurmdParameters=config_overrides
NodeName=$node NodeAddr=127.0.0.1 CPUs=2 RealMemory=8192
PartitionName=all Nodes=$node Default=YES
CONF

(umask 077 && head -c 128 /dev/urandom >munge.key)
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munged.pid" --seed-file="$work/munged.seed" >munged.log 2>&1 &
daemons+=($!)
sleep 1
for daemon in slurmctld slurmd; do
    "$daemon" -D >"$daemon.log" 2>&1 &
    daemons+=($!)
done
is_idle() { [[ $(sinfo --noheader --format=%t) == idle ]]; }
eventually is_idle || fail "the node did not come up"

submit() {
    timeout 300 sbatch --wait --array="$1" "$project/slurm/sweep.sbatch" "$project/configs" --out run
}
submit 1-4 || fail "the job array failed"
optimal=$(grep -c ',l-shaped,optimal,' run/results.csv)
((optimal == 360)) || fail "only $optimal of 360 instances are optimal"
# Submits an array, and expects so many tasks, each of which finds so many instances done.
resume() {
    rm stochpack-*.log
    submit "$1" || fail "the array $1 failed"
    (($(cat stochpack-*.log | grep -c "^$3 were done already") == $2)) || fail "the array $1 ran other shards"
}
resume 3 1 90
resume 1,4 2 90
resume 2-4:2 2 90
resume 0-1 2 180

for memory in --mem=500M --mem-per-cpu=500M; do
    timeout 300 sbatch --wait --array=1 --cpus-per-task=2 "$memory" "$project/slurm/sweep.sbatch" \
        "$project/configs/sp1_a05_s25.toml" --threads 1 --out "own$memory" || fail "$memory or --threads failed"
done

job=$(sbatch --parsable --array=1 "$project/slurm/sweep.sbatch" "$project/configs" --method mip --out mip)
eventually test -d mip/sp3_a40_s50 || fail "the job to cancel did not start"
scancel "$job"
eventually grep -q '^0 were done already' "stochpack-${job}_1.log" || fail "scancel cut off the summary"
echo "Slurm proved 360 instances in four shards, reran chosen ones, and cancelled a job cleanly"
