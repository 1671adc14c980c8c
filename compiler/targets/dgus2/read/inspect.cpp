#include "compiler/targets/dgus2/read/inspect.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "compiler/system/files.h"
#include "compiler/targets/dgus2/lower/flash_plan.h"
#include "compiler/targets/dgus2/lower/system_slots.h"
#include "compiler/targets/dgus2/read/ready_made.h"
#include "formats/dgus2/display_file.h"
#include "formats/dgus2/dot_font.h"
#include "formats/dgus2/grey_font.h"
#include "formats/dgus2/icl.h"
#include "formats/dgus2/memory.h"
#include "formats/dgus2/touch_file.h"
#include "formats/dgus2/wae.h"
#include "formats/image/jpeg.h"
#include "formats/text.h"

namespace panelc::dgus2 {
namespace {

using source::Severity;
using targets::Report;

/// Describes one file, and adds what is wrong with it to the report.
struct FileInspector {
  const SetFile& file;
  Report& report;
  PageId highest_page;
  const std::vector<FontUse>& fonts_in_use;

  template <class Value>
  void fact(std::string name, Value value) const {
    report.files.back().facts.push_back(Report::fact(std::move(name), std::move(value)));
  }
  void problem(Severity severity, std::string check, std::string message, std::string hint = {}) const {
    report.problems.push_back({severity, std::move(check), file.name, std::move(message), std::move(hint)});
  }

