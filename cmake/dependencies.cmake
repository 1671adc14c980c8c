# Every dependency is a Debian package; packages.txt lists them.
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(formats_libraries REQUIRED IMPORTED_TARGET libpng libjpeg libdeflate sndfile nettle)
pkg_check_modules(fonts_libraries REQUIRED IMPORTED_TARGET freetype2 harfbuzz fribidi)
pkg_check_modules(compiler_libraries REQUIRED IMPORTED_TARGET yaml-cpp libxxhash libarchive libqrencode lua5.3)

find_library(SOXR_LIBRARY soxr REQUIRED)
add_library(Soxr INTERFACE)
target_link_libraries(Soxr INTERFACE ${SOXR_LIBRARY})

find_path(DEJAVU_DIR DejaVuSans.ttf PATHS /usr/share/fonts/truetype/dejavu /usr/share/fonts/dejavu REQUIRED)
