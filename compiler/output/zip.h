#pragma once

#include <map>
#include <string>

#include "formats/bytes.h"

namespace panelc::output {

/// A zip archive of `files`, by their paths. It records no time, owner or permission of this machine, so the same
/// files always give the same bytes.
Bytes zip_archive(const std::map<std::string, Bytes>& files);

/// Whether every entry of an archive has the fixed date, permissions and layout that zip_archive() gives it.
bool is_our_zip(const std::string& path);

}  // namespace panelc::output
