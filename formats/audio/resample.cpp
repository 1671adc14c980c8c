#include "formats/audio/resample.h"

#include <soxr.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "formats/error.h"

namespace panelc::audio {
namespace {

// DWIN's converter, as fitted to two clips that it took from 44,100 to 32,000 Hz: a Blackman-windowed sinc, stepped
// in 16.16 fixed point. With these numbers it gives all 11,984 of their stored samples. Other rates were never seen.
constexpr int kVendorFromRate = 44100;
constexpr int kVendorToRate = 32000;
constexpr int kTaps = 16;
constexpr double kPassBand = 0.9;  ///< Of the output's Nyquist frequency.
constexpr int kFractionBits = 16;
constexpr int kPhaseBits = 8;         ///< Kernels between those of the table are interpolated.
constexpr std::int64_t kStart = -80;  ///< The first output's position, in fractions of an input sample.

using Kernel = std::array<double, kTaps>;

Kernel vendor_kernel(double fraction) {
  constexpr double kCutoff = kPassBand * kVendorToRate / kVendorFromRate;
  constexpr double kHalf = kTaps / 2.0;
  Kernel kernel{};
  double sum = 0;
  for (int tap = 0; tap < kTaps; ++tap) {
    const double angle = std::numbers::pi * (tap - (kHalf - 1) - fraction);
    const double window = 0.42 + 0.5 * std::cos(angle / kHalf) + 0.08 * std::cos(2 * angle / kHalf);
    kernel[tap] = window * (angle == 0 ? kCutoff : std::sin(kCutoff * angle) / angle);
    sum += kernel[tap];
  }
  for (double& weight : kernel) weight /= sum;
  return kernel;
}

void resample_as_vendor(std::span<const double> input, std::span<double> output) {
  constexpr int kPhases = 1 << kPhaseBits;
  constexpr int kBetween = 1 << (kFractionBits - kPhaseBits);
  constexpr std::int64_t kStep = ((std::int64_t{kVendorFromRate} << kFractionBits) + kVendorToRate / 2) / kVendorToRate;
  std::vector<Kernel> kernels(kPhases + 1);
  for (int phase = 0; phase <= kPhases; ++phase) kernels[phase] = vendor_kernel(static_cast<double>(phase) / kPhases);

  std::int64_t position = kStart;
  for (double& sample : output) {
    const std::int64_t first = (position >> kFractionBits) - (kTaps / 2 - 1);
    const std::int64_t fraction = position & ((1 << kFractionBits) - 1);
    const Kernel& before = kernels[fraction / kBetween];
    const Kernel& after = kernels[fraction / kBetween + 1];
    const double share = static_cast<double>(fraction % kBetween) / kBetween;
    for (int tap = 0; tap < kTaps; ++tap) {
      if (first + tap < 0 || first + tap >= std::ssize(input)) continue;
      sample += input[first + tap] * (before[tap] + (after[tap] - before[tap]) * share);
    }
    position += kStep;
  }
}

void resample_with_soxr(std::span<const double> input, int from_rate, int to_rate, std::span<double> output) {
  // In double precision, soxr's vector and plain paths differ by far less than rounding to 16 bits can show.
  const soxr_io_spec_t io = soxr_io_spec(SOXR_FLOAT64_I, SOXR_FLOAT64_I);
  const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, SOXR_DOUBLE_PRECISION);
  const soxr_runtime_spec_t runtime = soxr_runtime_spec(1);
  std::size_t made = 0;
  const soxr_error_t failure = soxr_oneshot(from_rate, to_rate, 1, input.data(), input.size(), nullptr, output.data(),
                                            output.size(), &made, &io, &quality, &runtime);
  if (failure != nullptr) throw FormatError(std::string("cannot convert the sample rate: ") + failure);
}

}  // namespace

std::vector<double> resample(std::span<const double> input, int from_rate, int to_rate) {
  if (from_rate == to_rate || input.empty()) return {input.begin(), input.end()};
  const std::uint64_t length = (std::uint64_t{input.size()} * to_rate + from_rate / 2) / from_rate;
  std::vector<double> output(std::max<std::uint64_t>(length, 1));
  if (from_rate == kVendorFromRate && to_rate == kVendorToRate) {
    resample_as_vendor(input, output);
  } else {
    resample_with_soxr(input, from_rate, to_rate, output);
  }
  return output;
}

}  // namespace panelc::audio
