#include "compiler/targets/t5uic1/read/card.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/system/files.h"
#include "fonts/code_page.h"
#include "formats/t5uic1/jpeg_rules.h"
#include "formats/text.h"

namespace panelc::t5uic1 {
namespace {

std::string set_folder_in(const std::string& path) {
  return system::find_any_case(path, kSetFolder).value_or(path);
}

/// DGUS displays also load a DWIN_SET, with numbered .icl and .bin files, and the older ones with .ICO files too.
bool is_dgus_file(const std::string& name) {
  const std::string lower = lower_case(name);
  const bool numbered = lower.front() >= '0' && lower.front() <= '9';
  return (numbered && (lower.ends_with(".icl") || lower.ends_with(".bin"))) || lower.starts_with("t5lcfg");
}

CardFile read_card_file(const std::string& path, FileRole role) {
  CardFile file{system::name_of(path), role, system::stamp_of(path).value_or(system::Stamp{}).size};
  if (role.kind != FileKind::kKernel && role.kind != FileKind::kStray) file.bytes = system::read_file(path);
  return file;
}

}  // namespace

const CardFile* Card::find(FileKind kind) const {
  const auto found = std::ranges::find_if(files, [&](const CardFile& file) { return file.role.kind == kind; });
  return found == files.end() ? nullptr : &*found;
}

std::optional<Config> Card::config() const {
  const CardFile* file = find(FileKind::kConfig);
  try {
    return file ? std::optional(read_config(file->bytes)) : std::nullopt;
  } catch (const FormatError&) {
    return std::nullopt;
  }
}

Size Card::glass() const {
  const std::optional<Config> settings = config();
  if (settings && (settings->glass != 0 || settings->glass_mark == kGlassCounts)) {
    return glass_size(settings->glass).value_or(kUsualGlass);
  }
  for (const CardFile& file : files) {
    if (file.role.kind != FileKind::kPicture || jpeg_fault(file.bytes)) continue;
    const Size size = stored_size(file.bytes);
    for (std::uint8_t type = 0; glass_size(type); ++type) {
      if (glass_size(type) == size) return size;
    }
  }
  return kUsualGlass;
}

bool is_plain_name(const std::string& name) {
  return system::stays_inside(name) && name.find('/') == std::string::npos &&
         fonts::to_utf8(fonts::to_utf32(name)) == name;
}

std::string card_path(const source::Node& name, std::string_view usual) {
  const FileKind kind = role_of(usual).kind;
  if (name && (role_of(name.text).kind != kind || !is_plain_name(name.text))) {
    throw source::PlacedError(
        name.place,
        Error("file-name", fmt::format("the display would not load '{}' as its {}", name.text, describe(kind)),
              fmt::format("use a name like '{}'", usual)));
  }
  const bool numbered = kind == FileKind::kPicture || kind == FileKind::kLibrary;
  const std::string given = name.text_or(usual);
  return fmt::format("drive/{}/{}", kSetFolder, numbered ? with_slot(given, Slot(role_of(usual).number)) : given);
}

bool is_card(const std::string& path) {
  if (system::kind_of(path) == system::EntryKind::kFile) {
    const std::string name = lower_case(system::name_of(path));
    return role_of(name).kind != FileKind::kStray || name.ends_with(".ico") || name.ends_with(".jpg");
  }
  if (system::kind_of(path) != system::EntryKind::kFolder) return false;
  bool content = false;
  bool dgus = false;
  for (const std::string& name : system::list_folder(set_folder_in(path))) {
    const FileRole role = role_of(name);
    if (role.kind == FileKind::kFont || role.kind == FileKind::kConfig || role.kind == FileKind::kKernel) return true;
    content = content || role.kind != FileKind::kStray;
    dgus = dgus || is_dgus_file(name);
  }
  return content && !dgus;
}

Card read_card(const std::string& path) {
  Card card;
  if (system::kind_of(path) == system::EntryKind::kFile) {
    // A lone file is judged by its ending, as if it were in the first slot, even before it has been given a number.
    const std::string name = system::name_of(path);
    const FileRole role = role_of(name);
    card.files.push_back(read_card_file(path, role.kind == FileKind::kStray ? role_of("0_" + name) : role));
  } else if (system::kind_of(path) == system::EntryKind::kFolder) {
    const std::string folder = set_folder_in(path);
    for (const std::string& name : system::list_folder(folder)) {
      const std::string file = system::join(folder, name);
      if (system::kind_of(file) == system::EntryKind::kFile) card.files.push_back(read_card_file(file, role_of(name)));
    }
  }
  std::ranges::stable_sort(card.files, {},
                           [](const CardFile& file) { return std::pair(!file.fills_slots(), file.role.number); });
  return card;
}

}  // namespace panelc::t5uic1
