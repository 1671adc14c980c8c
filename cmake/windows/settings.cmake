# What a build for Windows adds. toolchain.cmake has the compilers.
add_compile_definitions(_WIN32_WINNT=0x0A00 WIN32_LEAN_AND_MEAN XML_STATIC)
add_compile_options(-Wa,-mbig-obj)
# The compiler's own libraries go inside the program. The stack is as large as on Linux, which the limits on nesting
# assume.
add_link_options(-static -Wl,--stack,8388608 -Wl,--no-insert-timestamp)
# GNU ld takes minutes over each program, and Debian's GCC for Windows will run no other linker.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name= OUTPUT_VARIABLE gcc_libraries
                OUTPUT_STRIP_TRAILING_WHITESPACE)
set(CMAKE_CXX_LINK_EXECUTABLE "clang++-19 --target=x86_64-w64-mingw32 -fuse-ld=lld -pthread -L${gcc_libraries} \
<LINK_FLAGS> <OBJECTS> -o <TARGET> <LINK_LIBRARIES>")
set(CMAKE_CROSSCOMPILING_EMULATOR wine)
set(CMAKE_INSTALL_BINDIR .)
set(CMAKE_INSTALL_DOCDIR .)
add_subdirectory(cmake/windows/iconv)
