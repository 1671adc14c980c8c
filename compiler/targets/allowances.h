#pragma once

#include "compiler/source/yaml_writer.h"
#include "compiler/targets/compile.h"

namespace panelc::targets {

/// Writes an imported description to `path`, with `allow` on each widget, variable, page, image or font that does not
/// pass a check, and at the top for what belongs to none of them. Returns how it then compiles.
Compilation write_with_allowances(const std::string& path, source::Yaml& description);

}  // namespace panelc::targets
