#include <fmt/core.h>

#include <cmath>

#include "compiler/cli/project_options.h"
#include "compiler/cli/tables.h"
#include "compiler/output/depfile.h"
#include "compiler/system/file_times.h"
#include "compiler/targets/incremental.h"
#include "formats/text.h"

namespace panelc::cli {
namespace {

struct BuildArguments : ProjectOptions {
  std::string folder;
  std::string depfile;
};

/// The first few of `words`, and how many more there are.
std::string first_few(const std::vector<std::string>& words, std::size_t shown) {
  std::string text;
  for (std::size_t i = 0; i < std::min(shown, words.size()); ++i) text += (i > 0 ? ", " : "") + words[i];
  return words.size() > shown ? fmt::format("{} and {} more", text, words.size() - shown) : text;
}

std::string describe_changes(const output::Changes& changes) {
  std::vector<std::string> names;
  names.reserve(changes.written.size());
  for (const std::string& path : changes.written) names.push_back(system::name_of(path));
  std::string text = fmt::format("{} of {} files", names.size(), names.size() + changes.unchanged);
  if (!names.empty() && changes.unchanged > 0) text += ": " + first_few(names, 4);
  return changes.removed > 0 ? fmt::format("{}; removed {}", text, changes.removed) : text;
}

std::string describe_flash(const targets::Summary& summary) {
  if (summary.flash_capacity == 0) return byte_count_text(summary.flash_used) + " (the capacity is not published)";
  return fmt::format("{} of {} ({:.0f}%)", byte_count_text(summary.flash_used), byte_count_text(summary.flash_capacity),
                     100.0 * static_cast<double>(summary.flash_used) / static_cast<double>(summary.flash_capacity));
}

std::string describe_seconds(double seconds) {
  const int whole = static_cast<int>(std::lround(seconds));
  if (whole >= 60) return fmt::format("about {} min {} s", whole / 60, whole % 60);
  return seconds < 1 ? "under 1 s" : fmt::format("about {} s", whole);
}

std::string build_table(const targets::BuildOutcome& outcome, const std::string& folder) {
  const targets::BuildReport& report = outcome.report;
  std::vector<std::vector<std::string>> rows = {{"rebuilt", describe_changes(outcome.changes)},
                                                {"flash", describe_flash(report.summary)}};
  for (const auto& [heading, text] : report.summary.rows) rows.push_back({heading, text});
  const std::string scope = report.summary.serial_scope.empty() ? "" : report.summary.serial_scope + ": ";
  rows.push_back({"serial upload", scope + describe_seconds(report.summary.serial_seconds)});
  if (!report.assumptions.empty())
    rows.push_back({"assumptions", first_few(report.assumptions, 3) + "; see manifest.json"});
  return fmt::format("{} for {} in {}\n{}", report.name, report.display, folder, format_table(rows, 2));
}

std::string claim_depfile(const std::string& path, const source::InputRecords& inputs) {
  output::Ownership ownership;
  for (const auto& entry : inputs) ownership.add_input(entry.first);
  return ownership.claim(path, "a depfile", output::is_depfile);
}

void warn_of_spared_files(const output::Changes& changes, const Console& console) {
  for (const auto& [path, kept] : changes.set_aside) {
    console.warn("edited-output", fmt::format("'{}' had changed since it was built, and is replaced", path),
                 fmt::format("what it held is now in '{}'", kept));
  }
  for (const std::string& path : changes.left) {
    console.warn("stale-file",
                 fmt::format("'{}' is no longer an output, but stays: it was edited, or is an input", path),
                 "move it out of the output folder, or delete it");
  }
}

void write_depfile(const BuildArguments& arguments, const source::InputRecords& inputs) {
  const std::string manifest = system::join(arguments.folder, output::kManifestName);
  system::write_file(claim_depfile(arguments.depfile, inputs), as_bytes(output::depfile_text(manifest, inputs)));
  // After an edit that changes no output, Make would otherwise run the build for ever.
  const std::int64_t built = system::stamp_of(manifest).value_or(system::Stamp{}).modified_ns;
  for (const auto& entry : inputs) {
    if (system::stamp_of(entry.first).value_or(system::Stamp{}).modified_ns > built) return system::touch(manifest);
  }
}

int run_build(const BuildArguments& arguments, const Console& console) {
  if (arguments.folder.empty()) throw UsageError("the output folder has no name");
  // Also before the build, or Make would find the manifest up to date after the refusal.
  if (!arguments.depfile.empty()) claim_depfile(arguments.depfile, {{arguments.compile.project, {}}});
  const targets::BuildOutcome outcome = targets::build_into(arguments.folder, arguments.parsed());
  for (const source::Diagnostic& diagnostic : outcome.report.diagnostics) console.report(diagnostic);
  if (!outcome.succeeded) return 1;
  warn_of_spared_files(outcome.changes, console);
  if (!arguments.depfile.empty()) write_depfile(arguments, outcome.inputs);
  console.out(build_table(outcome, arguments.folder));
  return 0;
}

}  // namespace

Command build_command() {
  const auto arguments = std::make_shared<BuildArguments>();
  std::vector<Option> options = arguments->options(true);
  options.insert(options.begin() + 1, {"-o,--output", &arguments->folder, "The output folder", "OUT", true});
  options.push_back({"--depfile", &arguments->depfile, "Write the inputs as a rule for Make or Ninja", "FILE"});
  return {"build", "Compile a description into the files that a display loads", options,
          [arguments](const Console& console) { return run_build(*arguments, console); }};
}

}  // namespace panelc::cli
