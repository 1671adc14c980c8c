#pragma once

#include <map>

#include "formats/bytes.h"

namespace panelc::topway {

/// A start tag of a `.tml` file. These files are XML without text, entities or comments.
struct Tag {
  std::string name;
  std::map<std::string, std::string, std::less<>> attributes;

  /// Nothing if the attribute is missing. Throws FormatError if it is not a decimal number.
  std::optional<int> number(std::string_view attribute) const;
};

/// The start tags inside the root, in order. Throws FormatError if the root is not named `root` or is never closed.
std::vector<Tag> read_tags(ByteView file, std::string_view root);

}  // namespace panelc::topway
