#include "compiler/targets/remote.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "compiler/source/diagnostics.h"
#include "compiler/targets/value_text.h"

namespace panelc::targets {
namespace {

constexpr int kFirstClockYear = 2000;
constexpr int kLastClockYear = 2099;
/// Allows for retries between setting a clock and reading it.
constexpr system::Duration kClockSlack = system::seconds(3);

template <class Entry>
const Entry& entry_named(const std::vector<Entry>& entries, std::string_view name, std::string_view kind) {
  const auto found = std::ranges::find(entries, name, &Entry::name);
  if (found != entries.end()) return *found;
  std::vector<std::string> names(entries.size());
  std::ranges::transform(entries, names.begin(), &Entry::name);
  throw Error("bad-option", fmt::format("the build has no {} '{}'", kind, name), source::suggest(name, names));
}

std::optional<std::int64_t> whole_number(std::string_view text) {
  const bool hex = text.starts_with("0x") || text.starts_with("0X");
  const char* last = text.data() + text.size();
  std::int64_t value = 0;
  const auto [end, code] = std::from_chars(text.data() + (hex ? 2 : 0), last, value, hex ? 16 : 10);
  return code == std::errc() && end == last ? std::optional(value) : std::nullopt;
}

/// How many high bits of 64 the type lacks.
int unused_bits(const VariableElement& element) {
  return 64 - 8 * model::width_of(element.variable->type);
}

}  // namespace

std::string VariableElement::name() const {
  return variable->count > 1 ? fmt::format("{}[{}]", variable->name, index) : variable->name;
}

std::int64_t VariableElement::number_in(ByteView bytes) const {
  const std::uint64_t bits = ByteReader(bytes, Endian::kBig).number(model::width_of(variable->type));
  if (variable->type == model::VariableType::kU16) return static_cast<std::int64_t>(bits);
  return static_cast<std::int64_t>(bits << unused_bits(*this)) >> unused_bits(*this);
}

std::vector<VariableElement> elements_named(const output::Manifest& manifest, std::string_view name) {
  const std::size_t bracket = name.ends_with(']') ? name.find('[') : std::string_view::npos;
  const output::Manifest::Variable& variable = entry_named(manifest.variables, name.substr(0, bracket), "variable");
  if (variable.type == model::VariableType::kGraph) {
    throw Error("bad-option", fmt::format("'{}' is a graph, which has no single value", variable.name));
  }
  std::vector<VariableElement> all(std::max(variable.count, 1), VariableElement{&variable});
  for (int i = 0; i < std::ssize(all); ++i) all[i].index = i;
  if (bracket == std::string_view::npos) return all;
  const std::int64_t index = whole_number(name.substr(bracket + 1, name.size() - bracket - 2)).value_or(-1);
  if (index >= 0 && index < std::ssize(all)) return {all[index]};
  throw Error("bad-option", fmt::format("the index in '{}' must be from 0 to {}", name, all.size() - 1));
}

PageId page_named(const output::Manifest& manifest, std::string_view name) {
  return entry_named(manifest.pages, name, "page").id;
}

VariableValue parse_value(const VariableElement& element, std::string_view text) {
  if (element.is_text()) return std::string(text);
  const bool is_unsigned = element.variable->type == model::VariableType::kU16;
  const std::int64_t most = is_unsigned ? UINT16_MAX : INT64_MAX >> unused_bits(element);
  const std::int64_t least = is_unsigned ? 0 : -most - 1;
  if (const auto number = whole_number(text); number && *number >= least && *number <= most) return *number;
  throw Error("bad-option",
              fmt::format("'{}' takes a whole number from {} to {}, not '{}'", element.name(), least, most, text));
}

Bytes encode_value_text(const VariableElement& element, std::string_view text, fonts::CodePage page) {
  const fonts::Encoded encoded = fonts::encode(text, page);
  if (!encoded.missing.empty()) {
    throw Error("bad-option", fmt::format("'{}' is in the code page {}, which lacks {}", element.name(),
                                          fonts::name(page), fonts::describe(encoded.missing)));
  }
  if (std::ssize(encoded.bytes) > element.variable->length) {
    throw Error("bad-option", fmt::format("'{}' holds {} bytes, and the text takes {}", element.name(),
                                          element.variable->length, encoded.bytes.size()));
  }
  return encoded.bytes;
}

void require_clock_year(const system::DateTime& time) {
  if (time.year >= kFirstClockYear && time.year <= kLastClockYear) return;
  throw Error("bad-option", fmt::format("the display's clock runs from {} to {}, and cannot show {}", kFirstClockYear,
                                        kLastClockYear, time.year));
}

std::string decode_value_text(ByteView bytes, fonts::CodePage page) {
  return fonts::decode(bytes, page).value_or("<" + to_hex(bytes) + ">");
}

std::optional<VariableElement> element_at(const output::Manifest& manifest, Address address) {
  for (const output::Manifest::Variable& variable : manifest.variables) {
    if (variable.type == model::VariableType::kGraph || address < variable.address) continue;
    const std::int64_t offset = address.value - variable.address.value;
    const int stride = std::max(variable.stride, 1);
    if (offset % stride == 0 && offset / stride < variable.count) {
      return VariableElement{&variable, static_cast<int>(offset / stride)};
    }
  }
  return std::nullopt;
}

std::string page_label(const output::Manifest& manifest, PageId page) {
  const auto found = std::ranges::find(manifest.pages, page, &output::Manifest::Page::id);
  return found == manifest.pages.end() ? std::to_string(page.value) : found->name;
}

std::string key_label(const output::Manifest& manifest, PageId page, KeyId key) {
  const auto found = std::ranges::find_if(
      manifest.keys, [&](const output::Manifest::Key& one) { return one.page == page && one.id == key; });
  return page_label(manifest, page) + "." + (found == manifest.keys.end() ? std::to_string(key.value) : found->name);
}

std::string assignment_text(const VariableElement& element, const VariableValue& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return fmt::format("{} = {:?}", element.name(), *text);
  return fmt::format("{} = {}", element.name(), value_text(element, value));
}

bool clock_agrees(const system::DateTime& shown, const system::DateTime& wanted) {
  return std::chrono::abs(system::since_epoch(shown) - system::since_epoch(wanted)) <= kClockSlack;
}

Error value_not_taken(const VariableElement& element) {
  return {"verify-failed", fmt::format("'{}' does not read back as it was set", element.name()),
          "a touch or a script may be changing it; if not, check the cable"};
}

Error page_not_shown(const output::Manifest& manifest, PageId page) {
  return {"verify-failed", fmt::format("the display does not show page '{}'", page_label(manifest, page)),
          "it may not have this build's pages; upload them first"};
}

}  // namespace panelc::targets
