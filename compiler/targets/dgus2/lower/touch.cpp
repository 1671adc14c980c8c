#include "compiler/targets/dgus2/lower/touch.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/dgus2/lower/field_keys.h"
#include "compiler/targets/dgus2/lower/keypads.h"
#include "formats/dgus2/dot_font.h"
#include "formats/dgus2/memory.h"
#include "formats/dgus2/system_vps.h"

namespace panelc::dgus2 {
namespace {

/// Any less could leave the screen too dark to set it again.
constexpr int kDimmestTypedBrightness = 5;
/// The longest thing that the clock's keypad shows: `YYYY-MM-DD HH:MM:SS`.
constexpr int kTypedClockCells = 19;

// As in every page swipe that the vendor's editor wrote: within a second, at least 50 pixels.
constexpr int kSwipeTimeLimit = 25;
constexpr int kSwipeLeastTravel = 50;
constexpr int kSwipeSpeed = 40;

TouchDraft& add_reporting(const WidgetJob& job, TouchKind kind, model::Report report, Late variable) {
  if (report == model::Report::kBoth) {
    targets::unsupported(job.build(), job.widget.place_of("report"), "'report: both'",
                         "a control reports once for each touch; 'type: touch_status' tells press from release");
  }
  TouchDraft& draft = job.add_touch(std::move(kind));
  draft.control.report = report != model::Report::kNone;
  if (variable) draft.late["variable"] = std::move(variable);
  return draft;
}

/// The widest characters of which `cells` fit the keypad's entry field, with room for a cursor.
int entry_char_width(const Keypad& keypad, int cells) {
  return std::clamp(std::min(keypad.entry.height * 3 / 8, keypad.entry.width / (cells + 1)), kFontZeroNarrowest,
                    kFontZeroWidest);
}

Point entry_top_right(const Keypad& keypad, int char_width) {
  return {keypad.entry.right(), keypad.entry.y + keypad.entry.height / 2 - char_width};
}

NumberInput typed_number(const WidgetJob& job, NumberShape shape, model::Range range) {
  const Keypad keypad = number_keypad(job, shape.decimals > 0, range.low < 0);
  const int char_width = entry_char_width(keypad, shape.cells() + 1);
  return {.digits = shape.digits,
          .decimals = shape.decimals,
          .cursor_at = entry_top_right(keypad, char_width),
          .color = kEntryColor,
          .char_width = char_width,
          .keyboard = keypad.keyboard,
          .limited = range.low >= INT32_MIN && range.high <= INT32_MAX,
          .minimum = static_cast<int>(std::clamp<std::int64_t>(range.low, INT32_MIN, INT32_MAX)),
          .maximum = static_cast<int>(std::clamp<std::int64_t>(range.high, INT32_MIN, INT32_MAX))};
}

TouchDraft& touch_dialog(const WidgetJob& job, const model::Button& button) {
  if (button.dialog == model::Button::Dialog::kBacklight) {
    NumberInput input = typed_number(job, {3}, {kDimmestTypedBrightness, 100});
    input.vp = sys::kBacklight;
    input.number_type = InputType::kHighByte;
    return add_reporting(job, input, button.report, {});
  }
  job.build().assume("dgus2-set-clock", "a T5L kernel has the first generation's control for setting the clock");
  const Keypad keypad = number_keypad(job, false, false);
  const int char_width = entry_char_width(keypad, kTypedClockCells);
  const SetClock clock{.cursor_at = entry_top_right(keypad, char_width),
                       .color = kEntryColor,
                       .char_width = char_width,
                       .keyboard = keypad.keyboard};
  return add_reporting(job, clock, button.report, {});
}

/// A return key writes one word, so anything longer is copied from a constant.
TouchDraft& touch_copy(const WidgetJob& job, const model::Button& button) {
  const model::Variable& variable = *job.widget.variable.variable;
  ByteWriter value(Endian::kBig);
  if (variable.is_number()) {
    value.number(button.operand, model::width_of(variable.type));
  } else {
    const fonts::CodePage page = job.lowering.variables.code_page(variable);
    value.bytes(job.build().lookup.encode(button.operand_text, page, job.widget.place_of("set"))).align(2).u16(0);
  }
  const int bytes = static_cast<int>(value.size());
  const int most = std::min(variable.is_number() ? bytes : 2 * string_words(variable.length), UINT8_MAX - 1);
  if (bytes > most) {
    job.diagnostics().error("out-of-range", job.widget.place_of("set"),
                            fmt::format("a button can put at most {} bytes in '{}'", most - 2, variable.name));
  }
  if (button.report == model::Report::kNone && (*job.widget.node)["report"]) {
    job.diagnostics().doubt("always-reports", job.widget.place_of("report"),
                            "a DGUS II button that sets a string or a long number always reports",
                            "remove 'report: none', or set an i16 or u16");
  }
  job.build().assume("dgus2-touch-copy",
                     "a touch-status control copies words from one VP to another, and reports them");
  TouchDraft& draft =
      add_reporting(job, TouchStatus{.release = {.mode = TouchStatus::kCopy, .bytes = bytes}}, button.report, {});
  draft.control.report = true;  // No vendor file has a silent one.
  draft.late["release_source"] = job.lowering.variables.scratch(job.widget.place, bytes / 2, value.finish());
  draft.late["release_target"] = job.address();
  return draft;
}

TouchDraft& touch_add(const WidgetJob& job, const model::Button& button) {
  model::Range range = button.range.value_or(model::range_of(job.widget.variable->type));
  if (!button.range && job.widget.variable->type == model::VariableType::kU16) range.high = INT16_MAX;
  if (button.operand < -INT16_MAX || button.operand > INT16_MAX) {
    job.diagnostics().error("out-of-range", job.widget.place_of("add"), fmt::format("a step is at most {}", INT16_MAX));
  }
  const int step = static_cast<int>(std::clamp<std::int64_t>(button.operand, -INT16_MAX, INT16_MAX));
  const Increment increment{.subtract = step < 0,
                            .step = std::abs(step),
                            .minimum = static_cast<int>(range.low),
                            .maximum = static_cast<int>(range.high)};
  return add_reporting(job, increment, button.report, job.word_address(range));
}

TouchDraft& touch_action(const WidgetJob& job, const model::Button& button) {
  const model::Widget& widget = job.widget;
  if (button.dialog != model::Button::Dialog::kNone) return touch_dialog(job, button);
  if (button.change != model::Button::Change::kNone && !widget.variable) {
    targets::unsupported(job.build(), widget.place, "'set' or 'add' without a variable");
    return job.add_touch(Key{});
  }
  if (button.change == model::Button::Change::kNone && widget.variable) {
    job.diagnostics().error("missing-key", widget.place_of("variable"),
                            "a button with a variable needs 'set' or 'add'");
  }
  if (button.change == model::Button::Change::kAdd) return touch_add(job, button);
  if (button.change == model::Button::Change::kSet) {
    if (model::width_of(widget.variable->type) != 2) return touch_copy(job, button);
    return add_reporting(job, ReturnKey{.value = static_cast<std::uint16_t>(button.operand)}, button.report,
                         job.address());
  }
  if (!sends_key(button)) return job.add_touch(Key{});
  const KeyId id = job.lowering.key_ids.at(&widget);
  job.build().manifest.keys.push_back({widget.name, job.page, id, widget.box});
  return add_reporting(job, ReturnKey{.value = id.value}, button.report, job.lowering.variables.key_word(widget.place));
}

}  // namespace

bool sends_key(const model::Button& button) {
  return button.report != model::Report::kNone && button.change == model::Button::Change::kNone &&
         button.dialog == model::Button::Dialog::kNone;
}

TouchDraft& touch_button(const WidgetJob& job, const model::Button& button) {
  TouchDraft& draft = touch_action(job, button);
  draft.control.go_to = job.lowering.id_of(button.go_to);
  if (button.feedback) draft.control.pressed = job.pressed;
  return draft;
}

TouchDraft& touch_number_input(const WidgetJob& job, const model::Input& input, NumberShape shape) {
  const model::VariableRef variable = job.widget.variable;
  const model::Range range =
      input.range.value_or(model::range_of(variable ? variable->type : model::VariableType::kI16));
  shape.unit = 0;
  NumberInput number = typed_number(job, shape, range);
  if (input.range && !number.limited) {
    job.diagnostics().error("out-of-range", job.widget.place_of("range"), "the limits of an input have 32 bits");
  }
  number.password = input.password;
  TouchDraft& draft = add_reporting(job, number, input.report, job.address());
  derive_fields(draft.control, draft.control, variable.variable,
                [](std::string_view key) { return key == "number_type"; });
  return draft;
}

TouchDraft& touch_text_input(const WidgetJob& job, const model::Input& input) {
  const model::Variable& variable = *job.widget.variable.variable;
  if (job.lowering.variables.code_page(variable, input.style.font) == fonts::CodePage::kUtf16) {
    targets::unsupported(job.build(), job.widget.place_of("variable"), "typing into a UTF-16 string");
  }
  const Keypad keypad = text_keypad(job);
  const int words = std::clamp(variable.length / 2, 1, kMostTypedWords);
  const int char_width =
      std::max(entry_char_width(keypad, 2 * words), std::min(keypad.entry.height / 4, kFontZeroWidest));
  const int lines = std::clamp(2 * words * char_width / std::max(keypad.entry.width, 1) + 1, 1, 2);
  const Rect box{keypad.entry.x, keypad.entry.y + keypad.entry.height / 2 - lines * char_width, keypad.entry.width,
                 lines * 2 * char_width};
  const TextInput text{.max_words = words,
                       .edit = !input.password,
                       .char_size = {char_width, 2 * char_width},
                       .color = kEntryColor,
                       .edit_box = box,
                       .keyboard = keypad.keyboard,
                       .password = input.password};
  return add_reporting(job, text, input.report, job.address());
}

TouchDraft& touch_slider(const WidgetJob& job, const model::Slider& slider) {
  using model::Direction;
  const Rect box = job.widget.box;
  const bool vertical = slider.direction == Direction::kUp || slider.direction == Direction::kDown;
  const bool reversed = slider.direction == Direction::kLeft || slider.direction == Direction::kUp;
  // The middle of the knob stays half its width from either end.
  const int knob = std::min(box.width, box.height);
  const Rect track = vertical ? Rect{box.x, box.y + knob / 2, box.width, std::max(box.height - knob, 1)}
                              : Rect{box.x + knob / 2, box.y, std::max(box.width - knob, 1), box.height};
  if (reversed) job.build().assume("dgus2-drag-reversed", "a drag control's start value may be above its end value");
  const Drag drag{.axis = vertical ? Axis::kVertical : Axis::kHorizontal,
                  .track = track,
                  .start_value = static_cast<int>(reversed ? slider.range.high : slider.range.low),
                  .end_value = static_cast<int>(reversed ? slider.range.low : slider.range.high)};
  return add_reporting(job, drag, slider.report, job.word_address(slider.range));
}

TouchDraft& touch_toggle(const WidgetJob& job, const model::Toggle& toggle) {
  return add_reporting(job, Increment{.wrap = true, .maximum = 1, .repeat = false}, toggle.report,
                       job.word_address({0, 1}));
}

TouchDraft& touch_menu(const WidgetJob& job, const model::Menu& menu) {
  return add_reporting(job, PopupMenu{.menu = menu_page(job, menu)}, menu.report,
                       job.word_address({0, std::ssize(menu.items) - 1}));
}

std::vector<TouchDraft*> touch_swipe(const WidgetJob& job, const model::Swipe& swipe) {
  const Size screen = job.build().project.screen;
  std::vector<TouchDraft*> drafts;
  const auto add = [&](Axis axis, const model::Page* previous, const model::Page* next, int across) {
    if (previous == nullptr && next == nullptr) return;
    const auto page = [&](const model::Page* to) { return to != nullptr ? job.lowering.id_of(to) : PageId(0xFFFF); };
    const PageSwipe record{page(previous),    page(next), 0,    across - 1, kSwipeTimeLimit,
                           kSwipeLeastTravel, false,      axis, kSwipeSpeed};
    drafts.push_back(&job.add_touch(record));
  };
  add(Axis::kHorizontal, swipe.right, swipe.left, screen.height);
  add(Axis::kVertical, swipe.down, swipe.up, screen.width);
  if (drafts.empty()) job.diagnostics().error("missing-key", job.widget.place, "a swipe needs a page to lead to");
  if (swipe.up != nullptr || swipe.down != nullptr) {
    job.build().assume("dgus2-vertical-swipe",
                       "the kernel has vertical page swipes, also on a page with a horizontal one");
  }
  return drafts;
}

}  // namespace panelc::dgus2
