#pragma once

#include "compiler/source/digest.h"
#include "compiler/source/place.h"

namespace panelc::source {

/// A file that a description names, and that is known to exist.
struct InputFile {
  std::string path;
  Digest digest;
  std::uint64_t size = 0;
  Place place;  ///< Where it is named.

  /// Safe from any thread. Throws PlacedError if the file cannot be read, or has changed since it was hashed.
  Bytes read() const;
};

}  // namespace panelc::source
