# Firmware and its display in one build. With panelc installed: cmake -S . -B build && cmake --build build
# To use it from its own build folder instead, add -Dpanelc_DIR=/path/to/panelc/build.
# The sources are those of the Make example.
cmake_minimum_required(VERSION 3.20)
project(fan C)

# panelc runs on the build machine, so it is not to be looked for under a cross compiler's root.
find_package(panelc 0.1 REQUIRED NO_CMAKE_FIND_ROOT_PATH)
panelc_add_ui(fan_ui PROJECT ../make/ui/panel.yaml ZIP fan_ui.zip)

add_executable(firmware ../make/main.c)
target_link_libraries(firmware PRIVATE fan_ui)
