#pragma once

#include "compiler/link/device.h"
#include "compiler/output/compiled.h"
#include "compiler/targets/simulator_options.h"
#include "formats/t5uic1/frame.h"

namespace panelc::t5uic1 {

inline constexpr targets::FamilyOption kDeadLastByteOption{
    targets::FamilyOption::Command::kSimulate, "--dead-last-byte", "",
    "Ignore reads and writes of the last byte of SRAM and of data flash, as one owner reports"};

std::unique_ptr<link::Device> make_simulator(const output::Compiled& compiled,
                                             const targets::SimulatorOptions& options);

/// Throws Error with the check `bad-option` if the link asks for framing or flow control that the display lacks.
Checksum checksum_of(const model::Link& link);

}  // namespace panelc::t5uic1
