#include "compiler/targets/incremental.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "compiler/link/drive_rules.h"
#include "compiler/output/cache_bytes.h"
#include "compiler/output/recent_builds.h"
#include "compiler/targets/target.h"
#include "formats/text.h"

namespace panelc::source {

void cache_fields(auto& io, Diagnostic::Note& v) {
  io(v.message, v.file, v.line, v.column);
}

void cache_fields(auto& io, Diagnostic& v) {
  io(v.severity, v.check, v.message, v.hint, v.allowable, v.file, v.line, v.column, v.length, v.excerpt, v.notes);
}

}  // namespace panelc::source

namespace panelc::targets {

void cache_fields(auto& io, BuildReport& v) {
  io(v.diagnostics, v.name, v.display, v.assumptions);
  io(v.summary.flash_used, v.summary.flash_capacity, v.summary.serial_seconds, v.summary.rows);
  io(v.summary.serial_scope);
}

namespace {

/// The inputs that `upload --drive` would reach if it were pointed at the folder above theirs.
std::vector<output::Manifest::File> sources_in_reach(const Compilation& compiled, const source::InputRecords& inputs) {
  const link::DriveRules rules = target_named(compiled.manifest.display.family).drive_rules(compiled.manifest);
  std::set<std::string> folders{lower_case(rules.folder)};
  for (const std::string& name : rules.folder_names) folders.insert(lower_case(name));
  if (!rules.shared_list.empty()) folders.insert(lower_case(system::parent_of(rules.shared_list)));

  std::map<std::string, std::string> real_names;  // Inputs are many, and their folders few.
  std::set<std::tuple<std::string, std::uint64_t, Digest>> found;
  for (const auto& [named, record] : inputs) {
    if (record.kind != system::EntryKind::kFile) continue;
    for (const std::string& path : {named, system::follow_links(named)}) {
      const auto [folder, is_new] = real_names.try_emplace(system::parent_of(path));
      if (is_new) folder->second = system::name_of(system::real_path(folder->first));
      if (folders.contains(lower_case(folder->second)))
        found.emplace(system::join(folder->second, system::name_of(path)), record.size, record.digest);
    }
  }
  std::vector<output::Manifest::File> sources;
  sources.reserve(found.size());
  for (const auto& [path, size, digest] : found) sources.push_back({path, size, digest});
  return sources;
}

struct EarlierBuild {
  std::string folder;
  output::CacheIndex index;
};

/// The latest with these options, or else the latest.
EarlierBuild earlier_build(const CompileOptions& options) {
  EarlierBuild latest;
  for (const std::string& folder : output::recent_builds(options.project)) {
    EarlierBuild build{folder, output::read_index(output::read_if_there(system::join(folder, output::kIndexPath)))};
    if (build.index.options == options.digest()) return build;
    if (latest.index.files.empty()) latest = std::move(build);
  }
  return latest;
}

}  // namespace

BuildOutcome build_into(const std::string& folder, const CompileOptions& options) {
  output::OutputFolder out(folder);
  const output::CacheIndex& last = out.last_build();
  const Digest key = options.digest();
  BuildOutcome outcome;

  source::Inputs inputs(last.inputs);
  const std::optional<std::size_t> intact =
      key == last.options && inputs.all_known_unchanged() ? out.count_intact_outputs() : std::nullopt;
  if (intact) {
    output::Loader{last.report}(outcome.report);
    outcome.changes.unchanged = *intact;
  } else {
    inputs.start_again();
    Compilation compiled = compile(options, inputs, out.store());
    outcome.report = {std::move(compiled.diagnostics),
                      compiled.manifest.name,
                      compiled.manifest.display.label(),
                      {},
                      std::move(compiled.summary)};
    if (!compiled.succeeded) return outcome;
    for (const auto& assumption : compiled.manifest.assumptions) outcome.report.assumptions.push_back(assumption.name);
    compiled.manifest.sources = sources_in_reach(compiled, inputs.records());
    outcome.changes = out.commit(compiled.files, std::move(compiled.manifest), inputs.records());
  }
  output::Saver report;
  report(outcome.report);
  out.save_index(inputs.records(), key, report.finish());
  output::note_build(options.project, folder);
  outcome.inputs = inputs.records();
  outcome.succeeded = true;
  return outcome;
}

BuildOutcome check_project(const CompileOptions& options) {
  const EarlierBuild earlier = earlier_build(options);
  BuildOutcome outcome;
  source::Inputs inputs(earlier.index.inputs);
  if (earlier.index.options == options.digest() && inputs.all_known_unchanged()) {
    output::Loader{earlier.index.report}(outcome.report);
    outcome.succeeded = true;
    return outcome;
  }
  inputs.start_again();
  const system::TempFolder scratch;
  system::make_folders(scratch / output::DiskStore::kBlobFolder);
  output::DiskStore store(scratch.path(), earlier.index, earlier.folder);
  Compilation compiled = compile(options, inputs, store);
  // The folder is not locked, so a build may have taken a file from under the store.
  const auto is_io = [](const source::Diagnostic& diagnostic) { return diagnostic.check == "io"; };
  if (std::ranges::any_of(compiled.diagnostics, is_io)) compiled = compile_without_output(options);
  outcome.succeeded = compiled.succeeded;
  outcome.report.diagnostics = std::move(compiled.diagnostics);
  return outcome;
}

}  // namespace panelc::targets
