#pragma once

#include "compiler/targets/interface/wire.h"

namespace panelc::targets {

/// The path of NAME_ui.h in an output folder.
std::string interface_header_path(const output::Manifest& manifest);

/// Its text. No name in a project can make this fail: a constant whose name is taken gets `_2` or the like after it.
std::string interface_header(const output::Manifest& manifest, const Wire& wire);

}  // namespace panelc::targets
