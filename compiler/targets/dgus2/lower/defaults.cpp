#include "compiler/targets/dgus2/lower/defaults.h"

#include <algorithm>

#include "compiler/targets/dgus2/lower/field_keys.h"

namespace panelc::dgus2 {
namespace {

// The buzzer at 2.5 kHz, as in the vendor's guide and in every configuration seen.
constexpr int kUsualBuzzerDivider = 0x6E;
constexpr int kUsualBuzzerPeriod = 0x0BB8;
constexpr int kUsualBuzzerHigh = 0x00F0;

TextAlign text_align_of(model::Align align) {
  if (align == model::Align::kCenter) return TextAlign::kCenter;
  return align == model::Align::kRight ? TextAlign::kRight : TextAlign::kLeft;
}

NumberType number_type_of(model::VariableType type) {
  if (type == model::VariableType::kU16) return NumberType::kU16;
  if (type == model::VariableType::kI32) return NumberType::kI32;
  return type == model::VariableType::kI64 ? NumberType::kI64 : NumberType::kI16;
}

InputType input_type_of(model::VariableType type) {
  if (type == model::VariableType::kI32) return InputType::kI32;
  return type == model::VariableType::kI64 ? InputType::kI64 : InputType::kI16;
}

template <class Kind>
void derive_kind(Kind& c, const Kind& given, const model::Variable* variable, const IsAbsent& absent) {
  const auto derive = [&](std::string_view key, auto& field, auto value) {
    if (absent(key)) field = value;
  };
  if constexpr (requires { c.box, c.at; }) derive("text_at", c.at, given.box.origin());
  if constexpr (requires { c.unit; }) derive("unit_length", c.unit_length, static_cast<int>(given.unit.size()));
  if constexpr (requires { c.limited; }) derive("limited", c.limited, given.minimum != given.maximum);
  if (variable == nullptr) return;
  if constexpr (std::is_same_v<Kind, NumberInput>) {
    derive("number_type", c.number_type, input_type_of(variable->type));
  } else if constexpr (requires { c.number_type; }) {
    derive("number_type", c.number_type, number_type_of(variable->type));
  }
  if constexpr (requires { c.length; }) derive("length", c.length, variable->length);
  if constexpr (requires { c.max_words; })
    derive("max_words", c.max_words, std::clamp((variable->length + 1) / 2, 1, kMostTypedWords));
}

template <class Control>
void derive_any_kind(Control& control, const Control& given, const model::Variable* variable, const IsAbsent& absent) {
  std::visit([&]<class Kind>(Kind& kind) { derive_kind(kind, std::get<Kind>(given.kind), variable, absent); },
             control.kind);
}

}  // namespace

Point line_origin(Rect box, int cells, int char_width, model::Align align) {
  const int spare = std::max(box.width - cells * char_width, 0);
  const int indent = align == model::Align::kLeft ? 0 : align == model::Align::kCenter ? spare / 2 : spare;
  return {box.x + indent, box.y + std::max(box.height - 2 * char_width, 0) / 2};
}

DataVariable number_control(Rect box, NumberShape shape, int char_width, const model::LiveStyle& style,
                            model::VariableType type) {
  return {.at = line_origin(box, shape.cells(), char_width, style.align),
          .color = to_rgb565(style.color),
          .char_width = char_width,
          .align = text_align_of(style.align),
          .digits = shape.digits,
          .decimals = shape.decimals,
          .number_type = number_type_of(type)};
}

TextDisplay text_control(Rect box, Size cell, bool wrap, const model::LiveStyle& style, int length) {
  if (!wrap && box.height > cell.height) box = {box.x, box.y + (box.height - cell.height) / 2, box.width, cell.height};
  return {.at = box.origin(),
          .box = box,
          .length = length,
          .style = {.color = to_rgb565(style.color), .char_size = cell},
          .align = text_align_of(style.align)};
}

void derive_fields(TouchControl& control, const TouchControl& given, const model::Variable* variable,
                   const IsAbsent& absent) {
  derive_any_kind(control, given, variable, absent);
  if (auto* drag = std::get_if<Drag>(&control.kind); drag != nullptr && absent("track")) drag->track = given.box;
}

void derive_fields(DisplayControl& control, const DisplayControl& given, const model::Variable* variable,
                   const IsAbsent& absent) {
  derive_any_kind(control, given, variable, absent);
}

Config config_for(const model::Settings& settings, const model::Link& link, Slot backgrounds,
                  std::optional<Slot> sounds) {
  Config config;
  config.crc = link.framing == model::Framing::kCrc;
  config.baud_divider = (kBaudClock + link.baud / 2) / link.baud;
  config.quarter_turns = settings.rotation / 90;
  config.backgrounds_slot = backgrounds.value;
  config.wae_sound = sounds.has_value();
  config.sounds_slot = sounds.value_or(Slot()).value;
  config.brightness = settings.backlight.value_or(config.brightness);
  if (settings.screen_saver && settings.screen_saver->seconds > 0) {
    config.dim_when_idle = true;
    config.idle_delay = settings.screen_saver->seconds * (1000 / kConfigTickMs);
    config.idle_brightness = settings.screen_saver->backlight.value_or(0);
  }
  config.touch_sound = settings.beep_ms != 0;
  if (settings.beep_ms > 0 && !(*settings.node)["beep"].boolean()) {
    config.set_buzzer = true;
    config.buzzer_divider = kUsualBuzzerDivider;
    config.buzzer_period = kUsualBuzzerPeriod;
    config.buzzer_high = kUsualBuzzerHigh;
    config.beep_length = (*settings.beep_ms + kConfigTickMs - 1) / kConfigTickMs;
  }
  return config;
}

}  // namespace panelc::dgus2
