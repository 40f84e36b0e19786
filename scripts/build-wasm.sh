#!/usr/bin/env bash
# Builds hcc2d-wasm and its glue into crates/hcc2d-wasm/generated. `make package` runs this.
set -euo pipefail
cd "$(dirname "$0")/.."

target=wasm32-unknown-unknown
folder=${CARGO_TARGET_DIR:-target}
generated=crates/hcc2d-wasm/generated
flags="-C target-feature=+simd128"
# Vector code needs optimisation for speed. These options stop that from adding 100 kB by unrolling and inlining.
for option in unroll-runtime=false unroll-allow-partial=false force-vector-interleave=1 \
    unroll-threshold-aggressive=150 unswitch-threshold=0 inline-threshold=25 inlinehint-threshold=65; do
    flags+=" -C llvm-args=--$option"
done
compile=(env RUSTFLAGS="$flags --remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo")

libraries=$(rustc --print sysroot)/lib/rustlib
has_debian_recipe() { command -v wasm-ld-22 > /dev/null && dpkg -s rust-web-src > /dev/null 2>&1; }
add() {
    echo "About to run: rustup $*" >&2
    # Without a network, rustup would keep trying. macOS has no `timeout`.
    ! has_debian_recipe && perl -e 'alarm 120; exec @ARGV or exit 1' rustup "$@"
}

# The other two ways are for machines that cannot add the target. They build the standard library from source.
if [ -d "$libraries/$target" ] || add target add $target; then
    compile+=(cargo build)
elif [ -d "$libraries/src/rust/library" ] || add component add rust-src; then
    compile+=(RUSTC_BOOTSTRAP=1 cargo build "-Zbuild-std=std,panic_abort")
else
    scripts/install-packages.sh rustc-web cargo-web rust-web-src lld-22
    # Use a separate folder, or the two compilers would rebuild each other's work.
    folder=$folder/debian
    compile+=(RUSTC_BOOTSTRAP=1 RUSTC=/usr/bin/rustc CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22)
    compile+=(/usr/bin/cargo build "-Zbuild-std=std,panic_abort")
fi
compile+=(--target-dir "$folder")

# Usage: build NAME FEATURES [OPTIONS OF WASM-OPT]
build() {
    "${compile[@]}" --locked -p hcc2d-wasm --profile web --target $target --features "$2"
    cargo run --locked --quiet --profile quick -p hcc2d-bindgen -- \
        "$folder/$target/web/hcc2d_wasm.wasm" $generated
    npx wasm-opt "${@:3}" -O2 --zero-filled-memory $generated/glue_bg.wasm -o "$generated/$1"
    node scripts/pack-tables.js "$generated/$1"
    rm $generated/glue_bg.*
}

# The fuller module comes last, as its glue serves both.
build hcc2d.wasm '' --flatten --rereloop -O2
build hcc2d-files.wasm files
