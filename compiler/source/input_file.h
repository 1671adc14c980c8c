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

/// Runs `action`, and gives any failure the place and the file's name.
template <class Action>
auto about_file(const std::string& path, Place place, const Action& action) {
  try {
    return action();
  } catch (const PlacedError&) {
    throw;
  } catch (const Error& error) {
    throw PlacedError(place,
                      std::string_view(error.what()).find(path) == std::string_view::npos ? error.about(path) : error);
  }
}

}  // namespace panelc::source
