#pragma once

#include "compiler/output/compiled.h"
#include "compiler/simulate/device.h"
#include "compiler/targets/simulator_options.h"
#include "formats/t5uic1/frame.h"

namespace panelc::t5uic1 {

inline constexpr targets::FamilyOption kDeadLastByteOption{
    targets::FamilyOption::Command::kSimulate, "--dead-last-byte", "",
    "Ignore reads and writes of the last byte of SRAM and of data flash, as one owner reports"};

std::unique_ptr<simulate::Device> simulate(const output::Compiled& compiled, const targets::SimulatorOptions& options);

}  // namespace panelc::t5uic1
