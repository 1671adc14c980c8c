#!/usr/bin/env bash
# Writes to BUILD/dist an archive of panelc with every library that it loads, but for the C library.
# usage: linux.sh BUILD
set -euo pipefail
build=$(realpath "$1")
name=panelc-$(sed -n 's/^CMAKE_PROJECT_VERSION:STATIC=//p' "$build/CMakeCache.txt")-linux-$(uname -m)
top=$build/dist/$name
rm -rf "$build/dist"

cmake --install "$build" --prefix "$top" --strip >/dev/null
mkdir "$top/lib"
# These two are linked statically.
packages=(libwebp-dev libexpat1-dev)
for library in $(ldd "$top/bin/panelc" | sed -n 's/.* => \(\/.*\) (.*/\1/p'); do
  package=$(dpkg-query -S "*/$(basename "$(dirname "$library")")/$(basename "$library")" | sed -n '1s/:.*//p')
  [[ $package != libc6 ]] || continue
  cp -L "$library" "$top/lib"
  packages+=("$package")
done
# Unlike RUNPATH, RPATH also holds for what the libraries load.
patchelf --force-rpath --set-rpath '$ORIGIN/../lib' "$top/bin/panelc"
"$(dirname "$0")/licences.sh" "$top/share/doc/panelc/licences" "${packages[@]}"

tar -czf "$top.tar.gz" -C "$build/dist" --sort=name --owner=0 --group=0 --numeric-owner "$name"
rm -r "$top"
