#!/usr/bin/env bash
# Installs whichever of the named Debian packages are missing, and says so first. One that is not available is
# skipped with a warning, except in CI, where that fails.
set -euo pipefail

cannot() {
    echo "$*" >&2
    [ -z "${CI:-}" ] || exit 1
}

if ! command -v apt-get > /dev/null; then
    cannot "There is no apt-get here, so these are left to you: $*"
    exit 0
fi
missing=()
for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2> /dev/null | grep -q 'ok installed' || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

as_root=(env DEBIAN_FRONTEND=noninteractive)
[ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
echo "About to run: ${as_root[*]} apt-get install ${missing[*]}" >&2
# apt refuses to run twice at once, which `make -j` could ask of it.
exec 9< "$0"
flock 9
if ! "${as_root[@]}" apt-get -qq update; then
    cannot "apt-get cannot be used, so these are left to you: ${missing[*]}"
    exit 0
fi
available=()
for package in "${missing[@]}"; do
    # Ubuntu has no `chromium`, for one.
    if [[ $(LC_ALL=C apt-cache policy "$package") =~ Candidate:\ [0-9] ]]; then
        available+=("$package")
    else
        cannot "This system has no package $package."
    fi
done
[ ${#available[@]} = 0 ] || "${as_root[@]}" apt-get -qq install -y --no-install-recommends "${available[@]}"
