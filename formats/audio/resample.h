#pragma once

#include <span>
#include <vector>

namespace panelc::audio {

/// Mono samples at another rate, aligned in time with the input and as long, to the nearest sample.
std::vector<double> resample(std::span<const double> input, int from_rate, int to_rate);

}  // namespace panelc::audio
