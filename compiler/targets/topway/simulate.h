#pragma once

#include <memory>

#include "compiler/link/device.h"
#include "compiler/output/compiled.h"
#include "compiler/targets/simulator_options.h"

namespace panelc::topway {

std::unique_ptr<link::Device> simulate(const output::Compiled& compiled, const targets::SimulatorOptions& options);

}  // namespace panelc::topway
