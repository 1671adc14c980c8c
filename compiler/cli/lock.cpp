#include "compiler/cli/project_options.h"
#include "compiler/system/file_identity.h"

namespace panelc::cli {
namespace {

int run_lock(const targets::CompileOptions& options, const Console& console) {
  const targets::Compilation result = targets::compile_without_output(options);
  for (const source::Diagnostic& diagnostic : result.diagnostics) console.report(diagnostic);
  if (!result.succeeded) return 1;
  const std::string path = targets::lock_path_for(options.project);
  const std::string text = result.lock_text();
  const bool is_current = system::kind_of(path) == system::EntryKind::kFile && as_text(system::read_file(path)) == text;
  if (!is_current) system::rewrite_file(path, as_bytes(text));
  console.out(is_current ? path + " is up to date\n" : "wrote " + path + "\n");
  return 0;
}

}  // namespace

Command lock_command() {
  const auto project = std::make_shared<ProjectOptions>();
  return {"lock", "Record the allocated addresses and IDs in panel.lock, so that they never move",
          project->options(false), [project](const Console& console) { return run_lock(project->parsed(), console); }};
}

}  // namespace panelc::cli
