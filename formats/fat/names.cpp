#include "formats/fat/names.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <set>

#include "formats/text.h"

namespace panelc::fat {
namespace {

constexpr std::size_t kStemLetters = 8;
constexpr std::size_t kExtensionLetters = 3;
constexpr std::size_t kLongestName = 255;
constexpr std::uint8_t kLowerCaseStem = 0x08;
constexpr std::uint8_t kLowerCaseExtension = 0x10;
constexpr std::size_t kUnitsInEntry = 13;
constexpr std::uint8_t kLastLongEntry = 0x40;
constexpr std::uint8_t kLongEntryAttributes = 0x0F;

Error bad_name(std::string_view name) {
  return {"file-name", fmt::format("a FAT card cannot hold a file named '{}'", name)};
}

std::u16string checked_utf16(std::string_view name) {
  std::u16string units;
  for (std::size_t at = 0; at < name.size();) {
    const auto lead = static_cast<std::uint8_t>(name[at++]);
    const int length = std::countl_one(lead);
    if (lead < ' ' || length == 1 || length > 4) throw bad_name(name);
    char32_t code = lead & (0x7F >> length);
    for (int i = 1; i < length; ++i) {
      if (at == name.size() || (name[at] & 0xC0) != 0x80) throw bad_name(name);
      code = code << 6 | (name[at++] & 0x3F);
    }
    if (code > 0xFFFF) units += static_cast<char16_t>(0xD800 + ((code - 0x10000) >> 10));
    units += static_cast<char16_t>(code > 0xFFFF ? 0xDC00 + (code & 0x3FF) : code);
  }
  if (name.empty() || units.size() > kLongestName || name.find_first_of("\"*:<>?|\\") != std::string_view::npos ||
      name.ends_with('.') || name.ends_with(' ')) {
    throw bad_name(name);
  }
  return units;
}

/// In capitals, without spaces and dots, and with `_` for any other character that a short name may not have.
std::string short_letters(std::string_view text) {
  std::string letters;
  for (const char c : upper_case(text)) {
    if (c == ' ' || c == '.' || (c & 0xC0) == 0x80) continue;
    letters += (c & 0x80) != 0 || std::string_view("+,;=[]\x7F").find(c) != std::string_view::npos ? '_' : c;
  }
  return letters;
}

struct NameParts {
  std::string stem;
  std::string extension;

  explicit NameParts(const std::string& name) {
    const std::size_t dot = name.rfind('.');
    const bool has_extension = dot != std::string::npos && dot > name.find_first_not_of(". ");
    stem = has_extension ? name.substr(0, dot) : name;
    extension = has_extension ? name.substr(dot + 1) : "";
  }

  bool fits() const {
    return stem.size() <= kStemLetters && extension.size() <= kExtensionLetters &&
           short_letters(stem + extension) == upper_case(stem + extension);
  }

  std::string short_name(const std::string& tail) const {
    return fmt::format("{:8}{:3}", short_letters(stem).substr(0, kStemLetters - tail.size()) + tail,
                       short_letters(extension).substr(0, kExtensionLetters));
  }
};

/// The end of the name comes first.
Bytes long_entries(std::u16string units, std::string_view short_name) {
  std::uint8_t checksum = 0;
  for (const char c : short_name) checksum = static_cast<std::uint8_t>(std::rotr(checksum, 1) + c);
  const std::size_t count = (units.size() + kUnitsInEntry - 1) / kUnitsInEntry;
  units += u'\0';
  units.resize(count * kUnitsInEntry, 0xFFFF);
  ByteWriter entries(Endian::kLittle);
  for (std::size_t number = count; number > 0; --number) {
    entries.u8(number == count ? number | kLastLongEntry : number);
    for (std::size_t i = 0; i < kUnitsInEntry; ++i) {
      if (i == 5) entries.u8(kLongEntryAttributes).u8(0).u8(checksum);
      if (i == 11) entries.u16(0);
      entries.u16(units[(number - 1) * kUnitsInEntry + i]);
    }
  }
  return entries.finish();
}

}  // namespace

std::vector<EntryName> entry_names(const std::vector<std::string>& names) {
  std::set<std::string> seen;
  std::set<std::string> taken;
  for (const std::string& name : names) {
    if (!seen.insert(lower_case(name)).second) throw bad_name(name);
    if (const NameParts parts(name); parts.fits()) taken.insert(parts.short_name(""));
  }
  std::vector<EntryName> entries;
  for (const std::string& name : names) {
    const std::u16string units = checked_utf16(name);
    const NameParts parts(name);
    EntryName entry{parts.short_name("")};
    for (int number = 1; !parts.fits(); ++number) {
      entry.short_name = parts.short_name(fmt::format("~{}", number));
      if (taken.insert(entry.short_name).second) break;
    }
    const auto has_lower = [](const std::string& text) { return text != upper_case(text); };
    const auto is_mixed = [&](const std::string& text) { return has_lower(text) && text != lower_case(text); };
    if (!parts.fits() || is_mixed(parts.stem) || is_mixed(parts.extension)) {
      entry.long_entries = long_entries(units, entry.short_name);
    } else {
      entry.case_flags =
          (has_lower(parts.stem) ? kLowerCaseStem : 0) | (has_lower(parts.extension) ? kLowerCaseExtension : 0);
    }
    entries.push_back(std::move(entry));
  }
  return entries;
}

}  // namespace panelc::fat
