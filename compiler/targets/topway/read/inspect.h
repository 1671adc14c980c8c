#pragma once

#include "compiler/targets/report.h"

namespace panelc::topway {

/// Whether `path` is a drive, a project's folder, a file with one of the editor's names, or a bitmap stream.
bool recognises(const std::string& path);
targets::Report inspect(const std::string& path);

}  // namespace panelc::topway
