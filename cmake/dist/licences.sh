#!/usr/bin/env bash
# Copies Debian's copyright file of each package to FOLDER, with the common licences that those refer to.
# usage: licences.sh FOLDER PACKAGE...
set -euo pipefail
mkdir -p "$1/common-licenses"
# These are compiled into the program on every system.
for package in "${@:2}" libasio-dev libcli11-dev libstb-dev libvalijson-dev nlohmann-json3-dev fonts-dejavu-core; do
  cp "/usr/share/doc/$package/copyright" "$1/$package.txt"
  dpkg-query -W -f='Taken from the Debian source package ${source:Package} ${source:Version}.\n' "$package" >>"$1/$package.txt"
done
for licence in /usr/share/common-licenses/*; do
  if grep -qF "$licence" "$1"/*.txt; then cp -L "$licence" "$1/common-licenses"; fi
done
