#pragma once

#include "compiler/targets/dgus2/lower/references.h"

namespace panelc::dgus2 {

/// The project's sounds as one WAE file.
struct SoundLibrary {
  output::Blob blob;
  std::map<const model::Sound*, int> ids;  ///< From 1 unless pinned: a touch record's sound 0 is the default click.
};

/// Allocates the clips' IDs and encodes them through the cache. Nothing if the project has no sounds. A damaged clip is
/// reported and left out of the file.
std::optional<SoundLibrary> lower_sounds(targets::Build& build, const References& references);

}  // namespace panelc::dgus2
