#pragma once

#include "compiler/model/project.h"
#include "compiler/source/description.h"

namespace panelc::model {

/// Fills `project` from a description, and makes every check that does not depend on the family. `display` overrides
/// the description's. Returns whether the project has a display, without which no target can go on.
bool read_project(source::Description& description, const std::optional<Display>& display, Project& project,
                  source::Inputs& inputs, source::Diagnostics& diagnostics);

}  // namespace panelc::model
