#pragma once

#include "compiler/targets/build.h"

namespace panelc::topway {

/// Turns a project into the drive's files, the serial payloads, the host header and the manifest's entries.
void lower(targets::Build& build);

}  // namespace panelc::topway
