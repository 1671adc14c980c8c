# `cmake --install`, the CMake package for firmware projects, and the .deb that `cpack` makes.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(panelc_package_dir ${CMAKE_INSTALL_DATADIR}/cmake/panelc)

install(TARGETS panelc)
install(DIRECTORY schemas DESTINATION ${CMAKE_INSTALL_DATADIR}/panelc PATTERN source EXCLUDE)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} REGEX "/examples/[^/]+/(build|out|preview)$" EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
# The default faces are inside the binary, so their licence goes with it.
install(FILES /usr/share/doc/fonts-dejavu-core/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright.dejavu
        OPTIONAL)

# Installs what `panelc ARGN` prints, compressed if the name says so. The manual page and the completions
# come from the binary's own table of commands.
function(panelc_install_printed folder name)
  set(file "${PROJECT_BINARY_DIR}/printed/${name}")
  list(JOIN ARGN " " arguments)
  if(name MATCHES "\\.gz$")
    string(APPEND arguments " COMMAND gzip -9n")
  endif()
  install(CODE "
    file(MAKE_DIRECTORY [[${PROJECT_BINARY_DIR}/printed]])
    execute_process(COMMAND [[$<TARGET_FILE:panelc>]] ${arguments} OUTPUT_FILE [[${file}]] COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES "${file}" DESTINATION ${folder})
endfunction()

if(NOT WIN32)
  panelc_install_printed(${CMAKE_INSTALL_MANDIR}/man1 panelc.1.gz manual)
  panelc_install_printed(${CMAKE_INSTALL_DATADIR}/bash-completion/completions panelc completion bash)
  panelc_install_printed(${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions _panelc completion zsh)
endif()

# The package is written twice: to be installed, and for use straight from the build folder with -Dpanelc_DIR=build.
set(panelc_program_dir ${CMAKE_INSTALL_BINDIR})
configure_package_config_file(cmake/package/panelcConfig.cmake.in package/panelcConfig.cmake
                              INSTALL_DESTINATION ${panelc_package_dir} PATH_VARS panelc_program_dir)
set(panelc_program_dir ${PROJECT_BINARY_DIR})
configure_package_config_file(cmake/package/panelcConfig.cmake.in panelcConfig.cmake INSTALL_PREFIX ${PROJECT_BINARY_DIR}
                              INSTALL_DESTINATION ${PROJECT_BINARY_DIR} PATH_VARS panelc_program_dir)
configure_file(cmake/package/panelcAddUi.cmake panelcAddUi.cmake COPYONLY)
configure_file(cmake/package/panelcAfterBuild.cmake panelcAfterBuild.cmake COPYONLY)
# Firmware is built for another processor than panelc, so the pointer size must not be compared.
write_basic_package_version_file(panelcConfigVersion.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES ${PROJECT_BINARY_DIR}/package/panelcConfig.cmake ${PROJECT_BINARY_DIR}/panelcConfigVersion.cmake
              cmake/package/panelcAddUi.cmake cmake/package/panelcAfterBuild.cmake
        DESTINATION ${panelc_package_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The panelc developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ
                                                WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "panelc compiles a YAML description of a user interface into the files that
a TOPWAY, DWIN DGUS II or DWIN T5UIC1 display loads, with a C header for the
firmware. It also previews, packages, uploads and simulates them.")
# The libraries are read off the binary. SVG needs a program.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "librsvg2-bin (>= 2.52)")
include(CPack)
