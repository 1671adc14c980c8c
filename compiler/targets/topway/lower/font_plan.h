#pragma once

#include "compiler/targets/topway/lower/lowering.h"
#include "formats/topway/file_names.h"
#include "formats/topway/font_slots.h"

namespace panelc::topway {

/// The project's code page; or, if it names none, the first that holds all its live text.
fonts::CodePage choose_code_page(targets::Build& build);

/// What an element will show, as far as the description tells.
struct LiveText {
  std::string known;     ///< In UTF-8. It must fit the box.
  std::string likely;    ///< In ASCII. A font is chosen so that it fits too, if any lets it.
  bool digits = false;   ///< Only characters of kBuiltinDigitSet can occur.
  bool by_host = false;  ///< The host may write any text of the code page.
  bool wrap = false;
  bool broken = false;  ///< It will go through with_line_breaks().
};

/// Chooses a font for each element, and writes the files of those that need one.
class FontPlan {
 public:
  /// Takes in the fonts that are written whether or not an element uses them. Without pages, these are the pinned ones.
  explicit FontPlan(Lowering& lowering);

  /// Reports text that the font or the box cannot hold.
  FontSlot choose(const model::Widget& widget, const model::LiveStyle& style, Rect box, const LiveText& text);

  /// Adds the font files to the drive, and fntcfg.tml if the project has pages or a code-page font.
  void write();

 private:
  struct Drawn {
    FontSlot slot;
    const model::Typeface* typeface = nullptr;
    fonts::CodePage upper = fonts::CodePage::kAscii;
  };
  struct Owner {
    const model::Font* font = nullptr;
    source::Place place;
  };

  void warn_if_unused(const model::Font& font);
  void declare(const model::Font& font);
  void copy_ready_made(const model::Font& font, FontId id);
  bool take(FontId id, const model::Font* font, source::Place place);
  void draw_fixed_slot(const model::Font& font, const FontSlot& slot);
  /// `font` is null for the default face.
  FontSlot code_page_font(const model::Font* font, int height, source::Place place);
  std::optional<FontSlot> double_byte_font(const model::Font& font, int height);
  FontSlot named_font(const model::Font& font, int height, const LiveText& text);
  FontSlot unnamed_font(const model::Widget& widget, const model::LiveStyle& style, Rect box, const LiveText& text);
  void check_size(const model::Widget& widget, const model::LiveStyle& style, const FontSlot& slot);
  void check_glyphs(const model::Widget& widget, const FontSlot& slot, const LiveText& text);

  Lowering& lowering_;
  targets::Build& build_;
  std::map<FontId, Owner> owners_;
  std::map<const model::Font*, FontSlot> fixed_;  ///< Fonts with one size, whatever an element asks for.
  std::map<std::pair<const model::Font*, int>, FontSlot> sized_;
  std::map<FontId, Drawn> drawn_;
  std::vector<ListedFont> listed_;
};

}  // namespace panelc::topway
