#!/usr/bin/env bash
# Unpacks a Debian source package into FOLDER, with Debian's patches, and notes its version in FOLDER/.version.
# It asks the archives that this machine's apt already uses, and changes nothing outside STATE and FOLDER.
# usage: fetch_source.sh STATE PACKAGE FOLDER
set -euo pipefail
shopt -s nullglob extglob
state=$1 package=$2 folder=$3
apt=(-o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$state/parts" -o "Dir::State::Lists=$state/lists"
  -o "Dir::Cache=$state" -o "APT::Sandbox::User=$(id -un)")

if [[ -z $(find "$state/updated" -mmin -720 2>/dev/null) ]]; then
  rm -rf "$state/parts"
  mkdir -p "$state/parts" "$state/lists/partial"
  for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
    [[ ! -f $list ]] || sed -E '/^deb-src/d; s/^deb\b/deb-src/; s/^Types:.*/Types: deb-src/' "$list" >"$state/parts/${list##*/}"
  done
  apt-get "${apt[@]}" update -qq
  touch "$state/updated"
fi

mkdir -p "$state/downloads/$package" "$folder"
cd "$state/downloads/$package"
download() { apt-get "${apt[@]}" source -qq --only-source --download-only "$1" "$package=$2"; }
mapfile -t versions < <(apt-cache "${apt[@]}" showsrc --only-source "$package" | sed -n 's/^Version: //p' | sort -urV)
((${#versions[@]})) || { echo "no archive of this machine has the source of $package" >&2; exit 1; }

# A mirror may lack some of the files that its index lists, so take the newest version that it has whole.
version=
for candidate in "${versions[@]}"; do
  if download --diff-only "$candidate"; then version=$candidate && break; fi
done
download --tar-only "${version:-${versions[0]}}"
upstream=${version:-${versions[0]}}
upstream=${upstream#*:}
tar -xf "${package}_${upstream%-*}".orig.tar.@(gz|xz|bz2) -C "$folder" --strip-components=1 --no-same-owner
for part in "${package}_${upstream%-*}".orig-*.tar.@(gz|xz|bz2); do
  name=${part##*.orig-}
  mkdir "$folder/${name%%.*}"
  tar -xf "$part" -C "$folder/${name%%.*}" --strip-components=1 --no-same-owner
done
if [[ -n $version ]]; then
  tar -xf "${package}_${version#*:}".debian.tar.* -C "$folder" --no-same-owner
  dpkg-source --before-build "$folder"
fi
[[ $version == "${versions[0]}" ]] ||
  echo "warning: the mirror lacks $package ${versions[0]}; using ${version:-${upstream%-*} without the patches of Debian}" >&2
echo "${version:-${upstream%-*}}" >"$folder/.version"
