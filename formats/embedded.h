#pragma once

#include <span>
#include <string_view>

#include "formats/bytes.h"

namespace panelc {

/// A file compiled into the binary. Its name is its path in the source tree, or `dejavu/NAME.ttf`.
struct EmbeddedFile {
  std::string_view name;
  ByteView bytes;
};

std::span<const EmbeddedFile> embedded_files();

/// The embedded file with this name, which must exist.
ByteView embedded(std::string_view name);

}  // namespace panelc
