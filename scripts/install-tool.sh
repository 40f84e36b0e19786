#!/usr/bin/env bash
# Prints the path of a program that Debian lacks, after installing it into target/tools if it is missing.
# Usage: install-tool.sh cargo-deny|actionlint VERSION
set -euo pipefail
cd "$(dirname "$0")/.."

prefix=${CARGO_TARGET_DIR:-target}/tools/$1
PATH=$prefix/bin:$PATH
command -v "$1" && exit 0

if command -v micromamba > /dev/null &&
    micromamba create --quiet --yes --prefix "$(realpath -m "$prefix")" --channel conda-forge "$1=$2" >&2; then
    : # That takes seconds, where building it takes minutes.
elif [[ $1 = cargo-* ]]; then
    cargo install --locked --root "$prefix" "$1@$2"
else
    echo "Install $1, or micromamba to fetch it from conda-forge." >&2
fi
command -v "$1"
