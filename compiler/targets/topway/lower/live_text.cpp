#include "compiler/targets/topway/lower/live_text.h"

#include <fmt/core.h>

#include "compiler/targets/topway/draw/draw.h"
#include "compiler/targets/topway/lower/backdrop.h"
#include "compiler/targets/topway/lower/defaults.h"
#include "compiler/targets/topway/lower/font_files.h"
#include "compiler/targets/topway/lower/guesses.h"

namespace panelc::topway {
namespace {

/// How many digits, or letters, a font should leave room for when the description gives no hint.
constexpr int kLikelyDigits = 3;
constexpr int kLikelyLetters = 8;

/// Sets the record's box and look. Returns the font, unless the family's map names its number.
template <class Body>
std::optional<FontSlot> style_record(const LiveTextLowering& live, Body& record, const LiveText& text) {
  record.box = live.box;
  record.look.color = to_rgb565(solid_text_color(live.lowering.build, live.page, live.style, live.box));
  const std::optional<Color> background = solid_background(live.style);
  if (background) {
    record.look.background = to_rgb565(*background);
    record.look.transparent = false;
  }
  if ((*live.widget.family)["font"]) return std::nullopt;
  const FontSlot slot = live.fonts.choose(live.widget, live.style, live.box, text);
  record.look.font = slot.id;
  if (is_centred(live.lowering.project, live.widget, live.style) && slot.cell.height > 0 &&
      slot.cell.height < live.box.height) {
    record.box.y += (live.box.height - slot.cell.height) / 2;
    record.box.height = slot.cell.height;
  }
  return slot;
}

Alignment checked_alignment(const LiveTextLowering& live, bool wrap) {
  const Alignment alignment = alignment_of(live.style.align, wrap);
  if (alignment == Alignment::kRight || alignment > Alignment::kLinesLeft) {
    assume(live.lowering.build, Guess::kRightAlignment);
  }
  return alignment;
}

/// The highest value that the description gives a number: at power-on, or through any widget that changes it.
std::int64_t highest_known(const model::Project& project, model::VariableRef shown) {
  std::int64_t highest = shown->has_initial ? shown->numbers.at(shown.index) : 0;
  for (const model::Page& page : project.pages) {
    for (const model::Widget& widget : page.widgets) {
      if (widget.variable.variable != shown.variable || widget.variable.index != shown.index) continue;
      std::optional<model::Range> range;
      if (const auto* slider = widget.as<model::Slider>()) range = slider->range;
      if (const auto* input = widget.as<model::Input>()) range = input->range;
      if (const auto* button = widget.as<model::Button>()) {
        const bool sets = button->change == model::Button::Change::kSet;
        range = sets ? model::Range{button->operand, button->operand} : button->range;
      }
      if (range) highest = std::max(highest, range->high);
    }
  }
  return highest;
}

const std::string& longer_of(const std::string& a, const std::string& b) {
  return a.size() < b.size() ? b : a;
}

}  // namespace

void check_unsigned(targets::Build& build, const model::Widget& widget, std::int64_t highest) {
  if (!widget.variable || widget.variable->type != model::VariableType::kU16 || highest <= INT16_MAX) return;
  build.diagnostics.warning("unsigned-number", widget.place_of("variable"),
                            fmt::format("'{}' can be {}, which the display reads as {}", widget.variable->name, highest,
                                        static_cast<std::int16_t>(highest)),
                            "make it an i32");
}

NumberRecord LiveTextLowering::number(int decimals, std::optional<int> digits,
                                      std::optional<model::Range> range) const {
  NumberRecord record;
  record.variable = lowering.address_of(widget.variable);
  record.alignment = checked_alignment(*this, false);
  record.format = number_format(decimals);
  const auto zeros = [&](int before) { return std::string(before, '0') + number_text(0, record.format).substr(1); };
  LiveText text{zeros(digits.value_or(1)), zeros(digits.value_or(kLikelyDigits)), true};
  if (range) text.likely = longer_of(number_text(range->low, record.format), number_text(range->high, record.format));
  if (const model::Variable* variable = widget.variable.variable) {
    record.bits = static_cast<std::uint8_t>(8 * model::width_of(variable->type));
    if (variable->type == model::VariableType::kI64) assume(lowering.build, Guess::kWideNumbers);
    if (variable->type == model::VariableType::kU16) {
      assume(lowering.build, Guess::kUnsignedNumber);
      check_unsigned(lowering.build, widget, highest_known(lowering.project, widget.variable));
    }
    if (variable->has_initial) {
      text.known = longer_of(text.known, number_text(variable->numbers.at(widget.variable.index), record.format));
    }
  }
  style_record(*this, record, text);
  return record;
}

StringRecord LiveTextLowering::string(bool wrap) const {
  StringRecord record;
  record.variable = lowering.address_of(widget.variable);
  record.alignment = checked_alignment(*this, wrap);
  if (wrap) assume(lowering.build, Guess::kTextWrap);
  LiveText text{.by_host = true, .wrap = wrap};
  if (const model::Variable* variable = widget.variable.variable) {
    if (variable->has_initial) text.known = variable->texts.at(widget.variable.index);
    text.likely.assign(std::min(variable->length, kLikelyLetters), 'n');
  }
  style_record(*this, record, text);
  return record;
}

FixedTextRecord LiveTextLowering::fixed_text(const std::string& text, bool wrap) const {
  FixedTextRecord record;
  record.alignment = checked_alignment(*this, wrap);
  record.text = as_text(lowering.build.lookup.encode(text, lowering.code_page, widget.place_of("text")));
  const bool breaks = wrap && (*lowering.project.settings.family)["break_lines"].boolean_or(true);
  const auto slot = style_record(*this, record, {.known = text, .wrap = wrap, .broken = breaks});
  if (breaks && slot && slot->cell.width > 0) {
    record.text = with_line_breaks(*slot, record.text, box.width);
  } else if (wrap) {
    assume(lowering.build, Guess::kTextWrap);
  }
  if (record.text.size() >= FixedTextRecord::kTextBytes) {
    lowering.build.diagnostics.error("text-fit", widget.place_of("text"),
                                     fmt::format("this text has {} bytes, but the display draws at most {}",
                                                 record.text.size(), FixedTextRecord::kTextBytes - 1),
                                     "a 'label' may be of any length");
  }
  return record;
}

ClockRecord LiveTextLowering::clock(const std::string& format) const {
  ClockRecord record;
  if (format == clock_pattern(ClockFormat::kWeekdayDateTime)) record.format = ClockFormat::kWeekdayDateTime;
  if (format != clock_pattern(record.format)) {
    targets::unsupported(lowering.build, widget.place_of("format"), fmt::format("the clock format '{}'", format),
                         fmt::format("the known formats are '{}' and '{}'", *clock_pattern(ClockFormat::kTime),
                                     *clock_pattern(ClockFormat::kWeekdayDateTime)));
  }
  const std::string sample = clock_text({}, record.format);
  const auto slot = style_record(*this, record, {.known = sample, .digits = record.format == ClockFormat::kTime});
  // The record has no alignment, so its left edge moves instead.
  const int spare = slot ? std::max(0, box.width - text_width(*slot, sample) - slot->cell.height / 4) : 0;
  const int shift = spare * static_cast<int>(style.align) / 2;
  record.box.x += shift;
  record.box.width -= shift;
  return record;
}

}  // namespace panelc::topway
