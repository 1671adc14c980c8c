#include "compiler/model/lookup.h"

#include <cmath>

#include <fmt/core.h>

#include "compiler/source/inputs.h"

namespace panelc::model {
namespace {

using source::Node;

template <class T>
const T* find_named(const Lookup& lookup, const Table<T>& table, const std::string& noun, const Node& node,
                    std::string_view name) {
  if (!node.is_scalar()) return nullptr;
  if (const T* found = table.find(name)) return found;
  // One that is declared but missing from the table has an error of its own.
  const Node& declared = (*lookup.project.node)[noun + "s"];
  if (declared[name]) {
    if (!declared[name]["folder"] || lookup.diagnostics.failed()) return nullptr;
    lookup.diagnostics.error("unknown-name", node.place, fmt::format("'{}' is a folder of images", name),
                             fmt::format("name one of them, as {}_ID", name));
    return nullptr;
  }
  std::vector<std::string> names;
  for (const T& item : table) names.push_back(item.name);
  std::string hint = source::suggest(name, names);
  if (hint.empty()) hint = fmt::format("declare it under '{}s'", noun);
  lookup.diagnostics.error("unknown-name", node.place, fmt::format("no {} named '{}'", noun, name), hint);
  return nullptr;
}

}  // namespace

VariableRef Lookup::variable(const Node& name) const {
  const std::size_t bracket = name.text.ends_with(']') ? name.text.find('[') : std::string::npos;
  const Variable* found = find_named(*this, project.variables, "variable", name, name.text.substr(0, bracket));
  if (found == nullptr || (bracket == std::string::npos && found->count == 1)) return {found};
  std::optional<std::int64_t> index;
  if (bracket != std::string::npos)
    index = Node{.text = name.text.substr(bracket + 1, name.text.size() - bracket - 2)}.integer();
  if (index && *index >= 0 && *index < found->count) return {found, static_cast<int>(*index)};
  diagnostics.error("out-of-range", name.place, fmt::format("'{}' is not one element of '{}'", name.text, found->name),
                    fmt::format(R"(the elements are "{0}[0]" to "{0}[{1}]")", found->name, found->count - 1));
  return {};
}

const Page* Lookup::page(const Node& name) const {
  return find_named(*this, project.pages, "page", name, name.text);
}

const ImageAsset* Lookup::image(const Node& name) const {
  return find_named(*this, project.images, "image", name, name.text);
}

const Font* Lookup::font(const Node& name) const {
  return find_named(*this, project.fonts, "font", name, name.text);
}

const Sound* Lookup::sound(const Node& name) const {
  return find_named(*this, project.sounds, "sound", name, name.text);
}

std::vector<ImageFrame> Lookup::frames(const Node& names) const {
  std::vector<ImageFrame> all;
  bool whole = true;
  for (const Node* name : names.as_list()) {
    const std::size_t before = all.size();
    if (project.images.find(name->text) == nullptr) {
      for (const ImageAsset& member : project.images) {
        if (!member.group.empty() && member.group == name->text) all.push_back({&member});
      }
    }
    if (all.size() > before) continue;
    const ImageAsset* found = image(*name);
    whole &= found != nullptr;
    for (int i = 0; found != nullptr && i < found->info.frames; ++i) all.push_back({found, i});
  }
  if (!whole) all.clear();
  return all;
}

std::optional<source::InputFile> Lookup::file(const Node& path) const {
  if (!path.is_scalar()) return std::nullopt;
  try {
    return inputs.open(inputs.resolve(path, system::EntryKind::kFile), path.place);
  } catch (const Error& error) {
    diagnostics.error(error, path.place);
    return std::nullopt;
  }
}

std::optional<Color> Lookup::color(const Node& value) const {
  if (!value.is_scalar()) return std::nullopt;
  const std::optional<Color> parsed = parse_color(value.text);
  if (!parsed) {
    diagnostics.error("bad-value", value.place, fmt::format("'{}' is not a colour", value.text),
                      R"(write "#rgb", "#rrggbb" or "#rrggbbaa" in quotes, or a name such as white)");
  }
  return parsed;
}

std::optional<Bytes> Lookup::bytes(const Node& value) const {
  if (!value.is_scalar()) return std::nullopt;
  std::optional<Bytes> parsed = from_hex(value.text);
  if (!parsed)
    diagnostics.error("bad-value", value.place, "these are not pairs of hexadecimal digits", "write them as 5A A5 01");
  return parsed;
}

std::optional<std::int64_t> Lookup::amount(const Node& value, const Variable* variable) const {
  if (variable == nullptr || !variable->real) {
    if (!value.integer()) {
      diagnostics.error("bad-value", value.place, fmt::format("'{}' is not a whole number", value.text),
                        "a variable of type f32 takes fractions");
    }
    return value.integer();
  }
  constexpr double kRoundingError = 1e-4;
  double held = value.number().value_or(NAN);
  for (int i = 0; i < variable->decimals; ++i) held *= 10;
  if (std::abs(held) <= INT32_MAX && std::abs(held - std::round(held)) < kRoundingError) return std::llround(held);
  diagnostics.error("bad-value", value.place,
                    fmt::format("'{}' is held in 32 bits with {} decimals, which cannot give '{}'", variable->name,
                                variable->decimals, value.text),
                    value.number() ? "change the variable's 'decimals'" : "");
  return std::nullopt;
}

std::optional<Range> Lookup::range(const Node& value, const Variable* variable) const {
  if (!value.is_list()) return std::nullopt;
  const std::optional<std::int64_t> low = amount(value.at(0), variable);
  const std::optional<std::int64_t> high = amount(value.at(1), variable);
  if (!low || !high) return std::nullopt;
  const Range given{*low, *high};
  if (given.low <= given.high) return given;
  diagnostics.error("bad-value", value.place,
                    fmt::format("the range runs backwards, from {} to {}", value.at(0).text, value.at(1).text),
                    "give the lowest value first");
  return std::nullopt;
}

Bytes Lookup::encode(std::string_view text, fonts::CodePage page, Place place) const {
  fonts::Encoded encoded = fonts::encode(text, page);
  if (!encoded.missing.empty()) {
    diagnostics.error("code-page", place,
                      fmt::format("code page {} has no {}", fonts::name(page), fonts::describe(encoded.missing)),
                      "set 'code_page' under 'settings' to one that has, or paint fixed text with a label");
  }
  return std::move(encoded.bytes);
}

Bytes Lookup::initial_text(const Variable& variable, int index, fonts::CodePage page) const {
  if (index >= std::ssize(variable.texts)) return {};
  const Place place = (*variable.node)["initial"].at(index).place_or(variable.place_of("initial"));
  Bytes text = encode(variable.texts[index], page, place);
  if (std::ssize(text) > variable.length) {
    diagnostics.error(
        "out-of-range", place,
        fmt::format("this text takes {} bytes, but '{}' holds {}", text.size(), variable.name, variable.length),
        "shorten it, or raise 'length'");
    text.resize(variable.length);
  }
  return text;
}

}  // namespace panelc::model
