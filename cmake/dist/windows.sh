#!/usr/bin/env bash
# Fills BUILD/dist with panelc.exe and all that goes with it, and zips that folder.
# usage: windows.sh BUILD PREFIX
set -euo pipefail
build=$(realpath "$1")
name=panelc-$(sed -n 's/^CMAKE_PROJECT_VERSION:STATIC=//p' "$build/CMakeCache.txt")-windows-x86_64
rm -rf "$build/dist" "$build"/panelc-*.zip

cmake --install "$build" --prefix "$build/dist" --strip >/dev/null
cp "$2"/bin/*.dll "$build/dist"
cp -r "$2/licences" "$build/dist"
# The tables of code pages come from libc6.
"$(dirname "$0")/licences.sh" "$build/dist/licences" libz-mingw-w64-dev mingw-w64-common gcc-mingw-w64-base libc6

# Windows would refuse to start the program with only a dialogue, so check that each DLL is ours or its own.
x86_64-w64-mingw32-objdump -p "$build"/dist/*.{exe,dll} | sed -n 's/.*DLL Name: //p' | sort -u | while read -r dll; do
  [[ -f $build/dist/$dll || ${dll,,} =~ ^(advapi32|kernel32|msvcrt|mswsock|setupapi|shell32|shlwapi|user32|ws2_32)\.dll$ ]] ||
    { echo "windows: the zip would lack $dll" >&2 && exit 1; }
done

ln -sfn dist "$build/$name"
(cd "$build" && find "$name/" -type f | LC_ALL=C sort | zip -qX "$name.zip" -@)
rm "$build/$name"
echo "windows: wrote $1/dist/panelc.exe and $1/$name.zip"
