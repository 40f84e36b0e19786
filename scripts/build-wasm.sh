#!/usr/bin/env bash
# Builds hcc2d-wasm and its glue into crates/hcc2d-wasm/generated. `make package` runs this.
set -euo pipefail
cd "$(dirname "$0")/.."

target=wasm32-unknown-unknown
folder=${CARGO_TARGET_DIR:-target}
generated=crates/hcc2d-wasm/generated
# The standard library is built from source, so that a panic can trap without a message. Nothing would
# show the messages, and they are a fifteenth of the download.
# Its feature `optimize_for_size` is left off: with it, the median of a white patch takes many seconds.
flags="-C target-feature=+simd128 -Z unstable-options -C panic=immediate-abort"
# Vector code needs optimisation for speed. These keep that from unrolling and inlining 50 kB more.
for option in unroll-runtime=false unroll-allow-partial=false force-vector-interleave=1 \
    inlinedefault-threshold=25 inlinehint-threshold=65; do
    flags+=" -C llvm-args=--$option"
done
compile=(env RUSTC_BOOTSTRAP=1 RUSTFLAGS="$flags --remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo")

has_source() { [ -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library" ]; }
has_debian_recipe() { command -v wasm-ld-22 > /dev/null && dpkg -s rust-web-src > /dev/null 2>&1; }

if has_source || { ! has_debian_recipe && timeout 60 rustup component add rust-src; }; then
    compile+=(cargo)
else
    scripts/install-packages.sh rustc-web cargo-web rust-web-src lld-22
    # A folder of its own, or the two compilers would rebuild each other's work.
    folder=$folder/debian
    compile+=(RUSTC=/usr/bin/rustc CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22 /usr/bin/cargo)
fi
compile+=(build "-Zbuild-std=std,panic_abort" --target-dir "$folder")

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
