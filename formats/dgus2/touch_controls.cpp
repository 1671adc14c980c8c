#include "formats/dgus2/touch_controls.h"

#include <algorithm>

#include "formats/dgus2/touch_file.h"

namespace panelc::dgus2 {
namespace {

/// The high byte of the head's code, for a control that reports its changes and for one that does not.
constexpr int kTouchReports = 0xFE;
constexpr int kTouchSilent = 0xFD;
constexpr int kTouchCodeAt = 0x0E;
/// Tells the two layouts of text input apart.
constexpr int kInputMethodAt = 0x3F;

constexpr Choice kKeyboardChoices[] = {{"this_page", 0}, {"other_page", 1}, {"module", 0x0F}};
constexpr Choice kInputTypeChoices[] = {{"i16", 0},      {"i32", 1}, {"high_byte", 2},
                                        {"low_byte", 3}, {"i64", 4}, {"float", 5}};
constexpr Choice kInputMethodChoices[] = {{"pinyin", 2}, {"zhuyin", 3}};
constexpr Choice kBitActionChoices[] = {{"clear", 0}, {"set", 1}, {"toggle", 2}, {"while_held", 3}};

void keyboard_fields(Fields& f, Keyboard& keyboard, int place, int page, int cut, int at) {
  f.choice(place, "keyboard_place", keyboard.place, kKeyboardChoices);
  f.page(page, "keyboard", keyboard.page);
  f.box(cut, "keyboard_box", keyboard.cut);
  f.point(at, "keyboard_at", keyboard.at);
}

void touch_fields(Fields& f, Key& c) {
  f.code(kTouchCodeAt, "code", c.code);
}

void touch_fields(Fields& f, NumberInput& c) {
  f.vp(0x11, "variable", c.vp);
  f.choice(0x13, "number_type", c.number_type, kInputTypeChoices);
  f.byte(0x14, "digits", c.digits);
  f.byte(0x15, "decimals", c.decimals);
  f.point(0x16, "cursor_at", c.cursor_at);
  f.color(0x1A, "color", c.color);
  f.font(0x1C, "font", c.font);
  f.byte(0x1D, "char_width", c.char_width);
  f.flag(0x1E, "white_cursor", c.white_cursor);
  f.flag(0x1F, "password", c.password, 0, 1);
  keyboard_fields(f, c.keyboard, 0x21, 0x22, 0x24, 0x2C);
  f.flag(0x31, "limited", c.limited, 0xFF);
  f.signed_number(0x32, "minimum", c.minimum, 4);
  f.signed_number(0x36, "maximum", c.maximum, 4);
  f.flag(0x3A, "mark_busy", c.mark_busy, 0x5A);
  f.vp(0x3B, "busy_variable", c.busy_vp);
  f.word(0x3D, "busy_value", c.busy_value);
  f.byte(0x3F, "transparency", c.transparency);
}

void touch_fields(Fields& f, PopupMenu& c) {
  f.vp(0x11, "variable", c.vp);
  f.choice(0x13, "part", c.part, kPartChoices);
  f.page(0x14, "menu", c.menu.page);
  f.box(0x16, "menu_box", c.menu.cut);
  f.point(0x1E, "menu_at", c.menu.at, 0x21);
  f.byte(0x23, "transparency", c.transparency);
}

void touch_fields(Fields& f, Increment& c) {
  f.vp(0x11, "variable", c.vp);
  f.choice(0x13, "part", c.part, kPartChoices);
  f.flag(0x14, "subtract", c.subtract, 0, 1);
  f.flag(0x15, "wrap", c.wrap);
  f.word(0x16, "step", c.step);
  f.signed_number(0x18, "minimum", c.minimum);
  f.signed_number(0x1A, "maximum", c.maximum);
  f.flag(0x1C, "repeat", c.repeat, 0, 1);
  f.byte(0x1D, "repeat_delay", c.repeat_delay);
}

void touch_fields(Fields& f, Drag& c) {
  f.vp(0x11, "variable", c.vp);
  f.choice(0x13, "part", c.part, kBytePartChoices, 0xF0);
  f.choice(0x13, "axis", c.axis, kAxisChoices, 0x0F);
  f.box(0x14, "track", c.track);
  f.signed_number(0x1C, "start_value", c.start_value);
  f.signed_number(0x1E, "end_value", c.end_value);
}

void touch_fields(Fields& f, SetClock& c) {
  f.point(0x14, "cursor_at", c.cursor_at);
  f.color(0x18, "color", c.color);
  f.font(0x1A, "font", c.font);
  f.byte(0x1B, "char_width", c.char_width);
  f.flag(0x1C, "white_cursor", c.white_cursor);
  keyboard_fields(f, c.keyboard, 0x1D, 0x1E, 0x21, 0x29);
}

void touch_fields(Fields& f, ReturnKey& c) {
  f.vp(0x11, "variable", c.vp);
  f.choice(0x13, "part", c.part, kPartChoices);
  f.word(0x14, "value", c.value);
  f.byte(0x16, "hold", c.hold);
}

void touch_fields(Fields& f, TextInput& c) {
  f.vp(0x11, "variable", c.vp);
  f.byte(0x13, "max_words", c.max_words);
  f.flag(0x14, "edit", c.edit);
  f.font(0x15, "font", c.font);
  f.size(0x16, "char_size", c.char_size);
  f.flag(0x18, "white_cursor", c.white_cursor);
  f.color(0x19, "color", c.color);
  f.box(0x1B, "edit_box", c.edit_box, 0x21);
  f.flag(0x1F, "status", c.status, 0x55);
  keyboard_fields(f, c.keyboard, 0x25, 0x26, 0x28, 0x31);
  f.flag(0x35, "password", c.password);
  f.byte(0x36, "transparency", c.transparency);
}

void touch_fields(Fields& f, ChineseInput& c) {
  f.vp(0x11, "variable", c.vp);
  f.byte(0x13, "max_words", c.max_words);
  f.flag(0x14, "edit", c.edit);
  f.font(0x15, "font", c.font);
  f.font(0x16, "candidate_font", c.candidate_font);
  f.byte(0x17, "size", c.size);
  f.byte(0x18, "candidate_size", c.candidate_size);
  f.flag(0x19, "white_cursor", c.white_cursor);
  f.color(0x1A, "color", c.color);
  f.color(0x1C, "candidate_color", c.candidate_color);
  f.flag(0x1E, "candidates_beside", c.candidates_beside);
  f.flag(0x1F, "status", c.status, 0xAA, 0xFF);
  f.box(0x21, "edit_box", c.edit_box);
  f.point(0x29, "spelling_at", c.spelling_at);
  f.byte(0x2D, "candidate_gap", c.candidate_gap);
  keyboard_fields(f, c.keyboard, 0x2F, 0x31, 0x33, 0x3B);
  f.choice(kInputMethodAt, "method", c.method, kInputMethodChoices);
}

void touch_fields(Fields& f, ParameterBlock& c) {
  f.byte(0x11, "mode", c.mode);
  f.text(0x12, "data", c.data, 14);
}

void touch_fields(Fields& f, TouchStatus& c) {
  const auto step = [&](int at, TouchStatus::Step& s, const std::array<std::string_view, 4>& names) {
    f.byte(at + 1, names[0], s.mode);
    f.vp(at + 2, names[1], s.source);
    f.vp(at + 4, names[2], s.target);
    f.byte(at + 7, names[3], s.bytes);
  };
  step(0x10, c.press, {"press_mode", "press_source", "press_target", "press_bytes"});
  f.constant(0x18, kTouchBlockMarker);
  step(0x18, c.hold, {"hold_mode", "hold_source", "hold_target", "hold_bytes"});
  step(0x20, c.release, {"release_mode", "release_source", "release_target", "release_bytes"});
}

void touch_fields(Fields& f, Dial& c) {
  f.vp(0x11, "variable", c.vp);
  f.choice(0x13, "part", c.part, kBytePartChoices);
  f.point(0x14, "center", c.center);
  f.word(0x18, "inner_radius", c.inner_radius);
  f.word(0x1A, "outer_radius", c.outer_radius);
  f.word(0x1C, "start_angle", c.start_angle);
  f.signed_number(0x1E, "start_value", c.start_value);
  f.word(0x21, "end_angle", c.end_angle);
  f.signed_number(0x23, "end_value", c.end_value);
}

void touch_fields(Fields& f, SwipeAdjust& c) {
  f.vp(0x11, "variable", c.vp);
  f.choice(0x13, "axis", c.axis, kAxisChoices);
  f.byte(0x14, "sensitivity", c.sensitivity);
}

void touch_fields(Fields& f, PageSwipe& c) {
  f.page(0x11, "previous", c.previous);
  f.page(0x13, "next", c.next);
  f.word(0x15, "band_start", c.band_start);
  f.word(0x17, "band_end", c.band_end);
  f.byte(0x19, "time_limit", c.time_limit);
  f.word(0x1A, "least_travel", c.least_travel);
  f.bit(0x1C, 0x01, "report_page", c.report_page);
  f.choice(0x1C, "axis", c.axis, kAxisChoices, 0x80);
  f.byte(0x1D, "speed", c.speed);
}

void touch_fields(Fields& f, IconSwipe& c) {
  f.vp(0x11, "variable", c.vp);
  f.choice(0x13, "axis", c.axis, kAxisChoices);
  f.image(0x14, "image", c.image);
  f.byte(0x16, "speed", c.speed);
}

void touch_fields(Fields& f, BitButton& c) {
  f.vp(0x11, "variable", c.vp);
  f.byte(0x13, "bit", c.bit);
  f.choice(0x14, "action", c.action, kBitActionChoices);
}

void touch_fields(Fields& /*fields*/, RawRecord& /*record*/) {}

TouchKind touch_kind_of(ByteView record) {
  ByteReader reader(record, Endian::kBig);
  const int marker = reader.seek(kTouchCodeAt).u8();
  const int code = marker == kTouchReports || marker == kTouchSilent ? reader.u8() : Key::kType.code;
  static const std::vector<TouchKind> kinds = one_of_each(TouchKind{});
  const auto found = std::ranges::find_if(kinds, [&](const TouchKind& kind) {
    return type_of(kind).code == code && type_of(kind).size == std::ssize(record);
  });
  if (found == kinds.end()) return RawRecord{to_bytes(record)};
  if (std::holds_alternative<TextInput>(*found)) {
    const auto method = static_cast<InputMethod>(reader.seek(kInputMethodAt).u8());
    if (method == InputMethod::kPinyin || method == InputMethod::kZhuyin) return ChineseInput{};
  }
  return *found;
}

void touch_head_fields(Fields& f, TouchControl& control) {
  f.box(0x02, "box", control.box);
  f.page(0x0A, "goto", control.go_to);
  f.page(0x0C, "pressed", control.pressed);
}

}  // namespace

TouchControl make_touch_control(TouchKind kind) {
  TouchControl control{.kind = std::move(kind)};
  if (std::holds_alternative<IconSwipe>(control.kind)) control.go_to = control.pressed = PageId(0xFFFF);
  return control;
}

void layout(Fields& fields, TouchControl& control) {
  if (std::holds_alternative<RawRecord>(control.kind)) return;
  touch_head_fields(fields, control);
  const ControlType& type = type_of(control.kind);
  if (!std::holds_alternative<Key>(control.kind)) {
    fields.flag(kTouchCodeAt, "report", control.report, kTouchReports, kTouchSilent);
    fields.constant(kTouchCodeAt + 1, type.code);
  }
  for (int block = kTouchBlockBytes; block < type.size; block += kTouchBlockBytes) {
    fields.constant(block, kTouchBlockMarker);
  }
  std::visit([&](auto& kind) { touch_fields(fields, kind); }, control.kind);
}

TouchControl read_touch_control(ByteView record) {
  TouchControl control{.kind = touch_kind_of(record)};
  read_fields(record, [&](Fields& fields) {
    touch_head_fields(fields, control);
    layout(fields, control);
  });
  control.patch = patch_between(write_touch_control(control), record);
  control.patch.erase(0);
  control.patch.erase(1);
  return control;
}

Bytes write_touch_control(TouchControl control) {
  if (const auto* raw = std::get_if<RawRecord>(&control.kind)) {
    Bytes bytes = raw->bytes;
    std::fill_n(bytes.begin(), std::min<std::size_t>(2, bytes.size()), 0);
    return bytes;
  }
  return write_fields(type_of(control.kind).size, [&](Fields& fields) { layout(fields, control); }, control.patch);
}

}  // namespace panelc::dgus2
