#!/bin/sh
# Lints and builds the example with whichever Rust can. `make embassy` runs it from the top of the checkout.
# With rustup, `cargo build --release --target thumbv7em-none-eabihf` in this directory builds it too.
set -eu
. cmake/choose-rust.sh
choose_rust thumbv7em-none-eabihf

# As a wrapper, clippy lints what it builds, so that the dependencies are compiled once.
export RUSTC="$rustc" RUSTC_WORKSPACE_WRAPPER="$(dirname "$(command -v "$rustc")")/clippy-driver" CLIPPY_ARGS=-Dwarnings
# Debian's Rust comes without a linker.
"$cargo" rustc --quiet --locked --manifest-path ports/embassy/Cargo.toml --target-dir "$CARGO_TARGET_DIR" \
    --profile firmware --target "$triple" $build_std -- -C linker=arm-none-eabi-ld
echo "$CARGO_TARGET_DIR/$triple/firmware/cellkeeper-embassy"
