#!/usr/bin/env bash
# Prints the licence notices of all that is compiled into the command and the wheel.
set -euo pipefail
cd "$(dirname "$0")/.."

section() {
    printf '\n==== %s ====\n\n' "$1"
    cat "${@:2}"
}

manifest=$(cargo metadata --locked --format-version 1 | grep -o '"manifest_path":"[^"]*/highs-sys-[^"]*"' | cut -d '"' -f 4)
highs=$(dirname "$manifest")/HiGHS
zig=$(target/cross-venv/bin/python -c 'import ziglang; print(ziglang.__path__[0])')

echo "stochpack contains the following software, each under its own licence."
section HiGHS "$highs/LICENSE.txt" "$highs/THIRD_PARTY_NOTICES.md"
for licence in "$highs"/extern/{amd/License.txt,metis/LICENSE.txt,pdqsort/license.txt,rcm/LICENSE,zstr/LICENSE}; do
    section "$(basename "$(dirname "$licence")"), which comes with HiGHS" "$licence"
done
section "Rust's standard library, by The Rust Project Contributors" "$(rustc --print sysroot)/share/doc/rust/licenses/Apache-2.0.txt"
section "LLVM's libc++, libc++abi and libunwind" "$zig/lib/libcxx/LICENSE.TXT"
section "Zig's compiler runtime" "$zig/LICENSE"
section "The mingw-w64 runtime, on Windows" "$zig/lib/libc/mingw/COPYING"
# It fails at a crate whose licence is not known, or not accepted.
target/cargo-about/bin/cargo-about generate --fail --locked --offline --config scripts/notices.toml \
    --manifest-path python/Cargo.toml scripts/notices.hbs
