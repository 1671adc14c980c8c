#!/usr/bin/env bash
# Compiles the system layer for Windows, without generating code and without the cross-built libraries.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
ln -s /usr/include/{fmt,asio,asio.hpp,httplib.h} "$work"

for folder in compiler/system compiler/system/windows; do
  printf '#include "%s"\n' "$folder"/*.cpp |
    x86_64-w64-mingw32-g++-posix -std=c++20 -fsyntax-only -Wall -Wextra -Wshadow -Wno-missing-field-initializers -Werror \
      -D_WIN32_WINNT=0x0A00 -DWIN32_LEAN_AND_MEAN -I. -isystem "$work" -x c++ -
done
echo "windows: the system layer compiles"
