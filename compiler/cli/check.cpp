#include "compiler/cli/project_options.h"
#include "compiler/targets/incremental.h"

namespace panelc::cli {

Command check_command() {
  const auto project = std::make_shared<ProjectOptions>();
  return {"check", "Make every check that a build makes, and write nothing", project->options(true),
          [project](const Console& console) {
            const targets::BuildOutcome result = targets::check_project(project->parsed());
            for (const source::Diagnostic& diagnostic : result.report.diagnostics) console.report(diagnostic);
            return result.succeeded ? 0 : 1;
          }};
}

}  // namespace panelc::cli
