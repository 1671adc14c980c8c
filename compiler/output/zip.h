#pragma once

#include <map>
#include <string>

#include "formats/bytes.h"

namespace panelc::output {

/// A zip archive of `files`, by their paths. It records no time, owner or permission of this machine, so the same
/// files always give the same bytes.
Bytes zip_archive(const std::map<std::string, Bytes>& files);

}  // namespace panelc::output
