# Run by panelc_add_ui() after each build, in the current build folder, with `target`, `header`, `manifest` and
# `generator` set.
cmake_policy(VERSION 3.20)

if(NOT EXISTS "${header}")
  file(READ "${manifest}" json)
  string(JSON name GET "${json}" name)
  message(FATAL_ERROR "panelc_add_ui expected '${header}', but the project's name is '${name}'. "
                      "Run cmake again, or give it NAME ${name}.")
endif()

# CMake rewrites a depfile for Make or Ninja, and in doing so loses the meaning of some characters. An input that has
# one is named through a symbolic link. CMake also adds its own empty rules, so only the first rule is kept.
file(READ "${target}.d" rule)
string(REGEX REPLACE "([^\\])\n.*" "\\1 \\\\\n" rule "${rule}")
file(REMOVE_RECURSE "${target}.inputs")
while(rule MATCHES "\n  ([^\n]*[#$%&'\"][^\n]*) \\\\\n")
  set(escaped "${CMAKE_MATCH_1}")
  string(REGEX REPLACE "\\\\(.)" "\\1" path "${escaped}")
  string(REPLACE "$$" "$" path "${path}")
  string(MD5 link "${path}")
  file(MAKE_DIRECTORY "${target}.inputs")
  file(CREATE_LINK "${path}" "${target}.inputs/${link}" SYMBOLIC)
  string(REPLACE "\n  ${escaped} \\\n" "\n  ${target}.inputs/${link} \\\n" rule "${rule}")
endwhile()
if(generator MATCHES "Makefiles")
  # Unlike Ninja, Make does not notice that a by-product is gone, unless it is named here.
  string(REPLACE " " "\\ " escaped "${header}")
  string(REGEX REPLACE "[.]h$" "_ui.h" interface "${escaped}")
  string(APPEND rule "  ${escaped} ${interface}")
  # CMake only ever adds to this list, so an input that was deleted would force every later build.
  file(REMOVE "CMakeFiles/${target}_build.dir/compiler_depend.internal")
endif()
file(WRITE "${target}.d" "${rule}\n")

# A newer panelc may well write the same manifest, which would then look out of date for ever.
file(TOUCH_NOCREATE "${manifest}")
