#include "compiler/targets/dgus2/read/set.h"

#include <algorithm>
#include <set>

#include "compiler/system/files.h"
#include "formats/dgus2/display_file.h"
#include "formats/dgus2/icl.h"
#include "formats/dgus2/touch_file.h"

namespace panelc::dgus2 {
namespace {

/// The sizes of glass that DWIN sells with a T5L, smallest first.
constexpr Size kUsualScreens[] = {{320, 240},  {480, 272},  {480, 320},  {480, 480},  {640, 480},
                                  {800, 480},  {854, 480},  {800, 600},  {1024, 600}, {1024, 768},
                                  {1280, 720}, {1280, 800}, {1366, 768}, {1920, 1080}};

/// The size that most images of a library have. Zero if it is damaged or empty.
Size commonest_size(const SetFile& library) {
  std::map<std::pair<int, int>, int> counts;
  try {
    for (const auto& [id, image] : read_icl(library.bytes).images) ++counts[{image.size.width, image.size.height}];
  } catch (const FormatError&) {
    return {};
  }
  const auto most = std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
  return most == counts.end() ? Size{} : Size{most->first.first, most->first.second};
}

/// How far the controls reach, and which libraries they take icons from.
struct ControlSurvey {
  Size reach;
  std::set<Slot> icon_libraries;
};

ControlSurvey survey_controls(const DwinSet& set) {
  ControlSurvey survey;
  Fields fields([&](const Field& field, FieldValue& value) {
    const auto [x, y, width, height] = value.numbers;
    if (field.role == Role::kLibrary) survey.icon_libraries.emplace(static_cast<std::uint8_t>(x));
    if (field.name != "box" && field.name != "at") return;
    // Some projects park controls far off the screen.
    const Size largest = std::end(kUsualScreens)[-1];
    if (std::max(x + width, y + height) > largest.width) return;
    survey.reach.width = std::max(survey.reach.width, static_cast<int>(x + width));
    survey.reach.height = std::max(survey.reach.height, static_cast<int>(y + height));
  });
  try {
    if (const SetFile* file = set.find(FileKind::kTouch)) {
      for (TouchControl& control : read_touch_file(file->bytes).controls) layout(fields, control);
    }
    if (const SetFile* file = set.find(FileKind::kDisplay)) {
      for (auto& [page, controls] : read_display_file(file->bytes).pages) {
        for (DisplayControl& control : controls) layout(fields, control);
      }
    }
  } catch (const FormatError&) {
    return survey;
  }
  return survey;
}

/// The library with the largest pictures among those that no control takes icons from; the usual slots win a tie.
Slot infer_backgrounds(const DwinSet& set, const ControlSurvey& survey) {
  const bool taken = std::ranges::any_of(set.files, [](const SetFile& file) {
    return file.slot && *file.slot <= kUsualBackgroundsSlot && file.end_slot() > kUsualBackgroundsSlot.value;
  });
  Slot best = taken ? kSmallBackgroundsSlot : kUsualBackgroundsSlot;
  std::int64_t best_score = 0;
  for (const SetFile& file : set.files) {
    if (file.kind != FileKind::kImages) continue;
    const Size size = commonest_size(file);
    const std::int64_t area = std::int64_t{size.width} * size.height;
    if (area < kUsualScreens[0].width * kUsualScreens[0].height / 2) continue;
    const bool usual = file.slot == kUsualBackgroundsSlot || file.slot == kSmallBackgroundsSlot;
    const std::int64_t score = area * (survey.icon_libraries.contains(*file.slot) ? 1 : 4) + (usual ? 1 : 0);
    if (score > best_score) {
      best_score = score;
      best = *file.slot;
    }
  }
  return best;
}

/// Within what a description can say of a display.
bool is_screen_size(Size size) {
  constexpr int kLeastSide = 8;
  constexpr int kMostSide = 4096;
  return std::min(size.width, size.height) >= kLeastSide && std::max(size.width, size.height) <= kMostSide;
}

Size smallest_screen_for(Size reach) {
  if (reach == Size{}) return {};
  for (const Size size : kUsualScreens) {
    if (size.width >= reach.width && size.height >= reach.height) return size;
    if (size.height >= reach.width && size.width >= reach.height) return {size.height, size.width};
  }
  return std::end(kUsualScreens)[-1];
}

}  // namespace

const SetFile* DwinSet::find(FileKind kind) const {
  const auto found = std::ranges::find(files, kind, &SetFile::kind);
  return found == files.end() ? nullptr : &*found;
}

const SetFile* DwinSet::find(FileKind kind, Slot slot) const {
  const auto found = std::ranges::find_if(files, [&](const SetFile& f) { return f.kind == kind && f.slot == slot; });
  return found == files.end() ? nullptr : &*found;
}

ByteView DwinSet::bytes_of(FileKind kind) const {
  const SetFile* file = find(kind);
  return file != nullptr ? ByteView(file->bytes) : ByteView();
}

std::string set_folder(const std::string& drive) {
  const std::optional<std::string> inner = system::find_any_case(drive, kSetFolder);
  return inner && system::kind_of(*inner) == system::EntryKind::kFolder ? *inner : drive;
}

SetFile read_set_file(const std::string& path) {
  SetFile file{.name = system::name_of(path)};
  const FileRole role = role_of(file.name);
  file.kind = role.kind;
  file.slot = role.slot;
  if (file.slot || file.kind == FileKind::kConfig) {
    file.bytes = system::read_file(path);
    file.size = file.bytes.size();
  } else if (const std::optional<system::Stamp> stamp = system::stamp_of(path)) {
    file.size = stamp->size;
  }
  return file;
}

DwinSet read_set(const std::string& drive) {
  const std::string folder = set_folder(drive);
  DwinSet set;
  for (const std::string& name : system::list_folder(folder)) {
    const std::string path = system::join(folder, name);
    if (system::kind_of(path) == system::EntryKind::kFile) set.files.push_back(read_set_file(path));
  }
  std::ranges::stable_sort(set.files, {}, [](const SetFile& file) { return file.slot ? file.slot->value : INT32_MAX; });
  return set;
}

std::optional<Config> config_of(const DwinSet& set) {
  const SetFile* file = set.find(FileKind::kConfig);
  try {
    return file != nullptr ? std::optional(read_config(file->bytes)) : std::nullopt;
  } catch (const FormatError&) {
    return std::nullopt;
  }
}

PageId highest_page(const DwinSet& set) {
  const SetFile* file = set.find(FileKind::kDisplay);
  try {
    return file != nullptr ? read_display_file(file->bytes).highest_page : PageId();
  } catch (const FormatError&) {
    return {};
  }
}

Screen screen_of(const DwinSet& set) {
  const std::optional<Config> config = config_of(set);
  const ControlSurvey survey = survey_controls(set);
  Screen screen;
  screen.rotation = config ? config->quarter_turns * 90 : 0;
  screen.backgrounds =
      config ? Slot(static_cast<std::uint8_t>(config->backgrounds_slot)) : infer_backgrounds(set, survey);
  if (const SetFile* library = set.find(FileKind::kImages, screen.backgrounds)) screen.size = commonest_size(*library);
  if (!is_screen_size(screen.size) && config && config->set_panel) {
    screen.size = {config->horizontal.pixels, config->vertical.pixels};
    if (config->quarter_turns % 2 != 0) std::swap(screen.size.width, screen.size.height);
  }
  if (!is_screen_size(screen.size)) screen.size = smallest_screen_for(survey.reach);
  return screen;
}

}  // namespace panelc::dgus2
