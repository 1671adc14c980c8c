#include "compiler/model/reader.h"

#include <fmt/core.h>

#include "formats/text.h"

namespace panelc::model {

std::optional<Named> Reader::declare(const Node& name, const Node& value, std::set<std::string>& taken) const {
  constexpr std::size_t kLongestName = 63;  // What C99 promises to tell apart.
  const std::string lower = lower_case(name.text);
  if (lower.empty() || lower.size() > kLongestName ||
      lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string::npos) {
    const std::string better = slug(name.text).substr(0, kLongestName);
    diagnostics.error("bad-name", name.place, fmt::format("'{}' cannot be a name", name.text),
                      fmt::format("names go into C, so they have up to {} letters, digits and underscores{}",
                                  kLongestName, better.empty() ? "" : ": '" + better + "'"));
    return std::nullopt;
  }
  if (!taken.insert(lower).second) {
    diagnostics.error("repeated-name", name.place, fmt::format("the name '{}' is already taken", name.text),
                      "names must differ in more than their letter case");
    return std::nullopt;
  }
  diagnostics.allow_within(value, name.place);
  return Named{name.text, name.place, &value, &document().checked(value[project.display.family])};
}

bool Reader::one_of(const Node& map, std::initializer_list<std::string_view> keys, bool needed) const {
  std::string_view first;
  std::string listed;
  for (const std::string_view key : keys) {
    listed += fmt::format("{}'{}'", listed.empty() ? "" : " or ", key);
    if (!map[key]) continue;
    if (!first.empty()) {
      diagnostics.error("conflict", map[key].place, fmt::format("'{}' and '{}' cannot both be given", first, key));
      return false;
    }
    first = key;
  }
  if (needed && first.empty()) diagnostics.error("missing-key", map.place, "this needs " + listed);
  return !needed || !first.empty();
}

std::optional<std::int64_t> Reader::value_for(const Variable& variable, const Node& value) const {
  if (variable.real) return amount(value, &variable);
  const auto named = std::ranges::find(variable.values, value.text);
  if (named != variable.values.end()) return named - variable.values.begin();
  const Range limits = range_of(variable.type);
  std::optional<std::int64_t> number = value.integer();
  if (const std::optional<bool> truth = value.boolean()) number = *truth ? 1 : 0;
  if (!number && !variable.values.empty()) {
    diagnostics.error("unknown-name", value.place,
                      fmt::format("'{}' has no value named '{}'", variable.name, value.text),
                      source::suggest_or_list(value.text, variable.values, "values"));
    return std::nullopt;
  }
  if (number && *number >= limits.low && *number <= limits.high) return number;
  const bool is_fraction = !number && value.number() && value.text.find('.') != std::string::npos;
  diagnostics.error(number ? "out-of-range" : "bad-value", value.place,
                    fmt::format("'{}' is of type {}, which holds whole numbers from {} to {}, not '{}'", variable.name,
                                name(variable.type), limits.low, limits.high, value.text),
                    is_fraction ? "make it an f32; or store 61.5 as 615, and show it with 'decimals: 1'" : "");
  return std::nullopt;
}

const Font* Reader::font_of(const Node& map) const {
  if (map["font"].text == "default" && !section("fonts")["default"]) return nullptr;
  return map["font"] ? font(map["font"]) : project.theme.font;
}

const Typeface* Reader::typeface(const Node& map) const {
  if (!map["font"]) return map["bold"].boolean_or(false) ? &project.sans_bold : &project.usual_face();
  if (map["font"].text == "default" && !section("fonts")["default"]) return &project.sans;
  const Font* named = font(map["font"]);
  if (named == nullptr || !one_of(map, {"font", "bold"}, false)) return nullptr;
  if (!named->ready_made) return &named->typeface;
  diagnostics.error("wrong-type", map["font"].place,
                    fmt::format("'{}' is a display's own font file, which cannot paint this text", named->name),
                    "name a TrueType, OpenType or BDF face");
  return nullptr;
}

void Reader::check_glyphs(const std::vector<char32_t>& missing, Place place) const {
  if (missing.empty()) return;
  diagnostics.doubt("missing-glyph", place, "the font has no " + fonts::describe(missing),
                    "declare a face with these under 'fonts', and name it with 'font' or as a 'fallback'");
}

Fit to_fit(const Node& node, Fit fallback) {
  return choice(node, {"stretch", "contain", "cover"}, fallback);
}

Align to_align(const Node& node, Align fallback) {
  return choice(node, {"left", "center", "right"}, fallback);
}

image::Dither to_dither(const Node& node) {
  return choice(node, {"none", "diffusion"}, image::Dither::kNone);
}

std::optional<image::Chroma> to_chroma(const Node& node) {
  if (!node.is_scalar()) return std::nullopt;
  return node.text == "4:4:4" || node.integer() == 444 ? image::Chroma::k444 : image::Chroma::k420;
}

}  // namespace panelc::model
