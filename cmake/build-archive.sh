#!/bin/sh
# Builds one C archive. `make lib`, CMake and the Zephyr module all come through here.
#
#   build-archive.sh cellkeeper|cellkeeper_sim TRIPLE|host OUTPUT_DIR   writes OUTPUT_DIR/lib<name>.a
#   build-archive.sh --check TRIPLE|host                                names the Rust that would build it, or fails
#
# CARGO, RUSTC, AR and OBJCOPY name the tools. CARGO_TARGET_DIR holds cargo's files; the default is OUTPUT_DIR/cargo.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
. "$root/cmake/choose-rust.sh"

# Prints the first binutils program of this name that can handle the target's objects.
find_tool() {
    case $triple in
    thumb* | arm*) prefixes="arm-none-eabi-" ;;
    riscv*) prefixes="riscv64-unknown-elf- riscv32-unknown-elf- riscv-none-elf-" ;;
    *) prefixes= ;;
    esac
    # A native ar indexes any ELF object, but a native objcopy knows only its own family.
    case $1:$triple:$host in
    *:"$host":* | objcopy:i686-*:x86_64-*) have "$1" && echo "$1" && return ;;
    esac
    for prefix in $prefixes llvm-; do
        have "$prefix$1" && echo "$prefix$1" && return
    done
    bundled=$("$rustc" --print sysroot)/lib/rustlib/$host/bin/rust-$1
    have "$bundled" && echo "$bundled" && return
    [ "$1" = ar ] && have ar && echo ar && return
    fail "found no $1 for $triple. Put the C compiler's binutils on PATH, or name them in AR and OBJCOPY."
}

# Writes $scratch/lib$name.a, with our code from $whole and nothing else.
keep_our_code() {
    ar=${AR:-$(find_tool ar)}
    objcopy=${OBJCOPY:-$(find_tool objcopy)}

    # Link-time optimisation leaves all our code in one member. The others are Rust's own memcpy and compiler runtime,
    # which must not displace the firmware's.
    member=$("$ar" t "$whole" | grep "^$crate") || fail "$whole does not hold $crate."
    "$ar" p "$whole" "$member" >"$scratch/$name.o"

    # The objcopy that comes with Rust cannot always find Rust's LLVM by itself.
    case $objcopy in
    */rust-objcopy) export LD_LIBRARY_PATH="${objcopy%/rustlib/*}${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}" ;;
    esac

    # Other names become local, so that a second Rust library can define them too.
    set -- --wildcard --keep-global-symbol='ck_*' --keep-global-symbol='_ck_*' --remove-section='.llvm*'
    case $triple in
    # Nothing here unwinds. The stack note would make GNU ld warn of each object in a bare-metal C library.
    *-none-*) set -- "$@" --remove-section='*.ARM.exidx*' --remove-section='*.eh_frame' --remove-section=.note.GNU-stack ;;
    esac
    "$objcopy" "$@" "$scratch/$name.o"
    "$ar" rcs "$scratch/lib$name.a" "$scratch/$name.o"
}

case $#:${1-} in
2:--check) ;;
3:cellkeeper) package=cellkeeper-ffi crate=cellkeeper_ffi ;;
3:cellkeeper_sim) package=cellkeeper-sim-ffi crate=cellkeeper_sim_ffi ;;
*) fail "usage:" "build-archive.sh cellkeeper|cellkeeper_sim TRIPLE|host OUTPUT_DIR" "build-archive.sh --check TRIPLE|host" ;;
esac

choose_rust "$2"
if [ "$1" = --check ]; then
    echo "$("$rustc" --version | cut -d' ' -f1,2) for $triple${build_std:+, building core from source}"
    exit
fi

name=$1 output=$3
cargo_dir=${CARGO_TARGET_DIR:-$output/cargo}
whole=$cargo_dir/$triple/firmware/lib$crate.a

mkdir -p "$output"
scratch=$(mktemp -d "$output/$name.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' HUP INT TERM

RUSTC=$rustc "$cargo" rustc --quiet --locked --manifest-path "$root/Cargo.toml" --target-dir "$cargo_dir" \
    --package "$package" --profile firmware --features standalone --crate-type staticlib --target "$triple" $build_std

case $triple in
# No objcopy can edit WebAssembly's symbols, and its linker drops what is not called.
wasm*) cp "$whole" "$scratch/lib$name.a" ;;
*) keep_our_code ;;
esac

# An unchanged archive keeps its time, so that nothing is linked again.
cmp -s "$scratch/lib$name.a" "$output/lib$name.a" || mv -f "$scratch/lib$name.a" "$output/lib$name.a"
