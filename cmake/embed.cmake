# Compiles the schemas, every resources/ folder and the default faces into `target`; formats/embedded.h finds them.
function(panelc_embed target)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} schemas/*.json compiler/*)
  list(FILTER files INCLUDE REGEX "^schemas/.*/|/resources/")
  foreach(face DejaVuSans DejaVuSans-Bold DejaVuSansMono DejaVuSansMono-Bold)
    list(APPEND files dejavu/${face}.ttf)
  endforeach()

  # Each kind of object file has its own name for constants, and Mach-O puts a mark before C's names.
  if(APPLE)
    set(data ".const\n")
    set(lead _)
  elseif(WIN32)
    set(data ".section .rdata,\"dr\"\n")
  else()
    set(data ".section .note.GNU-stack,\"\",%progbits\n.section .rodata\n")
  endif()
  set(index 0)
  foreach(name IN LISTS files)
    if(name MATCHES "^dejavu/(.*)")
      set(path ${DEJAVU_DIR}/${CMAKE_MATCH_1})
    else()
      set(path ${PROJECT_SOURCE_DIR}/${name})
    endif()
    list(APPEND paths ${path})
    set(symbol panelc_embedded_${index})
    string(APPEND data ".globl ${lead}${symbol}\n${lead}${symbol}: .incbin \"${path}\"\n"
           ".globl ${lead}${symbol}_end\n${lead}${symbol}_end:\n")
    string(APPEND declarations "extern \"C\" const std::uint8_t ${symbol}[], ${symbol}_end[];\n")
    string(APPEND entries "    {\"${name}\", {${symbol}, ${symbol}_end}},\n")
    math(EXPR index "${index} + 1")
  endforeach()

  set(base ${PROJECT_BINARY_DIR}/embedded)
  file(CONFIGURE OUTPUT ${base}/data.s @ONLY CONTENT "@data@")
  file(CONFIGURE OUTPUT ${base}/table.cpp @ONLY CONTENT [[
#include "formats/embedded.h"
@declarations@
std::span<const panelc::EmbeddedFile> panelc::embedded_files() {
  static const EmbeddedFile files[] = {
@entries@  };
  return files;
}
]])
  add_custom_command(OUTPUT ${base}/data.o COMMAND ${CMAKE_C_COMPILER} -c ${base}/data.s -o ${base}/data.o
                     DEPENDS ${base}/data.s ${paths} VERBATIM)
  target_sources(${target} PRIVATE ${base}/table.cpp ${base}/data.o)
endfunction()
