#pragma once

#include "compiler/targets/target.h"

namespace panelc::dgus2 {

/// As Target::upload(): writes every slot file through VP 00AA.
void upload(targets::SerialUpload& job);

}  // namespace panelc::dgus2
