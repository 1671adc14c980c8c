#pragma once

#include "compiler/system/clock.h"
#include "compiler/targets/topway/read/module.h"

namespace panelc::topway {

/// One element of one page.
struct ElementRef {
  PageId page;
  RecordType type = RecordType::kKey;
  ElementId element;

  friend auto operator<=>(const ElementRef&, const ElementRef&) = default;
};

/// What commands 0x7E and 0x7F have changed.
struct ColorOverride {
  std::optional<Rgb565> color;
  std::optional<Rgb565> background;
  std::optional<bool> transparent;
};

/// All that a page's look depends on besides the project's files.
struct ScreenState {
  Memory memory;
  system::DateTime time{2025, 1, 1, 10, 9, 0};
  int country = 1;
  int code_page = 19;
  std::map<ElementRef, ColorOverride> colors;
  std::optional<ElementId> popup;     ///< The number of the pop-up window that is open on the page.
  std::optional<ElementRef> pressed;  ///< A key of the page, or of the page that the pop-up shows.
  std::uint64_t page_ms = 0;          ///< Time since the page was shown, for animations.
};

/// The state just after power-on: the code page of Config.TML, and the control variables loaded.
ScreenState power_on_state(const Module& module);

/// A page as the module would show it; black if there is no such page. Built-in fonts are imitated with the default
/// faces, and an element whose file is missing draws nothing. Throws Error, naming the file, for a damaged picture.
Image draw_page(const Module& module, PageId page, const ScreenState& state);

/// The text of a number element, such as `-1.5` for -15 in the format `0.1`.
std::string number_text(std::int64_t value, std::string_view format);
std::string clock_text(const system::DateTime& time, ClockFormat format);

}  // namespace panelc::topway
