#include "fonts/iconv_converter.h"

#include <array>

#include "formats/bytes.h"

namespace panelc::fonts {
namespace {

constexpr const char* kIconvUnicode = "UTF-32BE";

bool is_open(iconv_t descriptor) {
  return reinterpret_cast<std::intptr_t>(descriptor) != -1;
}

/// Empty on failure, and where iconv could only substitute something.
std::string convert_character(iconv_t descriptor, std::string input) {
  if (!is_open(descriptor)) return {};
  std::array<char, 16> output{};
  char* from = input.data();
  char* to = output.data();
  std::size_t from_left = input.size();
  std::size_t to_left = output.size();
  const bool converted = iconv(descriptor, &from, &from_left, &to, &to_left) == 0;
  const bool flushed = iconv(descriptor, nullptr, nullptr, &to, &to_left) == 0;
  return converted && flushed ? std::string(output.data(), to) : std::string();
}

}  // namespace

IconvConverter::IconvConverter(const std::string& encoding)
    : encoder_(iconv_open(encoding.c_str(), kIconvUnicode)), decoder_(iconv_open(kIconvUnicode, encoding.c_str())) {}

IconvConverter::~IconvConverter() {
  if (is_open(encoder_)) iconv_close(encoder_);
  if (is_open(decoder_)) iconv_close(decoder_);
}

bool IconvConverter::available() const {
  return is_open(encoder_) && is_open(decoder_);
}

std::string IconvConverter::encode(char32_t code) {
  return convert_character(encoder_, std::string(as_text(ByteWriter(Endian::kBig).u32(code).view())));
}

std::optional<char32_t> IconvConverter::decode(std::string_view bytes) {
  const std::string unicode = convert_character(decoder_, std::string(bytes));
  if (unicode.size() != sizeof(char32_t)) return std::nullopt;
  return ByteReader(as_bytes(unicode), Endian::kBig).u32();
}

}  // namespace panelc::fonts
