#!/usr/bin/env bash
# Runs every Rust test. One that needs a missing program is skipped with a warning, except in CI, where it fails.
set -euo pipefail
cd "$(dirname "$0")/.."

skipped=()
# Each pair is a word in the reasons of `#[ignore]`, and the program that it stands for.
for pair in age:age ffmpeg:ffmpeg Ghostscript:gs pseudo-terminal:python3 unzip:unzip Xvfb:Xvfb xdotool:xdotool; do
    if [ -z "${CI:-}" ] && ! command -v "${pair#*:}" > /dev/null; then
        for test in $(grep -rhw -A1 --include='*.rs' "ignore = \"needs.*${pair%:*}" crates tests | sed -n 's/^fn \([a-z0-9_]*\).*/\1/p'); do
            echo "Skipping $test, as ${pair#*:} is not installed." >&2
            skipped+=(--skip "$test")
        done
    fi
done
cargo test --locked --workspace --all-features -- --include-ignored ${skipped[@]+"${skipped[@]}"}
