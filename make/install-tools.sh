#!/bin/sh
# Installs what the tests need on Debian or Ubuntu. Elsewhere it names what is missing.
set -eu

RUST_TARGETS="thumbv6m-none-eabi thumbv7m-none-eabi thumbv7em-none-eabi thumbv7em-none-eabihf thumbv8m.main-none-eabi
thumbv8m.main-none-eabihf riscv32imc-unknown-none-elf riscv32imac-unknown-none-elf"

have() { command -v "$1" >/dev/null 2>&1; }
has_library() { have "$1" && [ -f "$("$1" -print-file-name="$2")" ]; }
has_libclang() { [ -n "${LIBCLANG_PATH:-}" ] || ls /usr/lib/llvm-*/lib/libclang.so >/dev/null 2>&1 || have clang; }
has_rust_source() {
    [ -x /usr/bin/cargo ] && [ -x /usr/bin/clippy-driver ] && [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]
}
has_rust_targets() {
    for target in $RUST_TARGETS; do
        [ -d "$(rustc --print sysroot)/lib/rustlib/$target" ] || return 1
    done
}

apt_get() {
    if [ "$(id -u)" = 0 ]; then
        DEBIAN_FRONTEND=noninteractive apt-get "$@"
    else
        sudo DEBIAN_FRONTEND=noninteractive apt-get "$@"
    fi
}

if ! have cargo; then
    echo "error: Rust is missing; install it with rustup" >&2
    exit 1
fi
cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
cargo clippy --version >/dev/null 2>&1 || rustup component add clippy

missing=
have cc || missing="$missing gcc"
have c++ || missing="$missing g++"
have git || missing="$missing git"
have cmake || missing="$missing cmake"
have pkg-config || missing="$missing pkg-config"
has_libclang || missing="$missing libclang-dev"
have qemu-system-arm || missing="$missing qemu-system-arm"
have arm-none-eabi-gcc || missing="$missing gcc-arm-none-eabi"
has_library arm-none-eabi-gcc rdimon.specs || missing="$missing libnewlib-arm-none-eabi"
have riscv64-unknown-elf-gcc || missing="$missing gcc-riscv64-unknown-elf"
has_library riscv64-unknown-elf-gcc picolibc.specs || missing="$missing picolibc-riscv64-unknown-elf"

needs_targets=true
if has_rust_targets || has_rust_source; then needs_targets=false; fi

if have apt-get && { [ -n "$missing" ] || $needs_targets; }; then
    apt_get update -qq
    # Debian's own Rust comes with the source of core, from which any target can be built.
    if $needs_targets && apt-cache show rust-web-src >/dev/null 2>&1; then
        missing="$missing rustc-web cargo-web rust-web-src rust-web-clippy"
        needs_targets=false
    fi
    # shellcheck disable=SC2086
    apt_get install -y -qq --no-install-recommends $missing
elif [ -n "$missing" ]; then
    echo "error: install the equivalents of these Debian packages:$missing" >&2
    exit 1
fi

if $needs_targets; then
    # shellcheck disable=SC2086
    rustup target add $RUST_TARGETS
fi
