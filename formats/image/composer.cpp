#include "formats/image/codecs.h"
#include "formats/image/pixels.h"

namespace panelc::image {
namespace {

void erase_area(Image& picture, Rect area) {
  area = intersection(area, picture.bounds());
  for (int y = area.y; y < area.bottom(); ++y) std::fill_n(&picture.at(area.x, y), area.width, kClear);
}

}  // namespace

int shown_delay_ms(int stored_ms) {
  constexpr int kLongestUnsetDelay = 10;
  constexpr int kUnsetDelay = 100;
  return stored_ms <= kLongestUnsetDelay ? kUnsetDelay : stored_ms;
}

void Composer::add(const Image& part, Point at, bool blends, Disposal disposal) {
  if (frames_.empty()) canvas_ = Image(size_, kClear);
  const Rect area = Rect::at(at, part.size());
  Image& frame = frames_.emplace_back(canvas_);
  if (!blends) erase_area(frame, area);
  draw(frame, at, part);
  if (disposal != Disposal::kRestore) canvas_ = frame;
  if (disposal == Disposal::kErase) erase_area(canvas_, area);
}

}  // namespace panelc::image
