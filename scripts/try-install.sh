#!/usr/bin/env bash
# Installs the last commit from its git URL, with pip and with cargo, and runs each outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
url=file://$PWD
# Both builds share one HiGHS. In the usual folder, cargo could take their files for the checkout's.
export CARGO_TARGET_DIR=$PWD/target/install
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

python3 -m venv pip
pip/bin/pip install --quiet "git+$url"
cargo install --quiet --locked --root cargo --git "$url" stochpack

for installer in pip cargo; do
    "$installer/bin/stochpack" init "$installer-study" >/dev/null
    "$installer/bin/stochpack" --quiet --config "$installer-study/configs/sp1_a05_s25.toml"
done
pip/bin/python -c 'import stochpack; print(repr(stochpack.solve(stochpack.generate())))'
