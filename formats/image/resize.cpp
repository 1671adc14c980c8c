#include <array>
#include <cmath>

#include "formats/image/pixels.h"

// A Catmull-Rom filter, widened when shrinking so that every source pixel counts. Only IEEE addition, multiplication
// and division are used, in a fixed order, so every processor gives the same pixels.

namespace panelc::image {
namespace {

constexpr double kFilterReach = 2;

double catmull_rom(double distance) {
  const double x = std::abs(distance);
  if (x < 1) return (1.5 * x - 2.5) * x * x + 1;
  return x < kFilterReach ? ((-0.5 * x + 2.5) * x - 4) * x + 2 : 0;
}

/// The source rows or columns that make one of the result.
struct Taps {
  int first = 0;
  std::vector<float> weights;
};

std::vector<Taps> filter_taps(int from, int to) {
  const double step = static_cast<double>(from) / to;
  const double spread = std::max(step, 1.0);
  std::vector<Taps> all(to);
  for (int i = 0; i < to; ++i) {
    const double centre = (i + 0.5) * step;
    const int first = std::max(0, static_cast<int>(centre - kFilterReach * spread + 0.5));
    const int end = std::min(from, static_cast<int>(centre + kFilterReach * spread + 0.5));
    const auto weight = [&](int at) { return catmull_rom((at + 0.5 - centre) / spread); };
    double total = 0;
    for (int at = first; at < end; ++at) total += weight(at);
    all[i].first = first;
    for (int at = first; at < end; ++at) all[i].weights.push_back(static_cast<float>(weight(at) / total));
  }
  return all;
}

/// `sums` has four values for each pixel.
void add_opaque_row(std::span<const Color> row, float weight, float* __restrict sums) {
  const auto* channels = reinterpret_cast<const std::uint8_t*>(row.data());
  for (std::size_t i = 0; i < row.size_bytes(); ++i) sums[i] += weight * channels[i];
}

/// Weighs colour by alpha, so that what is hidden in clear pixels does not bleed into the edges.
void add_premultiplied_row(std::span<const Color> row, float weight, float* __restrict sums) {
  for (const Color pixel : row) {
    const float share = weight * pixel.a * (1.0F / 255);
    *sums++ += share * pixel.r;
    *sums++ += share * pixel.g;
    *sums++ += share * pixel.b;
    *sums++ += share * 255;
  }
}

Color filter_columns(const std::vector<float>& sums, const Taps& taps) {
  std::array<float, 4> sum{};
  const float* from = &sums[std::size_t{4} * taps.first];
  for (const float weight : taps.weights) {
    for (float& channel : sum) channel += weight * *from++;
  }
  if (sum[3] < 0.5F) return kClear;
  const float straighten = 255 / sum[3];
  const auto level = [](float value) { return static_cast<std::uint8_t>(std::clamp(value + 0.5F, 0.0F, 255.0F)); };
  return {level(sum[0] * straighten), level(sum[1] * straighten), level(sum[2] * straighten), level(sum[3])};
}

}  // namespace

Image resize(const Image& picture, Size size) {
  if (size == picture.size()) return picture;
  if (picture.pixels().empty() || Rect::of(size).empty()) return Image(size, kClear);
  const std::vector<Taps> columns = filter_taps(picture.width(), size.width);
  const std::vector<Taps> rows = filter_taps(picture.height(), size.height);
  const auto add_row = is_opaque(picture) ? add_opaque_row : add_premultiplied_row;

  Image result = Image::uninitialized(size);
  std::vector<float> sums(std::size_t{4} * picture.width());
  for (int y = 0; y < size.height; ++y) {
    std::ranges::fill(sums, 0.0F);
    int from = rows[y].first;
    for (const float weight : rows[y].weights) add_row(picture.row(from++), weight, sums.data());
    for (int x = 0; x < size.width; ++x) result.at(x, y) = filter_columns(sums, columns[x]);
  }
  return result;
}

}  // namespace panelc::image
