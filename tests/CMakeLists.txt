find_package(Catch2 REQUIRED)
include(Catch)

add_library(test_support STATIC support/main.cpp support/support.cpp support/link_support.cpp support/pictures.cpp)
target_link_libraries(test_support PUBLIC panelc_compiler Catch2::Catch2)
set_source_files_properties(support/support.cpp PROPERTIES COMPILE_DEFINITIONS
                            "PANELC_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";PANELC_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
# Tests spend their time in the product, so their own code is compiled the quick way.
target_compile_options(test_support PUBLIC -O0)

add_library(fault_shim MODULE support/fault_shim.c)
target_compile_options(fault_shim PRIVATE -fno-sanitize=all)
target_link_options(fault_shim PRIVATE -fno-sanitize=all)

# The *_test.cpp files under each folder, with the helpers beside them, make one program: test_FOLDER. Each family
# has its own.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "^support/|^fuzz/entry.cpp$")
foreach(source IN LISTS sources)
  string(REGEX MATCH "^(targets/)?([^/]+)/" ignored ${source})
  set(name ${CMAKE_MATCH_2})
  if(NOT TARGET test_${name})
    add_executable(test_${name})
    set_target_properties(test_${name} PROPERTIES UNITY_BUILD ${PANELC_UNITY} UNITY_BUILD_BATCH_SIZE 0)
    target_link_libraries(test_${name} PRIVATE test_support PkgConfig::formats_libraries)
    catch_discover_tests(test_${name} TEST_PREFIX "${name}: " PROPERTIES
                         SKIP_REGULAR_EXPRESSION "skipped: the vendor corpus|skipped: Chromium" TIMEOUT 300
                         ENVIRONMENT "XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache")
  endif()
  target_sources(test_${name} PRIVATE ${source})
endforeach()

add_dependencies(test_output fault_shim)

if(PANELC_FUZZ)
  add_executable(fuzz fuzz/entry.cpp fuzz/targets.cpp support/support.cpp support/link_support.cpp)
  target_link_libraries(fuzz PRIVATE panelc_compiler -fsanitize=fuzzer)
endif()
