#!/usr/bin/env bash
# run.sh BUILD [SECONDS] [TARGET...]: makes the seeds, then runs each fuzz target. `./dev fuzz` calls it.
# An input that shows a fault is left in BUILD/found/; once mended, it belongs in tests/fuzz/regressions/TARGET/.
set -euo pipefail
build=$1 seconds=${2:-300}
targets=("${@:3}")
((${#targets[@]})) || targets=(description lowering image topway dgus2 t5uic1 records frames serial interface small)
seeds=tests/fuzz/seeds corpus=$build/corpus vendor=../shared/corpus
mkdir -p "$build/found" "$corpus"/{description,lowering,image,topway,dgus2,t5uic1,records,frames,serial,interface,small}

# pack FOLDER MOST: the folder's files of fewer than MOST bytes, as one input.
pack() {
  (cd "$1" && find . -type f -size "-$2c" -printf '%P\n' | sort | head -n 24 | while read -r name; do
    printf '\n@@FILE %s\n' "$name" && cat "$name"
  done)
}

for file in $seeds/*.yaml tests/diagnostics/cases/*.yaml; do
  tee "$corpus/description/${file//\//-}" <"$file" >"$corpus/lowering/${file//\//-}"
done
cp $seeds/*.{png,gif,jpg,bmp,webp,svg} "$corpus/image"
cp $seeds/*.wav "$corpus/small"
for family in topway dgus2 t5uic1; do
  out=$build/seed-$family
  build/panelc build $seeds/$family.yaml -o "$out" >/dev/null
  pack "$out/drive" 20000 >"$corpus/$family/ours"
  cp "$out/manifest.json" "$corpus/small/$family.json"
  find "$out" \( -name '*.wae' -o -name '*.bp1' \) -exec cp {} "$corpus/small" \;
  find "$out/drive" -type f -size -20000c -not -name 'DI*' -exec cp {} "$corpus/records" \;
  rm -rf "$out.import"
  build/panelc import "$out" -o "$out.import" >/dev/null 2>&1
  cp "$out.import/panel.yaml" "$corpus/lowering/imported-$family.yaml"
  { cat $seeds/$family.yaml && printf -- '---\nformat: 1\n%s: {pages: {home: 2, gone: [0, 2]}}\n' $family; } >"$corpus/lowering/locked-$family"
  for set in "$vendor/$family"/*/; do
    [[ ! -d $set ]] || pack "$set" 18000 >"$corpus/$family/$(basename "$set")"
  done
done
printf 'tap 10 20\nwait 100\nscreenshot a.png\n' >"$corpus/small/script"

# One frame for each command, since a fuzzer is slow to find the frame's tail by itself.
for code in $(seq 0 255); do
  byte=$(printf '\\x%02x' "$code")
  printf "\\x00\\xaa$byte\\x00\\x08\\x00\\x00\\x00\\x01\\x00\\x01\\xcc\\x33\\xc3\\x3c" >"$corpus/serial/topway-$code"
  printf "\\x01\\x5a\\xa5\\x0b\\x82\\x00$byte\\x5a\\x01\\x00\\x01\\x50\\x00\\x00\\x02" >"$corpus/serial/dgus2-$code"
  ((code > 63)) || printf "\\x02\\xaa$byte\\x01\\x00\\x01\\x00\\x02\\x00\\x03\\x00\\x20\\x00\\x20\\x00\\x01\\xcc\\x33\\xc3\\x3c" >"$corpus/serial/t5uic1-$code"
  ((code < 240)) || { printf "$byte" && head -c 200 /dev/zero; } >"$corpus/serial/upload-$code"
done
for frame in "$corpus"/serial/*-4?; do tail -c +2 "$frame" >"$corpus/frames/${frame##*/}"; done
cp tests/fuzz/regressions/interface/* "$corpus/interface"
grep -oh '"[a-z_0-9-]\+"' schemas/*.json | sort -u >"$build/keys.dict"

fuzz() {
  local log=$build/$1.log dictionary=()
  [[ $1 != description && $1 != lowering ]] || dictionary=("-dict=$build/keys.dict")
  if FUZZ_TARGET=$1 "$build/tests/fuzz" "$corpus/$1" "${dictionary[@]}" -max_total_time="$seconds" -timeout=25 \
    -rss_limit_mb=3000 -artifact_prefix="$build/found/$1-" >"$log" 2>&1; then
    echo "$1: $(tail -n 1 "$log")"
  else
    echo "$1: FAULT; see $log"
    return 1
  fi
}
export -f fuzz
export build corpus seconds
printf '%s\n' "${targets[@]}" | xargs -n 1 -P "${FUZZ_JOBS:-$(nproc)}" bash -c 'fuzz "$0"'
