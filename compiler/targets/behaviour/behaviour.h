#pragma once

#include <functional>

#include "compiler/targets/abilities.h"
#include "compiler/targets/build.h"

namespace panelc::targets {

/// Lowers conditions, pop-ups, questions and languages, and whatever else `abilities` lacks, to plain pages, Looks,
/// gates and derived variables in `project`, which is the build's. Then calls `lower_family`, and lists in the manifest
/// what is left for the firmware interface to do. `on_pages` is as in CompileOptions.
void lower_with_behaviour(Build& build, model::Project& project, const Abilities& abilities,
                          const std::function<void()>& lower_family,
                          const std::function<void(const model::Project&)>& on_pages);

}  // namespace panelc::targets
