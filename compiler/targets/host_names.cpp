#include "compiler/targets/host_names.h"

#include <fmt/core.h>

#include "compiler/output/c_text.h"
#include "formats/embedded.h"
#include "formats/text.h"

namespace panelc::targets {
namespace {

std::string join_identifier(std::string text, std::string_view kind, std::string_view name) {
  for (const std::string_view part : {kind, name}) {
    if (!part.empty()) text += fmt::format("_{}", part);
  }
  return text;
}

template <class T>
source::Place place_of_named(const model::Table<T>& table, std::string_view name) {
  const T* found = table.find(name);
  return found ? found->place : source::Place{};
}

}  // namespace

HostNames::HostNames(Build& build, std::string_view embedded_template)
    : build_(build), template_(embedded_template), prefix_(lower_case(build.project.name)) {
  constexpr std::string_view kIdentifierCharacters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
  const std::string_view text = as_text(embedded(template_));
  for (const bool upper : {false, true}) {
    const std::string_view marker = upper ? "@NAME@_" : "@name@_";
    const std::string prefix = upper ? upper_case(prefix_) : prefix_;
    for (std::size_t at = text.find(marker); at != std::string_view::npos; at = text.find(marker, at + 1)) {
      const std::string_view rest = text.substr(at + marker.size());
      owners_.emplace(join_identifier(prefix, rest.substr(0, rest.find_first_not_of(kIdentifierCharacters)), {}),
                      Owner{"a part of its own", {}});
    }
  }
}

std::string HostNames::take(std::string identifier, std::string_view kind, std::string_view name, source::Place place) {
  const std::string description = fmt::format("'{}'", name.empty() ? kind : name);
  const auto [owner, is_new] = owners_.emplace(identifier, Owner{description, place});
  if (!is_new) {
    const Owner& first = owner->second;
    build_.diagnostics.error("name-collision", place.file ? place : first.place,
                             fmt::format("the host header would use {} for both {} and {}{}", identifier, description,
                                         first.description == description ? "its namesake" : first.description,
                                         first.place.file ? " at " + source::describe(first.place) : ""),
                             "rename one of them");
  }
  return identifier;
}

std::string HostNames::constant(std::string_view kind, std::string_view name, source::Place place) {
  return take(upper_case(join_identifier(build_.project.name, kind, name)), kind, name, place);
}

std::string HostNames::function(std::string_view verb, std::string_view name, source::Place place) {
  return take(lower_case(join_identifier(build_.project.name, verb, name)), verb, name, place);
}

std::string HostNames::define(std::string_view kind, const model::Named& thing, std::uint32_t number) {
  return fmt::format("#define {} {}u\n", constant(kind, thing.name, thing.place), number);
}

void HostNames::write_header(std::vector<output::TemplateValue> values) {
  const model::Project& project = build_.project;
  values.insert(values.end(), {{"name", prefix_},
                               {"NAME", upper_case(prefix_)},
                               {"WIDTH", std::to_string(project.screen.width)},
                               {"HEIGHT", std::to_string(project.screen.height)},
                               {"BAUD", std::to_string(project.link.baud)}});
  build_.add_file("host/" + project.name + ".h", as_bytes(output::fill_template(template_, values)));
}

std::string HostNames::page_constants() {
  std::string lines;
  for (const output::Manifest::Page& page : build_.manifest.pages) {
    const source::Place place = place_of_named(build_.project.pages, page.name);
    lines += fmt::format("#define {} {}u\n", constant("PAGE", page.name, place), page.id.value);
  }
  return c_section("Pages", lines);
}

std::string HostNames::variable_constants(int hex_digits) {
  std::string lines;
  for (const output::Manifest::Variable& variable : build_.manifest.variables) {
    const source::Place place = place_of_named(build_.project.variables, variable.name);
    lines += fmt::format("#define {} 0x{:0{}X}u /* {} */\n", constant("VAR", variable.name, place),
                         variable.address.value, hex_digits, model::name(variable.type));
    if (variable.count > 1) {
      lines += fmt::format("#define {} {}u\n", constant("COUNT", variable.name, place), variable.count);
    }
    if (variable.length > 0) {
      lines += fmt::format("#define {} {}u\n", constant("LENGTH", variable.name, place), variable.length);
    }
  }
  return c_section("Addresses of variables", lines);
}

std::string HostNames::key_constants(const std::function<std::string(const output::Manifest::Key&)>& value) {
  std::map<PageId, std::string> page_names;
  for (const output::Manifest::Page& page : build_.manifest.pages) page_names.emplace(page.id, page.name);
  std::map<std::pair<std::string_view, std::string_view>, source::Place> places;
  for (const model::Page& page : build_.project.pages) {
    for (const model::Widget& widget : page.widgets) places[{page.name, widget.name}] = widget.place;
  }
  std::string lines;
  for (const output::Manifest::Key& key : build_.manifest.keys) {
    const std::string& page = page_names[key.page];
    const auto found = places.find({page, key.name});
    const source::Place place = found == places.end() ? place_of_named(build_.project.pages, page) : found->second;
    lines += fmt::format("#define {} {}\n", constant("KEY", page + "_" + key.name, place), value(key));
  }
  return c_section("Keys", lines);
}

std::string c_section(std::string_view heading, const std::string& lines) {
  return lines.empty() ? "" : fmt::format("/* {} */\n{}\n", heading, lines);
}

std::string c_number_type(model::VariableType type) {
  return fmt::format("{}int{}_t", type == model::VariableType::kU16 ? "u" : "", 8 * model::width_of(type));
}

}  // namespace panelc::targets
