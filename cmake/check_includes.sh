#!/usr/bin/env bash
# Fails on an include that goes up a layer, and on an operating-system header outside compiler/system.
# usage: check_includes.sh [ROOT]
set -euo pipefail
cd "${1:-$(dirname "$0")/..}"

# A folder may use only those after it.
layers='cli serve preview targets simulate link output paint model expand source system fonts formats'
# Any other header that is not standard C++ is taken to be the operating system's.
libraries='fmt/|nlohmann/|valijson/|yaml-cpp/|CLI/|stb/|lua|xxhash|qrencode|png\.h|jpeglib|jerror|libdeflate'
libraries+='|nettle/|sndfile|soxr|ft2build|freetype/|hb[-.]|fribidi|iconv\.h|immintrin|lcms2|webp/|expat'

find compiler fonts formats \( -name '*.cpp' -o -name '*.h' \) -not -path '*/resources/*' -print0 | sort -z |
  LAYERS=$layers LIBRARIES="^($libraries)" xargs -0 awk '
    function part(path, n,  parts) { split(path, parts, "/"); return parts[n] }
    function layer(path) { return part(path, 1) == "compiler" ? part(path, 2) : part(path, 1) }
    function shared(path) { return part(path, 4) == "" || part(path, 3) ~ /^(behaviour|interface)$/ }
    function family(path) { return layer(path) == "targets" && !shared(path) ? part(path, 3) : "" }
    function refuse(why) { printf "%s:%d: %s\n", FILENAME, FNR, why > "/dev/stderr"; failed = 1 }
    BEGIN { for (n = split(ENVIRON["LAYERS"], names, " "); n > 0; --n) rank[names[n]] = n }
    FNR == 1 && !(layer(FILENAME) in rank) { refuse("this file is in no layer") }
    !match($0, /^ *# *include *["<]/) { next }
    { header = substr($0, RLENGTH + 1); sub(/[">].*/, "", header); own = layer(FILENAME) }
    header !~ /^(compiler|fonts|formats)\// {
      standard = header ~ /^[a-z_]+$/ && header != "csignal" && header != "filesystem"
      if (own != "system" && !standard && header !~ ENVIRON["LIBRARIES"])
        refuse("only compiler/system may include " header "; if it is a library, list it in cmake/check_includes.sh")
      next
    }
    header ~ /\/\.\.\// { refuse("name " header " from the top of the tree") }
    rank[layer(header)] < rank[own] { refuse(own " may not use " layer(header)) }
    family(header) != "" && family(header) != family(FILENAME) && FILENAME != "compiler/targets/registry.cpp" {
      refuse("only " family(header) " may use " header)
    }
    family(FILENAME) != "" && part(FILENAME, 4) == "lower" && part(header, 4) ~ /^(upload|simulate)$/ {
      refuse("lower may not use " part(header, 4))
    }
    END { exit failed }'
