#include "compiler/targets/topway/read/module.h"

#include "compiler/system/files.h"
#include "formats/text.h"

namespace panelc::topway {
namespace {

std::optional<std::string> find_subfolder(const std::string& parent, std::string_view name) {
  auto path = system::find_any_case(parent, name);
  return path && system::kind_of(*path) == system::EntryKind::kFolder ? path : std::nullopt;
}

void index_files(Module& module, const std::string& folder, bool fonts) {
  if (folder.empty()) return;
  for (const std::string& entry : system::list_folder(folder)) {
    const FileName file = classify_file(entry);
    if (file.kind != FileKind::kOther && is_font_file(file.kind) == fonts) {
      module.files.emplace(file, system::join(folder, entry));
    }
  }
}

}  // namespace

std::optional<ProjectFolders> find_project(const std::string& drive, std::optional<int> number) {
  if (system::kind_of(drive) != system::EntryKind::kFolder) return std::nullopt;
  const std::string real = system::real_path(drive);
  for (int n = number.value_or(0); n <= number.value_or(kLastProjectFolder); ++n) {
    if (const auto project = find_subfolder(drive, project_folder(n))) {
      return ProjectFolders{*project, find_subfolder(drive, kFontFolder).value_or("")};
    }
    if (lower_case(system::name_of(real)) == lower_case(project_folder(n))) {
      return ProjectFolders{drive, find_subfolder(system::parent_of(real), kFontFolder).value_or("")};
    }
  }
  return std::nullopt;
}

const PageRecords* Module::page(PageId id) const {
  const auto found = page_index.find(id);
  return found == page_index.end() ? nullptr : &pages[found->second];
}

std::optional<Bytes> Module::read(FileName file) const {
  const auto found = files.find(file);
  if (found == files.end()) return std::nullopt;
  return system::read_file(found->second);
}

std::optional<FontSlot> Module::font_slot(FontId id) const {
  if (const FontSlot* slot = fixed_font_slot(id)) return *slot;
  for (const ListedFont& font : listed_fonts) {
    if (font.id == id) return FontSlot{id, FontKind::kCodePage, font.cell};
  }
  return std::nullopt;
}

Module list_module(const ProjectFolders& folders) {
  Module module;
  module.folders = folders;
  index_files(module, folders.project, false);
  index_files(module, folders.fonts, true);
  return module;
}

void set_pages(Module& module, PagesFile pages) {
  module.has_pages = true;
  module.pages_file = std::move(pages);
  module.pages = by_page(module.pages_file.records);
  for (std::size_t i = 0; i < module.pages.size(); ++i) module.page_index.emplace(module.pages[i].id, i);
}

Module load_module(const ProjectFolders& folders) {
  Module module = list_module(folders);
  const bool has_config = module.parse({FileKind::kConfig}, [&](ByteView file) { module.config = read_config(file); });
  module.parse({FileKind::kPages}, [&](ByteView file) {
    set_pages(module, read_pages(file, module.config.doubled_suffix ? Generation::kG2 : Generation::kG1));
  });
  if (has_config != module.has_pages) {
    throw Error("missing-file",
                folders.project + " has no " + file_name({has_config ? FileKind::kPages : FileKind::kConfig}));
  }
  module.parse({FileKind::kFontList}, [&](ByteView file) { module.listed_fonts = read_font_list(file); });
  for (const auto& [file, path] : module.files) {
    if (is_font_file(file.kind) && file.kind != FileKind::kFontList)
      module.fonts.emplace(file, system::read_file(path));
  }
  return module;
}

bool Module::parse(FileName file, const std::function<void(ByteView)>& parser) const {
  const std::optional<Bytes> bytes = read(file);
  try {
    if (bytes) parser(*bytes);
  } catch (const FormatError& error) {
    throw FormatError(files.at(file) + ": " + error.what(), error.hint);
  }
  return bytes.has_value();
}

Module load_module(const output::Compiled& compiled) {
  const auto& manifest = compiled.manifest;
  const auto folders = find_project(compiled.drive, manifest ? std::optional(manifest->folder) : std::nullopt);
  if (!folders && !manifest) throw Error("missing-file", compiled.drive + " has no THMT folder");
  Module module = folders ? load_module(*folders) : Module{};
  if (!module.has_pages && manifest) module.config.screen = manifest->display.size;
  return module;
}

void load_control_variables(const Module& module, Memory& memory) {
  for (const Record& record : module.pages_file.records) {
    if (const auto* key = record.as<KeyRecord>()) memory.set_number(key->enable_variable, 1);
    if (const auto* animation = record.as<AnimationRecord>()) memory.set_number(animation->enable_variable, 1);
    if (const TextLook* look = look_of(record)) {
      memory.set_number(look->enable_variable, 1);
      memory.set_number(look->font_variable, look->font.value);
      memory.set_number(look->color_variable, look->color.value);
      memory.set_number(look->background_variable, look->background.value);
      memory.set_number(look->transparent_variable, look->transparent ? 1 : 0);
    }
  }
}

void load_initial_values(const output::Manifest& manifest, Memory& memory) {
  for (const output::Manifest::Variable& variable : manifest.variables) {
    const std::size_t width = model::width_of(variable.type);
    for (std::size_t i = 0; i < variable.numbers.size(); ++i) {
      memory.set_number(Address(variable.address.value + i * width), width, variable.numbers[i]);
    }
    for (std::size_t i = 0; i < variable.texts.size(); ++i) {
      memory.set_text(Address(variable.address.value + i * kStringStride), as_text(variable.texts[i]));
    }
  }
}

std::optional<int> code_page_number(fonts::CodePage page) {
  if (page == fonts::CodePage::kAscii || page == fonts::CodePage::kUtf16) return std::nullopt;
  return static_cast<int>(page);
}

std::optional<fonts::CodePage> code_page_of(int number) {
  if (number < 1 || number > static_cast<int>(fonts::CodePage::kBig5)) return std::nullopt;
  return static_cast<fonts::CodePage>(number);
}

}  // namespace panelc::topway
