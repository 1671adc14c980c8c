#pragma once

#include "compiler/targets/build.h"

namespace panelc::dgus2 {

/// What the header needs besides the manifest.
struct HostFacts {
  /// An image that is stored for the host to show.
  struct Icon {
    const model::ImageAsset* image = nullptr;
    Slot library;
    ImageId id;  ///< Of its first frame.
  };

  /// The VP to which a button that only reports writes its Manifest::Key::id; none if no button does.
  std::optional<Address> key_address;
  /// The curve channel of each graph variable, by name.
  std::map<std::string, int> channels;
  /// SoundLibrary::ids.
  std::map<const model::Sound*, int> sounds;
  /// The strings that are in UTF-16, by name.
  std::set<std::string> wide_strings;
  std::vector<Icon> icons;
};

/// Adds host/NAME.h. The manifest's pages, variables and keys must be complete. A variable's address is the VP that the
/// host writes, so that of the first character for scrolling text; its stride is in words. A string's setter writes up
/// to `length` bytes and an FFFF terminator, so it needs (length + 1) / 2 + 1 words.
void add_host_header(targets::Build& build, const HostFacts& facts);

}  // namespace panelc::dgus2
