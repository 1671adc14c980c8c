cmake_minimum_required(VERSION 3.20)
project(panelc VERSION 0.1.0 DESCRIPTION "Compiler and asset toolchain for smart serial displays" LANGUAGES C CXX)

option(PANELC_TESTS "Build the tests" ON)
option(PANELC_WERROR "Treat compiler warnings as errors" OFF)
option(PANELC_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(PANELC_FUZZ "Build the libFuzzer program; needs Clang" OFF)
option(PANELC_UNITY "Compile each folder as one unit: much faster from scratch, slower after one edit" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Fused multiply-add would make painted pixels depend on the processor.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 reports these falsely inside std::string, std::vector and std::optional.
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized -Wno-stringop-overflow -Wno-stringop-overread
                      -Wno-array-bounds)
endif()
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  # Clang reports GCC 12's own std::stable_sort.
  add_compile_options(-Wno-deprecated-declarations)
endif()
if(PANELC_WERROR)
  add_compile_options(-Werror)
endif()
if(PANELC_SANITIZE)
  add_compile_options(-Og -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
  if(NOT PANELC_FUZZ)
    # These take a quarter of the compiler's time, and AddressSanitizer finds most of the same faults.
    add_compile_options(-fno-sanitize=vptr,function,alignment,null,pointer-overflow,object-size)
  endif()
endif()
if(PANELC_FUZZ)
  # Tracing comparisons and pixel loops would make each run ten times slower, and guides nothing.
  add_compile_options(-O1 -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp,stack-depth,indirect-calls
                      -fsanitize-coverage-ignorelist=${PROJECT_SOURCE_DIR}/tests/fuzz/untraced.txt)
endif()

# The folder under compiler/system that is built, and the one that is not.
if(WIN32)
  set(panelc_system windows)
  set(panelc_other_system linux)
  include(cmake/windows/settings.cmake)
else()
  set(panelc_system linux)
  set(panelc_other_system windows)
endif()

include(cmake/dependencies.cmake)
include(cmake/embed.cmake)

function(panelc_unity target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${PANELC_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# A library from every source file under a top-level folder.
function(panelc_library folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/cli/[^/]*$|/system/${panelc_other_system}/[^/]*$")
  add_library(panelc_${folder} STATIC ${sources})
  target_include_directories(panelc_${folder} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(panelc_${folder} PUBLIC ${ARGN})
  panelc_unity(panelc_${folder})
endfunction()

panelc_library(formats fmt::fmt PRIVATE PkgConfig::formats_libraries Soxr)
panelc_library(fonts panelc_formats PRIVATE PkgConfig::fonts_libraries)
panelc_library(compiler panelc_fonts Threads::Threads PRIVATE PkgConfig::compiler_libraries)
if(WIN32)
  target_link_libraries(panelc_fonts PUBLIC Iconv)
  target_link_libraries(panelc_compiler PRIVATE setupapi uuid ws2_32 mswsock)
endif()
panelc_embed(panelc_formats)
# The pixel loops are there; elsewhere -O3 would only slow the compiler.
target_compile_options(panelc_formats PRIVATE $<$<CONFIG:Release>:-O3>)

file(GLOB cli_sources CONFIGURE_DEPENDS compiler/cli/*.cpp)
add_executable(panelc ${cli_sources})
target_link_libraries(panelc PRIVATE panelc_compiler)
panelc_unity(panelc)
set_source_files_properties(compiler/output/version.cpp PROPERTIES COMPILE_DEFINITIONS
                            PANELC_VERSION="${PROJECT_VERSION}")

include(cmake/install.cmake)

if(PANELC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
