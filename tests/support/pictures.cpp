#include "tests/support/pictures.h"

#include "formats/image/pixels.h"

namespace panelc::test {

int Dice::roll(int sides) {
  state_ = state_ * 6364136223846793005U + 1442695040888963407U;
  return static_cast<int>((state_ >> 33) % sides);
}

Image picture_of(int width, std::initializer_list<Color> pixels) {
  Image picture({width, static_cast<int>(pixels.size()) / width});
  std::ranges::copy(pixels, picture.pixels().begin());
  return picture;
}

Image noise(Size size, std::uint32_t seed, bool translucent) {
  Dice dice(seed);
  Image picture(size);
  int stretch = 0;
  for (Color& pixel : picture.pixels()) {
    if (translucent && dice.roll(16) == 0) stretch = dice.roll(3);
    pixel = {dice.byte(), dice.byte(), dice.byte()};
    if (stretch > 0) pixel.a = stretch == 1 ? 0 : dice.byte();
  }
  return picture;
}

Image interface_art(Size size, std::uint32_t seed) {
  Dice dice(seed);
  const auto color = [&] { return Color{dice.byte(), dice.byte(), dice.byte()}; };
  Image picture(size, color());
  for (int x = 0; x < size.width; ++x) {
    image::fill(picture, {x, 0, 1, size.height / 4}, {static_cast<std::uint8_t>(255 * x / size.width), 90, 160});
  }
  for (int i = 0; i < 6; ++i) {
    const Rect box{dice.roll(size.width), dice.roll(size.height), 1 + dice.roll(30), 1 + dice.roll(9)};
    image::fill(picture, box, i % 2 == 0 ? kWhite : color());
  }
  Image grain = noise({size.width / 3, size.height / 3}, seed);
  for (Color& pixel : grain.pixels()) pixel.a = 40;
  image::draw(picture, {size.width / 2, size.height / 2}, grain);
  return picture;
}

int largest_difference(const Image& a, const Image& b) {
  if (a.size() != b.size()) return 256;
  int largest = 0;
  for (std::size_t i = 0; i < a.pixels().size(); ++i) {
    const Color p = a.pixels()[i];
    const Color q = b.pixels()[i];
    largest = std::max({largest, std::abs(p.r - q.r), std::abs(p.g - q.g), std::abs(p.b - q.b), std::abs(p.a - q.a)});
  }
  return largest;
}

}  // namespace panelc::test
