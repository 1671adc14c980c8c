#include "compiler/targets/dgus2/read/import.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/system/files.h"
#include "compiler/targets/dgus2/lower/defaults.h"
#include "compiler/targets/dgus2/lower/field_keys.h"
#include "compiler/targets/dgus2/lower/flash_plan.h"
#include "compiler/targets/dgus2/read/imported.h"
#include "compiler/targets/dgus2/read/inspect.h"
#include "compiler/targets/dgus2/read/older_sets.h"
#include "compiler/targets/ready_made.h"
#include "formats/dgus2/icl.h"
#include "formats/dgus2/memory.h"

namespace panelc::dgus2 {
namespace {

using source::Yaml;

constexpr int kTicksInSecond = 1000 / kConfigTickMs;

/// A description can say that files overlap, and its build then refuses them; but it has room for only one file of a
/// kind in a slot.
void check_slots(targets::Import& job, const DwinSet& set) {
  for (const SetFile& file : set.files) {
    const SetFile* first = file.slot ? set.find(file.kind, *file.slot) : &file;
    if (first == &file) continue;
    throw Error("overlap", fmt::format("{} and {} both start in slot {}", first->name, file.name, file.slot->value),
                "a display keeps whichever it loads last; remove the stale one from a copy of the set");
  }
  for (const targets::Report::Problem& problem :
       slot_problems(set, job.display ? slot_count_of(*job.display) : kSlotCount)) {
    const bool fatal = problem.severity == source::Severity::kError;
    job.notes.push_back(problem.message + (fatal ? "; no display can hold this set as it is" : ""));
  }
}

/// The files that a description can stand for. Says why each of the others is left out.
DwinSet usable_files(targets::Import& job, const DwinSet& all) {
  DwinSet set;
  for (const SetFile& file : all.files) {
    if (file.kind == FileKind::kStray && !is_older_file(file.name)) {
      job.ignored.push_back(file.name);
      continue;
    }
    if (!file.bytes.empty()) read_named(file, [&] { targets::require_no_stand_in(file.bytes); });
    std::string_view reason;
    if (file.kind == FileKind::kProgram) {
      reason = "kernel and OS programs are loaded by themselves, and a wrong one can disable a module";
    } else if (file.kind == FileKind::kDatabase) {
      reason = "panelc does not build databases and UI modules";
    } else if (file.kind == FileKind::kStray) {
      reason = "only DWIN's older displays load such a file";
    } else if (file.size == 0) {
      reason = "it is empty";
    } else if (is_repeat(all, file)) {
      reason = "another file has the same content";
    } else if (file.kind == FileKind::kConfig && (set.find(FileKind::kConfig) != nullptr || !config_of({{file}}))) {
      reason = "only one configuration, for a T5L, is used";
    }
    if (reason.empty()) {
      set.files.push_back(file);
    } else {
      job.notes.push_back(fmt::format("left out {}: {}", fonts::to_utf8(fonts::to_utf32(file.name)), reason));
    }
  }
  const std::string folder = set_folder(job.drive);
  for (const std::string& name : system::list_folder(folder)) {
    if (system::kind_of(system::join(folder, name)) == system::EntryKind::kFolder) job.ignored.push_back(name + "/");
  }
  return set;
}

void read_controls(targets::Import& job, Imported& imported) {
  if (const SetFile* file = imported.set.find(FileKind::kDisplay)) {
    imported.display = read_named(*file, [&] { return read_display_file(file->bytes); });
    if (imported.display.form == DisplayFileForm::kFixedSlot) {
      job.notes.push_back(file->name + " has the layout of first-generation DGUS; a build writes that of DGUS II");
    }
  }
  if (const SetFile* file = imported.set.find(FileKind::kTouch)) {
    imported.touch = read_named(*file, [&] { return read_touch_file(file->bytes, highest_page(imported.set)); });
  }
}

/// Names what the files hold beyond what a display reads of them. Zeros and FF are filler.
void note_surplus(targets::Import& job, const Imported& imported) {
  const auto note = [&](FileKind kind, std::size_t end, std::string_view what) {
    const std::string_view bytes = as_text(imported.set.bytes_of(kind));
    if (bytes.find_first_not_of(std::string_view("\0\xFF", 2), end) == std::string_view::npos) return;
    job.notes.push_back(fmt::format("left out what {} holds beyond {}: {} bytes", imported.set.find(kind)->name, what,
                                    bytes.size() - end));
  };
  note(FileKind::kTouch, write_touch_file(imported.touch).size(), "its closing FF FF");
  note(FileKind::kInitialValues, std::size_t{2} * kVpCount, "the variables");
  note(FileKind::kConfig, kMostConfigBytes, "the known settings");

  const SetFile* display = imported.set.find(FileKind::kDisplay);
  if (display == nullptr || imported.display.form == DisplayFileForm::kFixedSlot) return;
  const auto records_in = [](ByteView file) {
    constexpr std::uint8_t kRecordMark = 0x5A;
    int count = 0;
    const std::size_t first = write_display_file({}).size() - kDisplayRecordBytes;
    for (std::size_t at = first; at < file.size(); at += kDisplayRecordBytes) count += file[at] == kRecordMark ? 1 : 0;
    return count;
  };
  if (const int lost = records_in(display->bytes) - records_in(write_display_file(imported.display)); lost > 0)
    job.notes.push_back(fmt::format("left out {} of the controls in {}, which no page lists", lost, display->name));
}

/// Every page that has a picture or a control, named after its source picture or else for what it is used as.
void name_pages(const targets::Import& job, targets::SourceArt& art, Imported& imported) {
  std::map<PageId, std::string_view> nouns;
  for (const auto& [id, image] : imported.backgrounds) nouns[id] = "page";
  for (const TouchControl& control : imported.touch.controls) nouns[control.page] = "page";
  for (const auto& [id, controls] : imported.display.pages) nouns[id] = "page";
  // A display starts on page 0.
  nouns[PageId(0)] = "page";
  for (const TouchControl& control : imported.touch.controls) {
    const auto* menu = std::get_if<PopupMenu>(&control.kind);
    if (menu != nullptr && nouns.contains(menu->menu.page)) nouns[menu->menu.page] = "menu";
    std::visit(
        [&](const auto& kind) {
          if constexpr (requires { kind.keyboard; }) {
            const bool elsewhere = kind.keyboard.place == KeyboardPlace::kOtherPage;
            if (elsewhere && nouns.contains(kind.keyboard.page)) nouns[kind.keyboard.page] = "keyboard";
          }
        },
        control.kind);
  }
  targets::ImportNames names;
  std::map<int, std::string> labels;
  for (const auto& [id, noun] : nouns) {
    const auto picture = imported.backgrounds.find(id);
    const std::string label =
        picture != imported.backgrounds.end()
            ? picture->second.label
            : art.find({.number = id.value, .size = imported.screen.size, .home = set_folder(job.drive)}).label.name;
    if (label.empty()) {
      imported.pages[id] = names.take(fmt::format("{}_{}", noun, id.value));
    } else {
      labels[id.value] = label;
    }
  }
  for (const auto& [id, name] : names.give(labels, "page"))
    imported.pages[PageId(static_cast<std::uint16_t>(id))] = name;
}

void note_odd_backgrounds(targets::Import& job, const Imported& imported) {
  std::vector<std::string> odd;
  for (const auto& [id, picture] : imported.backgrounds) {
    if (picture.size != imported.screen.size)
      odd.push_back(fmt::format("{} ({}x{})", imported.pages.at(id), picture.size.width, picture.size.height));
  }
  if (odd.empty()) return;
  job.notes.push_back(fmt::format(
      "the screen is {}x{}, unlike the picture of {}; before painting on such a page, name its 'picture' as its "
      "'background' instead, and give the image 'fit: cover'",
      imported.screen.size.width, imported.screen.size.height, targets::list_briefly(odd)));
}

Yaml import_pages(const Imported& imported) {
  std::map<PageId, Yaml> widgets;
  const auto list_of = [&](PageId id) -> Yaml& { return widgets.try_emplace(id, Yaml::list()).first->second; };
  for (const auto& [id, controls] : imported.display.pages) {
    for (const DisplayControl& control : controls) list_of(id).push(import_widget(imported, control));
  }
  for (const TouchControl& control : imported.touch.controls)
    list_of(control.page).push(import_widget(imported, control));
  Yaml pages;
  for (const auto& [id, name] : imported.pages) {
    Yaml page = list_of(id).empty() ? Yaml::flow_map() : Yaml();
    page.set("id", id.value);
    const auto picture = imported.backgrounds.find(id);
    if (picture == imported.backgrounds.end()) {
      page.set("dgus2", Yaml::flow_map().set("picture", false));
    } else if (picture->second.size == imported.screen.size) {
      page.set("background", picture->second.name);
    } else {
      page.set("dgus2", Yaml::flow_map().set("picture", picture->second.name));
    }
    pages.set(name, page.set_unless_empty("widgets", list_of(id)));
  }
  return pages;
}

Size turned(Size size, int rotation) {
  return rotation % 180 == 0 ? size : Size{size.height, size.width};
}

/// Settles the screen's size and rotation, and returns the `display` key.
Yaml import_display(targets::Import& job, Imported& imported) {
  Screen& screen = imported.screen;
  const bool configured = imported.set.find(FileKind::kConfig) != nullptr;
  if (job.display) {
    if (!configured && screen.size != job.display->size && screen.size == turned(job.display->size, 90))
      screen.rotation = 90;
    screen.size = turned(job.display->size, screen.rotation);
    if (!job.display->model.empty()) return job.display->model;
  } else if (screen.size == Size{}) {
    throw Error("unknown-display", "nothing in this set tells the size of the screen",
                "name the display with --display");
  } else if (imported.backgrounds.empty()) {
    job.notes.push_back(fmt::format("the set has no backgrounds, so the size {}x{} is a guess; --display sets it",
                                    screen.size.width, screen.size.height));
  }
  const Size glass = turned(screen.size, screen.rotation);
  Yaml display = Yaml::flow_map().set("family", "dgus2").set("width", glass.width).set("height", glass.height);
  if (imported.largest_jpeg > kMaxJpegBytesT5l1) display.set("protocol", "T5L2");
  if (job.display && slot_count_of(*job.display) != kSlotCount)
    display.set("flash_kib", job.display->flash_bytes >> 10);
  return display;
}

/// Says as much of the configuration as it can in portable keys, and returns the rest as the `cfg` map.
Yaml import_config(const Imported& imported, Config config, Yaml& settings_keys, Yaml& link_keys) {
  model::Settings settings{.rotation = imported.screen.rotation};
  model::Link link;
  if (config.brightness < 100) settings_keys.set("backlight", *(settings.backlight = config.brightness));
  if (config.dim_when_idle && config.idle_delay >= kTicksInSecond && config.idle_brightness <= 100) {
    settings.screen_saver = {config.idle_delay / kTicksInSecond, config.idle_brightness};
    settings_keys.set(
        "screen_saver",
        Yaml::flow_map().set("seconds", settings.screen_saver->seconds).set("backlight", config.idle_brightness));
  }
  if (!config.touch_sound) settings_keys.set("beep", *(settings.beep_ms = 0));
  if (config.baud_divider >= 1 && config.baud_divider <= kMaxBaudDivider) link.baud = kBaudClock / config.baud_divider;
  if (link.baud != model::Link().baud) link_keys.set("baud", link.baud);
  if (config.crc) link_keys.set("framing", model::name(link.framing = model::Framing::kCrc));

  Config portable = config_for(settings, link, imported.screen.backgrounds, imported.sounds_slot);
  std::map<std::string_view, FieldValue> defaults;
  Fields remember([&](const Field& field, FieldValue& value) { defaults[field.name] = value; });
  named_layout(remember, portable);
  Yaml keys;
  Fields compare([&](const Field& field, FieldValue& value) {
    if (value != defaults[field.name]) keys.set(field.name, *write_field_key(field, value));
  });
  named_layout(compare, config);
  return keys.set_unless_empty("patch", write_patch_key(config.patch));
}

void import_settings(targets::Import& job, const Imported& imported) {
  Yaml settings;
  Yaml link;
  Yaml family;
  if (imported.screen.rotation != 0) settings.set("rotation", imported.screen.rotation);
  family.set("backgrounds_slot", imported.screen.backgrounds.value);
  if (imported.sounds_slot) family.set("sounds_slot", imported.sounds_slot->value);
  if (imported.touch.packing == SoundPacking::kOld) family.set("sound_packing", "old");
  if (job.art == targets::Import::Art::kSource) family.set("gaps", false);
  if (imported.shares_records) family.set("share_records", true);
  Yaml omitted = Yaml::flow_list();
  for (const auto& [name, kind] : kOmittableFiles) {
    if (imported.set.find(kind) == nullptr) omitted.push(name);
  }
  family.set_unless_empty("omit", omitted).set_unless_empty("files", imported.carried);
  if (const std::optional<Config> config = config_of(imported.set)) {
    family.set_unless_empty("cfg", import_config(imported, *config, settings, link));
    if (const std::string risks = describe_risks(*config); !risks.empty()) {
      job.notes.push_back(fmt::format("the configuration {}; see 'cfg' before loading it on another model", risks));
    }
  } else {
    job.notes.push_back(
        fmt::format("the set has no configuration, so a build writes none; the backgrounds are taken to be in slot {}",
                    imported.screen.backgrounds.value));
  }
  job.description.set("settings", settings.set("dgus2", family)).set_unless_empty("link", link);
}

}  // namespace

void import_set(targets::Import& job) {
  Imported imported{usable_files(job, read_set(job.drive))};
  check_slots(job, imported.set);
  imported.screen = screen_of(imported.set);
  read_controls(job, imported);
  note_surplus(job, imported);
  targets::SourceArt art(job);
  std::map<std::string, Yaml> assets = import_assets(job, art, imported);
  job.description.set("display", import_display(job, imported));
  name_pages(job, art, imported);
  art.add_notes();
  note_odd_backgrounds(job, imported);

  import_settings(job, imported);
  job.description.set_unless_empty("variables", import_variables(imported));
  for (const char* key : {"images", "fonts", "sounds"}) job.description.set_unless_empty(key, std::move(assets[key]));
  job.description.set_unless_empty("pages", import_pages(imported));
}

}  // namespace panelc::dgus2
