#!/bin/sh
# rustc-for-cortex-m.sh RUSTC ARGUMENT...
# Cargo runs this in place of rustc on our own crates. It gives LLVM two options that save flash.
#
# Rust's Cortex-M targets keep a frame pointer, which costs flash and one of the eight cheap registers, and no flag of
# rustc drops it. LLVM does so for each function that a file names, so a first run finds the names.
# LLVM would also hold a loop's stores in registers, which on these cores only spills others.
set -eu

case " $* " in
*" --print"*) exec "$@" ;;
*" --target thumb"*) ;;
*) exec "$@" ;;
esac

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' HUP INT TERM

if "$@" --emit=llvm-ir="$scratch/crate.ll" -Clto=off >/dev/null 2>&1; then
    sed -n 's/^define [^@]*@"\{0,1\}\([^"(]*\).*/\1,frame-pointer=none/p' "$scratch/crate.ll" >"$scratch/functions.csv"
    if "$@" -Cllvm-args=-forceattrs-csv-path="$scratch/functions.csv" -Cllvm-args=-disable-licm-promotion \
        2>"$scratch/messages"; then
        # LLVM remarks on each name that is missing from one of the crate's modules.
        grep -v '^Function in CSV file' "$scratch/messages" >&2 || true
        exit
    fi
fi

# This shows an error in the source, and serves an LLVM that lacks either option.
"$@"
