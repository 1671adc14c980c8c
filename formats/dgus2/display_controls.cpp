#include "formats/dgus2/display_controls.h"

#include <algorithm>
#include <cstdlib>

namespace panelc::dgus2 {
namespace {

constexpr int kDisplayRecordMarker = 0x5A;
/// Stands in place of the marker on a control that is shown on a popup.
constexpr int kPopupRecordMarker = 0x5F;
/// In place of the VP, this tells the analogue clock from the digital one.
constexpr int kAnalogClockMark = 1;

constexpr Choice kNumberTypeChoices[] = {{"i16", 0}, {"i32", 1}, {"high_byte", 2}, {"low_byte", 3}, {"i64", 4},
                                         {"u16", 5}, {"u32", 6}, {"float", 7},     {"double", 8}};
constexpr Choice kTextAlignChoices[] = {{"left", 0}, {"right", 1}, {"center", 2}, {"right_to_left", 3}};
constexpr std::span<const Choice> kLineAlignChoices = std::span(kTextAlignChoices).first(3);
constexpr Choice kEncodingChoices[] = {{"8-bit", 0}, {"gb2312", 1},    {"gbk", 2},
                                       {"big5", 3},  {"shift-jis", 4}, {"utf-16", 5}};
constexpr Choice kBitLooksChoices[] = {{"still_still", 0},      {"still_nothing", 1},    {"still_animated", 2},
                                       {"nothing_still", 3},    {"nothing_animated", 4}, {"animated_still", 5},
                                       {"animated_nothing", 6}, {"animated_animated", 7}};
constexpr Choice kGrowthChoices[] = {{"right", 0}, {"left", 1}, {"up", 2}, {"down", 3}};
constexpr Choice kMovementChoices[] = {{"left", 0}, {"right", 1}, {"up", 2}, {"down", 3}};

/// A `blend` of 0 stands for a control that has no such fields.
void icon_style_fields(Fields& f, IconStyle& style, int library, int opaque, int tolerance, int blend = 0) {
  f.library(library, style.library);
  f.flag(opaque, "opaque", style.opaque);
  f.byte(tolerance, "tolerance", style.tolerance);
  if (blend == 0) return;
  f.byte(blend, "blend", style.blend);
  f.byte(blend + 1, "icon_gain", style.icon_gain);
  f.byte(blend + 2, "page_gain", style.page_gain);
}

void text_style_fields(Fields& f, TextStyle& style, int fonts) {
  f.color(0x0C, "color", style.color);
  f.font(fonts, "ascii_font", style.ascii_font);
  f.font(fonts + 1, "font", style.font);
  f.size(fonts + 2, "char_size", style.char_size);
  f.choice(fonts + 4, "encoding", style.encoding, kEncodingChoices, 0x0F);
  f.bit(fonts + 4, 0x80, "spacing_flag", style.spacing_flag);
  f.byte(fonts + 5, "char_gap", style.char_gap);
}

void display_fields(Fields& f, VariableIcon& c) {
  f.point(0x08, "at", c.at);
  f.signed_number(0x0C, "minimum", c.minimum);
  f.signed_number(0x0E, "maximum", c.maximum);
  f.image(0x10, "first_image", c.first_image);
  f.image(0x12, "last_image", c.last_image, Role::kLastImage);
  icon_style_fields(f, c.style, 0x14, 0x15, 0x19, 0x16);
}

void display_fields(Fields& f, IconAnimation& c) {
  f.point(0x08, "at", c.at);
  f.flag(0x0D, "restart", c.restart);
  f.word(0x0E, "stop_value", c.stop_value);
  f.word(0x10, "run_value", c.run_value);
  f.image(0x12, "stop_image", c.stop_image);
  f.image(0x14, "first_image", c.first_image);
  f.image(0x16, "last_image", c.last_image, Role::kLastImage);
  icon_style_fields(f, c.style, 0x18, 0x19, 0x1F, 0x1A);
  f.byte(0x1D, "cycles", c.cycles);
  f.flag(0x1E, "once", c.once);
}

void display_fields(Fields& f, SliderIcon& c) {
  f.signed_number(0x08, "start_value", c.start_value);
  f.signed_number(0x0A, "end_value", c.end_value);
  f.word(0x0C, "start", c.start);
  f.word(0x0E, "end", c.end);
  f.image(0x10, "image", c.image);
  f.word(0x12, "across", c.across);
  f.byte(0x14, "shift", c.shift);
  f.choice(0x15, "axis", c.axis, kAxisChoices);
  f.choice(0x18, "part", c.part, kBytePartChoices);
  icon_style_fields(f, c.style, 0x16, 0x17, 0x1C, 0x19);
}

void display_fields(Fields& f, ArtisticNumber& c) {
  f.point(0x08, "at", c.at);
  f.image(0x0C, "image", c.image);
  f.byte(0x10, "digits", c.digits);
  f.byte(0x11, "decimals", c.decimals);
  f.choice(0x12, "number_type", c.number_type, kNumberTypeChoices);
  f.choice(0x13, "align", c.align, kLineAlignChoices, 0x03);
  f.bit(0x13, 0x80, "leading_zeros", c.leading_zeros);
  icon_style_fields(f, c.style, 0x0E, 0x0F, 0x17, 0x14);
}

void display_fields(Fields& f, PictureAnimation& c) {
  f.page(0x08, "first_page", c.first_page);
  f.page(0x0A, "last_page", c.last_page);
  f.byte(0x0C, "interval", c.interval);
  f.library(0x0D, c.library);
  f.page(0x0E, "then", c.then);
}

void display_fields(Fields& f, IconRotation& c) {
  f.image(0x08, "image", c.image);
  f.point(0x0A, "pivot", c.pivot);
  f.point(0x0E, "center", c.center);
  f.signed_number(0x12, "start_value", c.start_value);
  f.signed_number(0x14, "end_value", c.end_value);
  f.word(0x16, "start_angle", c.start_angle);
  f.word(0x18, "end_angle", c.end_angle);
  f.choice(0x1A, "part", c.part, kBytePartChoices);
  icon_style_fields(f, c.style, 0x1B, 0x1C, 0x1D);
}

void display_fields(Fields& f, BitIcon& c) {
  f.point(0x18, "at", c.at);
  f.vp(0x08, "scratch", c.scratch);
  f.code(0x0A, "mask", c.mask);
  f.choice(0x0C, "looks", c.looks, kBitLooksChoices);
  f.choice(0x0D, "axis", c.axis, kAxisChoices, 0x01);
  f.bit(0x0D, 0x02, "keep_gaps", c.keep_gaps);
  f.image(0x10, "off_image", c.off_image);
  f.image(0x12, "off_last_image", c.off_last_image, Role::kLastImage);
  f.image(0x14, "on_image", c.on_image);
  f.image(0x16, "on_last_image", c.on_last_image, Role::kLastImage);
  f.word(0x1C, "pitch", c.pitch);
  icon_style_fields(f, c.style, 0x0F, 0x0E, 0x1E);
}

void display_fields(Fields& f, PanningIcon& c) {
  f.box(0x0E, "box", c.box);
  f.byte(0x0B, "direction", c.direction);
  f.image(0x0C, "image", c.image);
  icon_style_fields(f, c.style, 0x08, 0x09, 0x0A);
}

void display_fields(Fields& f, RamJpeg& c) {
  f.point(0x08, "at", c.at);
  f.size(0x0C, "size", c.size, 2);
  f.byte(0x10, "brightness", c.brightness);
  f.flag(0x11, "opaque", c.opaque);
  f.byte(0x12, "tolerance", c.tolerance);
  f.bits(0x13, 0x7F, "ram_page", c.ram_page);
  f.bit(0x13, 0x80, "format_flag", c.format_flag);
}

void display_fields(Fields& f, BatchIcons& c) {
  f.vp(0x08, "positions", c.positions);
  f.vp(0x0A, "sources", c.sources);
  f.word(0x0C, "source_count", c.source_count);
  f.flag(0x0E, "from_image", c.from_image);
  f.image(0x10, "image", c.image);
  f.library(0x0F, c.library);
}

void display_fields(Fields& f, DataVariable& c) {
  f.point(0x08, "at", c.at);
  f.color(0x0C, "color", c.color);
  f.font(0x0E, "font", c.font);
  f.byte(0x0F, "char_width", c.char_width);
  f.choice(0x10, "align", c.align, kLineAlignChoices, 0x03);
  f.bit(0x10, 0x40, "leading_zeros", c.leading_zeros);
  f.bit(0x10, 0x80, "spacing_flag", c.spacing_flag);
  f.byte(0x11, "digits", c.digits);
  f.byte(0x12, "decimals", c.decimals);
  f.choice(0x13, "number_type", c.number_type, kNumberTypeChoices);
  f.text(0x15, "unit", c.unit, 11);
  f.byte(0x14, "unit_length", c.unit_length);
}

void display_fields(Fields& f, TextDisplay& c) {
  f.box(0x0E, "box", c.box);
  f.point(0x08, "text_at", c.at);
  f.word(0x16, "length", c.length);
  text_style_fields(f, c.style, 0x18);
  f.choice(0x1C, "align", c.align, kTextAlignChoices, 0x60);
  f.bit(0x1C, 0x10, "center_vertically", c.center_vertically);
  f.byte(0x1E, "line_gap", c.line_gap);
}

void display_fields(Fields& f, DigitalClock& c) {
  f.point(0x08, "at", c.at);
  f.color(0x0C, "color", c.color);
  f.font(0x0E, "font", c.font, 1, 0x7F);
  f.bit(0x0E, 0x80, "spacing_flag", c.spacing_flag);
  f.byte(0x0F, "char_width", c.char_width);
  f.text(0x10, "pattern", c.pattern, 16);
}

void display_fields(Fields& f, AnalogClock& c) {
  f.constant(kDescriptionAt, kAnalogClockMark, 2);
  f.point(0x08, "center", c.center);
  f.image(0x0C, "hour_image", c.hour.image);
  f.point(0x0E, "hour_pivot", c.hour.pivot);
  f.image(0x12, "minute_image", c.minute.image);
  f.point(0x14, "minute_pivot", c.minute.pivot);
  f.image(0x18, "second_image", c.second.image);
  f.point(0x1A, "second_pivot", c.second.pivot);
  f.library(0x1E, c.library);
}

void display_fields(Fields& f, HexDisplay& c) {
  f.point(0x08, "at", c.at);
  f.color(0x0C, "color", c.color);
  f.bits(0x0E, 0x0F, "bytes", c.bytes);
  f.bit(0x0E, 0x80, "bcd", c.bcd);
  f.font(0x0F, "font", c.font);
  f.byte(0x10, "char_width", c.char_width);
  f.text(0x11, "separators", c.separators, 15);
}

void display_fields(Fields& f, ScrollingText& c) {
  f.box(0x0E, "box", c.box);
  f.byte(0x08, "direction", c.direction);
  f.byte(0x09, "speed", c.speed);
  f.choice(0x0A, "align", c.align, kLineAlignChoices);
  f.byte(0x0B, "run_control", c.run_control);
  text_style_fields(f, c.style, 0x16);
  f.byte(0x1C, "slow_down", c.slow_down);
}

void display_fields(Fields& f, NumberWheel& c) {
  f.point(0x10, "center", c.center);
  f.signed_number(0x08, "minimum", c.minimum);
  f.signed_number(0x0A, "maximum", c.maximum);
  f.byte(0x0C, "digits", c.digits);
  f.byte(0x0D, "decimals", c.decimals);
  f.byte(0x0E, "rows", c.rows);
  f.bit(0x0F, 0x01, "leading_zeros", c.leading_zeros);
  f.bit(0x0F, 0x02, "plus_sign", c.plus_sign);
  f.bit(0x0F, 0x04, "wrap", c.wrap);
  f.word(0x14, "step", c.step);
  f.size(0x16, "char_size", c.char_size);
  f.color(0x18, "color", c.color);
  f.size(0x1A, "chosen_char_size", c.chosen_char_size);
  f.color(0x1C, "chosen_color", c.chosen_color);
  f.font(0x1E, "font", c.font);
}

void display_fields(Fields& f, GreyText& c) {
  f.box(0x10, "box", c.box);
  f.point(0x08, "text_at", c.at);
  f.color(0x0C, "color", c.color);
  f.word(0x18, "length", c.length);
  f.font(0x1A, "font", c.font, 2);
  f.bits(0x1C, 0x7F, "scale", c.scale);
  f.bit(0x1C, 0x80, "spacing_flag", c.spacing_flag);
  f.byte(0x1D, "char_gap", c.char_gap);
  f.byte(0x1E, "line_gap", c.line_gap);
  f.choice(0x1F, "align", c.align, kLineAlignChoices);
}

void display_fields(Fields& f, Curve& c) {
  f.box(0x08, "box", c.box);
  f.flag(0x06, "left_to_right", c.left_to_right);
  f.word(0x10, "center_y", c.center_y);
  f.word(0x12, "center_value", c.center_value);
  f.color(0x14, "color", c.color);
  f.word(0x16, "gain", c.gain);
  f.byte(0x18, "channel", c.channel);
  f.byte(0x19, "step", c.step);
  f.byte(0x1A, "thickness", c.thickness);
}

void display_fields(Fields& f, Graphics& c) {
  f.box(0x08, "box", c.box);
  f.flag(0x10, "dashed", c.dashed, 0x5A);
  f.text(0x11, "dashes", c.dashes, 4);
  f.byte(0x15, "pen", c.pen);
}

void display_fields(Fields& f, ProgressBar& c) {
  f.box(0x08, "box", c.box);
  f.color(0x10, "border_color", c.border_color);
  f.color(0x12, "color", c.color);
  f.color(0x14, "background", c.background);
  f.signed_number(0x18, "minimum", c.minimum);
  f.signed_number(0x16, "maximum", c.maximum);
  f.bit(0x1A, 0x01, "no_border", c.no_border);
  f.bit(0x1A, 0x02, "no_background", c.no_background);
  f.bit(0x1A, 0x80, "store_percent", c.store_percent);
  f.choice(0x1B, "direction", c.direction, kGrowthChoices);
  f.choice(0x1C, "part", c.part, kBytePartChoices);
  f.vp(0x1E, "percent_variable", c.percent_vp);
}

void display_fields(Fields& f, ScrollingArea& c) {
  f.box(0x08, "box", c.box);
  f.word(0x10, "speed", c.speed);
  f.choice(0x12, "direction", c.direction, kMovementChoices);
}

void display_fields(Fields& f, QrCode& c) {
  f.point(0x08, "at", c.at);
  f.word(0x0C, "module_size", c.module_size);
  f.flag(0x0E, "fixed_size", c.fixed_size);
  f.bit(0x0F, 0x80, "colored", c.colored);
  f.color(0x10, "background", c.background);
  f.color(0x12, "color", c.color);
}

void display_fields(Fields& f, DimmedArea& c) {
  f.box(0x08, "box", c.box);
}

void display_fields(Fields& f, Video& c) {
  f.point(0x08, "at", c.at);
  f.size(0x0C, "size", c.size, 2);
  f.byte(0x10, "frame_rate", c.frame_rate);
  f.library(0x12, c.library, 2);
  f.word(0x14, "sound_slot", c.sound_slot);
}

void display_fields(Fields& /*fields*/, RawRecord& /*record*/) {}

DisplayKind display_kind_of(ByteView record) {
  ByteReader reader(record, Endian::kBig);
  const int marker = reader.u8();
  const int code = reader.u8();
  static const std::vector<DisplayKind> kinds = one_of_each(DisplayKind{});
  const auto found = std::ranges::find_if(kinds, [&](const DisplayKind& kind) { return type_of(kind).code == code; });
  if (found == kinds.end() || (marker != kDisplayRecordMarker && marker != kPopupRecordMarker)) {
    return RawRecord{to_bytes(record)};
  }
  if (code == AnalogClock::kType.code && reader.seek(kDescriptionAt).u16() == kAnalogClockMark) return AnalogClock{};
  return *found;
}

}  // namespace

void layout(Fields& fields, DisplayControl& control) {
  if (std::holds_alternative<RawRecord>(control.kind)) return;
  fields.constant(0x00, kDisplayRecordMarker);
  fields.constant(0x01, type_of(control.kind).code);
  std::visit(
      [&](auto& kind) {
        if constexpr (requires { kind.vp; }) fields.vp(kDescriptionAt, "variable", kind.vp);
        display_fields(fields, kind);
      },
      control.kind);
  fields.vp(0x02, "sp", control.sp);
  fields.word(0x04, "sp_words", control.words);
}

DisplayControl read_display_control(ByteView record) {
  record = ByteReader(record, Endian::kBig).take(kDisplayRecordBytes);
  DisplayControl control{display_kind_of(record)};
  read_fields(record, [&](Fields& fields) { layout(fields, control); });
  control.patch = patch_between(write_display_control(control), record);
  return control;
}

Bytes write_display_control(DisplayControl control) {
  if (const auto* raw = std::get_if<RawRecord>(&control.kind)) return raw->bytes;
  return write_fields(kDisplayRecordBytes, [&](Fields& fields) { layout(fields, control); }, control.patch);
}

int tolerance_between(Color pixel, Color key) {
  // Colours that are the same in RGB565 can differ by this much, so even a tolerance of 0 drops them.
  constexpr int kSlack = 7;
  return std::max({std::abs(pixel.r - key.r), std::abs(pixel.g - key.g), std::abs(pixel.b - key.b), kSlack}) - kSlack;
}

bool is_hidden(const DisplayControl& control) {
  return write_display_control(control).at(kDescriptionAt) == kFirstHiddenVp.value >> 8;
}

}  // namespace panelc::dgus2
