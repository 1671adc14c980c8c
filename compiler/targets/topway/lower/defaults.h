#pragma once

#include "compiler/model/widget.h"
#include "formats/topway/font_slots.h"

// What portable keys mean in records. A build and an import must agree on these.

namespace panelc::topway {

Area area_of(model::VariableType type);
KeyVariable key_variable_of(model::VariableType type);

/// Makes a key work on a variable, within `range` or else the type's own.
void bind_key(KeyRecord& key, Address address, model::VariableType type, std::optional<model::Range> range);
/// A key that is bound, and sets a number. Without a `range` it keeps the editor's, if that holds the value.
void make_set_key(KeyRecord& key, Address address, model::VariableType type, std::int64_t value,
                  std::optional<model::Range> range);
/// A key that is bound, and adds or subtracts.
void make_add_key(KeyRecord& key, Address address, model::VariableType type, std::int64_t step,
                  std::optional<model::Range> range);

Alignment alignment_of(fonts::Align align, bool wrap);
/// Such as `0.1`: as many digits as the value needs, the only form seen in vendor output.
std::string number_format(int decimals);
/// As a description spells it; nothing for a code that is not understood.
std::optional<std::string_view> clock_pattern(ClockFormat format);

/// The built-in fonts that live text may take, largest first.
std::vector<FontSlot> builtin_fonts(bool digits_suffice);

int backlight_level(int percent);
int backlight_percent(int level);

}  // namespace panelc::topway
