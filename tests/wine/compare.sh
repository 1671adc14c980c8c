#!/usr/bin/env bash
# Checks that panelc.exe gives the bytes that panelc gives on Linux, and that the two can talk through a COM port. Run
# it through with_wine.sh.
# usage: compare.sh PANELC PANELC.EXE
set -uo pipefail
shopt -s nullglob
linux=$(realpath "$1")
exe=$(realpath "$2")
source=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null; rm -rf "$work"' EXIT
mkdir "$work"/{linux,windows}
passed=0 failed=0
# Uploaders pace themselves by it.
baud=921600

on_linux() { (cd "$work/linux" && "$linux" "$@"); }
on_windows() { (cd "$work/windows" && wine "$exe" "$@"); }

# check NAME COMMAND...
check() {
  if "${@:2}" &>"$work/log" </dev/null; then
    ((++passed))
  else
    ((++failed))
    echo "FAILED: $1" && tail -n 15 "$work/log"
  fi
}

# same RESULT ARGS...: both succeed, and leave the same file or folder.
same() {
  on_linux "${@:2}" && on_windows "${@:2}" && diff -rq -x .cache "$work"/{linux,windows}/"$1"
}

# await TEXT FILE
await() {
  for _ in {1..600}; do grep -qs "$1" "$2" && return || sleep 0.1; done
  cat "$2" && return 1
}

# But for the files that hold the display's clock.
same_dumps() { diff -r -x state.txt -x register.bin -x ram.bin "$@"; }

# Uploads OUT to a blank display with each program. The displays must then hold the same.
upload_from_windows() {
  local side simulator
  for side in linux windows; do
    "$linux" simulate "$work/linux/$1" --blank --baud $baud --link "$WINEPREFIX/com12" --dump "$work/$side/$1.dump" &>"$work/$1.$side" &
    simulator=$!
    await ready "$work/$1.$side" &&
      "on_$side" upload "$1" --baud $baud --port "$([[ $side == linux ]] && echo "$WINEPREFIX/com12" || echo COM12)"
    local status=$?
    kill $simulator && wait $simulator && ((status == 0)) || return
  done
  same_dumps "$work"/{linux,windows}/"$1.dump"
}

# The other way round, over two pseudo-terminals joined as by a null-modem cable.
simulate_on_windows() {
  socat -d -d "pty,rawer,link=$WINEPREFIX/com13" "pty,rawer,link=$work/cable" &>"$work/socat" &
  await 'starting data' "$work/socat" || return
  mkfifo "$work/typed"
  on_windows simulate "$1" --blank --baud $baud --port COM13 --dump served.dump --script - <"$work/typed" &>"$work/served" &
  local simulator=$!
  { await ready "$work/served" && on_linux upload "$1" --baud $baud --port "$work/cable"; printf 'quit\r\n' >&3; } 3>"$work/typed"
  wait $simulator && same_dumps "$work/linux/$1.dump" "$work/windows/served.dump"
}

upload_over_tcp() {
  mkfifo "$work/typed.tcp"
  on_windows simulate "$1" --blank --link tcp:0 --script - <"$work/typed.tcp" &>"$work/listening" &
  local simulator=$!
  (
    trap 'echo quit >&3' EXIT
    await ready "$work/listening" && on_windows upload "$1" --port "$(grep -o 'tcp:127[0-9.:]*' "$work/listening")"
  ) 3>"$work/typed.tcp" && wait $simulator
}

# The live view shows a page as the preview on Linux does, and follows a save by rename.
serve_on_windows() {
  local url live=$work/windows/live
  mkdir "$live"
  echo '{display: "topway:64x48", pages: {home: {background: red}}}' >"$live/panel.yaml"
  on_windows serve live/panel.yaml --http 0 &>"$work/serving" &
  await serving "$work/serving" || return
  url=$(grep -o 'http://127[0-9.:]*' "$work/serving")
  echo '{display: "topway:64x48", pages: {home: {background: blue}}}' >"$live/new" && mv "$live/new" "$live/panel.yaml"
  on_linux build "$live/panel.yaml" -o live.out && on_linux preview live.out -o live.preview || return
  for _ in {1..100}; do
    curl -sS --noproxy '*' "$url/screen.png" | cmp -s - "$work/linux/live.preview/home.png" && return || sleep 0.1
  done
  return 1
}

upload_to_drive() {
  find "$WINEPREFIX/card" -mindepth 1 -delete
  on_windows upload "$1" --drive E: && diff -r -x '.*' "$work/linux/$1/drive" "$WINEPREFIX/card"
}

# prints TEXT ARGS...
prints() {
  on_windows "${@:2}" &>"$work/printed"
  cat "$work/printed" && grep -qF "$1" "$work/printed"
}

for side in linux windows; do cp -r "$source/examples" "$work/$side"; done
for description in $(cd "$source" && find examples -name panel.yaml | sort); do
  out=$(basename "$(dirname "$description")")
  check "build $description" same "$out" build "$description" -o "$out"
  check "preview $description" same "$out.preview" preview "$out" -o "$out.preview"
done
for out in boiler dgus2 t5uic1; do
  check "zip $out" same "$out.zip" package "$out" --zip "$out.zip"
  check "card image $out" same "$out.img" package "$out" --image "$out.img"
  check "upload $out through COM12" upload_from_windows "$out"
  check "upload $out to E:" upload_to_drive "$out"
done
check "simulate on COM13" simulate_on_windows t5uic1
check "simulate and upload over TCP" upload_over_tcp boiler
check "serve" serve_on_windows
wine taskkill /f /im panelc.exe &>/dev/null
check "ports lists a port" prints COM12 ports
check "ports lists a card" prints "t5uic1 files" ports
check "a missing port offers the others" prints COM12 upload boiler --port COM99
check "a missing drive offers the others" prints "finds: E:" upload boiler --drive Q:
check "an output folder on a missing drive is refused" prints "cannot create" build examples/boiler/panel.yaml -o "Q:\\out"

# Each kind of picture, sound and face goes through another library.
"$source/tests/wine/make_media.sh" "$work/linux/media" && cp -r "$work/linux/media" "$work/windows"
check "build with every kind of input" same media.out build media/panel.yaml -o media.out

[[ -d $source/../shared/corpus ]] || echo "skipped: the vendor corpus is not in ../shared"
for set in "$source"/../shared/corpus/*/*/; do
  name=$(basename "$(dirname "$set")")-$(basename "$set")
  cp -r "$set" "$work/$name"
  if on_linux import "../$name" -o "$name" &>/dev/null; then
    rm -r "$work/linux/$name"
    check "import $name" same "$name" import "../$name" -o "$name"
    if on_linux build "$name/panel.yaml" -o "$name.out" &>/dev/null; then
      check "build $name" same "$name.out" build "$name/panel.yaml" -o "$name.out"
    else
      check "refuse to build $name" prints error build "$name/panel.yaml" -o "$name.out"
    fi
  else
    check "refuse to import $name" prints error import "../$name" -o "$name"
  fi
done
echo "wine: $passed passed, $failed failed"
((failed == 0))
