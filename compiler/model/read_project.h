#pragma once

#include "compiler/expand/expand.h"
#include "compiler/model/project.h"

namespace panelc::model {

/// Reads the files and expands them. Returns whether the result is worth reading on; it may still have errors.
/// Throws Error if the chosen display is unknown.
bool expand_description(const std::string& path, const expand::Choices& choices, source::Description& description,
                        source::Inputs& inputs, source::Diagnostics& diagnostics);

/// Reads an expanded description. Returns whether the project has a display, so that a target can take it.
bool read_project(source::Description& description, Project& project, source::Inputs& inputs,
                  source::Diagnostics& diagnostics);

}  // namespace panelc::model
