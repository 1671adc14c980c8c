#include "compiler/targets/topway/lower/options.h"

#include <fmt/core.h>

#include <array>

#include "formats/record.h"

namespace panelc::topway {
namespace {

using OptionKind = Option::Kind;
using OptionList = std::vector<Option>;

template <class T>
constexpr Option::Choice choice(std::string_view name, T value) {
  return {name, static_cast<std::int64_t>(field_bits(value))};
}

constexpr std::array kActionChoices{
    choice("none", Action::kNone),
    choice("keyboard", Action::kKeyboard),
    choice("backlight_dialog", Action::kBacklightDialog),
    choice("clock_dialog", Action::kClockDialog),
    choice("popup_keyboard", Action::kPopupKeyboard),
    choice("set", Action::kSet),
    choice("add", Action::kAdd),
    choice("subtract", Action::kSubtract),
    choice("backspace", Action::kBackspace),
    choice("copy_to_buffer", Action::kCopyToBuffer),
    choice("enter", Action::kEnter),
    choice("escape", Action::kEscape),
    choice("caps_lock", Action::kCapsLock),
    choice("character", Action::kCharacter),
    choice("cursor_left", Action::kCursorLeft),
    choice("cursor_right", Action::kCursorRight),
};
constexpr std::array kLookChoices{choice("unchanged", PressedLook::kUnchanged),
                                  choice("inverted", PressedLook::kInverted), choice("icon", PressedLook::kIcon),
                                  choice("picture", PressedLook::kPicture)};
constexpr std::array kKeyVariableChoices{choice("i16", KeyVariable::kN16), choice("u16", KeyVariable::kUnsigned16),
                                         choice("i32", KeyVariable::kN32), choice("i64", KeyVariable::kN64),
                                         choice("string", KeyVariable::kString)};
constexpr std::array kNoneChoice{choice("none", kNoImage)};

template <class T>
Option option(std::string_view key, T& field, OptionKind kind = OptionKind::kNumber) {
  if constexpr (std::is_same_v<T, bool>) kind = OptionKind::kFlag;
  if constexpr (std::is_same_v<T, Rgb565>) kind = OptionKind::kColor;
  if constexpr (std::is_same_v<T, Address>) kind = OptionKind::kVariable;
  return {key,
          kind,
          {},
          [&field] { return static_cast<std::int64_t>(field_bits(field)); },
          [&field](std::int64_t value) { field = field_from_bits<T>(value); }};
}

template <class T>
Option option(std::string_view key, T& field, std::span<const Option::Choice> choices) {
  Option made = option(key, field, OptionKind::kChoice);
  made.choices = choices;
  return made;
}

Option text_option(std::string_view key, std::string& text, std::size_t bytes) {
  return {.key = key, .kind = OptionKind::kText, .text = &text, .text_bytes = bytes};
}

OptionList with_look(OptionList options, TextLook& look) {
  options.insert(
      options.end(),
      {option("font", look.font), option("background", look.background),
       option("enable_variable", look.enable_variable), option("font_variable", look.font_variable),
       option("color_variable", look.color_variable), option("background_variable", look.background_variable),
       option("transparent_variable", look.transparent_variable)});
  return options;
}

OptionList body_options(RawRecord& /*raw*/) {
  return {};
}

OptionList body_options(PageRecord& page) {
  return {option("picture", page.picture, kNoneChoice), option("color", page.color)};
}

OptionList body_options(KeyRecord& key) {
  return {option("action", key.action, kActionChoices),
          text_option("operand", key.operand, KeyRecord::kOperandBytes),
          option("variable", key.variable),
          option("variable_type", key.variable_type, kKeyVariableChoices),
          option("minimum", key.minimum),
          option("maximum", key.maximum),
          option("look", key.look, kLookChoices),
          option("look_image", key.look_image, kNoneChoice),
          option("report", key.report),
          option("goto", key.go_to, kNoneChoice),
          option("input_length", key.input_length),
          option("popup", key.popup, kNoneChoice),
          option("enable_variable", key.enable_variable)};
}

OptionList body_options(StringRecord& string) {
  return with_look({option("variable", string.variable), option("alignment", string.alignment),
                    option("spacing", string.spacing), option("characters", string.length)},
                   string.look);
}

OptionList body_options(PopupLineRecord& line) {
  OptionList options = body_options(static_cast<StringRecord&>(line));
  options.insert(options.end(), {option("color", line.look.color), option("transparent", line.look.transparent)});
  return options;
}

OptionList body_options(NumberRecord& number) {
  return with_look({option("variable", number.variable), option("alignment", number.alignment),
                    text_option("format", number.format, NumberRecord::kFormatBytes), option("bits", number.bits)},
                   number.look);
}

OptionList body_options(ClockRecord& clock) {
  return with_look({option("format", clock.format)}, clock.look);
}

OptionList body_options(FixedTextRecord& text) {
  return with_look({option("alignment", text.alignment), text_option("text", text.text, FixedTextRecord::kTextBytes)},
                   text.look);
}

OptionList body_options(IconRecord& icon) {
  return {option("variable", icon.variable),       option("color_key", icon.color_key),
          option("transparent", icon.transparent), option("first_icon", icon.first, kNoneChoice),
          option("lowest", icon.lowest),           option("highest", icon.highest)};
}

OptionList body_options(AnimationRecord& animation) {
  return {option("animation", animation.animation, kNoneChoice), option("interval", animation.interval_ms),
          option("enable_variable", animation.enable_variable), option("run_variable", animation.run_variable)};
}

OptionList body_options(QrRecord& qr) {
  return {option("variable", qr.variable), option("version", qr.version), option("module_pixels", qr.module_pixels)};
}

OptionList body_options(PopupWindowRecord& window) {
  return {option("page", window.source, kNoneChoice)};
}

OptionList body_options(TimeoutRecord& timeout) {
  return {option("goto", timeout.go_to, kNoneChoice)};
}

void apply_text(const Lowering& lowering, const source::Node& value, const Option& option) {
  *option.text =
      value.is_list() ? "" : as_text(lowering.build.lookup.encode(value.text, lowering.code_page, value.place));
  for (const source::Node* byte : value.items) option.text->push_back(static_cast<char>(byte->int_or(0)));
  if (option.text->size() > option.text_bytes) {
    lowering.build.diagnostics.error(
        "text-fit", value.place,
        fmt::format("'{}' has {} bytes, but there is room for {}", option.key, option.text->size(), option.text_bytes));
  }
}

std::int64_t number_in(const Lowering& lowering, const source::Node& value, const Option& option) {
  const model::Lookup& lookup = lowering.build.lookup;
  if (option.kind == OptionKind::kFlag) return value.boolean_or(false) ? 1 : 0;
  if (option.kind == OptionKind::kColor) return to_rgb565(lookup.color(value).value_or(kBlack)).value;
  if (const auto number = value.integer()) return *number;
  if (option.kind == OptionKind::kVariable) {
    const bool is_none = value.text == "none" && !lowering.project.variables.find("none");
    return (is_none ? kNoAddress : lowering.address_of(lookup.variable(value))).value;
  }
  const auto found = std::ranges::find(option.choices, value.text, &Option::Choice::name);
  return found == option.choices.end() ? 0 : found->value;
}

source::Yaml text_value(const std::string& text) {
  if (is_printable_ascii(text)) return text;
  source::Yaml bytes = source::Yaml::flow_list();
  for (const std::uint8_t byte : as_bytes(text)) bytes.push(source::Yaml::hex(byte, 2));
  return bytes;
}

source::Yaml value_of(const Option& option, const VariableNames& names) {
  if (option.text) return text_value(*option.text);
  const std::int64_t number = option.get();
  if (option.kind == OptionKind::kFlag) return number != 0;
  if (option.kind == OptionKind::kColor) return to_color(Rgb565(static_cast<std::uint16_t>(number)));
  if (option.kind == OptionKind::kVariable) {
    const Address address(static_cast<std::uint32_t>(number));
    if (address == kNoAddress) return "none";
    return names.contains(address) ? source::Yaml(names.at(address)) : source::Yaml::hex(address.value, 6);
  }
  const auto found = std::ranges::find(option.choices, number, &Option::Choice::value);
  return found == option.choices.end() ? source::Yaml(number) : source::Yaml(found->name);
}

bool same_value(const Option& a, const Option& b) {
  return a.text ? *a.text == *b.text : a.get() == b.get();
}

}  // namespace

std::vector<Option> options_of(RecordBody& body) {
  return std::visit([](auto& fields) { return body_options(fields); }, body);
}

std::vector<Option> options_of(Config& config) {
  return {option("angle", config.angle),
          option("start_page", config.start),
          option("doubled_suffix", config.doubled_suffix),
          option("backlight_level", config.backlight),
          option("beep_length", config.beep),
          option("dim_time", config.dim_seconds),
          option("dim_level", config.dim_backlight),
          option("saver_mode", config.saver_mode),
          option("saver_time", config.saver_seconds),
          option("saver_page", config.saver_page),
          option("repeat_delay", config.repeat_delay),
          option("repeat_speed", config.repeat_speed),
          option("clock_option", config.clock_option),
          option("baud", config.baud),
          option("key_lock", config.key_lock),
          option("prompt", config.ack),
          option("device_id", config.device_id),
          option("country", config.country),
          option("code_page_number", config.code_page)};
}

void apply_options(const Lowering& lowering, const source::Node& map, const std::vector<Option>& options) {
  for (const Option& option : options) {
    const source::Node& value = map[option.key];
    if (!value) continue;
    if (option.text) {
      apply_text(lowering, value, option);
    } else {
      option.set(number_in(lowering, value, option));
    }
  }
}

void apply_options(const Lowering& lowering, const source::Node& map, Record& record) {
  if (map.entries.empty()) return;
  source::Diagnostics& diagnostics = lowering.build.diagnostics;
  apply_options(lowering, map, options_of(record.body));
  const RecordType type = type_of(record);
  if (const source::Node& length = map["length"]) {
    record.length = static_cast<std::uint16_t>(length.int_or(0));
    if (*record.length < least_length(type)) {
      diagnostics.error("out-of-range", length.place,
                        fmt::format("a {} record needs at least {} bytes", name(type), least_length(type)));
    }
  }
  const std::size_t size = record.length.value_or(usual_length(type, lowering.generation));
  for (const source::Node* item : map["patch"].items) {
    Patch patch{static_cast<std::size_t>((*item)["offset"].int_or(0)),
                lowering.build.lookup.bytes((*item)["bytes"]).value_or(Bytes{})};
    if (patch.offset + patch.bytes.size() <= size) {
      record.patches.push_back(std::move(patch));
    } else {
      diagnostics.error("out-of-range", item->place, fmt::format("this patch passes the end of a {}-byte record", size),
                        "set 'length' to make the record longer");
    }
  }
}

void write_options(source::Yaml& map, const std::vector<Option>& given, const std::vector<Option>& wanted,
                   const VariableNames& names) {
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    if (!same_value(given[i], wanted[i])) map.set(wanted[i].key, value_of(wanted[i], names));
  }
}

void write_options(source::Yaml& map, RecordBody given, Record wanted, const VariableNames& names) {
  write_options(map, options_of(given), options_of(wanted.body), names);
  if (wanted.length) map.set("length", *wanted.length);
  source::Yaml patches = source::Yaml::flow_list();
  for (const Patch& patch : wanted.patches) {
    patches.push(source::Yaml::flow_map().set("offset", patch.offset).set("bytes", to_hex(patch.bytes)));
  }
  map.set_unless_empty("patch", std::move(patches));
}

std::string name(Action action) {
  const auto code = static_cast<std::int64_t>(action);
  const auto found = std::ranges::find(kActionChoices, code, &Option::Choice::value);
  return found == kActionChoices.end() ? fmt::format("action 0x{:02X}", code) : std::string(found->name);
}

bool is_printable_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; });
}

}  // namespace panelc::topway
