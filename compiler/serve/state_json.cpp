#include "compiler/serve/state_json.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "compiler/source/json_text.h"

namespace panelc::serve {
namespace {

using source::json_string;

/// More would slow the page, and nobody would read them.
constexpr std::size_t kMostListedElements = 500;
constexpr std::size_t kMostListedDiagnostics = 50;
constexpr std::size_t kLongestShownLine = 400;

/// An item that `write` leaves empty is left out.
template <class Items, class Write>
std::string json_list(const Items& items, const Write& write, std::size_t most = SIZE_MAX) {
  std::string list;
  for (const auto& item : items) {
    if (most-- == 0) break;
    const std::string text = write(item);
    list += (list.empty() || text.empty() ? "" : ",") + text;
  }
  return "[" + list + "]";
}

std::string element_json(LiveDisplay& display, const targets::VariableElement& element) {
  const output::Manifest::Variable& variable = *element.variable;
  const bool is_graph = variable.type == model::VariableType::kGraph;
  return fmt::format(R"({{"name":{},"type":"{}","decimals":{},"values":{},"value":{}}})", json_string(element.name()),
                     variable.real ? "f32" : model::name(variable.type), variable.real ? variable.decimals : 0,
                     json_list(variable.values, json_string),
                     json_string(is_graph ? "" : display.rig().get(element.name())));
}

std::string display_json(LiveDisplay& display, const std::vector<std::string>& languages) {
  const output::Manifest& manifest = display.manifest();
  const Size size = manifest.display.turned(manifest.rotation);
  std::vector<std::string> pages;
  for (const output::Behaviour::Screen& screen : manifest.behaviour.screens) {
    if (screen.id == screen.first && !screen.generated && display.has_state()) pages.push_back(screen.page);
  }
  const auto element = [&](const targets::VariableElement& one) { return element_json(display, one); };
  return fmt::format(
      R"({{"name":{},"model":{},"family":{},"width":{},"height":{},"knob":{},"page":{},"pages":{},"language":{},)"
      R"("languages":{},"variables":{},"unlisted":{}}})",
      json_string(manifest.name), json_string(manifest.display.model), json_string(manifest.display.family), size.width,
      size.height, display.has_knob(), json_string(display.rig().page()), json_list(pages, json_string),
      json_string(display.rig().language()), display.has_state() ? json_list(languages, json_string) : "[]",
      json_list(display.elements(), element, kMostListedElements),
      std::max(display.elements().size(), kMostListedElements) - kMostListedElements);
}

std::string upload_json(const Uploader::Status& status) {
  constexpr auto kStates = std::to_array<std::string_view>({"idle", "sending", "sent", "failed", "withheld"});
  return fmt::format(R"({{"state":"{}","progress":{},"report":{}}})",
                     kStates.at(static_cast<std::size_t>(status.state)), json_string(status.progress),
                     json_string(status.report));
}

}  // namespace

std::string state_members(Session& session) {
  const Session::Builds& builds = session.builds();
  const auto variant = [](const Variant& one) {
    return fmt::format(R"({{"name":{},"display":{}}})", json_string(one.name), one.has_display);
  };
  const auto diagnostics = [&](source::Severity severity) {
    std::vector<std::string> texts;
    for (const source::Diagnostic& one : builds.diagnostics) {
      if (one.severity == severity && texts.size() < kMostListedDiagnostics)
        texts.push_back(source::to_text(one, false));
    }
    return json_list(texts, json_string);
  };
  const std::optional<Uploader::Status> upload = session.upload();
  const targets::CompileOptions& compile = session.options().compile;
  return fmt::format(
      R"("project":{},"link":{},"building":{},"builds":{},"compile_ms":{},"load_ms":{},"errors":{},"warnings":{},)"
      R"("variants":{},"chosen":{},"upload":{},"display":{})",
      json_string(compile.project), json_string(session.link().device), session.building(), builds.count,
      builds.compiling / system::milliseconds(1), builds.loading / system::milliseconds(1),
      diagnostics(source::Severity::kError), diagnostics(source::Severity::kWarning),
      json_list(builds.variants, variant), json_list(builds.chosen, json_string),
      upload ? upload_json(*upload) : "null",
      session.has_display() ? display_json(session.display(), session.languages()) : "null");
}

std::string traffic_json(const std::deque<TrafficLine>& lines, int after) {
  return json_list(lines, [&](const TrafficLine& line) {
    constexpr auto kSenders = std::to_array<std::string_view>({"host", "display", "simulator"});
    if (line.number <= after) return std::string();
    return fmt::format(R"({{"number":{},"from":"{}","text":{}}})", line.number,
                       kSenders.at(static_cast<std::size_t>(line.from)), json_string(line.text));
  });
}

std::string widget_json(LiveDisplay& display, Point at) {
  const Outline::Widget* widget = display.widget_at(at);
  if (widget == nullptr) return "null";
  const Outline& outline = display.outline();
  const auto use = [&](const std::pair<std::string, Outline::Line>& one) {
    return fmt::format(R"({{"what":{},"place":{}}})", json_string(one.first),
                       json_string(outline.place_of(one.second)));
  };
  const Rect box = widget->box;
  return fmt::format(
      R"({{"name":{},"type":{},"box":[{},{},{},{}],"place":{},"source":{},"uses":{}}})", json_string(widget->name),
      json_string(widget->type), box.x, box.y, box.width, box.height, json_string(outline.place_of(widget->line)),
      json_string(outline.text_of(widget->line).substr(0, kLongestShownLine)), json_list(widget->uses, use));
}

}  // namespace panelc::serve
