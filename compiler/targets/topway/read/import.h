#pragma once

#include "compiler/targets/target.h"

namespace panelc::topway {

/// Describes a vendor-built folder so that it builds back byte for byte. What no key can express is carried as a file.
void import(targets::Import& job);

}  // namespace panelc::topway
