#include "compiler/preview/live_pages.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace panelc::preview {
namespace {

/// What clocks show, so that a preview is the same whenever it is made.
constexpr system::DateTime kLiveTime{2025, 1, 1, 10, 9, 30};

/// A rising wave, within the middle four fifths of the range. Whole numbers make it the same on every machine.
std::string sample_curve(const output::Behaviour::Curve& curve, int length, int phase) {
  constexpr std::int64_t kWhole = 1000;
  std::string samples;
  for (int i = 0; i < length; ++i) {
    const std::int64_t along = kWhole * i / std::max(length - 1, 1);
    // Each half wave is a parabola.
    const std::int64_t turn = 4 * along + kWhole * phase * 2 / 3;
    const std::int64_t arch = 4 * (turn % kWhole) * (kWhole - turn % kWhole) / kWhole;
    const std::int64_t height = kWhole / 4 + along / 2 + (turn / kWhole % 2 == 0 ? arch : -arch) * 3 / 20;
    samples += fmt::format("{} ", curve.low + (std::int64_t{curve.high} - curve.low) * height / kWhole);
  }
  return samples;
}

}  // namespace

bool LivePages::needed(const output::Compiled& compiled) {
  if (!compiled.manifest) return false;
  const output::Behaviour& behaviour = compiled.manifest->behaviour;
  return !behaviour.languages.empty() || !behaviour.curves.empty() || !behaviour.rules.empty() ||
         !behaviour.word_switches.empty();
}

LivePages::LivePages(const output::Compiled& compiled, const std::vector<std::string>& values) : rig_(compiled, {}) {
  std::set<std::string> given;
  for (const std::string& assignment : values) {
    const std::string name = assignment.substr(0, assignment.find('='));
    rig_.set(name, assignment.substr(name.size() + 1));
    given.insert(name.ends_with(']') ? name : name + "[0]");
  }
  const output::Manifest& manifest = *compiled.manifest;
  int phase = 0;
  for (const output::Behaviour::Curve& curve : manifest.behaviour.curves) {
    const auto graph = std::ranges::find(manifest.variables, curve.variable, &output::Manifest::Variable::name);
    if (graph == manifest.variables.end() || !graph->numbers.empty()) continue;
    for (int index = 0; index < graph->count; ++index) {
      const std::string name = fmt::format("{}[{}]", graph->name, index);
      if (!given.contains(name)) rig_.set(name, sample_curve(curve, graph->length, phase++));
    }
  }
  rig_.settle();
  if (!manifest.start) return;
  rig_.show(targets::page_label(manifest, *manifest.start));
  rig_.settle();
  start_ = rig_.shown();
}

Image LivePages::draw(PageId page) {
  rig_.show(page);
  rig_.settle();
  rig_.set_clock(kLiveTime);
  rig_.advance({});
  // Animations and timed page changes start again.
  if (simulate::Inside* inside = rig_.device().inside()) inside->show(page);
  return rig_.screen();
}

}  // namespace panelc::preview
