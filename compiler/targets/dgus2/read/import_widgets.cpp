#include <algorithm>

#include "compiler/targets/dgus2/lower/defaults.h"
#include "compiler/targets/dgus2/lower/field_keys.h"
#include "compiler/targets/dgus2/lower/vp_uses.h"
#include "compiler/targets/dgus2/read/imported.h"
#include "formats/dgus2/dot_font.h"

namespace panelc::dgus2 {
namespace {

using source::Yaml;
using KeyNames = std::initializer_list<std::string_view>;

/// A longer run reads better as its first and last image.
constexpr int kMostListedImages = 8;
constexpr int kMostPortableDigits = 18;

struct FoundField {
  Field field;
  FieldValue value;
};

template <class Control>
std::vector<FoundField> fields_of(Control control) {
  std::vector<FoundField> found;
  Fields fields([&](const Field& field, FieldValue& value) { found.push_back({field, value}); });
  layout(fields, control);
  return found;
}

Bytes bytes_of(const TouchControl& control) {
  return write_touch_control(control);
}
Bytes bytes_of(const DisplayControl& control) {
  return write_display_control(control);
}

/// The same record, with what keys cannot say moved from its fields into its patch.
template <class Control>
Control sayable(const Control& control) {
  Control said = control;
  Fields fields([](const Field& field, FieldValue& value) {
    auto& numbers = value.numbers;
    if (field.role == Role::kBox) {
      const std::int64_t least = field.name == "box" ? 1 : 0;
      for (const int axis : {0, 1}) {
        numbers[axis] = std::min(numbers[axis], UINT16_MAX - least);
        numbers[axis + 2] = std::max(numbers[axis + 2], least);
      }
    } else if (!write_field_key(field, value)) {
      numbers[0] = field.choices.front().value;
    }
  });
  layout(fields, said);
  said.patch.clear();
  said.patch = patch_between(bytes_of(said), bytes_of(control));
  return said;
}

/// Spells the fields of one record, by name wherever what they refer to has one.
class FieldSpeller {
 public:
  template <class Control>
  FieldSpeller(const Imported& imported, const Control& control)
      : imported_(imported), fields_(fields_of(control)), uses_(uses_of(control)) {
    for (const auto& [field, value] : fields_) {
      if (field.role == Role::kLibrary) library_ = Slot(static_cast<std::uint8_t>(value.numbers[0]));
    }
  }

  const model::Variable* variable(std::string_view field = "variable") const {
    const auto use = std::ranges::find(uses_, field, &VpUse::field);
    if (use == uses_.end() || !can_name(*use)) return nullptr;
    const model::Variable& named = imported_.variables.at(use->address());
    return suits(*use, named.type) ? &named : nullptr;
  }

  /// The keys that a typed widget needs, given the values that it has without any.
  void add_keys(const std::vector<FoundField>& defaults, Yaml& widget) const {
    bool named_image = false;
    bool any_image = false;
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      const auto& [field, value] = fields_[i];
      const bool image = field.role == Role::kImage || field.role == Role::kLastImage;
      const bool always = field.name == "box" || field.name == "at" || field.name == "variable" ||
                          field.name == "first_image" || field.name == "last_image" || (image && !any_image) ||
                          (field.role == Role::kPage && is_page(PageId(static_cast<std::uint16_t>(value.numbers[0]))));
      any_image |= image;
      if (field.role == Role::kConstant || (!always && value == defaults[i].value)) continue;
      if (field.role == Role::kLibrary && named_image) continue;
      const std::string* name = name_of(fields_[i]);
      named_image |= image && name != nullptr;
      widget.set(field.name == "variable" && name == nullptr ? "vp" : field.name, spell(fields_[i]));
    }
  }

  /// The `dgus2` map that turns a portable widget's record into this one. Nothing if that takes other keys.
  std::optional<Yaml> family_map(const std::vector<FoundField>& portable, KeyNames allowed) const {
    Yaml map = Yaml::flow_map();
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      if (fields_[i].value == portable[i].value) continue;
      if (std::ranges::count(allowed, fields_[i].field.name) == 0) return std::nullopt;
      map.set(fields_[i].field.name, spell(fields_[i]));
    }
    return map;
  }

 private:
  const std::string* name_of(const FoundField& found) const {
    const auto number = static_cast<std::uint16_t>(found.value.numbers[0]);
    const auto look_up = [](const auto& names, auto key) {
      const auto entry = names.find(key);
      return entry != names.end() ? &entry->second : nullptr;
    };
    const Role role = found.field.role;
    if (role == Role::kPage) return look_up(imported_.pages, PageId(number));
    if (role == Role::kFont && number != 0) return look_up(imported_.fonts, Slot(static_cast<std::uint8_t>(number)));
    if (role == Role::kVp) return variable(found.field.name) != nullptr ? &variable(found.field.name)->name : nullptr;
    if ((role != Role::kImage && role != Role::kLastImage) || library_ == Slot()) return nullptr;
    const Imported::Image* image = look_up(imported_.icons, std::pair(library_, ImageId(number)));
    return image != nullptr ? &image->name : nullptr;
  }

