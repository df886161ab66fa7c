#!/bin/sh
# Installs the command as users do, and runs it outside the checkout, with and without Verilator.
set -eu

checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$checkout"
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$checkout/target}"

cargo package --workspace --locked --allow-dirty --quiet
cargo install --locked --quiet --root "$work/path" --path cli
cargo install --locked --quiet --root "$work/git" --git "file://$checkout" segdrive

cp testbenches/drivers/olimex-hello.bus "$work"
cd "$work"
for command in path/bin/segdrive git/bin/segdrive; do
    "$command" run olimex-hello.bus --json >with.json 2>/dev/null
    PATH='' "./$command" run olimex-hello.bus --json >without.json 2>/dev/null
    grep -q '"engine":"verilator".*"text":"HELLO"' with.json
    grep -q '"engine":"native".*"text":"HELLO"' without.json
    echo "ok    $command"
done
