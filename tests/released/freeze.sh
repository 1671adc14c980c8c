#!/usr/bin/env bash
# Records what a release makes of FOLDER/FAMILY/project and FOLDER/FAMILY/firmware.c. See docs/development.md.
set -euo pipefail
[[ $# == 3 ]] || { echo "usage: freeze.sh FOLDER PANELC SCHEMAS" >&2; exit 2; }
panelc=$(realpath "$2")
schemas=$(realpath "$3")
cd "$1"
[[ ! -e help.txt ]] || { echo "freeze.sh: $1 is frozen already" >&2; exit 1; }
work=$(mktemp -d)
simulator=
trap '[[ -z $simulator ]] || kill "$simulator"; rm -rf "$work"' EXIT

start_display() {
  "$panelc" simulate out --link "$work/port" --dump "$work/dump" "$@" &
  simulator=$!
  until [[ -L $work/port ]]; do kill -0 "$simulator"; sleep 0.05; done
}

stop_display() {
  kill "$simulator"
  wait "$simulator"
  simulator=
}

# Leaves out the repeats of one byte, given in hex, that end a file.
without_trailing() {
  perl -0777 -pe "s/\\x$1+\\z//" "$2"
}

freeze_topway_memory() {
  start_display
  "$panelc" upload out --port "$work/port"
  stop_display
  grep -E '^(page:|code page:|variable )' "$work/dump/state.txt" >uploaded/state.txt
  without_trailing 00 "$work/dump/bp1.bin" >uploaded/bp1.bin

  # The firmware first moves the variables away from their initial values. A backup leaves graphs out.
  cc -I out/host firmware.c -o "$work/firmware"
  start_display
  "$work/firmware" >"$work/port"
  sleep 1
  "$panelc" upload out --port "$work/port" --backup 0x1000
  stop_display
  mkdir backup
  without_trailing FF "$work/dump/flash.bin" | tail -c +$((0x1000 + 1)) >backup/flash.bin
  grep '^variable ' "$work/dump/state.txt" | grep -v '^variable history:' >backup/state.txt
}

for family in topway dgus2 t5uic1; do
  cd "$family"
  rm -rf out preview uploaded backup
  # Relative paths, since the cache records them.
  "$panelc" build project/panel.yaml -o out --locked --werror
  "$panelc" preview out -o "$work/$family"
  mkdir preview
  cp "$work/$family"/*.png preview
  case $family in
    topway)
      mkdir uploaded
      freeze_topway_memory
      ;;
    dgus2)
      mkdir uploaded
      start_display --blank
      "$panelc" upload out --port "$work/port"
      stop_display
      grep -E '^(page:|variable )' "$work/dump/state.txt" >uploaded/state.txt
      ;;
  esac
  cd ..
done

mkdir -p schemas
cp "$schemas"/*.schema.json schemas
"$panelc" displays >displays.txt
{
  "$panelc" --help
  for command in $("$panelc" --help | sed -n '/^Subcommands:/,$s/^  \([a-z][a-z-]*\) .*/\1/p'); do
    "$panelc" "$command" --help
  done
} >help.txt
