#include "compiler/targets/dgus2/read/older_sets.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/system/files.h"
#include "compiler/targets/dgus2/read/set.h"
#include "fonts/code_page.h"
#include "formats/dgus2/display_file.h"
#include "formats/text.h"

namespace panelc::dgus2 {
namespace {

constexpr std::string_view kFirstGeneration = "first-generation DGUS";
/// Of a first-generation file of initial values: 56 KiB of variables, and four bytes.
constexpr std::uint64_t kFirstGenerationValuesBytes = 57'348;

bool is_numbered(const std::string& name, std::string_view ending) {
  return name.front() >= '0' && name.front() <= '9' && lower_case(name).ends_with(ending);
}

bool has_fixed_slots(ByteView file) {
  try {
    const DisplayFile display = read_display_file(file);
    // DGUS II has a form with fixed slots too, which starts with a header.
    return display.form == DisplayFileForm::kFixedSlot && !display.pages.empty() &&
           as_text(file).substr(1, 4) != "DGUS";
  } catch (const FormatError&) {
    return false;
  }
}

/// The family that this file alone shows a set to be for; empty if none.
std::string older_family_of(const std::string& path) {
  const std::string name = upper_case(system::name_of(path));
  const auto starts_with = [&](std::string_view magic) { return as_text(system::read_file(path)).starts_with(magic); };
  if (name.starts_with("T5UID") && name.ends_with(".CFG")) {
    return name[5] >= '1' && name[5] <= '9' ? name.substr(0, 6) : "T5UID1";
  }
  if (name.ends_with(".CFG") && starts_with("T5D1")) return "T5UID1";
  // It sets registers, as in `R1=07`.
  if (name == "CONFIG.TXT") {
    const std::string text = upper_case(as_text(system::read_file(path)));
    for (const char digit : std::string_view("0123456789ABC")) {
      if (text.find(std::string{'R', digit, '='}) != std::string::npos) return std::string(kFirstGeneration);
    }
  }
  return {};
}

[[noreturn]] void refuse_family(const std::string& path, std::string_view family, const std::string& evidence,
                                std::string_view doubt = {}) {
  throw Error("unsupported",
              fmt::format("'{}' is for a {} display, which is not supported: {}", path, family,
                          fonts::to_utf8(fonts::to_utf32(evidence))),
              fmt::format("of DWIN's displays, panelc builds for DGUS II on a T5L and for T5UIC1{}", doubt));
}

}  // namespace

bool is_older_file(const std::string& name) {
  const std::string lower = lower_case(name);
  return is_numbered(name, ".ico") || (lower.starts_with("t5uid") && lower.ends_with(".cfg")) || lower == "config.txt";
}

void refuse_older_set(const std::string& path) {
  if (system::kind_of(path) == system::EntryKind::kFile) {
    const std::string family = older_family_of(path);
    if (!family.empty()) refuse_family(path, family, "it is the configuration of one");
  }
  if (system::kind_of(path) != system::EntryKind::kFolder) return;
  const std::string folder = set_folder(path);
  std::vector<std::string> names = system::list_folder(folder);
  std::erase_if(names, [&](const std::string& name) {
    return system::kind_of(system::join(folder, name)) != system::EntryKind::kFile;
  });
  // A project that was moved to a newer display may keep its old files.
  const bool newer = std::ranges::any_of(names, [&](const std::string& name) {
    const FileKind kind = role_of(name).kind;
    return kind == FileKind::kImages || lower_case(name).find("t5uic1") != std::string::npos ||
           (kind == FileKind::kConfig && older_family_of(system::join(folder, name)).empty());
  });
  if (newer) return;

  for (const std::string& name : names) {
    const std::string family = older_family_of(system::join(folder, name));
    if (!family.empty()) refuse_family(path, family, "its configuration is " + name);
  }
  bool has_controls = false;
  for (const std::string& name : names) {
    const FileKind kind = role_of(name).kind;
    if (kind != FileKind::kTouch && kind != FileKind::kDisplay && kind != FileKind::kInitialValues) continue;
    has_controls = true;
    const Bytes file = system::read_file(system::join(folder, name));
    if ((kind == FileKind::kDisplay && has_fixed_slots(file)) ||
        (kind == FileKind::kInitialValues && file.size() == kFirstGenerationValuesBytes)) {
      refuse_family(path, kFirstGeneration, name + " has its layout");
    }
  }
  const auto art = std::ranges::find_if(
      names, [](const std::string& name) { return is_numbered(name, ".ico") || is_numbered(name, ".bmp"); });
  if (has_controls && art != names.end()) {
    refuse_family(path, "T5UID1 or first-generation DGUS", fmt::format("its art is in files like {}, not .icl", *art),
                  "; if the set is for a T5L, add its .icl files or its T5LCFG.CFG");
  }
}

}  // namespace panelc::dgus2
