#!/usr/bin/env bash
# Checks that the scripts in testbenches/drivers/ send the same bytes as the originals in DIR.
set -euo pipefail

[ $# -eq 1 ] || { echo "usage: $0 DIR" >&2; exit 2; }
report() {
    cargo run -q --locked -p segdrive -- run "$1" --engine model --json 2>/dev/null |
        grep -o '"transfers":.*"text":"[^"]*"'
}
for original in "$1"/*.bus; do
    theirs=$(report "$original")
    ours=$(report "testbenches/drivers/${original##*/}")
    [ "$theirs" = "$ours" ] || { echo "FAIL  ${original##*/}"; exit 1; }
    echo "ok    ${original##*/}"
done
