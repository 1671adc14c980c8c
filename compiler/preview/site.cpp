#include "compiler/preview/site.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "compiler/preview/folder.h"
#include "compiler/preview/index.h"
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

std::size_t write_site(const targets::Target& target, const output::Compiled& compiled, const std::string& folder) {
  Index index = start_index(target, compiled);
  std::map<PageId, std::string> names;
  if (compiled.manifest) {
    for (const output::Manifest::Page& page : compiled.manifest->pages) names.emplace(page.id, page.name);
  }

  PreviewFolder files(folder, output::Ownership::around_build(compiled.root));
  std::set<std::string> taken;
  target.preview(compiled, [&](targets::PagePreview page) {
    const std::string numbered = fmt::format("page_{}", page.id.value);
    const std::string& name = names.try_emplace(page.id, numbered).first->second;
    const std::string picture = take_picture_name(suits_file_name(name) ? name : numbered, taken);
    files.add(picture, image::encode_png(page.image));
    if (compiled.manifest) targets::name_touches(*compiled.manifest, page);
    index.pages.push_back({page.id, name, picture, page.image.size(), std::move(page.touches), std::move(page.fields)});
  });
  files.add(std::string(kIndexName), as_bytes(index_html(index)));
  files.commit();
  return index.pages.size();
}

}  // namespace panelc::preview
