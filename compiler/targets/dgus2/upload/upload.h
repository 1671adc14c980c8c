#pragma once

#include "compiler/targets/target.h"

namespace panelc::dgus2 {

inline constexpr targets::FamilyOption kFlashSizeOption{
    targets::FamilyOption::Command::kUpload, "--flash-kib", "KIB",
    "The size of the module's flash, for a module that does not let panelc find it out"};

/// As Target::upload(): writes every slot file through VP 00AA.
void upload(targets::SerialUpload& job);
/// As Target::replaced_fonts().
std::vector<targets::ReplacedFont> replaced_fonts(const output::Manifest& manifest);

}  // namespace panelc::dgus2
