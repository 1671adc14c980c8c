#include "compiler/targets/t5uic1/host/header.h"

#include <fmt/core.h>

#include "compiler/output/c_text.h"
#include "compiler/system/files.h"
#include "compiler/targets/host_names.h"
#include "compiler/targets/t5uic1/host/stored_program.h"
#include "formats/embedded.h"

namespace panelc::t5uic1 {
namespace {

constexpr std::string_view kHostTemplate = "compiler/targets/t5uic1/host/resources/host.h.in";
constexpr std::string_view kRuntimeSource = "compiler/targets/t5uic1/host/resources/runtime.inc";

// The runtime's enumerators, by their values.
constexpr std::array kValueTypeNames{"NO_VALUE", "I16", "U16", "I32", "I64", "STRING", "SAMPLES", "TIME"};
constexpr std::array kBackdropNames{"NOTHING", "COLOR", "PICTURE", "PATCH"};
constexpr std::array kWidgetKindNames{"NUMBER", "TEXT", "CLOCK", "ICON", "LEVELS", "BAR", "ANIMATION", "QR", "GRAPH"};
constexpr std::array kActionNames{"NO_ACTION", "SET", "SET_TEXT", "ADD", "FLIP", "EDIT"};
constexpr std::array kNumberTypeNames{"", "int16_t", "uint16_t", "int32_t", "int64_t"};

std::string in_c(t5ui_box box) {
  return fmt::format("{{{}, {}, {}, {}}}", box.x, box.y, box.width, box.height);
}

std::string in_c(t5ui_backdrop behind) {
  return fmt::format("{{T5UI_{}, 0x{:04X}}}", kBackdropNames.at(behind.kind), behind.source);
}

std::string in_c(t5ui_value value) {
  return fmt::format("{{T5UI_{}, {}, {}}}", kValueTypeNames.at(value.type), value.offset, value.length);
}

std::string in_c(const std::optional<std::string>& text) {
  return text ? output::c_string(as_bytes(*text)) : "NULL";
}

std::string in_c(const t5ui_tile& tile) {
  return fmt::format("{{{}, {}, 0x{:04X}}},", tile.x, tile.y, tile.icon);
}

std::string in_c(const LiveWidget& live) {
  const t5ui_widget& entry = live.entry;
  return fmt::format("{} {{T5UI_{}, {}, {}, {}, {}, {}, 0x{:04X}, 0x{:04X}, {}, {}, 0x{:04X}, {}, {}, {}, {}, {}}},",
                     output::c_comment(live.source->name), kWidgetKindNames.at(entry.kind), entry.flags,
                     in_c(entry.box), in_c(entry.behind), in_c(entry.value), entry.cluster, entry.ink, entry.paper,
                     entry.style, entry.detail, entry.icon, entry.looks, output::c_integer(entry.low),
                     output::c_integer(entry.high), in_c(live.text), entry.gate);
}

std::string in_c(const FocusItem& item) {
  const t5ui_item& entry = item.entry;
  return fmt::format("{} {{0x{:08X}u, {}, {}, {}, T5UI_{}, {}, {}, {}, {}, {}, 0x{:04X}, {}}},",
                     output::c_comment(item.source->name), entry.key, in_c(entry.ring), entry.radius,
                     in_c(entry.behind), kActionNames.at(entry.action), in_c(entry.value),
                     output::c_integer(entry.operand), output::c_integer(entry.low), output::c_integer(entry.high),
                     in_c(item.text), entry.go_to, entry.gate);
}

/// Appends an array to `text`, and returns the expression that points at it.
template <class Row>
std::string add_table(std::string& text, std::string_view type, const PagePlan& page, const std::vector<Row>& rows) {
  if (rows.empty()) return "NULL";
  std::string name = fmt::format("{}s_{}", type, page.entry.id);
  text += fmt::format("  static const t5ui_{} {}[] = {{ {}\n", type, name, output::c_comment(page.source->name));
  for (const Row& row : rows) text += "    " + in_c(row) + "\n";
  text += "  };\n";
  return name;
}

std::string host_tables(const Program& program) {
  std::string text;
  std::string pages;
  for (const PagePlan& page : program.pages) {
    const std::string tiles = add_table(text, "tile", page, page.tiles);
    const std::string widgets = add_table(text, "widget", page, page.widgets);
    const std::string items = add_table(text, "item", page, page.items);
    pages += fmt::format("    {{{}, {}, {}, {}, {}, {}, {}, {}, {}, 0x{:04X}}},\n", page.entry.id,
                         in_c(page.entry.base), tiles, widgets, items, page.tiles.size(), page.widgets.size(),
                         page.items.size(), page.entry.idle_seconds, page.entry.idle_page);
  }
  if (!pages.empty()) text += "  static const t5ui_page pages[] = {\n" + pages + "  };\n";
  const t5ui_design& design = program.design;
  return text + fmt::format("  static const t5ui_design design = {{{}, {}, {}, {}, {}, 0x{:04X}, 0x{:04X}}};\n",
                            pages.empty() ? "NULL" : "pages", program.pages.size(), design.direction, design.crc,
                            design.backlight, design.focus_color, design.edit_color);
}

/// A setter and a getter. For an array they take an index; one that is out of range sets nothing and gets element 0.
std::string value_functions(targets::HostNames& names, const std::string& prefix, const Values::Entry& entry) {
  const t5ui_value value = entry.first;
  const bool array = entry.count > 1;
  const std::string index = array ? ", size_t index" : "";
  const std::string guard = array ? fmt::format("  if (index >= {}) return;\n", entry.count) : "";
  const std::string offset = std::to_string(value.offset) + (array ? fmt::format(" + {} * index", entry.stride) : "");
  const std::string type = fmt::format("T5UI_{}", kValueTypeNames.at(value.type));
  const std::string target =
      fmt::format("{}_screen(ui), t5ui_value_at({}, {}, {})", prefix, type, offset, value.length);
  const auto setter = [&](std::string_view verb, std::string_view parameters, const std::string& body) {
    return fmt::format("static inline void {}({}_ui *ui{}, {}) {{\n{}  {};\n}}\n",
                       names.function(verb, entry.name, entry.place), prefix, index, parameters, guard, body);
  };
  const auto getter = [&](const std::string& result, const std::string& expression) {
    return fmt::format("static inline {}{}(const {}_ui *ui{}) {{\n{}  return {};\n}}\n", result,
                       names.function("get", entry.name, entry.place), prefix, index,
                       array ? fmt::format("  if (index >= {}) index = 0;\n", entry.count) : "", expression);
  };
  switch (value.type) {
    case T5UI_STRING:
      return setter("set", "const char *text", fmt::format("t5ui_set_text({}, text)", target)) +
             getter("const char *", "(const char *)ui->values + " + offset);
    case T5UI_SAMPLES: return setter("add", "int16_t sample", fmt::format("t5ui_add_sample({}, sample)", target));
    case T5UI_TIME:
      return "/* Weekday 0 is Sunday. */\n" + setter("set",
                                                     "int year, uint8_t month, uint8_t day, uint8_t hour,\n    uint8_t "
                                                     "minute, uint8_t second, uint8_t weekday",
                                                     fmt::format("const uint8_t rest[6] = {{month, day, hour, minute, "
                                                                 "second, weekday}};\n  t5ui_set_time({}, year, rest)",
                                                                 target));
    default: {
      const std::string number = kNumberTypeNames.at(value.type);
      return setter("set", number + " value", fmt::format("t5ui_set_number({}, value)", target)) +
             getter(number + " ", fmt::format("({})t5ui_load(ui->values + {}, {})", number, offset, type));
    }
  }
}

std::string host_constants(targets::Build& build, targets::HostNames& names, const Program& program) {
  std::string text = names.page_constants();
  text += names.key_constants(
      [](const output::Manifest::Key& key) { return fmt::format("0x{:04X}{:04X}u", key.page.value, key.id.value); });
  std::string sizes;
  for (const model::Variable& variable : build.project.variables) {
    if (variable.count > 1) sizes += names.define("COUNT", variable, variable.count);
    if (variable.length > 0) sizes += names.define("LENGTH", variable, variable.length);
  }
  text += targets::c_section("Elements of arrays, bytes of strings and samples of graphs", sizes);
  std::string images;
  for (const model::ImageAsset& image : build.project.images) {
    if (const auto found = program.contents.own_pictures().find(&image);
        found != program.contents.own_pictures().end()) {
      images += names.define("PICTURE", image, program.placement.pictures.at(found->second).value);
    }
    if (const auto found = program.contents.own_strips().find(&image); found != program.contents.own_strips().end()) {
      images += fmt::format("#define {} 0x{:04X}u\n", names.constant("ICON", image.name, image.place),
                            program.placement.strips.at(found->second));
    }
  }
  text += targets::c_section("A picture's slot; an icon's library in the high byte and its ID in the low one", images);
  return text;
}

}  // namespace

void write_host_header(targets::Build& build, const Program& program) {
  const model::Project& project = build.project;
  targets::HostNames names(build, kHostTemplate);
  const std::string& prefix = names.prefix();
  if (prefix == "t5ui") {
    build.diagnostics.error("name-collision", (*project.node)["name"].place, "the host header's runtime has this name");
  }
  const std::string constants = host_constants(build, names, program);
  std::string functions;
  for (const PagePlan& page : program.pages) {
    functions += fmt::format("static inline void {0}({1}_ui *ui) {{ {1}_draw(ui, {2}); }}\n",
                             names.function("draw", page.source->name, page.source->place), prefix, page.entry.id);
  }
  if (!program.values.entries().empty()) {
    functions +=
        "\n/* A setter keeps the value and, if it changed, redraws the widgets that show it on the present page. Text "
        "is\n"
        "   ASCII or GB2312. */\n\n";
  }
  for (const Values::Entry& entry : program.values.entries()) functions += value_functions(names, prefix, entry) + "\n";
  const Bytes initial = program.values.initial().empty() ? Bytes{0} : program.values.initial();
  const std::string start = build.manifest.start ? fmt::format("{}u", build.manifest.start->value) : "T5UI_NO_PAGE";
  names.write_header({{"runtime", as_text(embedded(kRuntimeSource))},
                      {"constants", constants},
                      {"start", start},
                      {"value_bytes", std::to_string(initial.size())},
                      {"initial", output::c_bytes(initial)},
                      {"tables", host_tables(program)},
                      {"functions", functions}});
  build.add_file(std::string(kStoredProgramPath), StoredProgram::write(program));
}

}  // namespace panelc::t5uic1
