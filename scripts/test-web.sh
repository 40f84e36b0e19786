#!/usr/bin/env bash
# Tests the JavaScript package, and then the app. If a program that the app's tests need is missing, they are
# skipped with a warning, except in CI, where they fail.
set -euo pipefail
cd "$(dirname "$0")/.."

npm test --workspace hcc2d

for browser in "${CHROMIUM:-chromium}" chromium-browser google-chrome \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
    CHROMIUM=$(command -v "$browser") && break
done || true
export CHROMIUM=${CHROMIUM:-chromium}
for program in "$CHROMIUM" ffmpeg gs unzip; do
    if [ -z "${CI:-}" ] && ! command -v "$program" > /dev/null; then
        echo "Skipping the app's tests, as $program is not installed." >&2
        exit 0
    fi
done
npm test --workspace hcc2d-app
