#include "compiler/model/read_project.h"

#include <fmt/core.h>

#include "compiler/model/reader.h"
#include "formats/text.h"

namespace panelc::model {
namespace {

/// The protocols that the catalogue knows for a family.
std::vector<std::string> protocols_of(const Display& defaults) {
  std::set<std::string> found{defaults.protocol};
  for (const Display& display : known_displays()) {
    if (display.family == defaults.family) found.insert(display.protocol);
  }
  found.erase("");
  return {found.begin(), found.end()};
}

Display display_from(const Node& node) {
  if (node.is_scalar()) return find_display(node.text);
  Display display =
      find_display(fmt::format("{}:{}x{}", node["family"].text, node["width"].int_or(0), node["height"].int_or(0)));
  if (const auto kib = node["flash_kib"].integer()) display.flash_bytes = static_cast<std::uint64_t>(*kib) << 10;
  if (const Node& protocol = node["protocol"]) {
    std::string listed;
    for (const std::string& known : protocols_of(display)) {
      listed += " " + known;
      if (lower_case(known) != lower_case(protocol.text)) continue;
      display.protocol = known;
      return display;
    }
    throw source::PlacedError(protocol.place,
                              Error("bad-value", fmt::format("{} has no protocol '{}'", display.family, protocol.text),
                                    listed.empty() ? "leave it out" : "it has:" + listed));
  }
  return display;
}

bool read_display(const Reader& reader) {
  const Node& node = (*reader.project.node)["display"];
  try {
    if (!node) {
      throw Error("missing-key", "the description names no display",
                  "add 'display: MODEL'; 'panelc displays' lists them");
    }
    if (!reader.document().is_valid(node)) return false;
    reader.building.display = display_from(node);
    return true;
  } catch (const Error& error) {
    reader.diagnostics.error(error, node.place_or(reader.project.node->place));
    return false;
  }
}

void read_name(const Reader& reader) {
  reader.building.name = "panel";
  const Node& node = reader.section("name");
  std::set<std::string> taken;
  if (!node || !reader.declare(node, Node::absent(), taken)) return;
  if (node.text.find_first_of("0123456789_") == 0) {
    reader.diagnostics.error("bad-name", node.place, "the project's name must start with a letter",
                             "it starts every name in C");
    return;
  }
  reader.building.name = node.text;
}

}  // namespace

bool expand_description(const std::string& path, const expand::Choices& choices, source::Description& description,
                        source::Inputs& inputs, source::Diagnostics& diagnostics) {
  if (!choices.display.empty()) find_display(choices.display);
  const auto find_screen = [](const Node& node, int rotation) -> std::optional<expand::Screen> {
    try {
      const Display display = display_from(node);
      return expand::Screen{display.family, display.turned(rotation)};
    } catch (const Error&) {
      return std::nullopt;
    }
  };
  return source::load_description(path, description, inputs, diagnostics) &&
         expand::expand(description, choices, find_screen, inputs, diagnostics);
}

bool read_project(source::Description& description, Project& project, source::Inputs& inputs,
                  source::Diagnostics& diagnostics) {
  project.node = description.root;
  const Reader reader{{project, diagnostics, inputs}, project, description};
  for (const Node* check : reader.section("allow").items) diagnostics.allow(check->text);
  read_name(reader);
  const bool has_display = read_display(reader);
  read_settings(reader);
  read_variables(reader);
  read_images(reader);
  read_fonts(reader);
  read_data(reader);
  read_pages(reader);
  if (has_display) check_layout(reader);
  return has_display;
}

}  // namespace panelc::model
