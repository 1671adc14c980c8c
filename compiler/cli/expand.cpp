#include <memory>

#include "compiler/cli/project_options.h"
#include "compiler/model/read_project.h"

namespace panelc::cli {
namespace {

int run_expand(const targets::CompileOptions& options, const Console& console) {
  source::Description description;
  source::Inputs inputs;
  source::Diagnostics diagnostics;
  const bool read = model::expand_description(options.project, options.choices, description, inputs, diagnostics);
  for (const source::Diagnostic& diagnostic : diagnostics.sorted()) console.report(diagnostic);
  if (!read || diagnostics.failed()) return 1;
  console.out(expand::to_yaml(description, options.project));
  return 0;
}

}  // namespace

Command expand_command() {
  const auto project = std::make_shared<ProjectOptions>();
  return {"expand", "Print the plain description, with every box worked out", project->options(false),
          [project](const Console& console) { return run_expand(project->parsed(), console); }};
}

}  // namespace panelc::cli
