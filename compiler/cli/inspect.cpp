#include <fmt/core.h>

#include <algorithm>

#include "compiler/cli/command.h"
#include "compiler/cli/tables.h"
#include "compiler/source/json_text.h"
#include "compiler/system/files.h"
#include "compiler/targets/target.h"

namespace panelc::cli {
namespace {

using source::json_string;
using targets::Report;

struct InspectArguments {
  std::string path;
  bool json = false;
};

template <class Items, class Print>
std::string joined(const Items& items, std::string_view separator, const Print& print) {
  std::string text;
  for (const auto& item : items) text += std::string(text.empty() ? "" : separator) + print(item);
  return text;
}

std::string facts_as_json(const std::vector<Report::Fact>& facts) {
  return joined(facts, ", ", [](const Report::Fact& fact) {
    return fmt::format("{}: {}", json_string(fact.name),
                       fact.number ? std::to_string(*fact.number) : json_string(fact.text));
  });
}

std::string report_as_json(const Report& report, std::string_view family, bool sound) {
  constexpr std::string_view kNext = ",\n    ";
  const std::string files = joined(report.files, kNext, [](const Report::File& file) {
    return fmt::format(R"({{"path": {}, "size": {}, "kind": {}, "facts": {{{}}}}})", json_string(file.path), file.size,
                       json_string(file.kind), facts_as_json(file.facts));
  });
  const std::string memory = joined(report.memory.regions, kNext, [](const output::Region& region) {
    return fmt::format(R"({{"space": {}, "name": {}, "start": {}, "size": {}}})", json_string(region.space),
                       json_string(region.name), region.start, region.size);
  });
  const std::string problems = joined(report.problems, kNext, [](const Report::Problem& problem) {
    return fmt::format(R"({{"severity": "{}", "check": {}, "path": {}, "message": {}, "hint": {}}})",
                       problem.severity == source::Severity::kError ? "error" : "warning", json_string(problem.check),
                       json_string(problem.path), json_string(problem.message), json_string(problem.hint));
  });
  const auto list = [](const std::string& items) { return items.empty() ? "[]" : "[\n    " + items + "\n  ]"; };
  return fmt::format(
      "{{\n  \"family\": {},\n  \"ok\": {},\n  \"facts\": {{{}}},\n  \"files\": {},\n  \"memory\": {},\n  "
      "\"problems\": {}\n}}\n",
      json_string(family), sound, facts_as_json(report.facts), list(files), list(memory), list(problems));
}

std::string spoken(std::string name) {
  std::replace(name.begin(), name.end(), '_', ' ');
  return name;
}

std::string report_as_text(const Report& report, std::string_view family) {
  std::vector<std::vector<std::string>> facts = {{"family", std::string(family)}};
  for (const Report::Fact& fact : report.facts) facts.push_back({spoken(fact.name), fact.text});
  std::vector<std::vector<std::string>> files;
  files.reserve(report.files.size());
  for (const Report::File& file : report.files) {
    files.push_back(
        {file.path, fmt::format("{:>9}", file.size), file.kind,
         joined(file.facts, ", ", [](const Report::Fact& fact) { return spoken(fact.name) + " " + fact.text; })});
  }
  return format_table(facts, 0) + (files.empty() ? "" : "\n") + format_table(files, 0);
}

/// An output folder is checked against its manifest first, and then its drive is inspected like any other.
Report inspect_output(const output::Compiled& compiled, const targets::Target& target) {
  const output::Manifest& manifest = *compiled.manifest;
  Report report = target.recognises(compiled.drive) ? target.inspect(compiled.drive) : Report{};
  std::erase_if(report.facts, [](const Report::Fact& fact) { return fact.name == "display"; });
  report.facts.insert(report.facts.begin(),
                      {Report::fact("project", manifest.name), Report::fact("display", manifest.display.label())});
  if (!manifest.assumptions.empty()) {
    report.facts.push_back(
        Report::fact("assumptions", joined(manifest.assumptions, ", ", [](const auto& one) { return one.name; })));
  }
  for (const output::Manifest::File& file : manifest.files) {
    if (file.path.starts_with("serial/")) report.files.push_back({file.path, file.size, "serial payload"});
    if (file.path.starts_with("host/")) report.files.push_back({file.path, file.size, "host code"});
  }
  report.memory = manifest.memory;
  return report;
}

int run_inspect(const InspectArguments& arguments, const Console& console) {
  const system::EntryKind kind = system::kind_of(arguments.path);
  if (kind == system::EntryKind::kMissing) throw Error("missing-file", fmt::format("there is no '{}'", arguments.path));
  const bool is_manifest = system::name_of(arguments.path) == output::kManifestName;
  output::Compiled compiled{arguments.path, arguments.path};
  if (is_manifest) compiled = output::open_output(system::parent_of(system::real_path(arguments.path)));
  if (kind == system::EntryKind::kFolder) compiled = output::open_output_or_drive(arguments.path);
  const targets::Target& target = targets::target_of(compiled);
  const Report report = compiled.manifest ? inspect_output(compiled, target) : target.inspect(arguments.path);

  const bool sound = std::none_of(report.problems.begin(), report.problems.end(), [](const Report::Problem& problem) {
    return problem.severity == source::Severity::kError;
  });
  console.out(arguments.json ? report_as_json(report, target.family(), sound)
                             : report_as_text(report, target.family()));
  for (const Report::Problem& problem : report.problems) {
    console.report(
        source::Diagnostic{problem.severity, problem.check, problem.message, problem.hint, false, problem.path});
  }
  return sound ? 0 : 1;
}

}  // namespace

Command inspect_command() {
  const auto arguments = std::make_shared<InspectArguments>();
  return {"inspect",
          "Describe and check a file or folder, ours or a vendor's",
          {{"PATH", &arguments->path, "An output folder, a drive, or one of its files", "", true},
           {"--json", &arguments->json, "Print the description as JSON"}},
          [arguments](const Console& console) { return run_inspect(*arguments, console); }};
}

}  // namespace panelc::cli
