#include "compiler/targets/widget_checks.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelc::targets {

void doubt_of_pair(Build& build, std::string_view check, source::Place later, source::Place earlier,
                   std::string message, std::string hint) {
  if (build.diagnostics.allows(check, later)) {
    if (build.diagnostics.allows(check, earlier)) return;
    hint = fmt::format("the other is at {}", source::describe(later));
    later = earlier;
  }
  build.diagnostics.doubt(check, later, std::move(message), std::move(hint));
}

void check_initial_value(Build& build, const model::Widget& widget, model::Range shown) {
  const model::VariableRef variable = widget.variable;
  if (!variable || variable.index >= std::ssize(variable->numbers)) return;
  const std::int64_t value = variable->numbers[variable.index];
  if (value >= shown.low && value <= shown.high) return;
  const bool below = value < shown.low;
  build.diagnostics.warning("initial-range", widget.place_of("variable"),
                            fmt::format("'{}' starts at {}, and this {} shows nothing {} {}", variable->name, value,
                                        widget.type, below ? "below" : "above", below ? shown.low : shown.high),
                            "change the variable's 'initial', or the values that the widget covers");
}

std::string known_text(const model::Project& project, const model::Widget& widget) {
  const model::VariableRef shown = widget.variable;
  if (!shown) return widget.as<model::Text>() != nullptr ? widget.as<model::Text>()->text.value_or("") : "";
  if (shown->type != model::VariableType::kString) return {};
  std::string text = shown.index < std::ssize(shown->texts) ? shown->texts[shown.index] : "";
  for (const model::Page& page : project.pages) {
    for (const model::Widget& other : page.widgets) {
      const auto* button = other.as<model::Button>();
      if (button != nullptr && other.variable.variable == shown.variable && other.variable.index == shown.index)
        text += button->operand_text;
    }
  }
  return text;
}

void check_live_glyphs(Build& build, const model::Widget& widget, const model::Typeface& typeface) {
  std::vector<char32_t> missing;
  for (const char32_t code : fonts::to_utf32(known_text(build.project, widget))) {
    const auto has_it = [&](const fonts::Face* face) { return face->has_glyph(code); };
    if (code <= U'~' || std::ranges::any_of(typeface.faces, has_it)) continue;
    if (std::ranges::find(missing, code) == missing.end()) missing.push_back(code);
  }
  if (missing.empty()) return;
  build.diagnostics.warning("missing-glyph", widget.place_of(widget.variable ? "variable" : "text"),
                            "the font has no " + fonts::describe(missing),
                            "name a 'font' whose face, or one of whose 'fallback' faces, has these");
}

void warn_switched_off(Build& build, source::Place place, std::string_view what, std::string_view key) {
  build.diagnostics.warning(
      "switched-off", place, fmt::format("{} has no effect, because of '{}' in the settings", what, key),
      fmt::format("change or remove '{}'; 'import' writes such keys as the imported display had them", key));
}

}  // namespace panelc::targets
