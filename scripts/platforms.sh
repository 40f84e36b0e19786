# shellcheck shell=bash disable=SC2034
# How to build for each platform on Debian for x86-64, and how to run the result there.
# test-platforms.sh and dist.sh source this, from the root of the checkout.

target_folder=$(realpath -m "${CARGO_TARGET_DIR:-target}")

# Usage: use_platform linux-x86_64|linux-aarch64|windows-x86_64
# Installs the platform's tools, and sets `triple`, `cargo_flags`, `built` (the folder that Cargo fills),
# `program` (the program in it) and `runner` (the command that runs it here).
use_platform() {
    case $1 in
        linux-x86_64)
            triple=x86_64-unknown-linux-gnu runner=(env)
            cargo_flags=(--locked --release) built=$target_folder/release program=$built/hcc2d
            return
            ;;
        linux-aarch64)
            scripts/install-packages.sh gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user-static
            triple=aarch64-unknown-linux-gnu runner=("$PWD/scripts/run-on-arm.sh") suffix=
            export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
            export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=${runner[0]}
            export BINDGEN_EXTRA_CLANG_ARGS_aarch64_unknown_linux_gnu=--sysroot=/usr/aarch64-linux-gnu
            ;;
        windows-x86_64)
            scripts/install-packages.sh gcc-mingw-w64-x86-64 wine wine64
            triple=x86_64-pc-windows-gnu runner=(wine) suffix=.exe
            export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
            prepare_wine
            ;;
    esac
    cargo_flags=(--locked --release --target "$triple")
    built=$target_folder/$triple/release program=$built/hcc2d$suffix
    if ! [ -d "$(rustc --print sysroot)/lib/rustlib/$triple" ] && ! timeout 60 rustup target add "$triple" 2> /dev/null; then
        # The standard library is then built from its source.
        export RUSTC_BOOTSTRAP=1
        cargo_flags+=(-Zbuild-std)
    fi
}

# Wine gets a folder of its own, so that the user's is left alone.
prepare_wine() {
    export WINEPREFIX=$target_folder/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
    # Without this, Wine cannot store file names beyond ASCII.
    export LC_ALL=C.UTF-8
    local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [ -d "$WINEPREFIX" ] || wineboot --init 2> /dev/null
    [ -f "$library" ] || x86_64-w64-mingw32-gcc -shared -o "$library" tests/platforms/bcryptprimitives.c -ladvapi32
}
