#pragma once

#include <functional>
#include <map>

#include "fonts/face.h"
#include "formats/dgus2/display_controls.h"
#include "formats/dgus2/grey_font.h"
#include "formats/dgus2/icl.h"

namespace panelc::dgus2 {

/// The images and glyphs that a display finds in its flash, decoded when they are first needed.
class FlashArt {
 public:
  /// The bytes from a slot's start on; empty if nothing is there. They must not change while this object lives.
  using Slots = std::function<ByteView(Slot)>;
  /// Hears of a damaged file, which then counts as absent. It may throw.
  using OnDamage = std::function<void(Slot, const Error&)>;

  FlashArt(Slots slots, Slot backgrounds, OnDamage on_damage)
      : slots_(std::move(slots)), backgrounds_(backgrounds), on_damage_(std::move(on_damage)) {}

  /// Library 0 stands for the backgrounds. Null if there is no such image.
  std::shared_ptr<const Image> image(Slot library, ImageId id);
  std::shared_ptr<const Image> background(PageId page) { return image(backgrounds_, ImageId(page.value)); }
  /// The pages that have a background.
  std::vector<PageId> pages();

  /// A character as a dot-matrix control draws it; the mask's width is the advance. A grey font may make it another
  /// size than `cell`. If the font is not in flash, the default mono face stands in.
  Mask glyph(Slot font, Encoding encoding, std::uint16_t code, Size cell);
  /// Null if the slot holds no grey font.
  const std::vector<GreyFace>* grey_faces(Slot font);

 private:
  const Icl& library_at(Slot slot);
  Mask stand_in(Encoding encoding, std::uint16_t code, Size cell) const;

  Slots slots_;
  Slot backgrounds_;
  OnDamage on_damage_;
  std::map<Slot, Icl> libraries_;
  std::map<Slot, std::vector<GreyFace>> grey_fonts_;
  std::map<std::pair<Slot, ImageId>, std::shared_ptr<const Image>> images_;
  std::size_t image_pixels_ = 0;
  fonts::Face mono_{fonts::Builtin::kMono};
};

/// A grey face's glyph, as wide as its advance. One that the face lacks is a blank of half a cell.
Mask grey_glyph(const GreyFace& face, char32_t code);

}  // namespace panelc::dgus2