  void images() const;
  void touch() const;
  void display() const;
  void font() const;
  void config() const;
  void content() const;
};

/// How often each type of control occurs, such as `12 key, 3 drag`.
std::string describe_counts(const std::map<std::string_view, int>& counts) {
  std::string text;
  for (const auto& [name, count] : counts) text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, name);
  return text.empty() ? "none" : text;
}

void FileInspector::images() const {
  const Icl library = read_icl(file.bytes);
  fact("images", std::ssize(library.images));
  if (library.images.empty()) return;
  fact("highest_id", std::int64_t{library.images.rbegin()->first.value});
  std::size_t largest = 0;
  std::map<std::string_view, int> styles;
  std::set<std::size_t> seen;
  for (const auto& [id, image] : library.images) {
    if (!seen.insert(image.offset).second) continue;
    try {
      const Bytes jpeg = to_jpeg(image);
      const image::JpegStructure structure = image::analyse_jpeg(jpeg);
      ++styles[structure.style.chroma == image::Chroma::k444   ? "4:4:4"
               : structure.style.chroma == image::Chroma::k420 ? "4:2:0"
                                                               : "other"];
      largest = std::max(largest, jpeg.size());
      if (const std::string objection = jpeg_objection(jpeg); !objection.empty()) {
        problem(structure.baseline ? Severity::kWarning : Severity::kError, "jpeg-kind",
                fmt::format("image {} is unlike the vendor's: {}", id.value, objection));
      }
      if (structure.size != image.size) throw FormatError("its record and its JPEG disagree about its size");
      if (jpeg.size() > kMaxJpegBytesT5l1) {
        const bool hopeless = jpeg.size() > kMaxJpegBytesT5l2;
        problem(hopeless ? Severity::kError : Severity::kWarning, "jpeg-size",
                fmt::format("image {} has {} bytes, too many for {}", id.value, jpeg.size(),
                            hopeless ? "any T5L" : "a T5L1"));
      }
    } catch (const Error& error) {
      problem(Severity::kError, error.check, fmt::format("image {}: {}", id.value, error.what()));
    }
  }
  fact("largest_jpeg", static_cast<std::int64_t>(largest));
  fact("chroma", describe_counts(styles));
  if (!library.aligned) {
    problem(Severity::kWarning, "unaligned",
            "its images are not aligned, which kernels from 3.6 on are reported to need",
            "importing the set and building it aligns them");
  }
}

void FileInspector::touch() const {
  const TouchFile touch = read_touch_file(file.bytes, highest_page);
  std::map<std::string_view, int> types;
  for (const TouchControl& control : touch.controls) ++types[type_of(control.kind).name];
  fact("controls", std::ssize(touch.controls));
  fact("types", describe_counts(types));
  if (touch.packing == SoundPacking::kOld) fact("sound_packing", std::string("old"));
}

void FileInspector::display() const {
  const DisplayFile display = read_display_file(file.bytes);
  std::map<std::string_view, int> types;
  std::int64_t count = 0;
  for (const auto& [page, controls] : display.pages) {
    for (const DisplayControl& control : controls) ++types[type_of(control.kind).name];
    count += std::ssize(controls);
  }
  constexpr std::string_view kForms[] = {"dense", "sparse", "fixed-slot"};
  fact("form", std::string(kForms[static_cast<int>(display.form)]));
  fact("controls", count);
  fact("types", describe_counts(types));
  if (display.form == DisplayFileForm::kFixedSlot) {
    problem(Severity::kWarning, "old-form", "it has the layout of first-generation DGUS, which a T5L does not read",
            "importing the set and building it converts it");
  }
}

void FileInspector::font() const {
  if (is_grey_font(file.bytes)) {
    fact("form", std::string("grey"));
    fact("sizes", std::ssize(read_grey_font(file.bytes)));
  } else {
    fact("form", std::string(file.size == kFontZeroBytes ? "dot matrix, every size" : "dot matrix"));
    if (const auto found = font_shortfall(*file.slot, file.size, fonts_in_use)) {
      const Error& error = found->error;
      problem(found->certain ? Severity::kError : Severity::kWarning, error.check, error.what(), error.hint);
    }
  }
}

void FileInspector::config() const {
  if (!as_text(file.bytes).starts_with("T5L")) {
    return problem(Severity::kWarning, "other-chip", "it is not a configuration for a T5L");
  }
  const Config config = read_config(file.bytes);
  fact("backgrounds_slot", std::int64_t{config.backgrounds_slot});
  fact("baud", std::int64_t{config.baud_divider != 0 ? kBaudClock / config.baud_divider : 0});
  fact("crc", std::string(config.crc ? "on" : "off"));
  fact("rotation", std::int64_t{config.quarter_turns * 90});
  fact("brightness", std::int64_t{config.brightness});
  if (config.wae_sound) fact("sounds_slot", std::int64_t{config.sounds_slot});
  if (const std::string risks = describe_risks(config); !risks.empty()) {
    problem(Severity::kWarning, "risky-config", "it " + risks, "load it only on the model that it was made for");
  }
}

void FileInspector::content() const {
  const bool is_read =
      file.kind != FileKind::kStray && file.kind != FileKind::kProgram && file.kind != FileKind::kDatabase;
  if (is_read) require_whole(file.kind, file.bytes);
  switch (file.kind) {
    case FileKind::kImages: return images();
    case FileKind::kTouch: return touch();
    case FileKind::kDisplay: return display();
    case FileKind::kFont: return font();
    case FileKind::kConfig: return config();
    case FileKind::kSounds: return fact("clips", std::ssize(read_wae(file.bytes).clips));
    case FileKind::kInitialValues:
      if (file.size >= std::uint64_t{2} * kVpCount) return;
      return problem(Severity::kWarning, "short-file", "it covers only part of the variables");
    case FileKind::kProgram:
      return problem(Severity::kWarning, "kernel",
                     "this file replaces the display's own program, and a wrong one can disable a module",
                     "take it off the card, unless it is meant for this very model");
    default: return;
  }
}

/// The slots of the module that a build was made for, if `folder` is part of one.
int slot_count_at(const std::string& folder) {
  const std::string out = system::parent_of(system::parent_of(system::real_path(folder)));
  const std::string manifest = system::join(out, output::kManifestName);
  try {
    if (system::kind_of(manifest) != system::EntryKind::kFile) return kSlotCount;
    return slot_count_of(output::parse_manifest(as_text(system::read_file(manifest))).display);
  } catch (const Error&) {
    return kSlotCount;
  }
}

/// A damaged file counts as having no controls.
FontZero font_zero_of(const DwinSet& set) {
  if (set.find(FileKind::kFont, kFontZeroSlot) != nullptr) return FontZero::kReplaced;
  const auto any_uses = [](const auto& controls) {
    return std::ranges::any_of(controls, [](const auto& control) { return uses_font_zero(control); });
  };
  try {
    if (const SetFile* file = set.find(FileKind::kDisplay)) {
      for (const auto& [page, controls] : read_display_file(file->bytes).pages) {
        if (any_uses(controls)) return FontZero::kUsed;
      }
    }
    const SetFile* file = set.find(FileKind::kTouch);
    return file != nullptr && any_uses(read_touch_file(file->bytes).controls) ? FontZero::kUsed : FontZero::kUnused;
  } catch (const FormatError&) {
    return FontZero::kUnused;
  }
}

void describe_set(const DwinSet& set, int slot_count, Report& report) {
  const Screen screen = screen_of(set);
  if (screen.size != Size{}) {
    report.facts.push_back(Report::fact("width", screen.size.width));
    report.facts.push_back(Report::fact("height", screen.size.height));
  }
  report.facts.push_back(Report::fact("backgrounds_slot", screen.backgrounds.value));
  report.memory.spaces.push_back({std::string(kFlashSpace), "byte", 0, slot_count * kSlotBytes});
  for (const SetFile& file : set.files) {
    if (file.slot)
      report.memory.regions.push_back({std::string(kFlashSpace), file.name, file.slot->value * kSlotBytes, file.size});
  }
}

}  // namespace

bool is_repeat(const DwinSet& set, const SetFile& file) {
  return std::any_of(set.files.data(), &file, [&](const SetFile& other) {
    return file.slot && other.slot == file.slot && other.bytes == file.bytes;
  });
}

