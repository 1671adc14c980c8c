#include "compiler/targets/topway/host/header.h"

#include <fmt/core.h>

#include "compiler/output/c_text.h"
#include "compiler/targets/host_names.h"
#include "formats/text.h"

namespace panelc::topway {
namespace {

using model::VariableType;
using output::Manifest;

constexpr std::string_view kHostTemplate = "compiler/targets/topway/host/resources/host.h.in";

/// The parts of the header that depend on the project.
class HeaderParts {
 public:
  HeaderParts(targets::Build& build, targets::HostNames& names)
      : build_(build), manifest_(build.manifest), names_(names), lower_(names.prefix()), upper_(upper_case(lower_)) {}

  std::string constants(const std::vector<NamedElement>& elements, const std::vector<HostImage>& images) {
    std::string text = names_.page_constants();
    text += names_.variable_constants(6);
    text += names_.key_constants(
        [&](const Manifest::Key& key) { return fmt::format("{}_KEY({}, {})", upper_, key.page.value, key.id.value); });
    std::string lines;
    for (const NamedElement& element : elements) {
      lines +=
          fmt::format("#define {} {}_ELEMENT({}, {}, {})\n", names_.constant("ELEMENT", element.name, element.place),
                      upper_, element.type == RecordType::kNumber ? 1 : 0, element.page.value, element.element.value);
    }
    text += targets::c_section("Strings and numbers on pages", lines);
    lines.clear();
    for (const HostImage& image : images) {
      lines += names_.define(name(image.kind), *image.image, image.id.value);
    }
    return text + targets::c_section("Numbers of images", lines);
  }

  std::string accessors() {
    std::string text;
    for (const Manifest::Variable& variable : manifest_.variables) text += variable_functions(variable);
    for (const Manifest::Bitmap& bitmap : manifest_.bitmaps) text += bitmap_function(bitmap);
    return text;
  }

  /// Statements that each write one variable's initial value, if it is a graph or if it is not.
  std::string initial_values(bool graphs) const {
    std::string text;
    for (const Manifest::Variable& variable : manifest_.variables) {
      if ((variable.type == VariableType::kGraph) != graphs) continue;
      for (std::size_t i = 0; i < variable.texts.size(); ++i) {
        text +=
            checked(fmt::format("write_string(port, 0x{:06X}u, {}, {}u)", variable.address.value + i * variable.stride,
                                output::c_string(variable.texts[i]), variable.length));
      }
      if (!variable.numbers.empty()) text += initial_numbers(variable);
    }
    return text;
  }

  std::string preload() const {
    std::string text;
    for (const Manifest::Preload& load : manifest_.preload) {
      text += checked(
          fmt::format("load_user_data(port, 0x{:06X}u, 0x{:06X}u, {}u)", load.offset, load.address.value, load.count));
    }
    return text.empty() ? checked("send_initial_values(port)") : text + initial_values(true);
  }

 private:
  std::string checked(std::string_view call, std::string_view indent = "  ") const {
    return fmt::format("{}if (status == {}_OK) status = {}_{};\n", indent, upper_, lower_, call);
  }

  std::string initial_numbers(const Manifest::Variable& variable) const {
    const int width = model::width_of(variable.type);
    if (variable.numbers.size() == 1 && variable.type != VariableType::kGraph) {
      return checked(fmt::format("write_number(port, 0x{:06X}u, {})", variable.address.value,
                                 output::c_integer(variable.numbers[0])));
    }
    std::string values;
    for (std::size_t i = 0; i < variable.numbers.size(); ++i) {
      values += (i % 8 == 0 ? "\n        " : " ") + output::c_integer(variable.numbers[i]) + ",";
    }
    const std::string call =
        variable.type == VariableType::kGraph
            ? checked(fmt::format("write_graph(port, 0x{:06X}u + {}u * i, values + {}u * i, {}u)",
                                  variable.address.value, variable.stride, variable.length, variable.length),
                      " ")
            : checked(fmt::format("write_number(port, 0x{:06X}u + {}u * i, values[i])", variable.address.value, width),
                      " ");
    return fmt::format(
        "  {{\n    static const {} values[] = {{{}\n    }};\n    for (uint32_t i = 0; i < {}u; ++i){}  }}\n",
        targets::c_number_type(variable.type), values, variable.numbers.size() / std::max(1, variable.length), call);
  }

  std::string function(std::string_view verb, const model::Named& thing, std::string_view parameters,
                       std::string_view guard, std::string_view call) {
    return fmt::format("static inline int {}(const {}_port *port{}) {{\n{}  return {}_{};\n}}\n\n",
                       names_.function(verb, thing.name, thing.place), lower_, parameters, guard, lower_, call);
  }

  std::string variable_functions(const Manifest::Variable& variable) {
    const model::Named& thing = *build_.project.variables.find(variable.name);
    std::string address = upper_case(fmt::format("{}_VAR_{}", upper_, variable.name));
    std::string index;
    std::string guard;
    if (variable.count > 1) {
      address += fmt::format(" + {}u * index", variable.stride);
      index = ", uint32_t index";
      guard = fmt::format("  if (index >= {}u) return {}_BAD_ARGUMENT;\n", variable.count, upper_);
    }
    if (variable.type == VariableType::kGraph) {
      std::string text = function("set", thing, index + ", const int16_t *samples", guard,
                                  fmt::format("write_graph(port, {}, samples, {}u)", address, variable.length));
      return text + function("push", thing, index + ", int16_t sample", guard,
                             fmt::format("rotate_graph(port, {}, {}u, sample)", address, variable.length));
    }
    std::string text =
        variable.type == VariableType::kString
            ? function("set", thing, index + ", const char *text", guard,
                       fmt::format("write_string(port, {}, text, {}u)", address, variable.length))
            : function("set", thing, fmt::format("{}, {} value", index, targets::c_number_type(variable.type)), guard,
                       fmt::format("write_number(port, {}, value)", address));
    return text + function("request", thing, index, guard, fmt::format("read(port, {})", address));
  }

  std::string bitmap_function(const Manifest::Bitmap& bitmap) {
    const model::Named& thing = *build_.project.bitmaps.find(bitmap.name);
    const std::string address = names_.constant("BITMAP", thing.name, thing.place);
    std::string text = fmt::format("#define {} 0x{:06X}u\n", address, bitmap.address.value);
    text += names_.define("WIDTH", thing, bitmap.size.width);
    text += names_.define("HEIGHT", thing, bitmap.size.height);
    std::string bytes = output::c_bytes(build_.store.read(build_.files.at(bitmap.file)));
    return text + function("send_bitmap", thing, "",
                           fmt::format("  static const uint8_t stream[] = {{\n{}  }};\n", bytes),
                           fmt::format("write_bitmap(port, {}, stream, sizeof stream, 1)", address));
  }

  targets::Build& build_;
  const Manifest& manifest_;
  targets::HostNames& names_;
  std::string lower_;
  std::string upper_;
};

}  // namespace

void write_host_header(targets::Build& build, const std::vector<NamedElement>& elements,
                       const std::vector<HostImage>& images) {
  targets::HostNames names(build, kHostTemplate);
  HeaderParts parts(build, names);
  names.write_header({{"FRAMING", upper_case(model::name(build.project.link.framing))},
                      {"CONSTANTS", parts.constants(elements, images)},
                      {"ACCESSORS", parts.accessors()},
                      {"INITIAL_VALUES", parts.initial_values(false) + parts.initial_values(true)},
                      {"PRELOAD", parts.preload()}});
}

}  // namespace panelc::topway
