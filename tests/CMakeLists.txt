find_package(Catch2 REQUIRED)
include(Catch)

add_library(test_support STATIC support/main.cpp support/support.cpp support/link_support.cpp)
target_link_libraries(test_support PUBLIC panelc_compiler Catch2::Catch2)
set_source_files_properties(support/support.cpp PROPERTIES COMPILE_DEFINITIONS
                            "PANELC_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";PANELC_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
# Tests spend their time in the product, so their own code is compiled the quick way.
target_compile_options(test_support PUBLIC -O0)

add_library(fault_shim MODULE support/fault_shim.c)
target_compile_options(fault_shim PRIVATE -fno-sanitize=all)
target_link_options(fault_shim PRIVATE -fno-sanitize=all)

# Each folder's *_test.cpp files, with the helpers beside them, make one program: test_FOLDER.
file(GLOB test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM test_files REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/fuzz/entry.cpp$")
  add_executable(test_${folder} ${sources})
  panelc_unity(test_${folder})
  target_link_libraries(test_${folder} PRIVATE test_support PkgConfig::formats_libraries)
  catch_discover_tests(test_${folder} TEST_PREFIX "${folder}: " PROPERTIES
                       SKIP_REGULAR_EXPRESSION "skipped: the vendor corpus" TIMEOUT 300)
endforeach()

add_dependencies(test_core fault_shim)

if(PANELC_FUZZ)
  add_executable(fuzz fuzz/entry.cpp fuzz/targets.cpp support/support.cpp support/link_support.cpp)
  target_link_libraries(fuzz PRIVATE panelc_compiler -fsanitize=fuzzer)
endif()
