#!/usr/bin/env bash
# Runs a command with a Wine of its own in BUILD/wine. There COM12 and COM13 are the links `com12` and `com13`, and the
# removable drive E: is the folder `card`.
# usage: with_wine.sh BUILD COMMAND...
set -euo pipefail
build=$(realpath "$1")
export WINEPREFIX=$build/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LC_ALL=C.UTF-8
export WINEPATH="Z:$build/dist;Z:$build/tests"
unset DISPLAY
trap 'wineserver -k' EXIT

if [[ ! -d $WINEPREFIX/card ]]; then
  {
    wine wineboot --init
    for port in 12 13; do wine reg add 'HKLM\Software\Wine\Ports' /v "COM$port" /d "$WINEPREFIX/com$port" /f; done
    wine reg add 'HKLM\Software\Wine\Drives' /v e: /d floppy /f
    wineserver -w
  } &>"$build/wine.log"
  mkdir "$WINEPREFIX/card"
  ln -sfn ../card "$WINEPREFIX/dosdevices/e:"
fi
# Started now, Wine's services do not hold the pipe of the first test open.
{ wineserver -p && wine wineboot; } &>"$build/wine.log" </dev/null
"${@:2}"
