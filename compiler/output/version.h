#pragma once

#include <string_view>

#include "compiler/source/digest.h"

namespace panelc::output {

std::string_view version();

/// Tells one panelc from another, even two builds of one version, so that none trusts the other's cache.
Digest tool_identity();

}  // namespace panelc::output
