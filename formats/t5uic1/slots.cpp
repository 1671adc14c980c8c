#include "formats/t5uic1/slots.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text.h"

namespace panelc::t5uic1 {
namespace {

/// Keeps the number of a name such as `20240101_photo.jpg` within an int.
constexpr int kLargestFileNumber = 99'999'999;

std::size_t leading_digits(std::string_view name) {
  return std::min(name.find_first_not_of("0123456789"), name.size());
}

}  // namespace

FileRole role_of(std::string_view name) {
  const std::string upper = upper_case(name);
  if (upper.starts_with("0T5UIC1") && upper.ends_with(".HZK")) return {FileKind::kFont};
  if (upper.starts_with("T5UIC1") && upper.ends_with(".CFG")) return {FileKind::kConfig};
  if (upper.starts_with("T5UIC1") && upper.ends_with(".BIN")) return {FileKind::kKernel};
  const std::string_view digits = name.substr(0, leading_digits(name));
  if (digits.empty()) return {};
  int number = 0;
  for (const char digit : digits) number = std::min(number * 10 + (digit - '0'), kLargestFileNumber);
  if (upper.ends_with(".JPG")) return {FileKind::kPicture, number};
  if (upper.ends_with(".ICO")) return {FileKind::kLibrary, number};
  return {};
}

std::string_view describe(FileKind kind) {
  switch (kind) {
    case FileKind::kPicture: return "picture";
    case FileKind::kLibrary: return "icon library";
    case FileKind::kFont: return "font";
    case FileKind::kConfig: return "configuration";
    case FileKind::kKernel: return "kernel";
    case FileKind::kStray: break;
  }
  return "other";
}

std::string with_slot(std::string_view name, Slot slot) {
  if (role_of(name).number == slot.value) return std::string(name);
  return fmt::format("{}{}", slot.value, name.substr(leading_digits(name)));
}

std::string describe_slots(int first, int count) {
  if (count <= 1) return fmt::format("slot {}", first);
  return fmt::format("slots {} {} {}", first, count == 2 ? "and" : "to", first + count - 1);
}

}  // namespace panelc::t5uic1
