#pragma once

#include <compare>
#include <cstdint>
#include <string>

#include "formats/error.h"

namespace panelc::source {

/// A description file, decoded to UTF-8 with line feeds.
struct SourceFile {
  std::string path;  ///< As the user would type it from the working folder.
  std::string text;
};

struct Use;

/// A stretch of one line of a file. The file outlives it.
struct Place {
  const SourceFile* file = nullptr;  ///< Null for no place.
  std::uint32_t offset = 0;          ///< In bytes, into the file's text.
  std::uint32_t length = 1;
  const Use* use = nullptr;  ///< What brought a value from there to where it counts, if it was not written in place.

  /// This place, reached by the same uses as `outer` unless it has its own.
  Place within(Place outer) const { return {file, offset, length, use != nullptr ? use : outer.use}; }

  friend auto operator<=>(const Place&, const Place&) = default;
};

/// One step between what was typed and its effect, such as the use of a component.
struct Use {
  Place place;
  std::string what;       ///< Such as `in the 'screen' here`.
  bool of_value = false;  ///< Whether it is a `$name`.
};

/// An Error that knows its place, for code that has no Diagnostics at hand, such as a parallel job.
struct PlacedError : Error {
  PlacedError(Place where, const Error& error) : Error(error), place(where) {}
  Place place;
};

}  // namespace panelc::source
