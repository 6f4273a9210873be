#!/usr/bin/env bash
# Usage: with-zig.sh ZIG_TARGET COMMAND...
# Runs a build for another system, or for an old glibc, with Zig as the C++ compiler and the linker.
set -euo pipefail
cd "$(dirname "$0")/.."
export PATH=$PWD/target/cross-venv/bin:$PATH
# The usual folder would lose its HiGHS to these builds' other settings.
export CARGO_TARGET_DIR=$PWD/target/cross

# cargo-zigbuild names the target's C headers in a form that an older libclang passes over.
BINDGEN_EXTRA_CLANG_ARGS=$(python-zig cc -target "$1" -E -v -xc /dev/null 2>&1 |
    sed -n '/<\.\.\.> search starts/,/^End/ s/^ //p' |
    while read -r folder; do printf -- '-isystem "%s" ' "$(realpath "$folder")"; done)
export BINDGEN_EXTRA_CLANG_ARGS
exec "${@:2}"
