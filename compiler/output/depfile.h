#pragma once

#include "compiler/source/inputs.h"

namespace panelc::output {

/// A rule for Make and Ninja that `target` depends on every file and folder that was read. Each also gets an empty rule
/// of its own, so that deleting one does not stop Make.
std::string depfile_text(const std::string& target, const source::InputRecords& inputs);

/// Whether a file is such a rule for a manifest, with no recipe or other line added.
bool is_depfile(const std::string& path);

}  // namespace panelc::output
