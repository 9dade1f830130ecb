#!/bin/sh
# measure.sh size|run m4f|m0
# Prints "key value" lines: flash and RAM from linked images, or stack and instructions from QEMU. The images and their
# maps stay in build/bench/<cpu>. `make bench` runs it from the top of the checkout.
set -eu

case $2 in
m4f) triple=thumbv7em-none-eabihf cpu="-mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=hard" ;;
m0) triple=thumbv6m-none-eabi cpu=-mcpu=cortex-m0 ;;
*) echo "measure.sh: no CPU '$2'" >&2 && exit 1 ;;
esac
out=build/bench/$2
mkdir -p "$out"
sh cmake/build-archive.sh cellkeeper $triple build/$triple

link() {
    image=$out/$1
    shift
    arm-none-eabi-gcc $cpu -mthumb -Os -ffunction-sections -fdata-sections -Wall -Wextra -Werror -Iinclude \
        -nostartfiles --specs=nano.specs -Wl,--gc-sections -Wl,-Map="$image.map" -o "$image.elf" \
        "$@" build/$triple/libcellkeeper.a
}

# Sets flash and ram to what an image has beyond the empty one.
weigh() {
    link "$@" -e main -u board_bus bench/flash/board.c -T c-examples/bare-metal/cortex-m.ld
    set -- $(arm-none-eabi-size "$image.elf" | tail -n 1)
    flash=$(($1 + $2 - empty_flash)) ram=$(($2 + $3 - empty_ram))
}

if [ "$1" = run ]; then
    sh cmake/build-archive.sh cellkeeper_sim $triple build/$triple
    link workload bench/run/*.c c-examples/bare-metal/startup.c -T c-examples/bare-metal/cortex-m.ld \
        --specs=rdimon.specs build/$triple/libcellkeeper_sim.a
    # The MPS2 has the timer. Its Cortex-M4 runs the Cortex-M0's instructions one for one.
    exec qemu-system-arm -M mps2-an386 -display none -monitor none -serial none -semihosting -icount shift=7 \
        -kernel "$image.elf"
fi

empty_flash=0 empty_ram=0
weigh empty bench/flash/empty.c
empty_flash=$flash empty_ram=$ram
weigh baseline bench/flash/baseline.c bench/baseline/bq25630.c
echo "baseline $flash"
baseline=$flash
for chip in bq25630 axp2585 tc7734 ip6301 ip5312; do
    weigh chip-$chip bench/flash/chip.c -DCHIP=ck_$chip
    echo "chip-$chip $flash"
    [ $chip != bq25630 ] || awk "BEGIN { printf \"ratio %.2f\\n\", $flash / $baseline }"
done
weigh gauge bench/flash/gauge.c
echo "gauge $flash"
weigh gauge-saved bench/flash/gauge.c -DSAVED_STATE
echo "gauge-saved $flash"
gauge_flash=$flash gauge_ram=$ram
weigh learner bench/flash/gauge.c -DSAVED_STATE -DLEARNER
echo "learner $((flash - gauge_flash))"
echo "ram-learner $((ram - gauge_ram))"
weigh pins bench/flash/all.c
echo "pins $flash"
echo "pins-chips $(arm-none-eabi-nm "$image.elf" | grep -c 'bq25630\|axp2585\|tc7734\|ip6301\|ip5312' || true)"
weigh all bench/flash/all.c -DCHIP=ck_bq25630
echo "all $flash"
echo "ram $ram"
