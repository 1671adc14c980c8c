#include <algorithm>
#include <memory>

#include <fmt/core.h>

#include "compiler/cli/command.h"
#include "compiler/cli/project_name.h"
#include "compiler/output/paths.h"
#include "compiler/targets/allowances.h"
#include "compiler/targets/import_names.h"
#include "compiler/targets/target.h"

namespace panelc::cli {
namespace {

struct ImportArguments {
  std::string drive;
  std::string folder;
  std::string display;
  bool source_art = false;
};

/// An import in a folder of its own, and how it compiles.
struct StagedImport {
  system::TempFolder folder;
  std::vector<std::string> paths;
  targets::Import job;
  targets::Compilation rebuilt;

  bool has_name_clash() const {
    return std::ranges::any_of(rebuilt.diagnostics, [](const source::Diagnostic& one) {
      return one.check == "name-collision" || one.check == "repeated-name";
    });
  }
};

std::unique_ptr<StagedImport> stage_import(const targets::Target& target, const targets::Import& asked) {
  auto staged = std::make_unique<StagedImport>();
  staged->job = asked;
  staged->job.add_file = [&into = *staged](const std::string& path, ByteView bytes) {
    if (!system::stays_inside(path)) throw Error("bad-name", fmt::format("'{}' would lie outside the project", path));
    system::write_file(into.folder / path, bytes);
    into.paths.push_back(path);
  };
  target.import(staged->job);
  staged->rebuilt = targets::write_with_allowances(staged->folder / kDescriptionName, staged->job.description);
  staged->paths.emplace_back(kDescriptionName);
  return staged;
}

/// Numbers the pages and images if the source pictures' names keep the project from building.
std::unique_ptr<StagedImport> stage_sound_import(const targets::Target& target, targets::Import job) {
  std::unique_ptr<StagedImport> named = stage_import(target, job);
  if (!named->has_name_clash()) return named;
  job.source_names = false;
  job.notes.emplace_back("the source pictures' names would clash in the host header, so pages and images are numbered");
  std::unique_ptr<StagedImport> numbered = stage_import(target, job);
  return std::move(numbered->has_name_clash() ? named : numbered);
}

/// Copies the finished import into the folder, the description last. Nothing that is there already is replaced.
void deliver_import(const system::TempFolder& staging, const std::vector<std::string>& paths,
                    const std::string& folder) {
  for (const std::string& path : paths) {
    require_absent(system::join(folder, path));
    if (output::passes_link(folder, path)) require_absent(system::join(folder, path.substr(0, path.find('/'))));
  }
  for (const std::string& path : paths)
    system::write_file(system::join(folder, path), system::read_file(staging / path));
}

std::vector<std::string> notes_on(const StagedImport& staged) {
  const targets::Import& job = staged.job;
  std::vector<std::string> notes = job.notes;
  std::vector<std::string> changed;
  for (const auto& [path, digest] : job.promised) {
    const auto file = staged.rebuilt.files.find(path);
    if (file == staged.rebuilt.files.end() || file->second.digest != digest) changed.push_back(path);
  }
  if (staged.rebuilt.succeeded && !changed.empty())
    notes.push_back(targets::list_briefly(changed) + " will not build back the same");
  if (!job.ignored.empty())
    notes.push_back(fmt::format("left out {}, which a display ignores", targets::list_briefly(job.ignored)));
  return notes;
}

int run_import(const ImportArguments& arguments, const Console& console) {
  const std::string description_path = system::join(arguments.folder, kDescriptionName);
  require_absent(description_path);
  const output::Compiled compiled = output::open_output_or_drive(arguments.drive);

  targets::Import job{compiled.drive};
  if (arguments.source_art) job.art = targets::Import::Art::kSource;
  if (compiled.manifest) job.display = compiled.manifest->display;
  if (!arguments.display.empty()) job.display = model::find_display(arguments.display);
  const targets::Target& target = targets::target_of(compiled);
  if (job.display && job.display->family != target.family()) {
    throw Error("unknown-display",
                fmt::format("'{}' holds a {} project, but {} is of the {} family", arguments.drive, target.family(),
                            job.display->label(), job.display->family),
                "import it as it is; 'panelc build --display' then builds it for another family");
  }
  job.description.set("format", 1).set("name", project_name_for(arguments.folder));
  const std::unique_ptr<StagedImport> staged = stage_sound_import(target, job);
  deliver_import(staged->folder, staged->paths, arguments.folder);

  for (const std::string& note : notes_on(*staged)) console.note("note: " + note);
  std::vector<source::Diagnostic> faults = staged->rebuilt.diagnostics;
  if (!faults.empty()) {
    // Checked again in place, so that the messages name the user's files.
    faults = targets::compile_without_output({.project = description_path, .threads = targets::default_threads()})
                 .diagnostics;
    console.note("note: the project has faults that must be mended before it builds:");
  }
  for (source::Diagnostic& fault : faults) {
    fault.severity = source::Severity::kWarning;
    console.report(fault);
  }
  console.out(fmt::format("wrote {} and {} other files\n", description_path, staged->paths.size() - 1));
  return 0;
}

}  // namespace

Command import_command() {
  const auto arguments = std::make_shared<ImportArguments>();
  return {
      "import",
      "Turn a vendor-built folder into a description and its assets",
      {{"DRIVE", &arguments->drive, "A folder that holds THMT or DWIN_SET, or is one", "", true},
       {"-o,--output", &arguments->folder, "The folder for panel.yaml and the assets", "DIR", true},
       {"--display", &arguments->display, "A model or FAMILY:WIDTHxHEIGHT, where the files do not tell", "D"},
       {"--source-art", &arguments->source_art, "Use the lossless originals of the pictures, where DRIVE keeps them"}},
      [arguments](const Console& console) { return run_import(*arguments, console); }};
}

}  // namespace panelc::cli
