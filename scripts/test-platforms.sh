#!/usr/bin/env bash
# Runs the Rust tests for Windows under Wine, and for ARM64 under qemu, and then compares what the three builds read.
# Usage: test-platforms.sh PYTEST. `make test-platforms` runs this.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/platforms.sh

# The crates that make up the program. The simulator's tests would take hours under qemu, so tests/platforms
# gives each build the same pictures instead.
crates=(-p camera-reader -p hcc2d -p hcc2d-cli -p hcc2d-decode -p hcc2d-encode -p hcc2d-picture -p hcc2d-spec -p hcc2d-stream)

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

not_under_qemu=(
    # These cap the memory of the process, in which qemu's own would count.
    in_little_memory under_a_cap_on_memory
    # qemu cannot tell a parent that the program which it asked for is missing.
    without_a_converter missing_parts_are_named
    # qemu catches every signal itself, so the program cannot see that `nohup` ignores one.
    nohup_still_shields
    # qemu 7.2 lacks the request TCGETS2, without which a terminal gives no single keys.
    keys_steer_a_sender
    # Drawing these PDFs passes the time limit for a page. tests/platforms reads the other fixtures.
    each_manifest_holds a_quarter_of_a_megabyte fine_sheets a_perfect_print
    # Each takes minutes.
    damaged_copies_of_them files_and_standard_input two_mebibytes a_gif_with_thousands over_64_mib
    receive_says_why a_search_that_reaches_its_limit
)
test_on linux-aarch64 "${not_under_qemu[@]/#/--skip=}"
export HCC2D_ARM=$program

scripts/install-packages.sh ffmpeg ghostscript xvfb xauth xdotool
"$1" -q tests/platforms
