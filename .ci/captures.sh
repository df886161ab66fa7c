#!/usr/bin/env bash
# Checks the capture readers on real files: every .sr in DIR must decode as sigrok-cli decodes it,
# both directly and as sigrok's VCD, and every CSV must be read or refused with its true cause.
set -euo pipefail

[ $# -eq 1 ] || { echo "usage: $0 DIR" >&2; exit 2; }
command -v sigrok-cli >/dev/null || { echo "sigrok-cli is missing" >&2; exit 2; }
dir=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
failed=0

decode() { cargo run -q --locked -p segdrive-traffic --example decode -- --bytes "$1"; }

# Both print what the example prints. sigrok's SPI decoder reports no edges of CE.
sigrok_i2c() {
    sigrok-cli "$@" -P i2c:scl=SCL:sda=SDA:address_format=unshifted -A i2c=addr-data |
        sed -nE 's/.*: Start.*/S/p; s/.*: Stop/P/p; s/.*: (N?ACK|[0-9A-F]{2})$/\1/p'
}
sigrok_spi() { sigrok-cli "$@" -A spi=mosi-data | sed 's/.*: //'; }
bytes_only() { sed '/^[SP]$/d'; }

# same NAME: the reference in $work/want is not empty, and $work/got equals it.
same() {
    if [ -s "$work/want" ] && diff "$work/want" "$work/got" >"$work/diff"; then
        echo "ok    $1 ($(grep -cE '^[0-9A-F]{2}$' "$work/want") bytes)"
    else
        echo "FAIL  $1"
        head "$work/diff" "$work/notes" || true
        failed=1
    fi
}

ours() { decode "$1" 2>"$work/notes" || true; }

for file in "$dir"/*.sr; do
    if sigrok-cli -i "$file" --show | grep -q SDA; then
        sigrok_i2c -i "$file" >"$work/want"
        filter=cat
    else
        sigrok_spi -i "$file" -P 'spi:clk=CLK:mosi=MOSI:cs=CS#' >"$work/want"
        filter=bytes_only
    fi
    ours "$file" | $filter >"$work/got"
    same "${file##*/}"

    # Without a rate, sigrok-cli cannot work out the times of a VCD.
    sigrok-cli -i "$file" --show | grep -q Samplerate || continue
    sigrok-cli -i "$file" -O vcd >"$work/dump.vcd"
    # Where the first probes are off, sigrok-cli 0.7 writes a VCD with no changes in it.
    [ "$(grep -c '^#' "$work/dump.vcd")" -gt 2 ] || continue
    ours "$work/dump.vcd" | $filter >"$work/got"
    same "${file##*/} as VCD"

    # The same again, with nothing in the names to go by.
    awk '$1 == "$var" { $5 = "probe" NR } 1' "$work/dump.vcd" >"$work/unnamed.vcd"
    ours "$work/unnamed.vcd" | $filter >"$work/got"
    same "${file##*/} without channel names"
done

for file in "$dir"/*.csv; do
    ours "$file" >"$work/got"
    case ${file##*/} in
    logic2_i2c_table.csv)
        tr -d '"\r' <"$file" | while IFS=, read -r _ type _ _ ack address read data; do
            case $type in
            start) echo S ;;
            stop) echo P ;;
            address) [ "$read" = true ] && bit=1 || bit=0; printf '%02X\n' $((address * 2 + bit)) ;;
            data) printf '%02X\n' $((data)) ;;
            esac
            case $ack in true) echo ACK ;; false) echo NACK ;; esac
        done >"$work/want"
        ;;
    logic1_digital.csv)
        # SPI to another display: MOSI at each rise of SCK while CE is low.
        awk -F', *' 'NR > 1 {
            if ($3 + 0) bits = byte = 0
            else if ($6 + 0 && !sck) {
                byte = 2 * byte + $5
                if (++bits == 8) { printf "%02X\n", byte; bits = byte = 0 }
            }
            sck = $6 + 0
        }' "$file" >"$work/want"
        ours "$file" | bytes_only >"$work/got"
        ;;
    logic2_digital_iso_time.csv)
        # A shift register's clock, data and latch: there is no chip enable, so it is neither bus.
        echo 'no I²C or SPI bus was found' >"$work/want"
        grep -oFf "$work/want" "$work/notes" >>"$work/got" || true
        ;;
    *)
        echo "no result is known for this file" >"$work/want"
        ;;
    esac
    same "${file##*/}"
done

exit $failed
