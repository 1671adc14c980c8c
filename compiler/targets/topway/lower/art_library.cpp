#include "compiler/targets/topway/lower/art_library.h"

#include <fmt/core.h>

#include "compiler/system/files.h"
#include "compiler/targets/allocator.h"
#include "compiler/targets/topway/lower/guesses.h"

namespace panelc::topway {
namespace {

// What the digits of the file names allow.
constexpr std::uint32_t kLastPicture = 9999;
constexpr std::uint32_t kLastAnimation = 999;

}  // namespace

int icon_room(const model::Project& project) {
  return (*project.settings.family)["last_icon"].int_or(kUsualLastIcon) + 1;
}

ArtLibrary::Handle ArtLibrary::add(Series series) {
  Recipe content(name(series.kind));
  for (const output::Blob& blob : series.blobs) content.add(blob.digest);
  const auto [found, is_new] = by_content_.emplace(content.digest(), series_.size());
  if (!is_new && !series.pin) return found->second;
  series_.push_back(std::move(series));
  return series_.size() - 1;
}

void ArtLibrary::write() {
  ids_.assign(series_.size(), kNoImage);
  for (const FileKind kind : {FileKind::kPicture, FileKind::kIcon, FileKind::kAnimation}) write(kind);
}

void ArtLibrary::write(FileKind kind) {
  targets::Build& build = lowering_.build;
  std::uint32_t last = kind == FileKind::kPicture ? kLastPicture : kLastAnimation;
  if (kind == FileKind::kIcon) last = icon_room(lowering_.project) - 1;
  std::vector<Handle> handles;
  std::vector<targets::Claim> claims;
  std::uint64_t total = 0;
  for (Handle handle = 0; handle < series_.size(); ++handle) {
    const Series& series = series_[handle];
    if (series.kind != kind) continue;
    const auto size = static_cast<std::uint32_t>(std::max<std::size_t>(1, series.blobs.size()));
    handles.push_back(handle);
    claims.push_back({series.name, series.place, series.pin, size, 1, series.locked});
    total += size;
  }
  if (claims.empty()) return;
  if (kind == FileKind::kIcon && total > last + 1) {
    const targets::Claim& largest = *std::ranges::max_element(claims, {}, &targets::Claim::size);
    build.diagnostics.error(
        "no-room", largest.place,
        fmt::format("the project needs {} icons, but has room for {}; this takes {}", total, last + 1, largest.size),
        "give bars, gauges and sliders fewer 'steps', have fewer states or languages, "
        "or raise 'settings: {topway: {last_icon: 9999}}'");
    return;
  }

  const std::string noun(name(kind));
  const targets::Pool pool{
      .name = noun + "s", .noun = noun + " number", .last = last, .avoided = lowering_.references.files[kind]};
  const std::vector<std::uint32_t> numbers = targets::allocate(build, pool, claims);
  const std::string folder = project_folder(lowering_.project.settings.folder);
  for (std::size_t i = 0; i < handles.size(); ++i) {
    ids_[handles[i]] = ImageId(static_cast<std::uint16_t>(numbers[i]));
    std::uint32_t number = numbers[i];
    for (const output::Blob& blob : series_[handles[i]].blobs) {
      if (kind == FileKind::kIcon && std::cmp_greater(number, kUsualLastIcon)) assume(build, Guess::kIconNumbers);
      lowering_.drive[system::join(folder, file_name({kind, static_cast<int>(number++)}))] = blob;
    }
  }
}

}  // namespace panelc::topway
