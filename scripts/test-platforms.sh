#!/usr/bin/env bash
# Runs the Rust tests for Windows under Wine, and for ARM64 under qemu, and then holds the three builds to each other.
# Usage: test-platforms.sh PYTEST. `make test-platforms` runs this.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/platforms.sh

# The crates that make up the program. The simulator's tests would take hours under qemu, so tests/platforms
# gives each build the same pictures instead.
crates=(-p camera-reader -p hcc2d -p hcc2d-cli -p hcc2d-decode -p hcc2d-encode -p hcc2d-spec -p hcc2d-stream)

# Usage: test_on PLATFORM [ARGUMENTS OF THE TESTS]
test_on() {
    use_platform "$1"
    cargo test "${cargo_flags[@]}" "${crates[@]}" --tests --no-fail-fast -- "${@:2}"
}

use_platform linux-x86_64
cargo build "${cargo_flags[@]}"
export HCC2D=$program

test_on windows-x86_64
export HCC2D_WINDOWS=$program

# These cap the memory of the process, in which qemu's own would count.
test_on linux-aarch64 --skip in_little_memory --skip under_a_cap_on_memory
export HCC2D_ARM=$program

scripts/install-packages.sh ffmpeg ghostscript xvfb xauth xdotool
"$1" -q tests/platforms
