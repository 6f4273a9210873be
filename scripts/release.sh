#!/usr/bin/env bash
# Gathers the wheel and the Windows build in target/dist, each with its licences, and their checksums.
set -euo pipefail
cd "$(dirname "$0")/.."
version=$(cargo pkgid stochpack | sed 's/.*[#@]//')
windows=stochpack-$version-windows-x86_64
rm -rf target/dist
mkdir -p "target/dist/$windows"
cp target/wheels/*.whl target/dist
cp target/cross/x86_64-pc-windows-gnu/release/stochpack.exe LICENSE-* "target/dist/$windows"
cd target/dist
python3 -m zipfile --create "$windows.zip" "$windows"
rm -r "$windows"
sha256sum -- *.whl *.zip | tee SHA256SUMS