std::vector<Report::Problem> slot_problems(const DwinSet& set, int slot_count) {
  std::vector<Report::Problem> problems;
  const auto extent = [](const SetFile& file) { return describe_slots(file.slot->value, slots_for(file.size)); };
  const FontZero font_zero = font_zero_of(set);
  // Of the files so far, the one that reaches furthest. They come in the order of their slots.
  const SetFile* furthest = nullptr;
  for (const SetFile& file : set.files) {
    if (!file.slot || file.size == 0) continue;
    if (is_repeat(set, file)) {
      problems.push_back(
          {Severity::kWarning, "repeated-file", file.name, "another file puts the same bytes in " + extent(file)});
      continue;
    }
    if (furthest != nullptr && furthest->end_slot() > file.slot->value) {
      const int shared = std::min(furthest->end_slot(), file.end_slot()) - file.slot->value;
      problems.push_back({Severity::kError, "overlap", file.name,
                          fmt::format("{} ({}) and {} ({}) overlap in {}", furthest->name, extent(*furthest), file.name,
                                      extent(file), describe_slots(file.slot->value, shared)),
                          "a display keeps whichever it loads last; remove the stale one, or give one another number"});
    }
    if (file.end_slot() > slot_count) {
      problems.push_back(
          {Severity::kError, "overrun", file.name,
           fmt::format("{} takes {}, but the flash ends with slot {}", file.name, extent(file), slot_count - 1)});
    } else if (crosses_chips(file.kind, file.slot->value, slots_for(file.size))) {
      problems.push_back({Severity::kError, "chip-boundary", file.name,
                          fmt::format("{} ({}) runs from one flash chip into the next", file.name, extent(file))});
    }
    if (const auto found = slot_objection(file.kind, *file.slot, slots_for(file.size), font_zero)) {
      problems.push_back({found->fatal ? Severity::kError : Severity::kWarning, std::string(found->check), file.name,
                          fmt::format("{} ({}) {}", file.name, extent(file), found->text), found->hint});
    }
    if (furthest == nullptr || file.end_slot() > furthest->end_slot()) furthest = &file;
  }
  return problems;
}

bool recognises(const std::string& path) {
  const auto is_telling = [](const std::string& name) {
    const FileKind kind = role_of(name).kind;
    return kind == FileKind::kImages || kind == FileKind::kSounds || kind == FileKind::kTouch ||
           kind == FileKind::kDisplay || kind == FileKind::kInitialValues || kind == FileKind::kConfig;
  };
  // A T5UIC1 has a font in slot 0 too, under a name of its own.
  const auto is_font = [](const std::string& name) {
    return role_of(name).kind == FileKind::kFont && lower_case(name).find("t5uic") == std::string::npos;
  };
  if (system::kind_of(path) == system::EntryKind::kFile) {
    const std::string name = lower_case(system::name_of(path));
    return is_telling(name) || name.ends_with(".icl") || name.ends_with(".wae") ||
           (role_of(name).kind == FileKind::kProgram && !name.starts_with("t5uic")) ||
           (is_font(name) && lower_case(system::name_of(system::parent_of(system::real_path(path)))) != "font");
  }
  return system::kind_of(path) == system::EntryKind::kFolder &&
         std::ranges::any_of(system::list_folder(set_folder(path)), is_telling);
}

Report inspect(const std::string& path) {
  const bool whole = system::kind_of(path) == system::EntryKind::kFolder;
  DwinSet set = whole ? read_set(path) : DwinSet{{read_set_file(path)}};
  if (SetFile* lone = whole ? nullptr : &set.files.front(); lone != nullptr && lone->kind == FileKind::kStray) {
    lone->kind = lower_case(lone->name).ends_with(".wae") ? FileKind::kSounds : FileKind::kImages;
    lone->bytes = system::read_file(path);
  }
  const int slot_count = whole ? slot_count_at(set_folder(path)) : kSlotCount;
  Report report;
  if (whole) describe_set(set, slot_count, report);
  report.problems = slot_problems(set, slot_count);
  const PageId highest = highest_page(set);
  const std::vector<FontUse> uses = font_uses(set.bytes_of(FileKind::kTouch), set.bytes_of(FileKind::kDisplay));
  for (const SetFile& file : set.files) {
    report.files.push_back({file.name, file.size, std::string(describe(file.kind))});
    const FileInspector inspector{file, report, highest, uses};
    if (file.slot) {
      inspector.fact("first_slot", std::int64_t{file.slot->value});
      inspector.fact("slots", std::int64_t{slots_for(file.size)});
    }
    try {
      inspector.content();
    } catch (const Error& error) {
      inspector.problem(Severity::kError, error.check, error.what(), error.hint);
    }
  }
  return report;
}

}  // namespace panelc::dgus2
