#include <fmt/core.h>

#include "compiler/model/reader.h"

namespace panelc::model {
namespace {

constexpr int kUsualStringLength = 32;
constexpr int kUsualGraphLength = 100;
/// Many times what any display holds. It keeps a few lines of `count` from asking for gigabytes.
constexpr std::int64_t kMaxVariableBytes = std::int64_t{4} << 20;

int default_length(const Variable& variable, const Node& initial) {
  if (variable.type == VariableType::kGraph)
    return initial.items.empty() ? kUsualGraphLength : std::ssize(initial.items);
  std::size_t longest = kUsualStringLength;
  for (const Node* text : initial.as_list()) longest = std::max(longest, text->text.size());
  return static_cast<int>(longest);
}

void read_values(const Reader& reader, Variable& variable, const std::vector<const Node*>& names) {
  if (names.empty()) return;
  if (!variable.is_number() || variable.real) {
    return reader.diagnostics.error("conflict", variable.place_of("values"), "only whole numbers have 'values'");
  }
  std::set<std::string> taken;
  for (const Node* name : names) {
    if (name->integer()) {
      reader.diagnostics.error("bad-name", name->place, "the name of a value cannot be a number",
                               "they stand for 0, 1, 2 and so on, in order");
    }
    reader.declare(*name, Node::absent(), taken);
    variable.values.push_back(name->text);
  }
}

/// An f32 that gives no `decimals` has those of the widgets that show it.
int decimals_shown(const Reader& reader, const std::string& name) {
  constexpr int kUsualDecimals = 2;
  std::optional<int> most;
  const auto look_in = [&](const Node& widgets) {
    for (const Node* widget : widgets.items) {
      const std::string& shown = (*widget)["variable"].text;
      const Node& decimals = reader.document().checked((*widget)["decimals"]);
      if (decimals && shown.substr(0, shown.find('[')) == name) most = std::max(most.value_or(0), decimals.int_or(0));
    }
  };
  look_in((*reader.project.node)["overlay"]);
  for (const Node::Entry& page : reader.section("pages").entries) look_in((*page.value)["widgets"]);
  return most.value_or(kUsualDecimals);
}

/// The description may declare it, to pin its address.
void declare_language(const Reader& reader) {
  const Node& languages = reader.section("languages");
  if (reader.description.translations.empty()) return;
  Table<Variable>& variables = reader.building.variables;
  const auto declared = std::ranges::find(variables, kLanguageVariable, &Variable::name);
  Variable& variable =
      declared != variables.end() ? *declared : variables.add({{std::string(kLanguageVariable), languages.place}});
  if (width_of(variable.type) != 2 || !variable.is_number() || variable.count > 1 || (*variable.node)["values"] ||
      (*variable.node)["initial"]) {
    return reader.diagnostics.error("conflict", variable.place,
                                    "with 'languages', this variable is one i16 or u16, whose values they give",
                                    "remove it, or leave only its 'type' and 'address'");
  }
  for (const Node::Entry& language : languages.entries) variable.values.push_back(language.key->text);
  variable.has_initial = true;
  variable.numbers = {reader.description.translations.front().number};
}

void read_initial(const Reader& reader, Variable& variable, const Node& initial) {
  const std::size_t places = variable.type == VariableType::kGraph ? variable.length : variable.count;
  if (initial.items.size() > places) {
    reader.diagnostics.error(
        "out-of-range", initial.at(places).place,
        fmt::format("'{}' has room for {} values, not {}", variable.name, places, initial.items.size()),
        variable.type == VariableType::kGraph ? "raise 'length'" : "raise 'count'");
    return;
  }
  variable.has_initial = true;
  // One value fills every place; a short list leaves the rest empty.
  if (variable.type == VariableType::kString) {
    for (const Node* text : initial.as_list()) variable.texts.push_back(text->text);
    variable.texts.resize(places, initial.text);
  } else {
    for (const Node* value : initial.as_list())
      variable.numbers.push_back(reader.value_for(variable, *value).value_or(0));
    variable.numbers.resize(places, initial.is_scalar() ? variable.numbers.front() : 0);
  }
}

}  // namespace

void read_variables(const Reader& reader) {
  std::int64_t total_bytes = 0;
  reader.each_valid("variables", [&](const Named& named) {
    const Node& node = *named.node;
    Variable variable{named};
    variable.type = choice(node["type"], {"i16", "u16", "i32", "i64", "string", "graph"}, VariableType::kI16);
    variable.real = node["type"].text == "f32";
    if (variable.real) variable.type = VariableType::kI32;
    variable.decimals = node["decimals"].int_or(variable.real ? decimals_shown(reader, named.name) : 0);
    if (node["decimals"] && !variable.is_number()) {
      reader.diagnostics.error("conflict", node["decimals"].place, "only numbers have 'decimals'");
    }
    read_values(reader, variable, node["values"].items);
    variable.count = node["count"].int_or(1);
    variable.address = given<Address>(node["address"]);
    if (!variable.is_number()) {
      variable.length = node["length"].int_or(default_length(variable, node["initial"]));
    } else if (node["length"]) {
      reader.diagnostics.error("conflict", node["length"].place, "only strings and graphs have a 'length'",
                               "'count' makes an array of numbers");
    }
    if (variable.type == VariableType::kGraph && variable.count > 1) {
      reader.diagnostics.error("conflict", node["count"].place, "a graph cannot be an array",
                               "'length' gives its samples");
      return;
    }
    const int element = std::max({variable.length, static_cast<int>(node["initial"].text.size()), 1});
    total_bytes += std::int64_t{variable.count} * element * std::max(width_of(variable.type), 1);
    if (total_bytes > kMaxVariableBytes) {
      reader.diagnostics.error("limit", named.place,
                               fmt::format("the variables take more than {} MiB", kMaxVariableBytes >> 20));
      return;
    }
    if (node["initial"]) read_initial(reader, variable, node["initial"]);
    reader.building.variables.add(std::move(variable));
  });
  declare_language(reader);
}

}  // namespace panelc::model
