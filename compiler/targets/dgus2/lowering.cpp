#include "compiler/targets/dgus2/lowering.h"

#include <fmt/core.h>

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
  while (taken_pages.contains(next_free_page)) ++next_free_page.value;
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

Late WidgetJob::address() const {
  return widget.variable ? lowering.variables.address(widget.variable)
                         : lowering.variables.scratch(widget.place, kUnboundWords);
}

Late WidgetJob::word_address(model::Range values) const {
  if (values.low < INT16_MIN || values.high > INT16_MAX) {
    diagnostics().error("out-of-range", widget.place_of("range"),
                        fmt::format("a DGUS II {} works on values from {} to {}, not from {} to {}", widget.type,
                                    INT16_MIN, INT16_MAX, values.low, values.high),
                        "give it a narrower 'range'");
  }
  if (!widget.variable) return address();
  if (model::width_of(widget.variable->type) > 2 && values.low < 0 && model::is_touchable(widget)) {
    diagnostics().error("out-of-range", widget.place_of("variable"),
                        fmt::format("a DGUS II {} changes only the low 16 bits of '{}', so it cannot go below 0",
                                    widget.type, widget.variable->name),
                        "make the variable an i16");
  }
  return lowering.variables.low_word(widget.variable);
}

}  // namespace panelc::dgus2
