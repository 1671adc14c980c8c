if(CMAKE_CROSSCOMPILING)
  # It is only headers, so this machine's own will do; the cross-built libraries have a link to them.
  find_package(Catch2 REQUIRED PATHS /usr NO_CMAKE_FIND_ROOT_PATH)
  set_target_properties(Catch2::Catch2 PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "")
else()
  find_package(Catch2 REQUIRED)
endif()
include(Catch)

set(support_sources support/support.cpp support/process_${panelc_system}.cpp support/link_support.cpp)
add_library(test_support STATIC support/main.cpp support/pictures.cpp ${support_sources})
target_link_libraries(test_support PUBLIC panelc_compiler Catch2::Catch2)
if(CMAKE_CROSSCOMPILING)
  set(drive Z:)  # Wine's name for this machine's root.
endif()
set_source_files_properties(support/support.cpp PROPERTIES COMPILE_DEFINITIONS
    "PANELC_SOURCE_DIR=\"${drive}${PROJECT_SOURCE_DIR}\";PANELC_BINARY_DIR=\"${drive}${PROJECT_BINARY_DIR}\"")
# Tests spend their time in the product, so their own code is compiled the quick way.
target_compile_options(test_support PUBLIC -O0)

set(skipped "skipped: the vendor corpus|skipped: Chromium|skipped: Windows lacks|panelc makes no symbolic links|Windows has no pseudo")

# The *_test.cpp files under each folder, with the helpers beside them, make one program: test_FOLDER. Each family
# has its own.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "^support/|^fuzz/entry.cpp$|^system/${panelc_other_system}/")
if(WIN32)
  # These test how panelc works with Linux's tools and permissions.
  list(FILTER sources EXCLUDE REGEX "^(integration|output|preview|released|fuzz|targets/interface)/|^serve/serve_test")
endif()
foreach(source IN LISTS sources)
  string(REGEX MATCH "^(targets/)?([^/]+)/" ignored ${source})
  set(name ${CMAKE_MATCH_2})
  if(NOT TARGET test_${name})
    add_executable(test_${name})
    set_target_properties(test_${name} PROPERTIES UNITY_BUILD ${PANELC_UNITY} UNITY_BUILD_BATCH_SIZE 0)
    target_link_libraries(test_${name} PRIVATE test_support PkgConfig::formats_libraries)
    if(WIN32)
      # Tests that send these must compile, to be skipped.
      target_compile_definitions(test_${name} PRIVATE SIGHUP=1 SIGKILL=9 SIGUSR1=10)
    endif()
    catch_discover_tests(test_${name} TEST_PREFIX "${name}: " PROPERTIES
                         SKIP_REGULAR_EXPRESSION "${skipped}" TIMEOUT 300
                         ENVIRONMENT "XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache")
  endif()
  target_sources(test_${name} PRIVATE ${source})
endforeach()

if(WIN32)
  add_executable(rsvg-convert wine/rsvg_convert.c)
else()
  add_library(fault_shim MODULE support/fault_shim.c)
  target_compile_options(fault_shim PRIVATE -fno-sanitize=all)
  target_link_options(fault_shim PRIVATE -fno-sanitize=all)
  add_dependencies(test_output fault_shim)
endif()

if(PANELC_FUZZ)
  add_executable(fuzz fuzz/entry.cpp fuzz/targets.cpp ${support_sources})
  target_link_libraries(fuzz PRIVATE panelc_compiler -fsanitize=fuzzer)
endif()
