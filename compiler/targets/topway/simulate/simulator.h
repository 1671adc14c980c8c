#pragma once

#include <memory>

#include "compiler/output/compiled.h"
#include "compiler/simulate/device.h"
#include "compiler/targets/simulator_options.h"

namespace panelc::topway {

std::unique_ptr<simulate::Device> simulate(const output::Compiled& compiled, const targets::SimulatorOptions& options);

}  // namespace panelc::topway
