#include "compiler/cli/project_options.h"
#include "compiler/source/description.h"
#include "compiler/system/file_identity.h"
#include "compiler/targets/lock_file.h"

namespace panelc::cli {
namespace {

/// What is asked for, and then each variant, unless one or a display is.
std::vector<targets::CompileOptions> builds_to_lock(const targets::CompileOptions& options) {
  std::vector<targets::CompileOptions> builds{options};
  source::Description typed;
  source::Inputs inputs;
  source::Diagnostics left_to_the_build;
  if (!options.choices.variants.empty() || !options.choices.display.empty() ||
      !source::load_description(options.project, typed, inputs, left_to_the_build))
    return builds;
  for (const source::Node::Entry& variant : (*typed.root)["variants"].entries)
    builds.emplace_back(options).choices.variants = {variant.key->text};
  return builds;
}

int run_lock(const targets::CompileOptions& options, const Console& console) {
  const std::vector<targets::CompileOptions> builds = builds_to_lock(options);
  std::shared_ptr<const targets::LockFile> lock;
  // The first round learns the most room that each name needs in any variant.
  for (std::size_t step = builds.size() > 1 ? 0 : 1; step < 2 * builds.size(); ++step) {
    targets::CompileOptions build = builds[step % builds.size()];
    if (lock) build.adjust_lock = [&](targets::LockFile& own) { own.follow(*lock, step <= builds.size()); };
    const targets::Compilation result = targets::compile_without_output(build);
    if (step == builds.size() || !result.succeeded) {
      for (const source::Diagnostic& diagnostic : result.diagnostics) console.report(diagnostic);
    }
    if (!result.succeeded && step % builds.size() > 0) {
      throw Error("bad-variant",
                  "the variant '" + build.choices.variants[0] + "' does not build, so nothing was locked",
                  "mend it, or lock the others one by one with --variant");
    }
    if (!result.succeeded) return 1;
    lock = result.lock;
  }
  const std::string path = targets::lock_path_for(options.project);
  const std::string text = lock->updated_text();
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
