#include <cmath>

#include "formats/image/jpeg.h"
#include "formats/image/kernels.h"

namespace panelc::image {

std::uint64_t squared_error(const Image& a, const Image& b) {
  if (a.size() != b.size()) throw std::invalid_argument("pictures of different sizes cannot be compared");
  std::uint64_t sum = 0;
  for (int y = 0; y < a.height(); ++y) sum += kernels().squared_error(a.row(y), b.row(y).data());
  return sum;
}

double psnr(std::uint64_t squared_error, Size size) {
  if (squared_error == 0) return kLosslessPsnr;
  const double peak = 255.0 * 255 * 3 * size.width * size.height;
  return std::min(kLosslessPsnr, 10 * std::log10(peak / static_cast<double>(squared_error)));
}

double psnr(const Image& a, const Image& b) {
  return psnr(squared_error(a, b), a.size());
}

}  // namespace panelc::image
