#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/dgus2/lower/vp_uses.h"
#include "compiler/targets/dgus2/read/imported.h"
#include "formats/dgus2/memory.h"

namespace panelc::dgus2 {
namespace {

using model::VariableType;
using source::Yaml;

/// For text whose record states no length, where the next variable leaves room.
constexpr int kGuessedTextBytes = 64;
/// What a description's text may hold, at three bytes of UTF-8 for each of the display's.
constexpr std::size_t kLongestInitialText = 1024;
constexpr std::uint32_t kLongestDataRun = 64;
/// Zeros between two stray values, up to which they go in one array.
constexpr std::uint32_t kLongestDataGap = 3;

/// Where controls disagree about a variable, the one that needs most decides its type.
int rank_of(const VpUse& use) {
  if (use.type == VariableType::kString) return 16 + use.length;
  return model::width_of(use.type) + (use.noun == "number" ? 1 : 0);
}

std::map<Address, VpUse> leading_uses(const Imported& imported) {
  std::map<Address, VpUse> leading;
  const auto consider = [&](const std::vector<VpUse>& uses) {
    for (const VpUse& use : uses) {
      if (!can_name(use)) continue;
      const auto [entry, added] = leading.emplace(use.address(), use);
      if (rank_of(use) > rank_of(entry->second)) entry->second = use;
    }
  };
  for (const auto& [page, controls] : imported.display.pages) {
    for (const DisplayControl& control : controls) consider(uses_of(control));
  }
  for (const TouchControl& control : imported.touch.controls) consider(uses_of(control));
  return leading;
}

fonts::CodePage code_page_of(Encoding encoding) {
  switch (encoding) {
    case Encoding::k8Bit: return fonts::CodePage::k1252;
    case Encoding::kGb2312: return fonts::CodePage::kGb2312;
    case Encoding::kBig5: return fonts::CodePage::kBig5;
    case Encoding::kShiftJis: return fonts::CodePage::k932;
    case Encoding::kUtf16: return fonts::CodePage::kUtf16;
    default: return fonts::CodePage::kGbk;
  }
}

/// Gives variables their initial values, and remembers which bytes of RAM are still unexplained.
class InitialValues {
 public:
  explicit InitialValues(Bytes ram) : ram_(ram), left_(std::move(ram)) {}

  std::int64_t take_number(Address address, VariableType type) {
    const int width = model::width_of(type);
    const std::uint64_t bits = ByteReader(take(address, width), Endian::kBig).number(width);
    if (type == VariableType::kU16) return static_cast<std::int64_t>(bits);
    return static_cast<std::int64_t>(bits << (64 - 8 * width)) >> (64 - 8 * width);
  }

  /// Empty if the bytes there are no text that a description gives back exactly.
  std::string take_text(Address address, int length, fonts::CodePage page) {
    const ByteView all = ByteView(ram_).subspan(std::size_t{2} * address.value, length);
    const std::size_t unit = page == fonts::CodePage::kUtf16 ? 2 : 1;
    std::size_t size = 0;
    const auto ends = [&](ByteView at) { return at[0] == at[unit - 1] && (at[0] == 0x00 || at[0] == 0xFF); };
    while (size + unit <= all.size() && !ends(all.subspan(size, unit))) size += unit;
    const std::optional<std::string> text = fonts::decode(all.first(size), page);
    if (!text || size > kLongestInitialText || fonts::encode(*text, page).bytes != to_bytes(all.first(size))) return {};
    const auto is_control = [](char32_t c) { return (c < ' ' && c != '\r' && c != '\n') || (c >= 0x7F && c < 0xA0); };
    if (std::ranges::any_of(fonts::to_utf32(*text), is_control)) return {};
    take(address, size);
    return *text;
  }

  bool is_left(std::uint32_t vp) const { return left_[2 * vp] != 0 || left_[2 * vp + 1] != 0; }

 private:
  ByteView take(Address address, std::size_t bytes) {
    std::fill_n(left_.begin() + 2 * std::ptrdiff_t{address.value}, bytes, 0);
    return ByteView(ram_).subspan(std::size_t{2} * address.value, bytes);
  }

  Bytes ram_;
  Bytes left_;
};

Yaml describe_variable(Imported& imported, const model::Variable& variable, Encoding encoding, InitialValues& values) {
  const Address address = *variable.address;
  Yaml entry = Yaml::flow_map().set("type", model::name(variable.type));
  if (variable.is_number()) {
    entry.set("address", Yaml::hex(address.value, 4));
    if (const std::int64_t initial = values.take_number(address, variable.type)) entry.set("initial", initial);
    return entry;
  }
  entry.set("length", variable.length).set("address", Yaml::hex(address.value, 4));
  const fonts::CodePage page = code_page_of(encoding);
  const std::string text = values.take_text(address, variable.length, page);
  if (!text.empty()) entry.set("initial", text);
  if (page == fonts::CodePage::kUtf16 || !fonts::encode(text, fonts::CodePage::kAscii).missing.empty()) {
    imported.encodings[address] = page;
    entry.set("dgus2", Yaml::flow_map().set("encoding", fonts::name(page)));
  }
  return entry;
}

/// Adds arrays for the initial values that belong to no control.
void add_stray_values(InitialValues& values, Yaml& section) {
  for (std::uint32_t first = 0; first < kVpCount; ++first) {
    if (!values.is_left(first)) continue;
    std::uint32_t last = first;
    const std::uint32_t end = std::min(first + kLongestDataRun, kVpCount);
    for (std::uint32_t vp = first; vp < end && vp <= last + kLongestDataGap + 1; ++vp) {
      if (values.is_left(vp)) last = vp;
    }
    Yaml words = Yaml::flow_list();
    Yaml word;
    for (std::uint32_t vp = first; vp <= last; ++vp) {
      words.push(word = Yaml::hex(values.take_number(Address(vp), VariableType::kU16), 4));
    }
    Yaml entry = Yaml::flow_map().set("type", "u16");
    if (last > first) entry.set("count", last - first + 1);
    entry.set("address", Yaml::hex(first, 4)).set("initial", last > first ? words : word);
    section.set(fmt::format("data_{:04x}", first), entry);
  }
}

}  // namespace

Yaml import_variables(Imported& imported) {
  InitialValues values(read_initial_values(imported.set.bytes_of(FileKind::kInitialValues)));
  const std::map<Address, VpUse> leading = leading_uses(imported);
  Yaml section;
  for (auto entry = leading.begin(); entry != leading.end(); ++entry) {
    const auto& [address, use] = *entry;
    model::Variable& variable = imported.variables[address];
    variable.name = fmt::format("{}_{:04x}", use.noun, address.value);
    variable.type = use.type;
    variable.address = address;
    variable.length = use.length;
    if (use.type == VariableType::kString && use.length == 0) {
      const auto next = std::next(entry);
      const int end =
          next != leading.end() ? static_cast<int>(next->first.value) - next->second.before : kFirstHiddenVp.value;
      variable.length = std::clamp(2 * (end - static_cast<int>(address.value) - 1), 2, kGuessedTextBytes);
    }
    section.set(variable.name, describe_variable(imported, variable, use.encoding, values));
  }
  add_stray_values(values, section);
  return section;
}

}  // namespace panelc::dgus2
