#!/usr/bin/env bash
# All the checks of the Windows build. Run it through with_wine.sh.
# usage: run.sh PANELC BUILD [CTEST ARGS]
set -euo pipefail
cmake --build "$2" -j "$(nproc)"
"$(dirname "$0")/compare.sh" "$1" "$2/dist/panelc.exe"
ctest --test-dir "$2" -j "$(nproc)" --output-on-failure --no-tests=error "${@:3}"
