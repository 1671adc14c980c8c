#!/usr/bin/env bash
# Unpacks the Linux archive in a root that has only the C library, and checks that it gives the bytes that PANELC does.
# usage: bare_root.sh ARCHIVE PANELC
set -euo pipefail
panelc=$(realpath "$2")
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
mkdir -p "$root"/{panelc,proc/self,tmp}
tar -xf "$1" -C "$root/panelc" --strip-components=1
for file in $(dpkg-query -L libc6 | grep -E '\.so|/gconv-modules'); do
  [[ -d $file ]] || cp -L --parents "$file" "$root"
done
# The loader reads this link to learn the program's folder.
ln -s /panelc/bin/panelc "$root/proc/self/exe"
as_root=()
((EUID == 0)) || as_root=(unshare --map-root-user)

examples=panelc/share/doc/panelc/examples
for example in boiler dgus2 t5uic1; do
  for command in "build $examples/$example/panel.yaml -o SIDE/$example" "preview SIDE/$example -o SIDE/$example-preview" \
    "package SIDE/$example --zip SIDE/$example.zip" "package SIDE/$example --image SIDE/$example.img"; do
    PATH=$PATH:/usr/sbin "${as_root[@]}" chroot "$root" /panelc/bin/panelc ${command//SIDE/bare} >"$root/log" 2>&1 ||
      { cat "$root/log" >&2 && exit 1; }
    (cd "$root" && "$panelc" ${command//SIDE/usual} &>/dev/null)
  done
done
diff -rq -x .cache "$root/bare" "$root/usual"
echo "dist: in a root with only the C library, three examples build, preview and package to the usual bytes"
