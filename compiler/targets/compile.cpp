#include "compiler/targets/compile.h"

#include <thread>

#include "compiler/model/read_project.h"
#include "compiler/output/disk_store.h"
#include "compiler/targets/behaviour/behaviour.h"
#include "compiler/targets/interface/header.h"
#include "compiler/targets/lock_file.h"
#include "compiler/targets/target.h"

namespace panelc::targets {
namespace {

output::Manifest manifest_heading(const model::Project& project) {
  const model::Settings& settings = project.settings;
  return {.name = project.name,
          .display = project.display,
          .rotation = settings.rotation,
          .link = project.link,
          .code_page = settings.code_page,
          .folder = settings.folder,
          .byte_order = settings.byte_order};
}

}  // namespace

Digest CompileOptions::digest() const {
  Recipe recipe("options");
  recipe.add(project, choices.display, choices.language, werror, locked, choices.variants.size());
  for (const std::string& variant : choices.variants) recipe.add(variant);
  for (const std::string& value : choices.values) recipe.add(value);
  return recipe.digest();
}

Compilation compile(const CompileOptions& options, source::Inputs& inputs, output::Store& store) {
  source::Diagnostics diagnostics;
  source::Description description;
  model::Project project;
  Compilation result;
  if (model::expand_description(options.project, options.choices, description, inputs, diagnostics) &&
      model::read_project(description, project, inputs, diagnostics)) {
    const auto lock = std::make_shared<LockFile>();
    lock->load(lock_path_for(options.project), project.display.family, inputs, diagnostics);
    if (options.adjust_lock) options.adjust_lock(*lock);
    paint::Painter fresh;
    paint::Painter& painter = options.painter != nullptr ? *options.painter : fresh;
    painter.forget_failures();
    Build build{project, diagnostics,     {project, diagnostics, inputs}, painter, store,
                *lock,   options.threads, manifest_heading(project)};
    try {
      const Target& target = target_named(project.display.family);
      lower_with_behaviour(build, project, target.abilities(project), [&] { target.lower(build); }, options.on_pages);
      if (!diagnostics.failed()) add_interface_header(build, target);
    } catch (const Error& error) {
      diagnostics.error(error, {});
    }
    if (options.locked && !diagnostics.failed()) lock->require_current(diagnostics);
    result.manifest = std::move(build.manifest);
    result.files = std::move(build.files);
    result.summary = std::move(build.summary);
    result.lock = lock;
  }
  if (options.werror) diagnostics.promote_warnings();
  result.succeeded = !diagnostics.failed();
  result.diagnostics = diagnostics.sorted();
  return result;
}

Compilation compile_without_output(const CompileOptions& options) {
  const system::TempFolder scratch;
  system::make_folders(scratch / output::DiskStore::kBlobFolder);
  const output::CacheIndex nothing_known;
  output::DiskStore store(scratch.path(), nothing_known);
  source::Inputs inputs;
  return compile(options, inputs, store);
}

std::string lock_path_for(const std::string& project) {
  return system::join(system::parent_of(project), LockFile::kName);
}

int default_threads() {
  return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

}  // namespace panelc::targets
