# shellcheck shell=sh
# Finds a Rust that can build for a target. Other scripts source this.
#
# CARGO and RUSTC name the first choice.
# CELLKEEPER_FALLBACK_RUST is the directory of a cargo and a rustc that have the standard library's source (/usr/bin).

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
    export RUSTC_BOOTSTRAP=1
}
