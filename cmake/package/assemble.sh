#!/bin/sh
# assemble.sh OUTPUT_DIR TRIPLE...
# Writes OUTPUT_DIR/cellkeeper-<version> and a tarball of it. `make dist` runs it from the top of the checkout.
set -eu

output=$1
shift
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
name=cellkeeper-$version

# The last package stays until this one is complete.
mkdir -p "$output"
scratch=$(mktemp -d "$output/partial.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' HUP INT TERM
package=$scratch/$name
config=$package/lib/cmake/cellkeeper
mkdir -p "$config"

host=$("${RUSTC:-rustc}" -vV | sed -n 's/^host: //p')
for triple; do
    [ "$triple" != host ] || triple=$host
    echo "$triple"
    sh cmake/build-archive.sh cellkeeper "$triple" "$package/lib/$triple"
    sh cmake/build-archive.sh cellkeeper_sim "$triple" "$package/lib/$triple"
    mkdir -p "$package/lib/$triple/pkgconfig"
    sed "s/@VERSION@/$version/; s/@TRIPLE@/$triple/" cmake/package/cellkeeper.pc.in \
        >"$package/lib/$triple/pkgconfig/cellkeeper.pc"
done

cp -R include docs c-examples LICENSE-APACHE LICENSE-MIT cmake/package/README.md "$package"
mkdir "$package/ports"
cp -R ports/pico "$package/ports"
cp cmake/package/cellkeeper-config.cmake cmake/CellkeeperPico.cmake cmake/CellkeeperTriple.cmake cmake/triple.c "$config"
sed "s/@VERSION@/$version/" cmake/package/cellkeeper-config-version.cmake.in >"$config/cellkeeper-config-version.cmake"

"${CARGO:-cargo}" tree --quiet --locked --package cellkeeper-ffi --package cellkeeper-sim-ffi --edges normal \
    --prefix none >"$scratch/crates"
for crate in $(awk '!/^cellkeeper/ && NF { print $1 "-" substr($2, 2) }' "$scratch/crates" | sort -u); do
    mkdir -p "$package/licenses/$crate"
    for source in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$crate"; do
        cp "$source"/LICENSE* "$package/licenses/$crate"
    done
done

sh ports/arduino/assemble.sh "$package" "$version" "$host"

tar -C "$scratch" -czf "$scratch/$name.tar.gz" "$name"
rm -rf "${output:?}/$name"
mv -f "$package" "$scratch/$name.tar.gz" "$output"
echo "$output/$name.tar.gz"
