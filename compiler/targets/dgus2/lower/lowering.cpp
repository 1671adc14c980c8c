#include "compiler/targets/dgus2/lower/lowering.h"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/targets/widget_checks.h"

namespace panelc::dgus2 {
namespace {

/// Enough for any number, or for an empty text.
constexpr int kUnboundWords = 4;

}  // namespace

TouchDraft& Lowering::add_touch(PageId page, source::Place place, Rect box, TouchKind kind) {
  TouchDraft& draft = touches[page].emplace_back(TouchDraft{{place}, make_touch_control(std::move(kind))});
  draft.control.page = page;
  draft.control.box = box;
  return draft;
}

DisplayDraft& Lowering::add_display(PageId page, source::Place place, DisplayKind kind) {
  return displays[page].emplace_back(DisplayDraft{{place}, {std::move(kind)}});
}

std::pair<PageId, bool> Lowering::generate_page(Picture picture, Digest controls) {
  const auto [page, added] = generated_pages.try_emplace(Recipe("page").add(picture.digest, controls).digest());
  if (!added) return {page->second, false};
  const auto is_referred_to = [&](const targets::Pool::Reserved& run) {
    return next_free_page.value >= run.first && next_free_page.value <= run.last;
  };
  while (next_free_page.value < kPageCount &&
         (taken_pages.contains(next_free_page) || std::ranges::any_of(references.pages, is_referred_to)))
    ++next_free_page.value;
  if (next_free_page.value >= kPageCount) {
    build.diagnostics.error("no-room", picture.place, fmt::format("no page ID is left for {}", picture.name),
                            fmt::format("a display has {} pages, with pressed looks, keypads and menus", kPageCount));
    return {page->second, false};
  }
  page->second = next_free_page;
  taken_pages.insert(next_free_page);
  libraries.add_background(next_free_page, std::move(picture));
  return {page->second, true};
}

TouchDraft& WidgetJob::add_touch(TouchKind kind) const {
  // A basic key cannot be switched off, so a silent return key takes its place.
  const bool replaced = widget.gate && std::holds_alternative<Key>(kind);
  TouchDraft& draft = lowering.add_touch(page, widget.place, widget.box, replaced ? ReturnKey{} : std::move(kind));
  draft.gate = widget.gate;
  if (replaced) {
    draft.control.report = false;
    draft.late["variable"] = lowering.variables.scratch(widget.place, 1);
  }
  return draft;
}

DisplayDraft& WidgetJob::add_display(DisplayKind kind) const {
  DisplayDraft& draft = lowering.add_display(page, widget.place, std::move(kind));
  if (!widget.gate) return draft;
  draft.gate = widget.gate;
  draft.late["sp"] = lowering.variables.scratch(widget.place, draft.control.words);
  if (const source::Node& own = (*widget.family)["sp"]) {
    diagnostics().error("conflict", own.place, "the widget's conditions need its 'sp'",
                        "use 'states' to change its look");
  }
  return draft;
}

Late WidgetJob::address() const {
  return widget.variable ? lowering.variables.address(widget.variable)
                         : lowering.variables.scratch(widget.place, kUnboundWords);
}

Late WidgetJob::word_address(model::Range values) const {
  // It would change and report half a number, which the host could not tell the value from.
  if (widget.variable && model::width_of(widget.variable->type) > 2 && model::is_touchable(widget)) {
    diagnostics().error("wrong-type", widget.place_of("variable"),
                        fmt::format("a DGUS II {} changes and reports 16 bits, but '{}' is an {}", widget.type,
                                    widget.variable->name, model::name(widget.variable->type)),
                        "make the variable an i16");
  } else if (values.low < INT16_MIN || values.high > INT16_MAX) {
    diagnostics().error("out-of-range", widget.place_of("range"),
                        fmt::format("a DGUS II {} works on values from {} to {}, not from {} to {}", widget.type,
                                    INT16_MIN, INT16_MAX, values.low, values.high),
                        "give it a narrower 'range'");
  }
  return widget.variable ? lowering.variables.low_word(widget.variable) : address();
}

void WidgetJob::check_glyphs(const DeviceFont& font, ByteView text) const {
  for (std::size_t at = 0; font.utf16_glyphs && at + 2 <= text.size(); at += 2) {
    const std::uint16_t code = ByteReader(text.subspan(at, 2), Endian::kBig).u16();
    if (code < *font.utf16_glyphs) continue;
    return diagnostics().warning(
        "missing-glyph", widget.place_of(widget.variable ? "variable" : "text"),
        fmt::format("the text has U+{:04X}, but its font ends before U+{:04X}", code, *font.utf16_glyphs),
        "the display would draw whatever follows the font in flash; use a face that has the character");
  }
  if (font.typeface != nullptr) targets::check_live_glyphs(build(), widget, *font.typeface);
}

}  // namespace panelc::dgus2
