#include "compiler/targets/behaviour/behaviour.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/source/description.h"
#include "compiler/targets/behaviour/levels.h"
#include "compiler/targets/touch_names.h"
#include "formats/text.h"

namespace panelc::targets {
namespace {

using model::Button;
using model::Widget;
using output::Behaviour;

bool changes_variable(const Widget& widget) {
  const auto* button = widget.as<Button>();
  return widget.variable && model::is_touchable(widget) &&
         (button == nullptr || button->change != Button::Change::kNone);
}

/// An f32 is held in 16 bits if a control that has no more changes it.
void narrow_floats(Plan& plan) {
  std::set<const model::Variable*> narrow;
  for (const model::Page& page : plan.project.pages) {
    for (const Widget& widget : page.widgets) {
      const auto* button = widget.as<Button>();
      const bool on_words = widget.as<model::Slider>() || (button != nullptr && button->change == Button::Change::kAdd);
      if (on_words && widget.variable && widget.variable->real) narrow.insert(widget.variable.variable);
    }
  }
  for (model::Variable& variable : plan.project.variables) {
    if (!narrow.contains(&variable)) continue;
    variable.type = model::VariableType::kI16;
    if (std::ranges::all_of(variable.numbers,
                            [](std::int64_t value) { return value >= INT16_MIN && value <= INT16_MAX; }))
      continue;
    plan.build.diagnostics.error("out-of-range", variable.place_of("initial"),
                                 fmt::format("this display steps and slides 16 bits, so '{}' reaches only {}",
                                             variable.name, decimal_text(INT16_MAX, variable.decimals)),
                                 "give it fewer 'decimals'");
  }
}

class Lister {
 public:
  explicit Lister(Plan& plan) : plan_(plan), manifest_(plan.build.manifest), listed_(plan.listed()) {
    for (const output::Manifest::Page& page : manifest_.pages) ids_[page.name] = page.id;
    for (const output::Manifest::Key& key : manifest_.keys) keys_[key.page].push_back(&key);
    for (const model::Page& page : plan.project.pages) described_.push_back(&page);
  }

  void run() {
    for (output::Manifest::Variable& listed : manifest_.variables) {
      const model::Variable* variable = plan_.project.variables.find(listed.name);
      if (variable == nullptr) continue;
      listed.decimals = variable->decimals;
      listed.real = variable->real;
      listed.derived = variable->derived;
      listed.values = variable->values;
    }
    if (!plan_.project.languages.empty())
      listed_.languages = plan_.project.variables.find(model::kLanguageVariable)->values;
    for (const Screen& screen : plan_.screens) {
      if (screen.language == 0) originals_[path_of(screen)] = id_of(screen.page);
    }
    for (const Screen& screen : plan_.screens) list(screen);
    listed_.scripted = plan_.project.script.has_value();
    listed_.touched.assign(touched_.begin(), touched_.end());
    summarise();
  }

 private:
  PageId id_of(const model::Page* page) const { return ids_.at(page->name); }

  /// The same for a screen in every language.
  static std::string path_of(const Screen& screen) {
    return fmt::format("{}/{} {}", screen.caller != nullptr ? path_of(*screen.caller) : "", screen.design,
                       screen.opener);
  }

  void list(const Screen& screen) {
    const model::Page& page = *screen.page;
    const PageId id = id_of(&page);
    const auto original = originals_.find(path_of(screen));
    listed_.screens.push_back(
        {id, described_[screen.design]->name,
         plan_.project.languages.empty() ? 0 : plan_.project.languages[screen.language].source->number,
         id_of(page.copy_of != nullptr ? page.copy_of : &page), original != originals_.end() ? original->second : id,
         screen.caller != nullptr ? std::optional(id_of(screen.caller->page)) : std::nullopt, !screen.opener.empty()});
    if (page.copy_of != nullptr) return;
    if (screen.keypad) listed_.keypads.emplace_back(*screen.keypad).page = id;
    for (const Widget& widget : page.widgets) {
      // A family's own control may well change its variable.
      if (changes_variable(widget) ||
          (widget.variable && (widget.as<model::Native>() || (widget.as<Button>() && *widget.family)))) {
        if (widget.variable->type != model::VariableType::kGraph) touched_.insert(element_of(widget.variable));
      }
      if (model::is_touchable(widget) && (!screen.keypad || widget.overlay)) list_keys(screen, widget);
    }
  }