  Yaml spell(const FoundField& found) const {
    const std::string* name = name_of(found);
    return name != nullptr ? Yaml(*name) : *write_field_key(found.field, found.value);
  }

  const Imported& imported_;
  std::vector<FoundField> fields_;
  std::vector<VpUse> uses_;
  Slot library_;
};

Yaml widget_of_type(std::string_view type) {
  return Yaml::flow_map().set("type", type);
}

void add_sound_key(const Imported& imported, const TouchControl& control, Yaml& map) {
  if (control.sound == 0) return;
  const auto name = imported.sounds.find(control.sound);
  map.set("sound", name != imported.sounds.end() ? Yaml(name->second) : Yaml(control.sound));
}

template <class Control>
Yaml typed_widget(const FieldSpeller& speller, const Control& control, Control defaults) {
  derive_fields(defaults, control, speller.variable(), [](std::string_view) { return true; });
  Yaml widget = widget_of_type(type_of(control.kind).name);
  speller.add_keys(fields_of(defaults), widget);
  return widget.set_unless_empty("patch", write_patch_key(control.patch));
}

template <class Kind>
Kind default_of(const Kind& kind) {
  return std::visit([]<class Same>(const Same&) { return Kind(Same{}); }, kind);
}

bool is_word(const model::Variable* variable) {
  return variable != nullptr && model::width_of(variable->type) == 2;
}

std::optional<Yaml> portable_button(const Imported& imported, const FieldSpeller& speller,
                                    const TouchControl& control) {
  const model::Variable* variable = speller.variable();
  Yaml widget = widget_of_type("button").set("box", control.box);
  TouchControl portable{.box = control.box, .report = control.report};
  if (const auto* key = std::get_if<ReturnKey>(&control.kind); key != nullptr && is_word(variable)) {
    portable.kind = ReturnKey{.vp = key->vp, .value = key->value};
    const bool is_signed = variable->type == model::VariableType::kI16;
    widget.set("variable", variable->name).set("set", is_signed ? static_cast<std::int16_t>(key->value) : key->value);
  } else if (const auto* add = std::get_if<Increment>(&control.kind); add != nullptr && is_word(variable)) {
    if (add->step == 0 || add->step > INT16_MAX || add->minimum >= add->maximum) return std::nullopt;
    if (add->minimum < model::range_of(variable->type).low) return std::nullopt;
    portable.kind = Increment{
        .vp = add->vp, .subtract = add->subtract, .step = add->step, .minimum = add->minimum, .maximum = add->maximum};
    widget.set("variable", variable->name).set("add", add->subtract ? -add->step : add->step);
    widget.set("range", Yaml::flow_list().push(add->minimum).push(add->maximum));
  } else if (!std::holds_alternative<Key>(control.kind) || !imported.pages.contains(control.go_to)) {
    return std::nullopt;
  }
  if (const auto page = imported.pages.find(control.go_to); page != imported.pages.end()) {
    portable.go_to = control.go_to;
    widget.set("goto", page->second);
  }
  if (variable != nullptr && (!control.report || is_page(control.go_to)))
    widget.set("report", control.report ? "release" : "none");
  std::optional<Yaml> map =
      speller.family_map(fields_of(portable), {"pressed", "part", "hold", "wrap", "repeat", "repeat_delay"});
  if (!map) return std::nullopt;
  add_sound_key(imported, control, *map);
  return widget.set_unless_empty("dgus2", *map);
}

/// Adds the keys that numbers and texts share. Nothing if font 0 lacks the size, or `align` has no portable name.
std::optional<model::LiveStyle> add_style_keys(Yaml& widget, int char_width, Rgb565 color, TextAlign align) {
  if (char_width < kFontZeroNarrowest || char_width > kFontZeroWidest || align > TextAlign::kCenter)
    return std::nullopt;
  model::LiveStyle style{.color = to_color(color)};
  widget.set("size", 2 * char_width).set("color", style.color);
  if (align != TextAlign::kLeft) {
    style.align = align == TextAlign::kCenter ? model::Align::kCenter : model::Align::kRight;
    widget.set("align", align == TextAlign::kCenter ? "center" : "right");
  }
  return style;
}

std::optional<Yaml> with_family_map(Yaml widget, const FieldSpeller& speller, const DisplayKind& portable,
                                    KeyNames allowed) {
  const std::optional<Yaml> map = speller.family_map(fields_of(DisplayControl{portable}), allowed);
  return map ? std::optional(widget.set_unless_empty("dgus2", *map)) : std::nullopt;
}

