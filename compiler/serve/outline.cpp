#include "compiler/serve/outline.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/model/project.h"

namespace panelc::serve {

Outline::Outline(const model::Project& project) {
  std::map<const source::SourceFile*, std::size_t> numbers;
  for (const model::Page& page : project.pages) {
    std::vector<Widget>& widgets = pages_[page.name];
    for (const model::Widget& widget : page.widgets) {
      // What is painted under a pop-up has no name.
      if (widget.name.empty() || widget.box.empty()) continue;
      Widget listed{widget.name, widget.type, widget.box, line_at(widget.place, numbers)};
      for (const source::Use* use = widget.place.use; use != nullptr; use = use->place.use)
        listed.uses.emplace_back(use->what, line_at(use->place, numbers));
      for (const model::Condition& condition : widget.visible) {
        const model::VariableRef variable = condition.variable;
        listed.visible.push_back({variable ? fmt::format("{}[{}]", variable->name, variable.index) : "",
                                  condition.range.low, condition.range.high, condition.negated});
      }
      // A swipe covers what it lies on, but does not hide it.
      widgets.insert(widget.as<model::Swipe>() != nullptr ? widgets.begin() : widgets.end(), std::move(listed));
    }
  }
}

Outline::Line Outline::line_at(const source::Place& place, std::map<const source::SourceFile*, std::size_t>& numbers) {
  if (place.file == nullptr) return {};
  const auto [number, is_new] = numbers.try_emplace(place.file, files_.size());
  if (is_new) {
    File& file = files_.emplace_back(File{place.file->path, place.file->text, {0}});
    for (std::size_t at = 0; (at = file.text.find('\n', at)) != std::string::npos;) file.line_starts.push_back(++at);
  }
  const std::vector<std::size_t>& starts = files_[number->second].line_starts;
  return {number->second,
          static_cast<int>(std::upper_bound(starts.begin(), starts.end(), place.offset) - starts.begin()),
          place.offset};
}

const Outline::Widget* Outline::widget_at(const std::string& page, Point at,
                                          const std::function<std::int64_t(const std::string&)>& value_of) const {
  const auto widgets = pages_.find(page);
  if (widgets == pages_.end()) return nullptr;
  const auto holds = [&](const Condition& condition) {
    if (condition.element.empty()) return false;
    const std::int64_t value = value_of(condition.element);
    return (value >= condition.low && value <= condition.high) != condition.negated;
  };
  const auto found = std::find_if(widgets->second.rbegin(), widgets->second.rend(), [&](const Widget& widget) {
    return widget.box.contains(at) && std::ranges::all_of(widget.visible, holds);
  });
  return found == widgets->second.rend() ? nullptr : &*found;
}

std::string Outline::place_of(Line line) const {
  return line.number == 0 ? "" : fmt::format("{}:{}", files_[line.file].path, line.number);
}

std::string_view Outline::text_of(Line line) const {
  if (line.number == 0) return "";
  const std::string_view text = files_[line.file].text;
  // One line may hold several widgets, each in its own braces.
  const std::size_t before = text.substr(0, line.offset).find_last_of("{\n");
  const std::string_view rest =
      text.substr(before == std::string_view::npos ? 0 : before + (text[before] == '{' ? 0 : 1));
  return rest.substr(0, rest.find('\n'));
}

}  // namespace panelc::serve