  void list_keys(const Screen& screen, const Widget& widget) {
    const auto* button = widget.as<Button>();
    Behaviour::Key meaning{id_of(screen.page)};
    if (changes_variable(widget)) {
      meaning.changes = element_of(widget.variable);
    } else if (button == nullptr || button->report == model::Report::kNone) {
      return;
    } else if (widget.overlay) {
      meaning.name = "overlay_" +
                     (screen.overlay_names.contains(widget.name) ? screen.overlay_names.at(widget.name) : widget.name);
    } else {
      meaning.name = screen.opener.empty() ? described_[screen.design]->name + "_" + widget.name : screen.key;
    }
    // A family may make a toggle or slider of several keys, which it names after the widget.
    for (const output::Manifest::Key* key : keys_[meaning.page]) {
      const bool is_part =
          button == nullptr && key->name.starts_with(widget.name + "_") && widget.box.contains(key->box);
      if (key->id != kNoKeyId && (key->name == widget.name || is_part)) listed_.keys.emplace_back(meaning).id = key->id;
    }
  }

  void summarise() const {
    Summary& summary = plan_.build.summary;
    std::set<std::string_view> helped;
    for (const Behaviour::Note& note : listed_.notes) {
      if (note.by != "display") helped.insert(note.widget);
    }
    if (!helped.empty()) {
      summary.rows.emplace_back("firmware",
                                fmt::format("{} {} {}_ui.h to run; see 'notes' in manifest.json", helped.size(),
                                            helped.size() == 1 ? "widget needs" : "widgets need", plan_.project.name));
    }
    for (std::size_t language = 0; language < plan_.project.languages.size(); ++language) {
      int pages = 0;
      std::uint64_t bytes = 0;
      for (const Screen& screen : plan_.screens) {
        if (screen.language != language) continue;
        ++pages;
        bytes += plan_.build.page_bytes[screen.page];
      }
      summary.rows.emplace_back(
          "language " + plan_.project.languages[language].source->name,
          fmt::format("{} pages, {}{}", pages, byte_count_text(bytes), language == 0 ? "" : " more"));
    }
  }

  Plan& plan_;
  output::Manifest& manifest_;
  Behaviour& listed_;
  std::map<std::string, PageId> ids_;
  std::map<PageId, std::vector<const output::Manifest::Key*>> keys_;
  std::vector<const model::Page*> described_;
  std::map<std::string, PageId> originals_;
  std::set<Behaviour::Element> touched_;
};

}  // namespace

void lower_with_behaviour(Build& build, model::Project& project, const Abilities& abilities,
                          const std::function<void()>& lower_family,
                          const std::function<void(const model::Project&)>& on_pages) {
  Plan plan{build, project, abilities};
  if (abilities.only_words) narrow_floats(plan);
  make_screens(plan);
  if (on_pages) on_pages(project);
  list_curves(plan);
  for (model::Page& page : project.pages) lower_conditions(plan, page);
  lower_levels(plan);
  lower_family();
  if (!build.diagnostics.failed()) return Lister(plan).run();
  const std::vector<source::Diagnostic> found = build.diagnostics.sorted();
  if (project.languages.size() > 1 && std::ranges::count(found, "no-room", &source::Diagnostic::check) > 0) {
    build.diagnostics.error(
        "no-room", project.languages.back().source->place,
        fmt::format("each of the {} languages has its own pages, and together they do not fit",
                    project.languages.size()),
        "build one at a time with '--language NAME', list fewer, or choose a display with more room");
  }
}

}  // namespace panelc::targets
