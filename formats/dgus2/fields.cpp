#include "formats/dgus2/fields.h"

#include <bit>

namespace panelc::dgus2 {
namespace {

int numbers_in(const Field& field) {
  if (field.role == Role::kBox) return 4;
  return field.role == Role::kPoint || field.role == Role::kSize ? 2 : 1;
}

std::size_t offset_of_number(const Field& field, int index) {
  const int half = numbers_in(field) / 2;
  if (field.second_half != 0 && index >= half) return field.second_half + (index - half) * field.width;
  return field.offset + index * field.width;
}

void read_field(RecordReader& reader, ByteView record, const Field& field, FieldValue& value) {
  if (field.role == Role::kText) {
    const std::string_view all = as_text(ByteReader(record, Endian::kBig).slice(field.offset, field.width));
    value.text = all.substr(0, all.find_last_not_of('\0') + 1);
    return;
  }
  auto& numbers = value.numbers;
  for (int i = 0; i < numbers_in(field); ++i) {
    if (field.mask != 0) {
      reader.bits(field.offset, field.mask, numbers[i]);
    } else {
      reader.field(offset_of_number(field, i), numbers[i], field.width);
    }
  }
  if (field.role == Role::kBox) {
    numbers[2] -= numbers[0];
    numbers[3] -= numbers[1];
  } else if (field.role == Role::kFlag) {
    // A plain flag is set by anything but zero; one with a mark, such as 5A, only by that.
    numbers[0] = numbers[0] == field.on || (field.on == 1 && numbers[0] != 0) ? 1 : 0;
  } else if (field.role == Role::kSigned && numbers[0] > limits_of(field).second) {
    numbers[0] -= std::int64_t{1} << 8 * field.width;
  }
}

void write_field(RecordWriter& writer, const Field& field, const FieldValue& value) {
  if (field.role == Role::kText) return writer.text(field.offset, value.text, field.width);
  auto numbers = value.numbers;
  if (field.role == Role::kBox) {
    numbers[2] += numbers[0];
    numbers[3] += numbers[1];
  } else if (field.role == Role::kFlag) {
    numbers[0] = numbers[0] != 0 ? field.on : field.off;
  }
  if (field.mask != 0) return writer.bits(field.offset, field.mask, numbers[0]);
  for (int i = 0; i < numbers_in(field); ++i) writer.field(offset_of_number(field, i), numbers[i], field.width);
}

}  // namespace

std::int64_t Fields::visit_number(const Field& field, std::int64_t number) {
  FieldValue value{{number}};
  visitor_(field, value);
  return value.numbers[0];
}

void Fields::pair(const Field& field, int& first, int& second) {
  FieldValue value{{first, second}};
  visitor_(field, value);
  first = static_cast<int>(value.numbers[0]);
  second = static_cast<int>(value.numbers[1]);
}

void Fields::byte(int offset, std::string_view name, int& value) {
  scalar({name, Role::kNumber, offset}, value);
}

void Fields::word(int offset, std::string_view name, int& value) {
  scalar({name, Role::kNumber, offset, 2}, value);
}

void Fields::bits(int offset, std::uint8_t mask, std::string_view name, int& value) {
  scalar({name, Role::kNumber, offset, 1, mask}, value);
}

void Fields::signed_number(int offset, std::string_view name, int& value, int width) {
  scalar({name, Role::kSigned, offset, width}, value);
}

void Fields::code(int offset, std::string_view name, int& value, int width) {
  scalar({name, Role::kCode, offset, width}, value);
}

void Fields::flag(int offset, std::string_view name, bool& value, int on, int off) {
  scalar({.name = name, .role = Role::kFlag, .offset = offset, .width = on > 0xFF ? 2 : 1, .on = on, .off = off},
         value);
}

void Fields::bit(int offset, std::uint8_t mask, std::string_view name, bool& value) {
  scalar({name, Role::kFlag, offset, 1, mask}, value);
}

void Fields::vp(int offset, std::string_view name, Address& value) {
  scalar({name, Role::kVp, offset, 2}, value);
}

void Fields::page(int offset, std::string_view name, PageId& value) {
  scalar({name, Role::kPage, offset, 2}, value);
}

void Fields::image(int offset, std::string_view name, ImageId& value, Role role) {
  scalar({name, role, offset, 2}, value);
}

void Fields::library(int offset, Slot& value, int width) {
  scalar({"library", Role::kLibrary, offset, width}, value);
}

void Fields::font(int offset, std::string_view name, Slot& value, int width, std::uint8_t mask) {
  scalar({name, Role::kFont, offset, width, mask}, value);
}

void Fields::color(int offset, std::string_view name, Rgb565& value) {
  scalar({name, Role::kColor, offset, 2}, value);
}

void Fields::point(int offset, std::string_view name, Point& value, int second_half) {
  pair({name, Role::kPoint, offset, 2, 0, second_half}, value.x, value.y);
}

void Fields::size(int offset, std::string_view name, Size& value, int width) {
  pair({name, Role::kSize, offset, width}, value.width, value.height);
}

void Fields::box(int offset, std::string_view name, Rect& value, int second_half) {
  FieldValue box{{value.x, value.y, value.width, value.height}};
  visitor_({name, Role::kBox, offset, 2, 0, second_half}, box);
  const auto part = [&](int index) { return static_cast<int>(box.numbers[index]); };
  value = {part(0), part(1), part(2), part(3)};
}

void Fields::text(int offset, std::string_view name, std::string& value, int width) {
  FieldValue text{.text = value};
  visitor_({name, Role::kText, offset, width}, text);
  value = std::move(text.text);
}

void Fields::constant(int offset, int value, int width) {
  visit_number({.role = Role::kConstant, .offset = offset, .width = width, .on = value}, value);
}

std::pair<std::int64_t, std::int64_t> limits_of(const Field& field) {
  // Text is limited byte by byte, and may be wider than any number.
  if (field.role == Role::kText) return {0, UINT8_MAX};
  if (field.role == Role::kLibrary || (field.role == Role::kFont && field.mask == 0)) return {0, UINT8_MAX};
  const std::int64_t values = std::int64_t{1} << (field.mask != 0 ? std::popcount(field.mask) : 8 * field.width);
  return field.role == Role::kSigned ? std::pair(-values / 2, values / 2 - 1) : std::pair(std::int64_t{0}, values - 1);
}

bool fits(const Field& field, const FieldValue& value) {
  if (field.role == Role::kText) return std::ssize(value.text) <= field.width;
  const auto [low, high] = limits_of(field);
  for (int i = 0; i < numbers_in(field); ++i) {
    const std::int64_t stored = value.numbers[i] + (i >= 2 ? value.numbers[i - 2] : 0);
    if (stored < low || stored > high) return false;
  }
  return true;
}

void read_fields(ByteView record, const Layout& layout) {
  RecordReader reader(record, Endian::kBig);
  Fields fields([&](const Field& field, FieldValue& value) { read_field(reader, record, field, value); });
  layout(fields);
}

Bytes write_fields(std::size_t size, const Layout& layout, const Patch& patch) {
  RecordWriter writer(size, Endian::kBig);
  Fields fields([&](const Field& field, FieldValue& value) { write_field(writer, field, value); });
  layout(fields);
  for (const auto& [offset, byte] : patch) writer.field(offset, byte);
  return writer.finish();
}

Patch patch_between(ByteView written, ByteView wanted) {
  Patch patch;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    if (written[i] != wanted[i]) patch.emplace(static_cast<int>(i), wanted[i]);
  }
  return patch;
}

}  // namespace panelc::dgus2
