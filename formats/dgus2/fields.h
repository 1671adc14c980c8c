#pragma once

#include <array>
#include <functional>
#include <map>

#include "formats/image/image.h"
#include "formats/record.h"

// Each record's layout is declared once, as a function that names every field with its offset and meaning:
//
//   void layout(Fields& f, ReturnKey& c) { f.vp(0x11, "variable", c.vp); f.word(0x14, "value", c.value); }
//
// The same function reads bytes, writes bytes, reads a description's keys and writes them on import.

namespace panelc::dgus2 {

/// What a field means, which decides how a description spells it.
enum class Role {
  kNumber,
  kSigned,
  kCode,  ///< A number that reads best in hexadecimal.
  kFlag,
  kChoice,
  kVp,
  kPage,
  kImage,
  kLastImage,  ///< The end of a run that starts at the image field before it.
  kLibrary,    ///< The slot of the library that the record's images are in.
  kFont,       ///< The slot of a font.
  kColor,
  kPoint,
  kSize,
  kBox,   ///< Stored as left, top, right and bottom, with right = left + width as the vendor's editor has it.
  kText,  ///< Bytes, filled up with zeros.
  kConstant,
};

struct Choice {
  std::string_view name;
  int value = 0;
};

struct Field {
  std::string_view name;  ///< Its key in a description. Empty for a constant.
  Role role = Role::kNumber;
  int offset = 0;
  int width = 1;          ///< In bytes; of each number, if it has several.
  std::uint8_t mask = 0;  ///< Its bits, if it shares a byte.
  int second_half = 0;    ///< Where a point or box goes on, if a block marker splits it.
  int on = 1;             ///< What stands for a set flag, or a constant's value.
  int off = 0;
  std::span<const Choice> choices;
};

/// One number; or x and y; or x, y, width and height; or text. A flag is 0 or 1.
struct FieldValue {
  std::array<std::int64_t, 4> numbers{};
  std::string text;
  friend bool operator==(const FieldValue&, const FieldValue&) = default;
};

/// Shows each field of a struct to a visitor, and stores what the visitor leaves in the value.
class Fields {
 public:
  using Visitor = std::function<void(const Field&, FieldValue&)>;
  explicit Fields(Visitor visitor) : visitor_(std::move(visitor)) {}

  void byte(int offset, std::string_view name, int& value);
  void word(int offset, std::string_view name, int& value);
  void bits(int offset, std::uint8_t mask, std::string_view name, int& value);
  void signed_number(int offset, std::string_view name, int& value, int width = 2);
  void code(int offset, std::string_view name, int& value, int width = 2);
  void flag(int offset, std::string_view name, bool& value, int on = 1, int off = 0);
  void bit(int offset, std::uint8_t mask, std::string_view name, bool& value);
  void vp(int offset, std::string_view name, Address& value);
  void page(int offset, std::string_view name, PageId& value);
  void image(int offset, std::string_view name, ImageId& value, Role role = Role::kImage);
  void library(int offset, Slot& value, int width = 1);
  void font(int offset, std::string_view name, Slot& value, int width = 1, std::uint8_t mask = 0);
  void color(int offset, std::string_view name, Rgb565& value);
  void point(int offset, std::string_view name, Point& value, int second_half = 0);
  void size(int offset, std::string_view name, Size& value, int width = 1);
  void box(int offset, std::string_view name, Rect& value, int second_half = 0);
  void text(int offset, std::string_view name, std::string& value, int width);
  void constant(int offset, int value, int width = 1);

  template <class Enum>
  void choice(int offset, std::string_view name, Enum& value, std::span<const Choice> choices, std::uint8_t mask = 0) {
    scalar({.name = name, .role = Role::kChoice, .offset = offset, .mask = mask, .choices = choices}, value);
  }

 private:
  template <class T>
  void scalar(const Field& field, T& member) {
    member = field_from_bits<T>(visit_number(field, static_cast<std::int64_t>(field_bits(member))));
  }
  std::int64_t visit_number(const Field& field, std::int64_t number);
  void pair(const Field& field, int& first, int& second);

  Visitor visitor_;
};

/// The layout of one struct, bound to it.
using Layout = std::function<void(Fields&)>;

/// Bytes by offset that a record's fields do not account for. They are written last.
using Patch = std::map<int, std::uint8_t>;

/// The lowest and highest number that a field can store.
std::pair<std::int64_t, std::int64_t> limits_of(const Field& field);

/// Whether writing the value would keep all of it.
bool fits(const Field& field, const FieldValue& value);

/// Throws FormatError if `record` is too short.
void read_fields(ByteView record, const Layout& layout);
/// Offsets of `patch` must lie within `size`.
Bytes write_fields(std::size_t size, const Layout& layout, const Patch& patch = {});
/// What turns `written` into `wanted`, which is as long.
Patch patch_between(ByteView written, ByteView wanted);

}  // namespace panelc::dgus2
