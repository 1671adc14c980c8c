#!/usr/bin/env bash
# Cross-builds the libraries for Windows into CACHE/prefix, from the same Debian sources as those on Linux, and with
# every option of Debian's that can change a result. LGPL libraries become DLLs. A library is built again when its
# recipe here changes.
# usage: libraries.sh CACHE [SOURCE PACKAGE...]
set -euo pipefail
shopt -s extglob nullglob
here=$(realpath "$(dirname "$0")")
mkdir -p "$1"
cache=$(realpath "$1")
prefix=$cache/prefix
mingw=x86_64-w64-mingw32
cores=$(nproc)

# with_cmake FOLDER [CMAKE ARGS]
with_cmake() {
  cmake -S "$1" -B .build -G Ninja --toolchain "$here/toolchain.cmake" -DPANELC_WINDOWS_PREFIX="$prefix" \
    -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_BUILD_TYPE=Release -DCMAKE_{C,CXX}_FLAGS_RELEASE="-O2 -DNDEBUG" \
    -DCMAKE_SHARED_LINKER_FLAGS="-static -s" -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF "${@:2}"
  cmake --build .build -j "$cores" --target install
}

# compile FLAGS FILE...: for a library whose own build would spend longer on configuring than on compiling.
compile() {
  mkdir -p .objects
  printf '%s\n' "${@:2}" | FLAGS="-O2 -DNDEBUG -w -I$prefix/include $1" xargs -P "$cores" -n 1 \
    sh -c "$mingw-gcc-posix"' $FLAGS -c "$0" -o ".objects/$(echo "$0" | tr / _).o"'
}

# as_archive NAME, as_dll NAME: link all that has been compiled.
as_archive() {
  rm -f "$prefix/lib/lib$1.a"
  "$mingw-ar" rcs "$prefix/lib/lib$1.a" .objects/*.o
  rm -r .objects
}
as_dll() {
  "$mingw-gcc-posix" -shared -static -s -o "$prefix/bin/lib$1.dll" .objects/*.o -Wl,--out-implib,"$prefix/lib/lib$1.dll.a"
}

# headers FOLDER FILE...
headers() { install -D -m 644 -t "$prefix/include/$1" "${@:2}"; }

# describe NAME LIBRARIES [FLAGS]: for pkg-config.
describe() {
  printf 'Name: %s\nDescription: %s\nVersion: %s\nLibs: -L%s %s\nCflags: %s\n' "$1" "$1" "$(sed 's/[-+].*//' .version)" \
    "$prefix/lib" "$2" "${3:-}" >"$prefix/lib/pkgconfig/$1.pc"
}

build_fmtlib() { with_cmake . -DFMT_DOC=OFF -DFMT_TEST=OFF; }

