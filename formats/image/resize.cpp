#include <array>
#include <cmath>

#include "formats/image/float4.h"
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
    const int first = std::max(0, static_cast<int>(std::lround(centre - kFilterReach * spread)));
    const int end = std::min(from, static_cast<int>(std::lround(centre + kFilterReach * spread)));
    const auto weight = [&](int at) { return catmull_rom((at + 0.5 - centre) / spread); };
    double total = 0;
    for (int at = first; at < end; ++at) total += weight(at);
    all[i].first = first;
    for (int at = first; at < end; ++at) all[i].weights.push_back(static_cast<float>(weight(at) / total));
  }
  return all;
}

/// Four pixels on their way, with colour weighed by alpha so that what clear pixels hide does not bleed into edges.
struct Sums4 {
  Float4 r, g, b, a;
};

[[gnu::always_inline]] inline void add_four(const Color* four, float weight, Sums4& sums) {
  const Pixels4 pixels = load_pixels4(four);
  const Float4 share = to_float4(pixels.a) * weight;
  sums.r += share * to_float4(pixels.r);
  sums.g += share * to_float4(pixels.g);
  sums.b += share * to_float4(pixels.b);
  sums.a += share;
}

void add_row(std::span<const Color> row, float weight, Sums4* sums) {
  const Color* pixels = row.data();
  const std::size_t whole = row.size() / 4;
  for (std::size_t i = 0; i < whole; ++i) add_four(pixels + 4 * i, weight, sums[i]);
  std::array<Color, 4> rest{};
  std::ranges::copy(row.subspan(4 * whole), rest.begin());
  add_four(rest.data(), weight, sums[whole]);
}

Color filter_columns(const Float4* pixels, const Taps& taps) {
  Float4 sum{};
  pixels += taps.first;
  for (const float weight : taps.weights) sum += weight * *pixels++;
  if (sum[3] < 0.5F) return kClear;
  const Int4 level = nearest_level(sum / Float4{sum[3], sum[3], sum[3], 1});
  return {static_cast<std::uint8_t>(level[0]), static_cast<std::uint8_t>(level[1]), static_cast<std::uint8_t>(level[2]),
          static_cast<std::uint8_t>(level[3])};
}

}  // namespace

Image resize(const Image& picture, Size size) {
  if (size == picture.size()) return picture;
  if (picture.pixels().empty() || Rect::of(size).empty()) return Image(size, kClear);
  const std::vector<Taps> columns = filter_taps(picture.width(), size.width);
  const std::vector<Taps> rows = filter_taps(picture.height(), size.height);

  Image result = Image::uninitialized(size);
  std::vector<Sums4> sums(picture.width() / 4 + 1);
  std::vector<Float4> pixels(4 * sums.size());
  for (int y = 0; y < size.height; ++y) {
    int from = rows[y].first;
    for (const float weight : rows[y].weights) add_row(picture.row(from++), weight, sums.data());
    Float4* to = pixels.data();
    for (Sums4& four : sums) {
      for (int i = 0; i < 4; ++i) *to++ = Float4{four.r[i], four.g[i], four.b[i], four.a[i]};
      four = Sums4{};
    }
    for (int x = 0; x < size.width; ++x) result.at(x, y) = filter_columns(pixels.data(), columns[x]);
  }
  return result;
}

Mask scale_nearest(const Mask& ink, Size from, Size to) {
  Mask scaled({std::max(ink.width() * to.width / from.width, 1), std::max(ink.height() * to.height / from.height, 1)});
  for (int y = 0; y < scaled.height() && ink.width() > 0; ++y) {
    for (int x = 0; x < scaled.width(); ++x)
      scaled.at(x, y) = ink.at(x * from.width / to.width, y * from.height / to.height);
  }
  return scaled;
}

}  // namespace panelc::image
