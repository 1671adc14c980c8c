#pragma once

#include "compiler/targets/topway/lower/art.h"

namespace panelc::topway {

/// Writes host/NAME.h for what the manifest lists.
void write_host_header(targets::Build& build, const std::vector<NamedElement>& elements,
                       const std::vector<HostImage>& images);

}  // namespace panelc::topway
