cmake_policy(VERSION 3.20)

# panelc_add_ui(<target> PROJECT <file> [NAME <name>] [OUTPUT_DIR <folder>] [DISPLAY <display>] [LOCKED] [WERROR]
#               [VARIANT <name>...] [SET <name>=<value>...] [LANGUAGE <name>] [ZIP <file>] [IMAGE <file>])
#
# Builds a description whenever one of its inputs has changed. Link <target> to the firmware to include the generated
# headers. docs/integration.md has the details.
function(panelc_add_ui target)
  cmake_parse_arguments(PARSE_ARGV 1 ui "LOCKED;WERROR" "PROJECT;NAME;OUTPUT_DIR;DISPLAY;LANGUAGE;ZIP;IMAGE" "VARIANT;SET")
  if(DEFINED ui_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "panelc_add_ui: unknown argument '${ui_UNPARSED_ARGUMENTS}'")
  elseif(NOT DEFINED ui_PROJECT)
    message(FATAL_ERROR "panelc_add_ui: PROJECT must name the description")
  endif()
  get_filename_component(project "${ui_PROJECT}" ABSOLUTE)
  if(NOT EXISTS "${project}")
    message(FATAL_ERROR "panelc_add_ui: there is no file '${project}'")
  endif()
  if(NOT DEFINED ui_OUTPUT_DIR)
    set(ui_OUTPUT_DIR "${target}.out")
  endif()
  get_filename_component(out "${ui_OUTPUT_DIR}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")

  # Ninja must know beforehand which headers the command writes, or it would recompile the firmware one build late.
  if(NOT DEFINED ui_NAME)
    file(STRINGS "${project}" name_line REGEX "^name *:" LIMIT_COUNT 1 ENCODING UTF-8)
    set(ui_NAME panel)
    if(name_line MATCHES "^name *: *[\"']?([A-Za-z0-9_]+)")
      set(ui_NAME "${CMAKE_MATCH_1}")
    endif()
  endif()
  set(header "${out}/host/${ui_NAME}.h")
  set(manifest "${out}/manifest.json")
  set(depfile "${CMAKE_CURRENT_BINARY_DIR}/${target}.d")

  set(options "")
  if(DEFINED ui_DISPLAY)
    list(APPEND options --display "${ui_DISPLAY}")
  endif()
  if(DEFINED ui_LANGUAGE)
    list(APPEND options --language "${ui_LANGUAGE}")
  endif()
  foreach(variant IN LISTS ui_VARIANT)
    list(APPEND options --variant "${variant}")
  endforeach()
  foreach(value IN LISTS ui_SET)
    list(APPEND options --set "${value}")
  endforeach()
  if(ui_LOCKED)
    list(APPEND options --locked)
  endif()
  if(ui_WERROR)
    list(APPEND options --werror)
  endif()
  add_custom_command(
    OUTPUT "${manifest}"
    BYPRODUCTS "${header}" "${out}/host/${ui_NAME}_ui.h"
    COMMAND panelc::panelc build "${project}" -o "${out}" --depfile "${depfile}" ${options}
    COMMAND "${CMAKE_COMMAND}" "-Dtarget=${target}" "-Dheader=${header}" "-Dmanifest=${manifest}"
            "-Dgenerator=${CMAKE_GENERATOR}" -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/panelcAfterBuild.cmake"
    DEPENDS "${project}" "$<TARGET_FILE:panelc::panelc>"
    DEPFILE "${depfile}"
    COMMENT "Building UI ${target}"
    VERBATIM)

  set(products "${manifest}")
  foreach(kind ZIP IMAGE)
    if(DEFINED ui_${kind})
      get_filename_component(file "${ui_${kind}}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")
      string(TOLOWER "--${kind}" option)
      add_custom_command(OUTPUT "${file}" COMMAND panelc::panelc package "${out}" ${option} "${file}"
                         DEPENDS "${manifest}" COMMENT "Packaging UI ${target}" VERBATIM)
      list(APPEND products "${file}")
    endif()
  endforeach()

  add_custom_target(${target}_build ALL DEPENDS ${products})
  add_custom_target(${target}_preview COMMAND panelc::panelc preview "${out}" -o
                                              "${CMAKE_CURRENT_BINARY_DIR}/${target}.preview" VERBATIM)
  add_dependencies(${target}_preview ${target}_build)

  add_library(${target} INTERFACE)
  target_include_directories(${target} INTERFACE "${out}/host")
  add_dependencies(${target} ${target}_build)
  set_target_properties(${target} PROPERTIES PANELC_OUTPUT_DIR "${out}")
endfunction()
