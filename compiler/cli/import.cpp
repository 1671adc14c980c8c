#include <fmt/core.h>

#include "compiler/cli/command.h"
#include "compiler/cli/project_name.h"
#include "compiler/output/paths.h"
#include "compiler/targets/compile.h"
#include "compiler/targets/target.h"

namespace panelc::cli {
namespace {

struct ImportArguments {
  std::string drive;
  std::string folder;
  std::string display;
};

/// Lists under `allow` the checks that the vendor's project does not pass, and returns how it then compiles.
targets::Compilation write_with_allowances(const std::string& path, source::Yaml& description) {
  std::set<std::string> allowed;
  // A check that passes can let a later one be reached.
  for (;;) {
    system::write_file(path, as_bytes(description.to_string()));
    targets::Compilation compiled =
        targets::compile_without_output({.project = path, .threads = targets::default_threads()});
    const std::size_t before = allowed.size();
    for (const source::Diagnostic& diagnostic : compiled.diagnostics) {
      if (diagnostic.allowable) allowed.insert(diagnostic.check);
    }
    if (allowed.size() == before) return compiled;
    source::Yaml list = source::Yaml::flow_list();
    for (const std::string& check : allowed) list.push(check);
    description.set_after("display", "allow", list);
  }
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

int run_import(const ImportArguments& arguments, const Console& console) {
  const std::string description_path = system::join(arguments.folder, kDescriptionName);
  require_absent(description_path);
  const output::Compiled compiled = output::open_output_or_drive(arguments.drive);
  const system::TempFolder staging;
  std::vector<std::string> paths;

  targets::Import job{compiled.drive};
  if (compiled.manifest) job.display = compiled.manifest->display;
  if (!arguments.display.empty()) job.display = model::find_display(arguments.display);
  const targets::Target& target = targets::target_of(compiled);
  if (job.display && job.display->family != target.family()) {
    throw Error("unknown-display",
                fmt::format("'{}' holds a {} project, but {} is of the {} family", arguments.drive, target.family(),
                            job.display->label(), job.display->family),
                "import it as it is; 'panelc build --display' then builds it for another family");
  }
  job.add_file = [&](const std::string& path, ByteView bytes) {
    if (!system::stays_inside(path))
      throw Error("bad-name", fmt::format("'{}' would lie outside '{}'", path, arguments.folder));
    system::write_file(staging / path, bytes);
    paths.push_back(path);
  };
  job.description.set("format", 1).set("name", project_name_for(arguments.folder));
  target.import(job);
  const targets::Compilation rebuilt = write_with_allowances(staging / kDescriptionName, job.description);
  std::vector<source::Diagnostic> faults = rebuilt.diagnostics;
  for (const auto& [path, digest] : job.promised) {
    const auto file = rebuilt.files.find(path);
    if (rebuilt.succeeded && (file == rebuilt.files.end() || file->second.digest != digest)) {
      job.notes.push_back(path + " will not build back the same");
    }
  }
  paths.emplace_back(kDescriptionName);
  deliver_import(staging, paths, arguments.folder);

  for (const std::string& note : job.notes) console.note("note: " + note);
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
  console.out(fmt::format("wrote {} and {} other files\n", description_path, paths.size() - 1));
  return 0;
}

}  // namespace

Command import_command() {
  const auto arguments = std::make_shared<ImportArguments>();
  return {"import",
          "Turn a vendor-built folder into a description and its assets",
          {{"DRIVE", &arguments->drive, "A folder that holds THMT or DWIN_SET, or is one", "", true},
           {"-o,--output", &arguments->folder, "The folder for panel.yaml and the assets", "DIR", true},
           {"--display", &arguments->display, "A model or FAMILY:WIDTHxHEIGHT, where the files do not tell", "D"}},
          [arguments](const Console& console) { return run_import(*arguments, console); }};
}

}  // namespace panelc::cli
