#pragma once

#include "compiler/source/inputs.h"

namespace panelc::output {

/// A rule for Make and Ninja that `target` depends on every file and folder that was read. Each also gets an empty rule
/// of its own, so that deleting one does not stop Make.
std::string depfile_text(const std::string& target, const source::InputRecords& inputs);

}  // namespace panelc::output
