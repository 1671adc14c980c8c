#include "compiler/targets/interface/header.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "compiler/output/c_text.h"
#include "compiler/targets/host_names.h"
#include "compiler/targets/interface/tables.h"
#include "formats/embedded.h"
#include "formats/text.h"

namespace panelc::targets {
namespace {

constexpr std::string_view kResourceFolder = "compiler/targets/interface/resources/";
constexpr std::string_view kOverlayPrefix = "overlay_";

std::string_view resource(std::string_view name) {
  return as_text(embedded(fmt::format("{}{}", kResourceFolder, name)));
}

bool in_identifier(char c) {
  return c == '_' || (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

std::string c_cells(const std::vector<std::uint32_t>& cells) {
  constexpr std::size_t kPerLine = 14;
  std::string text;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const bool ends_line = i % kPerLine == kPerLine - 1 || i + 1 == cells.size();
    text += fmt::format("{}{}u,{}", i % kPerLine == 0 ? "    " : " ", cells[i], ends_line ? "\n" : "");
  }
  return text;
}

class InterfaceWriter {
 public:
  InterfaceWriter(const output::Manifest& manifest, const Wire& wire)
      : manifest_(manifest),
        wire_(wire),
        tables_(make_tables(manifest, wire)),
        lower_(lower_case(manifest.name)),
        upper_(upper_case(manifest.name)) {}

  std::string write() {
    std::vector<output::TemplateValue> values{{"name", lower_}, {"NAME", upper_}, {"FILE", manifest_.name}};
    std::string core = wire_.panel.empty() ? "" : output::fill_template(wire_.panel, values);
    for (const char* part : {"layout.inc", "state.inc", "text.inc", "behaviour.inc", "link.inc"}) {
      core += renamed(resource(part)) + "\n";
    }
    core += renamed(as_text(embedded(wire_.source))) + "\n" + renamed(resource("calls.inc"));
    reserve(core, upper_ + "_UI_");
    reserve(resource("ui.h.in"), "@NAME@_UI_");

    const bool wide = std::max({std::size_t{std::ranges::max(tables_.cells)}, tables_.cells.size(),
                                tables_.value_bytes}) > UINT16_MAX;
    values.insert(values.end(),
                  {{"DISPLAY", manifest_.display.label()},
                   {"BAUD", std::to_string(manifest_.link.baud)},
                   {"CONSTANTS", constants()},
                   {"CELL_BITS", wide ? "32" : "16"},
                   {"PGM_READ", wide ? "pgm_read_dword" : "pgm_read_word"},
                   {"ADDRESS_BITS", tables_.wide_addresses ? "32" : "16"},
                   {"DESIGN", c_cells(tables_.design)},
                   {"TABLE", c_cells(tables_.cells)},
                   {"INITIAL", output::c_bytes(tables_.initial)},
                   {"ELEMENTS", std::to_string(tables_.elements)},
                   {"HEARD_BYTES", std::to_string(tables_.heard_bytes)},
                   {"VALUE_BYTES", std::to_string(tables_.value_bytes)},
                   {"TEXT_BYTES", std::to_string(tables_.text_bytes)},
                   {"CURVES", std::to_string(tables_.curves)},
                   {"MEMBERS", wire_.panel.empty() ? "" : fmt::format(" \\\n  {}_ui_core_panel panel;", lower_)},
                   {"CORE", core},
                   {"FUNCTIONS", functions()}});
    return output::fill_template(fmt::format("{}ui.h.in", kResourceFolder), values);
  }

 private:
  /// Each project has a core under names of its own, so that two fit in one program.
  std::string renamed(std::string_view source) const {
    std::string text;
    std::size_t done = 0;
    for (std::size_t at = source.find('_', 3); at != std::string_view::npos; at = source.find('_', at + 1)) {
      const std::string_view word = source.substr(at - 3, 3);
      if (word != "pui" && word != "PUI") continue;
      text += source.substr(done, at - 3 - done);
      text += word == "pui" ? lower_ + "_ui_core" : upper_ + "_UI_CORE";
      done = at;
    }
    return text += source.substr(done);
  }

  void reserve(std::string_view text, std::string_view prefix) {
    for (std::size_t at = text.find(prefix); at != std::string_view::npos; at = text.find(prefix, at + 1)) {
      const std::string_view rest = text.substr(at + prefix.size());
      taken_.emplace(rest.begin(), std::ranges::find_if_not(rest, in_identifier));
    }
  }

  std::string unique(std::string wanted) {
    std::ranges::replace_if(wanted, std::not_fn(in_identifier), '_');
    std::string name = wanted;
    for (int number = 2; !taken_.insert(name).second; ++number) name = fmt::format("{}_{}", wanted, number);
    return name;
  }

  std::string define(std::string_view kind, std::string_view name, std::size_t number) {
    return fmt::format("#define {}_UI_{} {}\n", upper_, unique(upper_case(fmt::format("{}_{}", kind, name))), number);
  }

  std::string numbered(std::string_view kind, const std::vector<std::string>& names) {
    std::string lines;
    for (std::size_t i = 0; i < names.size(); ++i) lines += define(kind, names[i], i);
    return lines;
  }

  std::string overlay_keys() {
    std::string lines;
    for (std::size_t i = 0; i < tables_.keys.size(); ++i) {
      if (!tables_.keys[i].starts_with(kOverlayPrefix)) continue;
      for (const std::string& page : tables_.pages) {
        const std::string name = page + "_" + tables_.keys[i].substr(kOverlayPrefix.size());
        if (!taken_.contains(upper_case("KEY_" + name))) lines += define("KEY", name, i);
      }
    }
    return lines;
  }

  std::string constants() {
    std::string text = c_section("Pages", numbered("PAGE", tables_.pages));
    text += c_section("Keys", numbered("KEY", tables_.keys));
    text += c_section("The overlay's keys, as each page has them", overlay_keys());
    std::string numbers;
    std::string sizes;
    for (std::size_t i = 0; i < tables_.variables.size(); ++i) {
      const output::Manifest::Variable& variable = tables_.variables[i].variable;
      numbers += define("VAR", variable.name, i);
      if (variable.count > 1) sizes += define("COUNT", variable.name, variable.count);
      if (variable.length > 0) sizes += define("LENGTH", variable.name, variable.length);
    }
    text += c_section("Variables", numbers);
    text += c_section("Elements of arrays, samples of graphs, and bytes of strings in the display's code page", sizes);
    for (const auto& [variable, element] : tables_.variables) {
      text += c_section("Values of " + variable.name, numbered(variable.name, variable.values));
    }
    return text;
  }

  /// An index that is out of range sets nothing, and gets element 0.
  std::string functions_of(const Tables::Offered& offered) {
    const output::Manifest::Variable& variable = offered.variable;
    const std::string core = lower_ + "_ui_core";
    const bool array = variable.count > 1;
    const std::string name = unique("." + lower_case(variable.name)).substr(1);
    const std::string target = array ? fmt::format("ui, ({}_cell)({}u + index)", core, offered.element)
                                     : fmt::format("ui, {}u", offered.element);
    const auto function = [&](std::string_view result, std::string_view verb, std::string_view constant,
                              std::string_view parameter, std::string_view outside, const std::string& body) {
      return fmt::format("static inline {0}{1}_ui_{2}_{3}({4}{1}_ui *ui{5}{6}) {{\n{7}  {8};\n}}\n", result, lower_,
                         verb, name, constant, array ? ", size_t index" : "", parameter,
                         array ? fmt::format("  if (index >= {}u) {};\n", variable.count, outside) : "", body);
    };
    const auto setter = [&](std::string_view verb, std::string_view parameter, std::string_view call,
                            std::string_view value) {
      return function("void ", verb, "", fmt::format(", {}", parameter), "return",
                      fmt::format("{}_{}({}, {})", core, call, target, value));
    };
    const auto getter = [&](const std::string& type, const std::string& expression) {
      return function(type + " ", "get", "const ", "", "index = 0", fmt::format("return ({}){}", type, expression));
    };
    const std::string load = fmt::format("{}_load({})", core, target);
    const std::string type = c_number_type(variable.type);
    if (variable.type == model::VariableType::kGraph) return setter("add", "int32_t sample", "add", "sample");
    if (variable.type == model::VariableType::kString) {
      return setter("set", "const char *text", "set_text", "text") +
             function("const char *", "get", "", "", "index = 0", fmt::format("return {}_text({})", core, target));
    }
    if (variable.real) {
      return setter("set", "float value", "set_real", fmt::format("value * 1e{}f", variable.decimals)) +
             getter("float", fmt::format("{} / 1e{}f", load, variable.decimals));
    }
    if (variable.type != model::VariableType::kI64)
      return setter("set", type + " value", "set", "value") + getter(type, load);
    return setter("set", "int64_t value", "set_long", "(uint32_t)((uint64_t)value >> 32), (uint32_t)value") +
           getter(type, fmt::format("((uint64_t){0}_half({1}, 0) << 32 | {0}_half({1}, 1))", core, target));
  }

  std::string functions() {
    std::string text;
    for (const Tables::Offered& offered : tables_.variables) text += functions_of(offered) + "\n";
    if (text.empty()) return text;
    return "/* Variables. A setter sends nothing if the value is the same. Text is UTF-8, unless the code page has two "
           "bytes to a\n"
           "   character; what a getter returns holds until the next call with this state. */\n\n" +
           text;
  }

  const output::Manifest& manifest_;
  const Wire& wire_;
  Tables tables_;
  std::string lower_;
  std::string upper_;
  std::set<std::string> taken_;  ///< Constants without `NAME_UI_`; variables in lower case, after an underscore.
};

}  // namespace

void add_interface_header(Build& build, const Target& target) {
  const Wire wire = target.wire(build.manifest);
  const std::string text =
      wire.sentinel
          ? InterfaceWriter(build.manifest, wire).write()
          : "#error \"This needs a free word of the display's memory. Remove a variable, or shorten an array.\"\n";
  build.add_file("host/" + build.manifest.name + "_ui.h", as_bytes(text));
}

}  // namespace panelc::targets
