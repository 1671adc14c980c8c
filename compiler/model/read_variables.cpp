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
}

}  // namespace panelc::model
