#include "tests/targets/dgus2/simulate/bench.h"

#include "compiler/targets/dgus2/simulate/simulator.h"
#include "formats/dgus2/frame.h"
#include "formats/dgus2/icl.h"
#include "formats/image/jpeg.h"
#include "formats/image/pixels.h"

namespace panelc::dgus2 {
namespace {

Bytes bench_library(const std::map<int, Image>& images) {
  std::map<ImageId, Bytes> jpegs;
  for (const auto& [id, picture] : images)
    jpegs[ImageId(static_cast<std::uint16_t>(id))] = image::encode_jpeg(picture, {}, 100);
  return write_icl(jpegs);
}

}  // namespace

void Bench::show(const DisplayKind& kind, Address sp, PageId page) {
  displays.pages[page].push_back({kind, sp});
}

TouchControl& Bench::add(Rect box, TouchKind kind, PageId page) {
  TouchControl& control = touches.controls.emplace_back(make_touch_control(std::move(kind)));
  control.box = box;
  control.page = page;
  return control;
}

output::Compiled Bench::compiled() {
  constexpr Size kScreen{320, 240};
  constexpr Size kIcon{16, 16};
  std::map<int, Image> icons{{0, Image(kIcon, kBenchRed)},
                             {1, Image(kIcon, kBenchGreen)},
                             {2, Image(kIcon, kBenchBlue)},
                             {3, Image({16, 48}, kWhite)}};
  image::fill(icons[3], {0, 16, 16, 32}, kBenchRed);
  for (int id = 10; id <= 21; ++id) icons[id] = Image({id, 16}, kWhite);
  std::map<std::string, Bytes> files = more_files;
  files.emplace("32.icl", bench_library({{0, Image(kScreen, kBlack)},
                                         {1, Image(kScreen, kBenchRed)},
                                         {2, Image(kScreen, kBenchGreen)},
                                         {3, Image(kScreen, kBenchBlue)}}));
  files.emplace("40.icl", bench_library(icons));
  files.emplace(kTouchFileName, write_touch_file(touches));
  files.emplace(kDisplayFileName, write_display_file(displays));
  files.emplace(kConfigFileName, write_config(config));
  for (const auto& [name, bytes] : files) system::write_file(folder_ / ("DWIN_SET/" + name), bytes);
  return {folder_.path(), folder_.path()};
}

simulate::Device& Bench::display() {
  if (!display_) {
    display_ = dgus2::simulate(compiled(), {});
    display_->set_log([this](std::string_view text) { notes += std::string(text) + "\n"; });
  }
  return *display_;
}

std::string Bench::send(std::string_view digits) {
  return to_hex(test::exchange(display(), test::hex(digits), system::milliseconds(10)));
}

void Bench::write(int vp, std::string_view digits) {
  send(to_hex(encode_frame(write_request(Address(vp), test::hex(digits)), config.crc)));
}

std::string Bench::read(int vp, int words) {
  const Bytes reply = test::hex(send(to_hex(encode_frame(read_request(Address(vp), words), config.crc))));
  return to_hex(reply_words(scan_frame(reply, config.crc).frame.value(), Address(vp), words).value());
}

std::string Bench::drag(Point from, Point to) {
  display().touch(from, simulate::TouchPhase::kPress);
  if (from != to) display().touch(to, simulate::TouchPhase::kMove);
  display().touch(to, simulate::TouchPhase::kRelease);
  return wait(0);
}

std::string Bench::tap(Point at) {
  return drag(at, at);
}

std::string Bench::wait(int milliseconds) {
  return to_hex(test::exchange(display(), {}, system::milliseconds(milliseconds)));
}

Rect Bench::area_of(Color color) {
  const Image screen = display().screenshot();
  const Color* pixel = screen.pixels().data();
  const Size size = screen.size();
  Rect area;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x, ++pixel) {
      if (std::abs(pixel->r - color.r) + std::abs(pixel->g - color.g) + std::abs(pixel->b - color.b) > 24) continue;
      if (!area.contains(Point{x, y})) area = enclosure(area, {x, y, 1, 1});
    }
  }
  return area;
}

}  // namespace panelc::dgus2
