#include "compiler/model/image_use.h"

#include <fmt/core.h>

#include <numeric>

namespace panelc::model {
namespace {

/// DGUS II counts in steps of this, and the others draw no faster.
constexpr int kShortestInterval = 20;
/// Every repeat is stored, so there are limits to them.
constexpr std::int64_t kMostRepeats = 120;
constexpr std::int64_t kMostRepeatedPixels = 2'000'000;

int times_shown(int delay, int interval) {
  return std::max(1, (delay + interval / 2) / interval);
}

/// Whether repeating frames at this interval comes within 10 ms or a tenth of each delay, and takes little room.
bool keeps_pace(const std::vector<int>& delays, int interval, Rect ink) {
  std::int64_t repeats = 0;
  for (const int delay : delays) {
    const int times = times_shown(delay, interval);
    if (std::abs(times * interval - delay) > std::max(10, delay / 10)) return false;
    repeats += times - 1;
  }
  return repeats <= kMostRepeats && repeats * ink.width * ink.height <= kMostRepeatedPixels;
}

/// The exact interval if there is one, or else the longest that is near enough.
std::optional<int> common_interval(const std::vector<int>& delays, int mean, Rect ink) {
  const int exact = std::reduce(delays.begin(), delays.end(), 0, [](int a, int b) { return std::gcd(a, b); });
  if (exact >= kShortestInterval && keeps_pace(delays, exact, ink)) return exact;
  if (keeps_pace(delays, mean, ink)) return mean;
  const int shortest = std::ranges::min(delays);
  for (int parts = 1; parts <= kMostRepeats && shortest / parts >= kShortestInterval; ++parts) {
    if (keeps_pace(delays, shortest / parts, ink)) return shortest / parts;
  }
  return keeps_pace(delays, kShortestInterval, ink) ? std::optional(kShortestInterval) : std::nullopt;
}

}  // namespace

void check_current_color(const Lookup& lookup, const ImageAsset& image, const source::Node& value) {
  if (!value || image.info.takes_color) return;
  if (!image.is_svg()) {
    return lookup.diagnostics.error("conflict", value.place,
                                    fmt::format("'color' changes nothing, since '{}' is not an SVG", image.name),
                                    "remove it");
  }
  lookup.diagnostics.warning("fixed-colors", value.place,
                             fmt::format("'color' changes nothing, since '{}' does not use currentColor", image.name),
                             R"(write fill="currentColor" or stroke="currentColor" in the file, or remove 'color')");
}

void pace_animation(Animation& animation, source::Diagnostics& diagnostics, Place place) {
  if (animation.frames.empty()) return;
  std::vector<int> delays;
  for (const ImageFrame& frame : animation.frames) {
    const std::vector<int>& own = frame.image->info.delays_ms;
    const int of_still = delays.empty() ? animation.interval_ms : delays.front();
    delays.push_back(own.empty() ? of_still : own.at(frame.index));
  }
  const auto total = std::reduce(delays.begin(), delays.end(), std::int64_t{0});
  const int mean = animation.interval_ms = static_cast<int>((total + std::ssize(delays) / 2) / std::ssize(delays));
  const std::optional<int> interval = common_interval(delays, mean, animation.ink);

  std::vector<ImageFrame> paced;
  for (std::size_t i = 0; interval && i < delays.size(); ++i) {
    paced.insert(paced.end(), times_shown(delays[i], *interval), animation.frames[i]);
  }
  // A display may play a stored image from its own file, which has each frame once.
  const bool stored = std::ranges::any_of(animation.frames, [](const ImageFrame& f) { return f.image->is_stored(); });
  if (interval && (!stored || paced.size() == delays.size())) {
    animation.interval_ms = *interval;
    animation.frames = std::move(paced);
    return;
  }
  diagnostics.warning("uneven-delays", place,
                      fmt::format("the frames last from {} to {} ms, but the display will show each for {} ms",
                                  std::ranges::min(delays), std::ranges::max(delays), mean),
                      fmt::format("{}; even out the delays, or give an 'interval'",
                                  interval ? "an image with 'as', 'id' or 'slot' cannot have frames repeated"
                                           : "repeating frames to match would take too much room"));
}

}  // namespace panelc::model