build_libpng1.6() {
  cp scripts/pnglibconf.h.prebuilt pnglibconf.h
  compile -DPNG_INTEL_SSE png!(test).c intel/*.c
  as_archive png
  headers . png.h pngconf.h pnglibconf.h
  describe libpng "-lpng -l:libz.a"
}

build_libjpeg-turbo() { with_cmake . -DENABLE_SHARED=OFF -DWITH_TURBOJPEG=OFF -DREQUIRE_SIMD=ON; }

build_libdeflate() {
  compile "-I. -Wa,-muse-unaligned-vector-move" lib/*.c lib/x86/*.c
  as_archive deflate
  headers . libdeflate.h
  describe libdeflate -ldeflate
}

build_lcms2() {
  compile -Iinclude src/*.c
  as_archive lcms2
  headers . include/*.h
  describe lcms2 -llcms2
}

build_libwebp() {
  compile -I. src/{dec,utils}/*.c src/dsp/!(*enc*|cost*|ssim*|*mips*|*msa*|*neon*).c
  as_archive webp
  compile -I. src/demux/*.c
  as_archive webpdemux
  headers webp src/webp/*.h
  describe libwebp -lwebp
  describe libwebpdemux "-lwebpdemux -lwebp"
}

build_expat() {
  # Debian's patches expect this value, which only the other build system gives.
  sed -i 's/^#cmakedefine XML_DTD$/& 1/' expat/expat_config.h.cmake
  with_cmake expat -DEXPAT_{SHARED_LIBS,BUILD_TOOLS,BUILD_EXAMPLES,BUILD_TESTS,BUILD_DOCS}=OFF
}

build_nettle() {
  compile "" sha1.c sha1-compress.c write-be32.c base64-{en,de}code.c
  as_dll nettle
  headers nettle sha1.h base64.h nettle-types.h
  describe nettle -lnettle
}

build_libogg() {
  compile -Iinclude src/*.c
  as_archive ogg
  headers ogg include/ogg/*.h
}

# Its own build for Linux has -ffast-math, which shows in the samples.
build_libvorbis() {
  compile "-ffast-math -Iinclude -Ilib" lib/vorbisenc.c
  as_archive vorbisenc
  compile "-ffast-math -Iinclude -Ilib" lib/!(barkmel|psytune|tone|vorbisenc|vorbisfile).c
  as_archive vorbis
  headers vorbis include/vorbis/*.h
}

build_flac() {
  with_cmake . -DBUILD_{CXXLIBS,PROGRAMS,EXAMPLES,DOCS}=OFF -DWITH_{ASM,FORTIFY_SOURCE,STACK_PROTECTOR}=OFF \
    -DINSTALL_{MANPAGES,CMAKE_CONFIG_MODULE}=OFF -DCMAKE_C_FLAGS_RELEASE="-O1 -DNDEBUG"
}

# The SSE code adds in another order than the plain code.
build_opus() {
  compile "-O1 -Iinclude -Icelt -Isilk -Isilk/float -I. $(echo -D{OPUS_BUILD,VAR_ARRAYS,CUSTOM_MODES,HAVE_LRINT{,F}} \
    -DOPUS_X86_{MAY_HAVE,PRESUME}_SSE{,2})" {src,celt}/!(*demo|opus_compare).c celt/x86/{pitch_sse,vq_sse2}.c silk/{,float/}*.c
  as_archive opus
  headers opus include/*.h
}

build_mpg123() { with_cmake ports/cmake -DBUILD_{LIBOUT123,PROGRAMS}=OFF; }

# libsndfile reads MP3 only if it can also write it.
build_lame() {
  cp configMS.h config.h
  compile "-O0 -DHAVE_CONFIG_H -include stdint.h -I. -Iinclude -Ilibmp3lame -Impglib" {libmp3lame,libmp3lame/vector,mpglib}/*.c
  as_archive mp3lame
  headers lame include/lame.h
}

build_libsndfile() {
  with_cmake . -DBUILD_SHARED_LIBS=ON -DBUILD_{PROGRAMS,EXAMPLES}=OFF -DENABLE_{CPACK,PACKAGE_CONFIG}=OFF \
    -DINSTALL_MANPAGES=OFF -DCMAKE_C_FLAGS_RELEASE="-O1 -DNDEBUG -DFLAC__NO_DLL" -DCMAKE_C_STANDARD_LIBRARIES=-lshlwapi \
    -DPYTHON_EXECUTABLE=/usr/bin/python3
  # It would go on without a codec that it did not find.
  grep -q 'define HAVE_EXTERNAL_XIPH_LIBS 1' .build/src/config.h
  grep -q 'define HAVE_MPEG 1' .build/src/config.h
  describe sndfile -lsndfile
}

build_libsoxr() {
  # Without CR32 it would take another algorithm, even in double precision.
  with_cmake . -DBUILD_SHARED_LIBS=ON -DBUILD_TESTS=OFF -DWITH_{OPENMP,LSR_BINDINGS,VR32,CR32S,DEV_TRACE}=OFF
}

# For WOFF2 faces.
build_brotli() {
  compile -Ic/include c/{common,dec}/*.c
  as_archive brotlidec
  headers brotli c/include/brotli/*.h
}

build_freetype() {
  with_cmake . -DFT_REQUIRE_{ZLIB,PNG,BROTLI}=ON -DFT_DISABLE_{BZIP2,HARFBUZZ}=ON
  describe freetype2 "-lfreetype -lbrotlidec -lpng -l:libz.a" "-I$prefix/include/freetype2"
}

# HarfBuzz hands it the faces that have Graphite tables.
build_graphite2() {
  compile "-O1 -fno-rtti -fno-exceptions -Iinclude -Isrc -DGRAPHITE2_EXPORTING -DGRAPHITE2_NTRACING" \
    src/!(call_machine|json).cpp
  as_dll graphite2
  headers graphite2 include/graphite2/*.h
}

build_harfbuzz() {
  compile "-O1 -fno-rtti -fno-exceptions -DHAVE_GRAPHITE2" src/harfbuzz.cc
  as_archive harfbuzz
  headers . src/hb*.h
  describe harfbuzz "-lharfbuzz -lgraphite2"
}

build_fribidi() {
  cp /usr/include/fribidi/fribidi-config.h lib
  compile "-Ilib -DFRIBIDI_BUILD $(echo -DHAVE_{STDLIB_H,STRING_H,STRINGIZE})" lib/*.c
  as_dll fribidi
  headers . lib/fribidi*.h
  describe fribidi -lfribidi
}

build_yaml-cpp() {
  printf '#include "%s"\n' src/*.cpp >all.cpp
  compile "-Iinclude -DYAML_CPP_STATIC_DEFINE" all.cpp
  as_archive yaml-cpp
  cp -r include/yaml-cpp "$prefix/include"
  describe yaml-cpp -lyaml-cpp -DYAML_CPP_STATIC_DEFINE
}

build_xxhash() {
  compile "" xxhash.c
  as_archive xxhash
  headers . xxhash.h
  describe libxxhash -lxxhash
}

build_qrencode() {
  compile "-DSTATIC_IN_RELEASE=static -DHAVE_STRDUP -DHAVE_LIBPTHREAD -DVERSION=\"$(<.version)\" $(echo -D{MAJOR,MINOR,MICRO}_VERSION=0)" \
    !(qrenc).c
  as_dll qrencode
  headers . qrencode.h
  describe libqrencode -lqrencode
}

build_lua5.3() {
  cp /usr/include/"$(gcc -dumpmachine)"/lua5.3-deb-multiarch.h src
  compile "-O1 -Isrc -DLUA_COMPAT_5_2" src/!(lua|luac).c
  as_archive lua
  headers . src/{lua,luaconf,lualib,lauxlib,lua5.3-deb-multiarch}.h src/lua.hpp
  describe lua5.3 -llua
}

build_cpp-httplib() {
  headers . httplib.h
  describe cpp-httplib -lws2_32
}

# In the order in which they need each other.
packages=(fmtlib libpng1.6 libjpeg-turbo libdeflate lcms2 libwebp expat nettle libogg libvorbis flac opus mpg123 lame
  libsndfile libsoxr brotli freetype graphite2 harfbuzz fribidi yaml-cpp xxhash qrencode lua5.3 cpp-httplib)
(($# == 1)) || packages=("${@:2}")

exec 9>"$cache/lock"
flock 9
mkdir -p "$prefix"/{bin,lib/pkgconfig,include,licences} "$cache"/{built,logs}
for headers_only in asio asio.hpp catch2 CLI nlohmann stb valijson; do
  ln -sfn "/usr/include/$headers_only" "$prefix/include/$headers_only"
done

for package in "${packages[@]}"; do
  recipe=$(declare -f "build_$package")
  [[ $recipe != "$(cat "$cache/built/$package" 2>/dev/null)" ]] || continue
  echo "windows: building $package" >&2
  work=$cache/work/$package log=$cache/logs/$package
  rm -rf "$work"
  # Bash ignores `set -e` in a command whose status is tested, but not in one that is waited for.
  (
    "$here/fetch_source.sh" "$cache/apt" "$package" "$work"
    cd "$work"
    "build_$package"
    echo "Built from Debian's source package $package $(<.version)." >"$prefix/licences/$package.txt"
    find . -maxdepth 2 -type f \( -name 'COPYING*' -o -name 'LICEN[CS]E*' -o -name FTL.TXT -o -name README.ijg \
      -o -path ./debian/copyright \) | sort | xargs cat >>"$prefix/licences/$package.txt"
  ) >"$log" 2>&1 &
  wait $! || { tail -n 20 "$log" >&2; echo "windows: $package failed; see $log" >&2; exit 1; }
  grep '^warning: the mirror' "$log" >&2 || true
  echo "$recipe" >"$cache/built/$package"
  rm -rf "$work"
done
