#pragma once

#include <span>
#include <string_view>

#include "formats/error.h"

namespace panelc {

/// An intact file of a kind that we do not read, or one that uses a feature that we lack.
struct UnsupportedFormat : FormatError {
  UnsupportedFormat(const std::string& message, std::string advice) : FormatError(message, std::move(advice)) {
    check = "unsupported-format";
  }
};

/// A kind of file that people give in place of one that we read.
struct ForeignKind {
  std::size_t offset;
  std::string_view magic;
  std::string_view name;
  std::string_view advice;  ///< Empty for the usual advice.
};

/// The first kind that the file is of, or null.
inline const ForeignKind* find_kind(std::span<const ForeignKind> kinds, std::string_view file) {
  for (const ForeignKind& kind : kinds) {
    if (kind.offset <= file.size() && file.substr(kind.offset).starts_with(kind.magic)) return &kind;
  }
  return nullptr;
}

}  // namespace panelc
