#pragma once

#include <string>

namespace panelc::dgus2 {

/// DWIN's earlier displays load a DWIN_SET too, with the same control records but other pictures and settings. Throws
/// Error, naming the family, if `path` is such a set, a folder that holds one, or its configuration.
void refuse_older_set(const std::string& path);

/// Whether only those displays load a file of this name, so that it is data and not litter.
bool is_older_file(const std::string& name);

}  // namespace panelc::dgus2
