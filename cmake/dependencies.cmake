# Every dependency is a Debian package; packages.txt lists them.
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(formats_libraries REQUIRED IMPORTED_TARGET libpng libjpeg libdeflate sndfile nettle)
pkg_check_modules(fonts_libraries REQUIRED IMPORTED_TARGET freetype2 harfbuzz fribidi)
pkg_check_modules(compiler_libraries REQUIRED IMPORTED_TARGET yaml-cpp libxxhash libqrencode lua5.3)

# Most projects need none of these, and a shared library slows every start, so archives are taken where there are any.
# Debian has none of Little CMS. A libwebp from 1.3 on needs libsharpyuv only to encode.
pkg_check_modules(art_libraries REQUIRED lcms2 libwebpdemux libwebp expat>=2.4)
add_library(ArtLibraries INTERFACE)
target_include_directories(ArtLibraries SYSTEM INTERFACE ${art_libraries_INCLUDE_DIRS})
foreach(name lcms2 webpdemux webp expat)
  find_library(${name}_LIBRARY NAMES lib${name}.a ${name} HINTS ${art_libraries_LIBRARY_DIRS} REQUIRED)
  target_link_libraries(ArtLibraries INTERFACE ${${name}_LIBRARY})
endforeach()
target_link_libraries(PkgConfig::formats_libraries INTERFACE ArtLibraries)

find_library(SOXR_LIBRARY soxr REQUIRED)
add_library(Soxr INTERFACE)
target_link_libraries(Soxr INTERFACE ${SOXR_LIBRARY})

find_path(DEJAVU_DIR DejaVuSans.ttf PATHS /usr/share/fonts/truetype/dejavu /usr/share/fonts/dejavu
          NO_CMAKE_FIND_ROOT_PATH REQUIRED)
