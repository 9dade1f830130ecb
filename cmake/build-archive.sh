#!/bin/sh
# Builds one C archive. `make lib`, CMake and the Zephyr module all come through here.
#
#   build-archive.sh cellkeeper|cellkeeper_sim TRIPLE|host OUTPUT_DIR   writes OUTPUT_DIR/lib<name>.a
#   build-archive.sh --check TRIPLE|host                                names the Rust that would build it, or fails
#
# CARGO, RUSTC, AR and OBJCOPY name the tools. CARGO_TARGET_DIR holds cargo's files; the default is OUTPUT_DIR/cargo.
# CELLKEEPER_FALLBACK_RUST is the directory of a cargo and a rustc that have the standard library's source (/usr/bin).
set -eu

fail() {
    printf 'cellkeeper: %s\n' "$1" >&2
    shift
    [ $# -eq 0 ] || printf '    %s\n' "$@" >&2
    exit 1
}

have() {
    command -v "$1" >/dev/null 2>&1
}

has_target() {
    ls "$("$1" --print target-libdir --target "$triple")"/libcore-*.rlib >/dev/null 2>&1
}

has_source() {
    have "$1" && [ -f "$("$1" --print sysroot)/lib/rustlib/src/rust/library/Cargo.lock" ]
}

# Sets triple, cargo, rustc and build_std.
choose_rust() {
    triple=$1 cargo=${CARGO:-cargo} rustc=${RUSTC:-rustc} build_std=
    fallback=${CELLKEEPER_FALLBACK_RUST:-/usr/bin}
    if ! have "$cargo" || ! have "$rustc"; then
        fail "$cargo and $rustc are not both on PATH. Install Rust from https://rustup.rs, or use the prebuilt package."
    fi
    host=$("$rustc" -vV | sed -n 's/^host: //p')
    [ "$triple" != host ] || triple=$host
    "$rustc" --print target-list | grep -Fqx -e "$triple" ||
        fail "'$triple' is not a Rust target. This lists them:" "rustc --print target-list"
    if has_target "$rustc"; then
        return
    elif has_source "$fallback/rustc" && have "$fallback/cargo"; then
        cargo=$fallback/cargo rustc=$fallback/rustc
    elif ! has_source "$rustc"; then
        fail "Rust has no library for $triple. Run:" "rustup target add $triple" \
            "or, on Debian without rustup: sudo apt-get install rustc-web cargo-web rust-web-src"
    fi
    build_std=-Zbuild-std=core
}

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
root=$(cd "$(dirname "$0")/.." && pwd)
cargo_dir=${CARGO_TARGET_DIR:-$output/cargo}
ar=${AR:-$(find_tool ar)}
objcopy=${OBJCOPY:-$(find_tool objcopy)}

mkdir -p "$output"
scratch=$(mktemp -d "$output/$name.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' HUP INT TERM

[ -z "$build_std" ] || export RUSTC_BOOTSTRAP=1
RUSTC=$rustc "$cargo" rustc --quiet --locked --manifest-path "$root/Cargo.toml" --target-dir "$cargo_dir" \
    --package "$package" --profile firmware --features standalone --crate-type staticlib --target "$triple" $build_std

# Link-time optimisation leaves all our code in one member. The others are Rust's own memcpy and compiler runtime,
# which must not displace the firmware's.
whole=$cargo_dir/$triple/firmware/lib$crate.a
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

# An unchanged archive keeps its time, so that nothing is linked again.
cmp -s "$scratch/lib$name.a" "$output/lib$name.a" || mv -f "$scratch/lib$name.a" "$output/lib$name.a"