std::optional<Yaml> portable_number(const FieldSpeller& speller, const DataVariable& number) {
  const model::Variable& variable = *speller.variable();
  if (!variable.is_number() || number.digits < 1 || number.digits + number.decimals > kMostPortableDigits)
    return std::nullopt;
  const NumberShape shape{number.digits, number.decimals, static_cast<int>(number.unit.size())};
  const Rect box = Rect::at(number.at, {shape.cells() * number.char_width, 2 * number.char_width});
  Yaml widget = widget_of_type("number").set("box", box).set("variable", variable.name).set("digits", number.digits);
  if (number.decimals > 0) widget.set("decimals", number.decimals);
  const std::optional<model::LiveStyle> style = add_style_keys(widget, number.char_width, number.color, number.align);
  if (!style) return std::nullopt;
  DataVariable portable = number_control(box, shape, number.char_width, *style, variable.type);
  portable.vp = number.vp;
  portable.unit_length = shape.unit;
  return with_family_map(widget, speller, portable,
                         {"sp", "sp_words", "unit", "unit_length", "leading_zeros", "spacing_flag", "number_type"});
}

std::optional<Yaml> portable_text(const Imported& imported, const FieldSpeller& speller, const TextDisplay& text) {
  const model::Variable& variable = *speller.variable();
  const int width = text.style.char_size.width;
  if (imported.encodings.contains(*variable.address) || text.box.height < 2 * width) return std::nullopt;
  Yaml widget = widget_of_type("text").set("box", text.box).set("variable", variable.name);
  const std::optional<model::LiveStyle> style = add_style_keys(widget, width, text.style.color, text.align);
  if (!style) return std::nullopt;
  const bool wrap = text.box.height > 2 * width;
  if (wrap) widget.set("wrap", true);
  TextDisplay portable = text_control(text.box, {width, 2 * width}, wrap, *style, variable.length);
  portable.vp = text.vp;
  return with_family_map(widget, speller, portable,
                         {"sp", "sp_words", "length", "spacing_flag", "char_gap", "line_gap", "center_vertically"});
}

std::optional<Yaml> portable_icon(const Imported& imported, const FieldSpeller& speller, const VariableIcon& icon) {
  const int count = icon.maximum - icon.minimum + 1;
  if (!is_word(speller.variable()) || icon.minimum < 0 || count < 1 || count > kMostListedImages) return std::nullopt;
  if (icon.style.library == Slot() || icon.last_image.value != icon.first_image.value + count - 1) return std::nullopt;
  Yaml images = Yaml::flow_list();
  const auto first = imported.icons.find({icon.style.library, icon.first_image});
  for (int i = 0; i < count; ++i) {
    const auto image =
        imported.icons.find({icon.style.library, ImageId(static_cast<std::uint16_t>(icon.first_image.value + i))});
    if (image == imported.icons.end() || image->second.size != first->second.size) return std::nullopt;
    images.push(image->second.name);
  }
  Yaml widget =
      widget_of_type("icon").set("at", icon.at).set("variable", speller.variable()->name).set("images", images);
  if (icon.minimum != 0) widget.set("first", icon.minimum);
  VariableIcon portable = icon;
  portable.style = {.library = icon.style.library};
  return with_family_map(widget, speller, portable, {"sp", "sp_words", "opaque", "tolerance"});
}

std::optional<Yaml> portable_display(const Imported& imported, const FieldSpeller& speller,
                                     const DisplayControl& control) {
  if (!control.patch.empty() || speller.variable() == nullptr) return std::nullopt;
  if (const auto* number = std::get_if<DataVariable>(&control.kind)) return portable_number(speller, *number);
  if (const auto* text = std::get_if<TextDisplay>(&control.kind)) return portable_text(imported, speller, *text);
  if (const auto* icon = std::get_if<VariableIcon>(&control.kind)) return portable_icon(imported, speller, *icon);
  return std::nullopt;
}

}  // namespace

Yaml import_widget(const Imported& imported, const TouchControl& control) {
  if (std::holds_alternative<RawRecord>(control.kind)) {
    Yaml map = Yaml::flow_map().set("touch", to_hex(bytes_of(control)));
    add_sound_key(imported, control, map);
    return widget_of_type("raw").set("dgus2", map);
  }
  const TouchControl said = sayable(control);
  const FieldSpeller speller(imported, said);
  if (std::optional<Yaml> button = said.patch.empty() ? portable_button(imported, speller, said) : std::nullopt)
    return *button;
  Yaml widget = typed_widget(speller, said, make_touch_control(default_of(said.kind)));
  add_sound_key(imported, control, widget);
  return widget;
}

Yaml import_widget(const Imported& imported, const DisplayControl& control) {
  if (std::holds_alternative<RawRecord>(control.kind)) {
    return widget_of_type("raw").set("dgus2", Yaml::flow_map().set("display", to_hex(bytes_of(control))));
  }
  const DisplayControl said = sayable(control);
  const FieldSpeller speller(imported, said);
  if (std::optional<Yaml> portable = portable_display(imported, speller, said)) return *portable;
  return typed_widget(speller, said, DisplayControl{default_of(said.kind)});
}

}  // namespace panelc::dgus2
