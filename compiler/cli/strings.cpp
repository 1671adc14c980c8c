#include <fmt/core.h>

#include <memory>

#include "compiler/cli/project_options.h"
#include "compiler/expand/translate.h"
#include "compiler/model/read_project.h"
#include "compiler/output/ownership.h"

namespace panelc::cli {
namespace {

/// With more variants than this, their pairs would take too long.
constexpr std::size_t kMostPairedVariants = 12;

/// Gathers the texts of several builds of one description.
class TextSurvey {
 public:
  explicit TextSurvey(std::string project) : project_(std::move(project)) {}

  /// Tries all that `chosen` leaves open. Only the builds that the description declares must be free of errors, since
  /// it may never be meant for some other family, or for some two variants at once.
  void add_all(expand::Choices chosen) {
    source::Description typed;
    if (!source::load_description(project_, typed, inputs_, diagnostics_)) return;
    chosen.untranslated = true;
    if (chosen.display.empty()) families_ = typed.rules.find("panel.schema.json#/definitions/family").words;
    add_families(chosen, true);
    if (!chosen.variants.empty()) return;
    const std::vector<std::string> variants = expand::key_names((*typed.root)["variants"]);
    for (std::size_t last = 0; last < variants.size() && !diagnostics_.failed(); ++last) {
      chosen.variants = {variants[last]};
      add_families(chosen, true);
      for (std::size_t first = 0; first < last && variants.size() <= kMostPairedVariants; ++first) {
        chosen.variants = {variants[first], variants[last]};
        add_families(chosen, false);
      }
    }
  }

  const source::Diagnostics& diagnostics() const { return diagnostics_; }
  const std::string& name() const { return name_; }

  std::vector<source::TemplateEntry> finish() {
    for (const std::string_view word : expand::kOwnWords)
      entry_for({"", std::string(word)}).comment = "A button on the dialogs and keypads that panelc makes.";
    return std::move(entries_);
  }

  output::Ownership ownership() {
    for (const auto& record : inputs_.records()) ownership_.add_input(record.first);
    return ownership_;
  }

 private:
  void add_families(expand::Choices choices, bool is_declared) {
    source::Diagnostics unheard;
    add(choices, is_declared ? diagnostics_ : unheard);
    for (const std::string& family : families_) {
      choices.family = family;
      add(choices, unheard);
    }
  }

  void add(const expand::Choices& choices, source::Diagnostics& diagnostics) {
    source::Description description;
    if (diagnostics_.failed() || !model::expand_description(project_, choices, description, inputs_, diagnostics))
      return;
    const source::Node& root = *description.root;
    if (name_.empty()) name_ = root["name"].text_or("panel");
    for (const source::Node::Entry& language : root["languages"].entries) protect(*language.value);
    expand::Workshop shop{description, inputs_, diagnostics};
    for (const expand::UsedText& text : expand::texts_to_translate(shop)) {
      source::TemplateEntry& entry = entry_for(text.key);
      if (!seen_.emplace(text.key, text.place.file->path, text.place.offset).second) continue;
      const std::string place = from_project(source::describe(text.place));
      if (std::ranges::find(entry.places, place) == entry.places.end()) entry.places.push_back(place);
    }
  }

  /// A language's file is an input although it is not read here.
  void protect(const source::Node& file) {
    try {
      ownership_.add_input(inputs_.resolve(file, system::EntryKind::kFile));
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): it is the source, or is yet to be written.
    }
  }

  source::TemplateEntry& entry_for(const source::MessageKey& key) {
    const auto [found, fresh] = positions_.try_emplace(key, entries_.size());
    if (fresh) entries_.push_back({key});
    return entries_[found->second];
  }

  /// The same wherever the project is, and wherever the command is run from.
  std::string from_project(std::string place) const {
    const std::string folder = system::real_path(system::join(system::parent_of(project_), ".")) + "/";
    const std::string home = system::real_path(system::join(system::parent_of(place), ".")) + "/";
    place.erase(0, place.rfind('/') + 1);
    if (home.starts_with(folder)) place.insert(0, home.substr(folder.size()));
    std::ranges::replace(place, '\n', ' ');
    return place;
  }

  std::string project_;
  std::string name_;
  std::vector<std::string> families_;
  source::Inputs inputs_;
  source::Diagnostics diagnostics_;
  output::Ownership ownership_;
  std::vector<source::TemplateEntry> entries_;
  std::map<source::MessageKey, std::size_t> positions_;
  std::set<std::tuple<source::MessageKey, std::string, std::uint32_t>> seen_;
};

/// One that holds a translation is somebody's work, whatever its name.
bool is_blank_template(const std::string& path) {
  if (!lower_case(path).ends_with(".pot")) return false;
  source::SourceFile file{path};
  const source::Catalogue catalogue = source::parse_catalogue(system::read_file(path), file);
  return !catalogue.entries.empty() &&
         std::ranges::all_of(catalogue.entries, [](const auto& entry) { return entry.second.text.empty(); });
}

int run_strings(const targets::CompileOptions& options, const std::string& path, const Console& console) {
  TextSurvey survey(options.project);
  survey.add_all(options.choices);
  for (const source::Diagnostic& diagnostic : survey.diagnostics().sorted()) console.report(diagnostic);
  if (survey.diagnostics().failed()) return 1;
  const std::vector<source::TemplateEntry> entries = survey.finish();
  const std::string file = survey.ownership().claim(path, "a .pot template", is_blank_template);
  if (!system::parent_of(file).empty()) system::make_folders(system::parent_of(file));
  system::write_file(file, as_bytes(source::template_text(survey.name(), entries)));
  console.out(fmt::format("Wrote {} texts to {}\n", entries.size(), path));
  return 0;
}

}  // namespace

Command strings_command() {
  const auto project = std::make_shared<ProjectOptions>();
  const auto path = std::make_shared<std::string>();
  std::vector<Option> options = project->options(false);
  options.insert(options.begin() + 1, {"-o,--output", path.get(), "The template to write", "FILE.pot", true});
  return {"strings", "Write the texts to translate as a gettext template", options,
          [project, path](const Console& console) { return run_strings(project->parsed(), *path, console); }};
}

}  // namespace panelc::cli
