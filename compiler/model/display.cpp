#include "compiler/model/display.h"

#include <fmt/core.h>

#include <charconv>
#include <map>
#include <nlohmann/json.hpp>

#include "compiler/source/diagnostics.h"
#include "formats/embedded.h"
#include "formats/text.h"

namespace panelc::model {
namespace {

constexpr int kLeastSide = 8;
constexpr int kGreatestSide = 4096;

struct Catalogue {
  std::vector<Display> families;  ///< The defaults for `FAMILY:WIDTHxHEIGHT`.
  std::vector<Display> models;
  /// By family: what may follow a model's name on a module, such as the kind of its touch panel.
  std::map<std::string, std::vector<std::string>> suffixes;
};

Display with_entry(Display display, const nlohmann::json& entry) {
  display.model = entry.value("model", "");
  display.size = {entry.value("width", 0), entry.value("height", 0)};
  display.protocol = entry.value("protocol", display.protocol);
  display.flash_bytes = entry.value("flash_kib", display.flash_bytes >> 10) << 10;
  display.notes = entry.value("notes", "");
  return display;
}

Catalogue read_catalogue() {
  Catalogue catalogue;
  for (const EmbeddedFile& file : embedded_files()) {
    if (!file.name.starts_with("schemas/displays/")) continue;
    const auto json = nlohmann::json::parse(as_text(file.bytes));
    const Display defaults = with_entry({.family = json.at("family")}, json.at("default"));
    catalogue.families.push_back(defaults);
    catalogue.suffixes[defaults.family] = json.value("suffixes", std::vector<std::string>());
    for (const auto& entry : json.at("models")) catalogue.models.push_back(with_entry(defaults, entry));
  }
  return catalogue;
}

int parse_side(std::string_view digits) {
  int side = 0;
  const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), side);
  return result.ptr == digits.data() + digits.size() && side >= kLeastSide && side <= kGreatestSide ? side : 0;
}

}  // namespace

std::string Display::label() const {
  return model.empty() ? fmt::format("{}:{}x{}", family, size.width, size.height) : model;
}

std::vector<Display> known_displays() {
  return read_catalogue().models;
}

Display find_display(std::string_view name) {
  const Catalogue catalogue = read_catalogue();
  const std::string wanted = lower_case(name);
  std::vector<std::string> known;
  for (const Display& display : catalogue.models) {
    if (lower_case(display.model) == wanted) return display;
    known.push_back(display.model);
  }
  for (const Display& display : catalogue.models) {
    for (const std::string& suffix : catalogue.suffixes.at(display.family)) {
      if (lower_case(display.model + suffix) == wanted) return display;
    }
  }
  const std::size_t colon = wanted.find(':');
  for (Display display : catalogue.families) {
    if (colon != std::string::npos) known.push_back(display.family + wanted.substr(colon));
    if (display.family != wanted.substr(0, colon)) continue;
    const std::string size = wanted.substr(colon + 1);
    const std::size_t cross = size.find('x');
    display.size = {parse_side(size.substr(0, cross)), parse_side(size.substr(cross + 1))};
    if (cross != std::string::npos && display.size.width > 0 && display.size.height > 0) return display;
    throw Error(
        "unknown-display", fmt::format("'{}' has no valid size", name),
        fmt::format("write it as {}:480x272, with sides from {} to {}", display.family, kLeastSide, kGreatestSide));
  }
  const std::string hint = source::suggest(name, known);
  throw Error("unknown-display", fmt::format("no display named '{}'", name),
              !hint.empty() ? hint : "'panelc displays' lists the models; any other is FAMILY:WIDTHxHEIGHT");
}

std::string_view name(Framing framing) {
  if (framing == Framing::kBasic) return "basic";
  return framing == Framing::kLength ? "length" : "crc";
}

std::string_view name(FlowControl flow) {
  return flow == FlowControl::kCts ? "cts" : "none";
}

std::string_view name(VariableType type) {
  constexpr std::string_view kNames[] = {"i16", "u16", "i32", "i64", "string", "graph"};
  return kNames[static_cast<int>(type)];
}

int width_of(VariableType type) {
  constexpr int kWidths[] = {2, 2, 4, 8, 0, 2};
  return kWidths[static_cast<int>(type)];
}

}  // namespace panelc::model
