#include "compiler/targets/incremental.h"

#include "compiler/output/cache_bytes.h"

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

BuildOutcome build_into(const std::string& folder, const CompileOptions& options) {
  output::OutputFolder out(folder);
  const output::CacheIndex& last = out.last_build();
  const Digest key = Recipe("options").add(options.project, options.display, options.werror, options.locked).digest();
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
    outcome.changes = out.commit(compiled.files, std::move(compiled.manifest));
  }
  output::Saver report;
  report(outcome.report);
  out.save_index(inputs.records(), key, report.finish());
  outcome.inputs = inputs.records();
  outcome.succeeded = true;
  return outcome;
}

}  // namespace panelc::targets
