#!/usr/bin/env bash
# Tests `segdrive verify` itself: the correct cores here must pass, and each
# line of faults.tsv, applied to the chip's prompt core, must fail.
set -u

if [[ $# -lt 1 || $# -gt 2 || ${2:---quick} != --quick ]]; then
    echo "usage: check.sh SEGDRIVE [--quick]" >&2
    exit 2
fi
segdrive=$1 quick=${2:-}
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d) || exit 2
trap 'rm -rf "$scratch"' EXIT
passed=0 failed=0

# expect STATUS LABEL CHIP FILE [OPTION]...
expect() {
    "$segdrive" verify --chip "$3" --dut "$4" --no-save -j1 "${@:5}" >"$scratch/log" 2>&1 </dev/null
    local status=$?
    if [[ $status == "$1" ]]; then
        passed=$((passed + 1))
        echo "ok      $2 ($(tail -n 1 "$scratch/log"))"
    else
        failed=$((failed + 1))
        echo "FAILED  $2: status $status, not $1"
        tail -n 15 "$scratch/log" | sed 's/^/        /'
    fi
}

if [[ $quick ]]; then
    expect 0 pcf8576d-tardy.v pcf8576d "$here/pcf8576d-tardy.v" --only sync
    expect 0 pca8561a-prompt.v pca8561a "$here/pca8561a-prompt.v" --cases 4
else
    for core in "$here"/*-prompt.v "$here"/*-tardy.v; do
        name=${core##*/}
        expect 0 "$name" "${name%-*}" "$core"
    done
fi

seen=
while IFS=$'\t' read -r chip file old new fault; do
    [[ $chip == \#* ]] && continue
    text=$(<"$here/$file")
    if [[ $text != *"$old"* || ${text#*"$old"} == *"$old"* ]]; then
        failed=$((failed + 1))
        echo "FAILED  $chip: $fault: the text is not in $file exactly once"
        continue
    fi
    # A quick run plants only each chip's first fault.
    [[ $quick && $seen == *"$chip"* ]] && continue
    seen+=" $chip"
    cp "$here"/*.v "$here"/*.vh "$scratch"
    printf '%s\n' "${text%%"$old"*}$new${text#*"$old"}" >"$scratch/$file"
    expect 1 "$chip: $fault" "$chip" "$scratch/$chip-prompt.v"
done <"$here/faults.tsv"

echo "$passed passed, $failed failed"
[[ $failed == 0 ]]
