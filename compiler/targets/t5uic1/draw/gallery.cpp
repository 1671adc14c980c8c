#include "compiler/targets/t5uic1/draw/gallery.h"

#include <fmt/core.h>

#include "compiler/targets/t5uic1/draw/canvas.h"
#include "fonts/code_page.h"
#include "fonts/layout.h"
#include "formats/image/pixels.h"
#include "formats/t5uic1/icon_library.h"
#include "formats/t5uic1/jpeg_rules.h"

namespace panelc::t5uic1 {
namespace {

constexpr int kSheetWidth = 640;
constexpr int kSheetGap = 8;
constexpr int kCaptionHeight = 14;
constexpr int kNarrowestCell = 24;
constexpr int kTallestSheet = 1024;
constexpr Size kLargestShown{480, 480};
constexpr Color kSheetColor{0x30, 0x34, 0x3A};
constexpr Color kFaultColor{0xE0, 0x30, 0x30};

Image crossed_out(Size size) {
  Canvas canvas(size);
  canvas.line({0, 0}, {size.width - 1, size.height - 1}, to_rgb565(kFaultColor));
  canvas.line({size.width - 1, 0}, {0, size.height - 1}, to_rgb565(kFaultColor));
  return canvas.upright();
}

/// Nothing if the display could not show it.
std::optional<Image> as_displayed(ByteView jpeg) {
  try {
    if (jpeg.size() > kSlotBytes || jpeg_fault(jpeg)) return std::nullopt;
    if (!Rect::of(kLargestShown).contains(Rect::of(stored_size(jpeg)))) return std::nullopt;
    return image::decode_jpeg_as_stored(jpeg);
  } catch (const Error&) {
    return std::nullopt;
  }
}

/// Lays a library's icons out in rows, and starts another sheet when one is full.
class IconSheets {
 public:
  IconSheets(PageId& next_id, const std::function<void(targets::PagePreview)>& show) : next_id_(next_id), show_(show) {}

  void add(const CardFile& library) {
    if (library.bytes.size() < kDirectoryBytes) return;
    const std::uint64_t room = std::max(kSlotCount - library.role.number, 0) * kSlotBytes;
    begin(library.name);
    for (const IconEntry& entry : read_directory(library.bytes)) {
      const bool loads = entry.offset >= kDirectoryBytes && entry.end() <= std::min(room, library.size);
      const Image icon = (loads ? as_displayed(icon_data(library.bytes, entry)) : std::nullopt)
                             .value_or(crossed_out({kNarrowestCell, kNarrowestCell}));
      const Size cell{std::max(icon.width(), kNarrowestCell), icon.height() + kCaptionHeight};
      if (at_.x + cell.width + kSheetGap > kSheetWidth) at_ = {kSheetGap, bottom_};
      if (at_.y + cell.height + kSheetGap > kTallestSheet) {
        finish();
        begin(library.name);
      }
      caption(at_, std::to_string(entry.id.value));
      const Point corner{at_.x, at_.y + kCaptionHeight};
      image::draw(sheet_.image, corner, icon);
      sheet_.fields.push_back(
          {Rect::at(corner, icon.size()), fmt::format("icon {} of {}", entry.id.value, library.name)});
      bottom_ = std::max(bottom_, at_.y + cell.height + kSheetGap);
      at_.x += cell.width + kSheetGap;
    }
    finish();
  }

 private:
  void caption(Point at, std::string_view text) {
    const fonts::Ink ink = fonts::render({text, {&face_}, kCaptionHeight - 1});
    image::draw(sheet_.image, {at.x + ink.offset.x, at.y + ink.offset.y}, ink.mask, kWhite);
  }

  void begin(std::string_view title) {
    sheet_ = {PageId(next_id_.value++), Image({kSheetWidth, kTallestSheet}, kSheetColor)};
    caption({kSheetGap, kSheetGap}, title);
    bottom_ = kCaptionHeight + 2 * kSheetGap;
    at_ = {kSheetGap, bottom_};
  }

  void finish() {
    sheet_.image = image::crop(sheet_.image, {0, 0, kSheetWidth, bottom_});
    show_(std::move(sheet_));
  }

  PageId& next_id_;
  const std::function<void(targets::PagePreview)>& show_;
  fonts::Face face_{fonts::Builtin::kSans};
  targets::PagePreview sheet_;
  Point at_;
  int bottom_ = 0;
};

}  // namespace

void show_gallery(const Card& card, int direction, const std::function<void(targets::PagePreview)>& show) {
  PageId next_id(kSlotCount);
  const Size glass = card.glass();
  int last_slot = -1;
  for (const CardFile& file : card.files) {
    if (file.role.kind != FileKind::kPicture || file.role.number >= kSlotCount) continue;
    Canvas screen(glass);
    screen.load(as_displayed(file.bytes).value_or(crossed_out(glass)));
    screen.turn(direction);
    const PageId id(file.role.number == last_slot ? next_id.value++ : file.role.number);
    last_slot = file.role.number;
    show({id, screen.upright(), {}, {{screen.bounds(), fonts::to_utf8(fonts::to_utf32(file.name))}}});
  }
  IconSheets sheets(next_id, show);
  for (const CardFile& file : card.files) {
    if (file.role.kind == FileKind::kLibrary) sheets.add(file);
  }
}

}  // namespace panelc::t5uic1
