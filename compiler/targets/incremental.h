#pragma once

#include "compiler/output/output_folder.h"
#include "compiler/targets/compile.h"

namespace panelc::targets {

/// What a build has to say, whether it ran or found nothing to do.
struct BuildReport {
  std::vector<source::Diagnostic> diagnostics;
  std::string name;
  std::string display;
  std::vector<std::string> assumptions;
  Summary summary;
};

struct BuildOutcome {
  bool succeeded = false;
  BuildReport report;
  output::Changes changes;
  source::InputRecords inputs;
};

/// Brings the output folder up to date. If the options, the inputs and the outputs are all as the last build left them,
/// the description is not even parsed.
BuildOutcome build_into(const std::string& folder, const CompileOptions& options);

/// The verdict and the diagnostics of a build, without its files. It reuses what builds of the description have left in
/// their output folders, and changes nothing there.
BuildOutcome check_project(const CompileOptions& options);

}  // namespace panelc::targets
