#pragma once

#include "compiler/targets/dgus2/read/set.h"
#include "compiler/targets/report.h"

namespace panelc::dgus2 {

/// As Target::recognises().
bool recognises(const std::string& path);
/// As Target::inspect().
targets::Report inspect(const std::string& path);

/// The files that overlap, pass the end of flash or of a chip, or lie in the module's own slots.
std::vector<targets::Report::Problem> slot_problems(const DwinSet& set, int slot_count);
/// Whether a file before this one in the set puts the same bytes in the same slots.
bool is_repeat(const DwinSet& set, const SetFile& file);

}  // namespace panelc::dgus2
