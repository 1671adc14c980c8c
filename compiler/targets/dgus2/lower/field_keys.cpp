#include "compiler/targets/dgus2/lower/field_keys.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelc::dgus2 {
namespace {

using source::Node;
using source::Yaml;

void read_text_key(const model::Lookup& lookup, const Node& node, const Field& field, FieldValue& value) {
  Bytes bytes = node.is_list() ? Bytes() : lookup.encode(node.text, fonts::CodePage::kAscii, node.place);
  for (const Node* item : node.items) bytes.push_back(static_cast<std::uint8_t>(item->int_or(0)));
  if (std::ssize(bytes) <= field.width) {
    value.text = as_text(bytes);
    return;
  }
  lookup.diagnostics.error("out-of-range", node.place,
                           fmt::format("'{}' holds at most {} bytes, not {}", field.name, field.width, bytes.size()));
}

void read_numbers_key(const model::Lookup& lookup, const Node& node, const Field& field, FieldValue& value) {
  FieldValue read;
  const std::vector<const Node*> items = node.as_list();
  for (std::size_t i = 0; i < std::min(items.size(), read.numbers.size()); ++i)
    read.numbers[i] = items[i]->integer_or(0);
  if (fits(field, read)) {
    value = read;
    return;
  }
  const auto [low, high] = limits_of(field);
  lookup.diagnostics.error("out-of-range", node.place,
                           fmt::format("'{}' must lie between {} and {}", field.name, low, high));
}

Yaml write_text_key(const std::string& text) {
  if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; })) return text;
  Yaml bytes = Yaml::flow_list();
  for (const std::uint8_t byte : as_bytes(text)) bytes.push(Yaml::hex(byte, 2));
  return bytes;
}

}  // namespace

void check_field_range(source::Diagnostics& diagnostics, source::Place place, std::span<const FieldRange> ranges,
                       const Field& field, std::int64_t number) {
  const auto range = std::ranges::find(ranges, field.name, &FieldRange::field);
  if (range == ranges.end() || (number >= range->low && number <= range->high)) return;
  diagnostics.doubt(
      "field-range", place,
      fmt::format("'{}' is {}, but the display takes {} to {}", field.name, number, range->low, range->high));
}

void read_field_key(const model::Lookup& lookup, const Node& node, const Field& field, FieldValue& value) {
  if (field.role == Role::kText) {
    read_text_key(lookup, node, field, value);
  } else if (field.role == Role::kFlag) {
    value.numbers[0] = node.boolean_or(false) ? 1 : 0;
  } else if (field.role == Role::kColor) {
    if (const std::optional<Color> color = lookup.color(node)) value.numbers[0] = to_rgb565(*color).value;
  } else if (field.role == Role::kChoice) {
    const auto choice = std::ranges::find(field.choices, node.text, &Choice::name);
    if (choice != field.choices.end()) value.numbers[0] = choice->value;
  } else {
    read_numbers_key(lookup, node, field, value);
  }
}

std::optional<Yaml> write_field_key(const Field& field, const FieldValue& value) {
  const auto part = [&](int index) { return static_cast<int>(value.numbers[index]); };
  switch (field.role) {
    case Role::kText: return write_text_key(value.text);
    case Role::kFlag: return Yaml(part(0) != 0);
    case Role::kColor: return Yaml(to_color(Rgb565(static_cast<std::uint16_t>(part(0)))));
    case Role::kCode:
    case Role::kVp: return Yaml::hex(part(0), 2 * field.width);
    case Role::kPage: return part(0) > INT16_MAX ? Yaml::hex(part(0), 4) : Yaml(part(0));
    case Role::kPoint:
    case Role::kSize: return Yaml(Point{part(0), part(1)});
    case Role::kBox:
      if (part(2) < 0 || part(3) < 0) return std::nullopt;
      return Yaml(Rect{part(0), part(1), part(2), part(3)});
    case Role::kChoice: {
      const auto choice = std::ranges::find(field.choices, part(0), &Choice::value);
      return choice != field.choices.end() ? std::optional(Yaml(choice->name)) : std::nullopt;
    }
    default: return Yaml(part(0));
  }
}

Patch read_patch_key(source::Diagnostics& diagnostics, const Node& node, int first, int end) {
  Patch patch;
  for (const Node::Entry& entry : node.entries) {
    const std::int64_t offset = entry.key->integer_or(-1);
    if (offset >= first && offset < end) {
      patch[static_cast<int>(offset)] = static_cast<std::uint8_t>(entry.value->int_or(0));
    } else {
      diagnostics.error("out-of-range", entry.key->place,
                        fmt::format("an offset here runs from 0x{:02X} to 0x{:02X}", first, end - 1));
    }
  }
  return patch;
}

Yaml write_patch_key(const Patch& patch) {
  Yaml map = Yaml::flow_map();
  for (const auto& [offset, byte] : patch) map.set(fmt::format("0x{:02X}", offset), Yaml::hex(byte, 2));
  return map;
}

}  // namespace panelc::dgus2
