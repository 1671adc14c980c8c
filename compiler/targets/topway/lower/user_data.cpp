#include "compiler/targets/topway/lower/user_data.h"

#include <fmt/core.h>

#include "compiler/targets/interface/wire.h"
#include "compiler/targets/topway/lower/guesses.h"
#include "compiler/targets/topway/read/module.h"
#include "formats/text.h"

namespace panelc::topway {
namespace {

/// Addresses that hold initial values, without a break.
struct PreloadSpan {
  std::uint32_t first = 0;
  std::uint32_t end = 0;
  bool joins_previous = false;
};

std::vector<PreloadSpan> initialised_spans(const output::Manifest& manifest, std::set<Address>& in_use) {
  std::vector<PreloadSpan> all;
  for (const output::Manifest::Variable& variable : manifest.variables) {
    if (variable.type == model::VariableType::kGraph) continue;
    if (variable.numbers.empty() && variable.texts.empty()) {
      in_use.insert(variable.address);
    } else {
      all.push_back({variable.address.value, variable.address.value + variable.stride * variable.count});
    }
  }
  std::ranges::sort(all, {}, &PreloadSpan::first);
  return all;
}

/// Joins all that may be joined, across the smallest gaps first, while the file stays within its limit.
/// Returns the size of the file, which has `size` bytes already.
std::uint64_t join_spans(std::vector<PreloadSpan>& spans, const std::set<Address>& in_use, bool owns_memory,
                         std::uint64_t size) {
  std::vector<std::pair<std::uint32_t, std::size_t>> gaps;
  for (std::size_t i = 0; i < spans.size(); ++i) {
    PreloadSpan& span = spans[i];
    const bool same_window = i > 0 && window_at(Address(spans[i - 1].first)) == window_at(Address(span.first));
    if (same_window && span.first <= spans[i - 1].end) {
      span = {spans[i - 1].end, std::max(span.end, spans[i - 1].end), true};
    } else if (same_window && owns_memory) {
      const auto neighbour = in_use.lower_bound(Address(spans[i - 1].end));
      if (neighbour == in_use.end() || neighbour->value >= span.first) {
        gaps.emplace_back(span.first - spans[i - 1].end, i);
      }
    }
    size += span.end - span.first;
  }
  std::ranges::sort(gaps);
  for (const auto& [gap, index] : gaps) {
    if (size + gap > kUserBytes) break;
    size += gap;
    spans[index].joins_previous = true;
  }
  return size;
}

}  // namespace

bool can_preload(const model::Display& display) {
  return !lower_case(display.protocol).starts_with("v5");
}

Bytes lower_user_data(Lowering& lowering, std::set<Address> in_use) {
  targets::Build& build = lowering.build;
  Bytes file;
  if (lowering.project.settings.stamp) {
    build.manifest.stamp = targets::stamp_of(build.manifest);
    file = ByteWriter(Endian::kBig).u32(*build.manifest.stamp).finish();
    assume(build, Guess::kUserData);
  }
  if (!can_preload(lowering.project.display) || build.diagnostics.failed()) return file;
  std::vector<PreloadSpan> spans = initialised_spans(build.manifest, in_use);
  if (spans.empty()) return file;
  // Beside an editor-made project, any address that we do not name may be in use.
  const std::uint64_t size = join_spans(spans, in_use, !lowering.project.pages.empty(), file.size());
  if (size > kUserBytes) {
    build.diagnostics.error(
        "no-room", (*lowering.project.node)["variables"].place_or(lowering.project.variables.begin()->place),
        fmt::format("the initial values take {} bytes, but usr.bin holds {}", size, kUserBytes),
        fmt::format("a string takes {} bytes, however short; leave out initial values that are zero", kStringStride));
    return {};
  }

  Memory memory;
  load_initial_values(build.manifest, memory);
  for (std::size_t i = 0; i < spans.size(); ++i) {
    const Address first(spans[i].first);
    while (i + 1 < spans.size() && spans[i + 1].joins_previous) ++i;
    const Window& window = *window_at(first);
    Bytes values = memory.read(first, spans[i].end - first.value);
    if (window.area != Area::kString && build.manifest.byte_order == Endian::kLittle) {
      for (auto at = values.begin(); at != values.end(); at += window.stride) std::reverse(at, at + window.stride);
    }
    build.manifest.preload.push_back(
        {static_cast<std::uint32_t>(file.size()), first, static_cast<std::uint32_t>(values.size() / window.stride)});
    append(file, values);
  }
  assume(build, Guess::kUserData);
  return file;
}

}  // namespace panelc::topway
