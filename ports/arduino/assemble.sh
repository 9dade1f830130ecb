#!/bin/sh
# assemble.sh PACKAGE VERSION HOST_TRIPLE
# Adds PACKAGE/arduino/Cellkeeper, a library for Arduino and PlatformIO, with the archives that PACKAGE has.
set -eu

package=$1 version=$2 host=$3
here=$(dirname "$0")
library=$package/arduino/Cellkeeper
mkdir -p "$library"
cp -R "$here/src" "$here/examples" "$package"/LICENSE-* "$package/licenses" "$library"
cp -R "$package"/include/* "$library/src"
for manifest in library.properties library.json; do
    sed "s/@VERSION@/$version/" "$here/$manifest.in" >"$library/$manifest"
done

# Every source is compiled for every board.
{ echo '#ifdef ARDUINO_ARCH_RP2040' && cat "$here/../pico/critical_section.c" && echo '#endif'; } >"$library/src/rp2040.c"

{ grep -v '^#' "$here/folders.txt" && echo "$host native"; } | while read -r triple folders; do
    [ -d "$package/lib/$triple" ] || continue
    for folder in $folders; do
        mkdir -p "$library/src/$folder"
        cp "$package/lib/$triple/libcellkeeper.a" "$library/src/$folder"
    done
done
