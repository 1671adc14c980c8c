#include "compiler/targets/dgus2/read/loaded_set.h"

#include <fmt/core.h>

#include "compiler/system/files.h"
#include "compiler/targets/dgus2/draw/draw.h"

namespace panelc::dgus2 {
namespace {

/// For a set in which nothing tells: the commonest module.
constexpr Size kAssumedScreen{800, 480};

std::string output_set_folder() {
  return system::join("drive", kSetFolder);
}

DwinSet listed_set(const output::Compiled& compiled) {
  DwinSet set;
  for (const std::string& name : set_file_names(*compiled.manifest)) {
    const FileRole role = role_of(name);
    Bytes bytes = compiled.read(system::join(output_set_folder(), name));
    set.files.push_back({name, role.kind, role.slot, bytes.size(), std::move(bytes)});
  }
  std::ranges::stable_sort(set.files, {}, [](const SetFile& file) { return std::pair(!file.slot, file.slot); });
  return set;
}

}  // namespace

std::vector<std::string> set_file_names(const output::Manifest& manifest) {
  std::vector<std::string> names;
  for (const output::Manifest::File& file : manifest.files) {
    if (system::parent_of(file.path) == output_set_folder()) names.push_back(system::name_of(file.path));
  }
  return names;
}

LoadedSet load_set(const output::Compiled& compiled) {
  LoadedSet loaded{compiled.manifest ? listed_set(compiled) : read_set(compiled.drive)};
  loaded.config = config_of(loaded.set).value_or(Config());
  Screen& screen = loaded.screen = screen_of(loaded.set);
  if (compiled.manifest) {
    screen.rotation = compiled.manifest->rotation;
    screen.size = compiled.manifest->display.size;
    if (screen.rotation % 180 != 0) std::swap(screen.size.width, screen.size.height);
  }
  if (Rect::of(screen.size).empty()) screen.size = kAssumedScreen;
  if (std::max(screen.size.width, screen.size.height) > kLongestScreenSide) {
    throw FormatError(
        fmt::format("the set claims a screen of {}x{}, which no display has", screen.size.width, screen.size.height));
  }
  loaded.config.backgrounds_slot = screen.backgrounds.value;
  loaded.config.quarter_turns = screen.rotation / 90 % 4;
  return loaded;
}

}  // namespace panelc::dgus2
