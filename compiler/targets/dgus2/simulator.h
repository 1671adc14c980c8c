#pragma once

#include "compiler/targets/target.h"

namespace panelc::dgus2 {

/// As Target::simulate().
std::unique_ptr<link::Device> simulate(const output::Compiled& compiled, const targets::SimulatorOptions& options);

}  // namespace panelc::dgus2
