#!/usr/bin/env bash
# Checks that each folder of CORPORA with a file `floor` reads at least that many symbols.
# Usage: test-corpora.sh MEASURE CORPORA
set -euo pipefail
shopt -s nullglob
measure=$1 corpora=${2:?name the folder of corpora, as in: make test-corpora CORPORA=DIR}

folders=()
for floor in "$corpora"/floor "$corpora"/*/floor; do
    [ ! -f "$floor" ] || folders+=("$(dirname "$floor")")
done
if [ ${#folders[@]} = 0 ]; then
    echo "No folder in $corpora has a file named floor." >&2
    exit 2
fi

status=0
"$measure" score "${folders[@]}" || status=1
# David He's film of a QR transfer has no labels, and shows this many different symbols.
for film in "$corpora"/real-film/*.mp4; do
    "$measure" score-film "$film" --floor 16 || status=1
done
exit $status
