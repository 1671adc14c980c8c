#include "compiler/targets/topway/lower/defaults.h"

#include "formats/topway/config.h"

namespace panelc::topway {

Area area_of(model::VariableType type) {
  switch (type) {
    case model::VariableType::kI32: return Area::kN32;
    case model::VariableType::kI64: return Area::kN64;
    case model::VariableType::kString: return Area::kString;
    case model::VariableType::kGraph: return Area::kGraph;
    default: return Area::kN16;
  }
}

KeyVariable key_variable_of(model::VariableType type) {
  switch (type) {
    case model::VariableType::kU16: return KeyVariable::kUnsigned16;
    case model::VariableType::kI32: return KeyVariable::kN32;
    case model::VariableType::kI64: return KeyVariable::kN64;
    case model::VariableType::kString: return KeyVariable::kString;
    default: return KeyVariable::kN16;
  }
}

void bind_key(KeyRecord& key, Address address, model::VariableType type, std::optional<model::Range> range) {
  key.variable = address;
  key.variable_type = key_variable_of(type);
  if (type == model::VariableType::kString) return;
  const model::Range limits = range.value_or(model::range_of(type));
  key.minimum = limits.low;
  key.maximum = limits.high;
}

void make_set_key(KeyRecord& key, Address address, model::VariableType type, std::int64_t value,
                  std::optional<model::Range> range) {
  const KeyRecord usual;
  if (!range && value >= usual.minimum && value <= usual.maximum) range = {usual.minimum, usual.maximum};
  bind_key(key, address, type, range);
  key.action = Action::kSet;
  key.operand = std::to_string(value);
}

void make_add_key(KeyRecord& key, Address address, model::VariableType type, std::int64_t step,
                  std::optional<model::Range> range) {
  bind_key(key, address, type, range);
  key.action = step < 0 ? Action::kSubtract : Action::kAdd;
  key.operand = std::to_string(step).substr(step < 0 ? 1 : 0);
}

Alignment alignment_of(fonts::Align align, bool wrap) {
  return static_cast<Alignment>(static_cast<int>(align) + (wrap ? static_cast<int>(Alignment::kLinesLeft) : 0));
}

std::string number_format(int decimals) {
  return "0." + std::to_string(decimals);
}

std::optional<std::string_view> clock_pattern(ClockFormat format) {
  if (format == ClockFormat::kTime) return "HH:mm:ss";
  if (format == ClockFormat::kWeekdayDateTime) return "W YYYY-MM-dd HH:mm:ss";
  return std::nullopt;
}

std::vector<FontSlot> builtin_fonts(bool digits_suffice) {
  std::vector<FontSlot> slots;
  // At 16 pixels only the bold font has been seen in vendor output.
  for (const std::uint8_t id : {15, 14, 13, 11, 8, 7, 4, 3}) {
    const FontSlot& slot = *fixed_font_slot(FontId(id));
    if (digits_suffice || slot.kind == FontKind::kBuiltin) slots.push_back(slot);
  }
  return slots;
}

int backlight_level(int percent) {
  return (percent * kFullBacklight + 50) / 100;
}

int backlight_percent(int level) {
  return (std::clamp(level, 0, kFullBacklight) * 100 + kFullBacklight / 2) / kFullBacklight;
}

}  // namespace panelc::topway
