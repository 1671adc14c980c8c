#pragma once

#include "compiler/targets/target.h"

namespace panelc::dgus2 {

inline constexpr targets::FamilyOption kChecksumOption{
    targets::FamilyOption::Command::kSimulate, "--checksum", "KIND",
    "What VP 00E0 answers: modbus (the default), swapped, other, zero or never"};
inline constexpr targets::FamilyOption kFlashReadOption{
    targets::FamilyOption::Command::kSimulate, "--flash-read", "SLOTS",
    "What VP 00AA reads back: all (the default), fonts (slots 16 to 31) or none"};
inline constexpr targets::FamilyOption kNoClockChipOption{
    targets::FamilyOption::Command::kSimulate, "--no-clock-chip", "",
    "Play a module without a hardware clock, which takes the time only at VP 0010"};

/// As Target::simulate().
std::unique_ptr<simulate::Device> simulate(const output::Compiled& compiled, const targets::SimulatorOptions& options);

}  // namespace panelc::dgus2
