#!/usr/bin/env bash
# Installs those of the named Debian packages and rustup components that this machine lacks.
set -euo pipefail
PATH=$PATH:/usr/sbin

has_libclang() {
    local folder
    for folder in "${LIBCLANG_PATH:-/usr/lib}" /usr/lib64 /usr/lib/llvm*/lib /usr/local/opt/llvm/lib \
        /opt/homebrew/opt/llvm/lib /Library/Developer/CommandLineTools/usr/lib; do
        if [[ -e $folder/libclang.so || -e $folder/libclang.dylib ]]; then return 0; fi
    done
    return 1
}

is_present() {
    case $1 in
        libclang-dev) has_libclang ;;
        g++) command -v c++ ;;
        chromium) command -v chromium || command -v chromium-browser || command -v google-chrome ;;
        python3-venv) python3 -c 'import ensurepip, venv' ;;
        slurm-client) command -v sbatch ;;
        wine64) command -v wine64 || command -v /usr/lib/wine/wine64 ;;
        munge) command -v munged ;;
        rustfmt) cargo fmt --version ;;
        clippy) cargo clippy --version ;;
        *) command -v "$1" ;;
    esac >/dev/null 2>&1
}

missing=()
for name in "$@"; do
    if is_present "$name"; then
        continue
    elif [[ $name == rustfmt || $name == clippy ]]; then
        echo "Installing $name with rustup" >&2
        rustup component add "$name"
    else
        missing+=("$name")
    fi
done
if ((${#missing[@]} == 0)); then exit 0; fi

as_root=(env DEBIAN_FRONTEND=noninteractive)
if ((EUID != 0)); then as_root=(sudo "${as_root[@]}"); fi
if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]}" >/dev/null; then
    echo "Please install these packages, named as in Debian, and try again: ${missing[*]}" >&2
    exit 1
fi
echo "Installing with apt: ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
