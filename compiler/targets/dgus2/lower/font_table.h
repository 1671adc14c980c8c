#pragma once

#include "compiler/targets/dgus2/lower/flash_plan.h"
#include "compiler/targets/dgus2/lower/variables.h"
#include "formats/dgus2/display_controls.h"

namespace panelc::dgus2 {

/// A font as a control names it.
struct DeviceFont {
  Late slot;  ///< Empty for font 0.
  Size cell;
  Encoding encoding = Encoding::kGbk;
  bool grey = false;                          ///< Only grey text can use it.
  std::optional<std::uint64_t> utf16_glyphs;  ///< How many a UTF-16 font has.
  const model::Typeface* typeface = nullptr;  ///< What it is drawn from, if it goes beyond ASCII and is made here.
};

/// The font files. A face gives one for each cell and code page that widgets ask of it; font 0 has every size.
class FontTable {
 public:
  /// Adds the fonts that are ready-made or pinned, whether or not a widget uses them.
  FontTable(targets::Build& build, FlashPlan& flash);

  /// For text in `page`, `height` pixels high unless the font has a size of its own.
  DeviceFont for_text(const model::Font* font, int height, fonts::CodePage page, source::Place place);
  /// For numbers and clocks, whose characters are always half as wide as high.
  DeviceFont for_digits(const model::Font* font, int height, source::Place place);
  /// The slot of a font at its own size, for a typed widget.
  Late slot_of(const model::Font& font, source::Place place);

 private:
  struct Variant {
    const model::Font* font = nullptr;  ///< Null for the default face.
    int width = 0;
    int height = 0;
    fonts::CodePage page = fonts::CodePage::kAscii;
    friend auto operator<=>(const Variant&, const Variant&) = default;
  };

  Variant variant_of(const model::Font* font, int height, fonts::CodePage page) const;
  fonts::CodePage own_page(const model::Font& font) const;
  DeviceFont font_zero(int height, source::Place place);
  const SlotFile& file_for(const Variant& variant, source::Place place);
  Late file_of(const Variant& variant, source::Place place);

  targets::Build& build_;
  FlashPlan& flash_;
  std::map<const model::Font*, const SlotFile*> whole_;  ///< Those that are one file whatever the size.
  std::map<Variant, const SlotFile*> variants_;
  bool scalable_zero_ = false;  ///< Whether slot 0 holds a grey font, which has larger sizes.
};

}  // namespace panelc::dgus2
