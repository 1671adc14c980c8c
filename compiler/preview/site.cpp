#include "compiler/preview/site.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "compiler/preview/folder.h"
#include "compiler/preview/index.h"
#include "compiler/preview/live_pages.h"
#include "compiler/system/files.h"
#include "compiler/targets/touch_names.h"
#include "formats/image/png.h"
#include "formats/text.h"

namespace panelc::preview {
namespace {

constexpr std::size_t kLongestStem = 200;

bool suits_file_name(std::string_view name) {
  const auto plain = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '-';
  };
  return !name.empty() && name.size() <= kLongestStem && std::all_of(name.begin(), name.end(), plain);
}

/// A file name that differs from all in `taken`, even where letter case does not count.
std::string take_picture_name(const std::string& stem, std::set<std::string>& taken) {
  std::string name = stem;
  for (int copy = 2; !taken.insert(lower_case(name)).second; ++copy) name = fmt::format("{}-{}", stem, copy);
  return name + ".png";
}

std::string language_of(const output::Manifest& manifest, const output::Behaviour::Screen& screen) {
  const std::vector<std::string>& languages = manifest.behaviour.languages;
  return screen.language >= 0 && screen.language < std::ssize(languages) ? languages[screen.language] : "";
}

Index start_index(const targets::Target& target, const output::Compiled& compiled) {
  Index index;
  if (const auto& manifest = compiled.manifest) {
    index.title = manifest->name;
    index.display = manifest->display.label();
    index.start = manifest->start;
    index.memory = manifest->memory;
    index.assumptions = manifest->assumptions;
  } else {
    targets::Report report = target.inspect(compiled.drive);
    index.title = system::name_of(system::real_path(compiled.root));
    index.display = target.family();
    index.memory = std::move(report.memory);
    index.problems = std::move(report.problems);
  }
  return index;
}

}  // namespace

std::size_t write_site(const targets::Target& target, const output::Compiled& compiled, const std::string& folder,
                       const std::vector<std::string>& values) {
  Index index = start_index(target, compiled);
  std::map<PageId, std::string> names;
  std::map<PageId, const output::Behaviour::Screen*> screens;
  if (compiled.manifest) {
    for (const output::Manifest::Page& page : compiled.manifest->pages) names.emplace(page.id, page.name);
    for (const output::Behaviour::Screen& screen : compiled.manifest->behaviour.screens) screens[screen.id] = &screen;
  }
  std::optional<LivePages> live;
  if (!values.empty() || LivePages::needed(compiled)) index.start = live.emplace(compiled, values).start();

  PreviewFolder files(folder, output::Ownership::around_build(compiled.root));
  std::set<std::string> taken;
  target.preview(compiled, [&](targets::PagePreview page) {
    if (live && names.contains(page.id)) page.image = live->draw(page.id);
    const output::Behaviour::Screen* screen = screens.contains(page.id) ? screens.at(page.id) : nullptr;
    const PageId original = screen != nullptr ? screen->original : page.id;
    const std::string language = screen != nullptr ? language_of(*compiled.manifest, *screen) : "";
    const std::string numbered = fmt::format("page_{}", page.id.value);
    const std::string name = names.contains(original) ? names.at(original) : numbered;
    std::string stem = suits_file_name(name) ? name : numbered;
    if (original != page.id && suits_file_name(language)) stem += "." + language;
    const std::string picture = take_picture_name(stem, taken);
    files.add(picture, image::encode_png(page.image));
    if (compiled.manifest) targets::name_touches(*compiled.manifest, page);
    index.pages.push_back({page.id, name, picture, page.image.size(), std::move(page.touches), std::move(page.fields),
                           language, original});
  });
  files.add(std::string(kIndexName), as_bytes(index_html(index)));
  files.commit();
  return index.pages.size();
}

}  // namespace panelc::preview
