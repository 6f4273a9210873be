#!/usr/bin/env bash
# Runs the Windows build under Wine: the Rust tests, and then the page's. Arguments go to the Rust tests.
set -euo pipefail
cd "$(dirname "$0")/.."
export WINEPREFIX=$PWD/target/wine WINEDEBUG=-all
# No browser is to start, and nothing is to be installed.
export WINEDLLOVERRIDES='winebrowser.exe=;mscoree=;mshtml='
wine=$(command -v /usr/lib/wine/wine64 || command -v wine)
"$wine" wineboot --init
# It keeps Wine's services from starting anew for each command.
wineserver --wait && wineserver --persistent=60

# Rust takes its random numbers from a library that Wine has only from 8.14 on. An older call does the same.
library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
if [[ ! -e $library ]]; then
    echo 'EXPORTS ProcessPrng = advapi32.SystemFunction036' >"$WINEPREFIX/random.def"
    target/cross-venv/bin/python-zig cc -target x86_64-windows-gnu -shared "$WINEPREFIX/random.def" -o "$library"
fi

CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=$wine scripts/with-zig.sh x86_64-windows-gnu \
    cargo-zigbuild test --release --locked --target x86_64-pc-windows-gnu --lib --test suite --no-fail-fast "$@"
STOCHPACK_COMMAND="'$wine' '$PWD/target/cross/x86_64-pc-windows-gnu/release/stochpack.exe'" \
    target/venv/bin/python -B -m pytest -q -p no:cacheprovider tests/e2e/test_page*.py
