#include "compiler/targets/topway/read/inspect.h"

#include <fmt/core.h>

#include <set>

#include "compiler/system/files.h"
#include "compiler/targets/topway/lower/script.h"
#include "compiler/targets/topway/read/module.h"
#include "compiler/targets/topway/read/ready_made.h"
#include "formats/text.h"
#include "formats/topway/bitmap.h"
#include "formats/topway/password.h"
#include "formats/topway/pictures.h"

namespace panelc::topway {
namespace {

using source::Severity;
using targets::Report;
using FactList = std::vector<Report::Fact>;

bool is_bitmap_stream(const std::string& path) {
  return lower_case(path).ends_with(".bp1");
}

/// By its name, or else a page file by its content.
FileName identify_file(const std::string& path) {
  const FileName file = classify_file(system::name_of(path));
  if (file.kind != FileKind::kOther || !looks_like_pages(system::read_file(path))) return file;
  return {FileKind::kPages};
}

FactList size_facts(Size size) {
  return {Report::fact("width", size.width), Report::fact("height", size.height)};
}

class Inspection {
 public:
  Report of_file(const std::string& path) && {
    if (is_bitmap_stream(path)) {
      describe(path, system::name_of(path), "bitmap stream", [](ByteView bytes) {
        return FactList{Report::fact("expanded_bytes", static_cast<std::int64_t>(expand_bitmap(bytes).size()))};
      });
      return std::move(report_);
    }
    // A picture's size and a font's come from the files beside it.
    const std::string folder = system::parent_of(system::real_path(path));
    const FileName file = identify_file(path);
    const FileKind helper = is_font_file(file.kind) ? FileKind::kFontList : FileKind::kConfig;
    if (const auto beside = system::find_any_case(folder, file_name({helper}))) {
      add_file(*beside, {}, {helper});
      report_ = {};
    }
    add_file(path, system::name_of(path), file);
    return std::move(report_);
  }

  Report of_project(const ProjectFolders& folders) && {
    module_ = list_module(folders);
    project_name_ = system::name_of(system::real_path(folders.project));
    for (const auto& [file, path] : module_.files) add_file(path, shown_path(file), file);
    for (const std::string& folder : {folders.project, folders.fonts}) {
      if (!folder.empty()) add_strays(folder);
    }
    const bool has_config = module_.files.contains({FileKind::kConfig});
    if (has_config != module_.files.contains({FileKind::kPages}) || module_.files.empty()) {
      const FileName lacking{has_config ? FileKind::kPages : FileKind::kConfig};
      report_.problems.push_back({Severity::kError, "missing-file", shown_path(lacking), "this file is missing"});
    }
    if (has_screen_) report_.facts = config_facts();
    if (module_.has_pages) {
      const FactList facts = pages_facts();
      report_.facts.insert(report_.facts.end(), facts.begin(), facts.begin() + 3);
      check_pages();
      map_variables();
    }
    return std::move(report_);
  }

 private:
  std::string shown_path(FileName file) const {
    const auto found = module_.files.find(file);
    return system::join(is_font_file(file.kind) ? kFontFolder : project_name_,
                        found == module_.files.end() ? file_name(file) : system::name_of(found->second));
  }

  void describe(const std::string& path, const std::string& shown, std::string_view kind,
                const std::function<FactList(ByteView)>& facts) {
    Report::File entry{shown, 0, std::string(kind)};
    try {
      const Bytes bytes = system::read_file(path);
      entry.size = bytes.size();
      entry.facts = facts(bytes);
    } catch (const Error& error) {
      report_.problems.push_back({Severity::kError, error.check, shown, error.what(), error.hint});
    }
    report_.files.push_back(std::move(entry));
  }

  void add_file(const std::string& path, const std::string& shown, FileName file) {
    describe(path, shown, name(file.kind), [&](ByteView bytes) { return facts_of(file, bytes, shown); });
  }

  void add_strays(const std::string& folder) {
    const bool fonts = folder == module_.folders.fonts;
    for (const std::string& entry : system::list_folder(folder)) {
      const FileKind kind = classify_file(entry).kind;
      if (kind != FileKind::kOther && is_font_file(kind) == fonts) continue;
      const auto stamp = system::stamp_of(system::join(folder, entry));
      report_.files.push_back(
          {system::join(fonts ? kFontFolder : project_name_, entry), stamp ? stamp->size : 0, "other"});
    }
  }

  FactList facts_of(FileName file, ByteView bytes, const std::string& shown) {
    const std::optional<FontSlot> slot = slot_of(file);
    require_genuine(file.kind, bytes);
    if (slot) require_all_glyphs(file.kind, bytes.size(), *slot);
    switch (file.kind) {
      case FileKind::kConfig:
        module_.config = read_config(bytes);
        has_screen_ = true;
        return config_facts();
      case FileKind::kPages: set_pages(module_, read_pages(bytes)); return pages_facts();
      case FileKind::kPicture:
        return has_screen_ ? size_facts(read_picture(bytes, module_.config.screen).size()) : FactList{};
      case FileKind::kIcon:
      case FileKind::kAnimation: {
        const SpriteHeader header = read_sprite_header(bytes);
        FactList facts = size_facts(header.size);
        facts.push_back(Report::fact("frames", header.frames));
        return facts;
      }
      case FileKind::kPassword:
        if (!is_password_file(bytes)) throw FormatError("it is not a SHA-1 in 40 lower-case digits");
        return {};
      case FileKind::kScript:
        if (const auto fault = check_script(bytes)) {
          report_.problems.push_back(
              {Severity::kWarning, "lua-syntax", shown,
               fonts::to_utf8(fonts::to_utf32(fmt::format("line {}: {}", fault->line, fault->message)))});
        }
        return {};
      case FileKind::kFontList:
        module_.listed_fonts = read_font_list(bytes);
        return {Report::fact("fonts", std::ssize(module_.listed_fonts))};
      default: return slot ? size_facts(slot->cell) : FactList{};
    }
  }

  std::optional<FontSlot> slot_of(FileName file) const {
    if (!is_font_file(file.kind) || file.kind == FileKind::kFontList || file.number > UINT8_MAX) return std::nullopt;
    return module_.font_slot(FontId(static_cast<std::uint8_t>(file.number)));
  }

  FactList config_facts() const {
    const Config& config = module_.config;
    const auto code_page = code_page_of(config.code_page);
    FactList facts = size_facts(config.screen);
    facts.insert(facts.end(), {Report::fact("rotation", config.angle), Report::fact("start_page", config.start.value),
                               Report::fact("code_page", code_page ? std::string(fonts::name(*code_page)) : "unknown"),
                               Report::fact("acknowledges", config.ack != 0 ? "yes" : "no")});
    return facts;
  }

  FactList pages_facts() const {
    const PagesFile& file = module_.pages_file;
    FactList facts{Report::fact("generation", static_cast<int>(file.generation)),
                   Report::fact("pages", std::ssize(module_.pages)), Report::fact("records", std::ssize(file.records))};
    std::map<RecordType, int> counts;
    for (const Record& record : file.records) ++counts[type_of(record)];
    for (const auto& [type, count] : counts) {
      facts.push_back(Report::fact(fmt::format("type_{:04x}", static_cast<int>(type)), count));
    }
    return facts;
  }

  /// Once for each subject, however many records have it.
  void warn(std::string check, const Record& record, const std::string& subject) {
    if (!warned_.insert(subject).second) return;
    report_.problems.push_back(
        {Severity::kWarning, std::move(check), shown_path({FileKind::kPages}),
         fmt::format("page {}, {} {}: {}", record.page.value, name(type_of(record)), record.element.value, subject)});
  }

  void check_image(const Record& record, FileKind kind, ImageId id) {
    if (id != kNoImage && !module_.files.contains({kind, id.value})) {
      warn("missing-image", record, fmt::format("there is no {}", file_name({kind, id.value})));
    }
  }

  void check_page(const Record& record, PageId id) {
    if (id != kNoPage && !module_.page(id)) warn("missing-page", record, fmt::format("there is no page {}", id.value));
  }

  void check_font(const Record& record, FontId id) {
    const auto slot = module_.font_slot(id);
    const FileName file{id >= kFirstCodePageFont ? FileKind::kLowerFont : FileKind::kFont,
                        (id == kDoubledGb2312Font ? kGb2312Font : id).value};
    if (!(slot && slot->is_builtin()) && !module_.files.contains(file)) {
      warn("missing-font", record, fmt::format("there is no {}", file_name(file)));
    }
  }

  void check_pages() {
    for (const Record& record : module_.pages_file.records) {
      if (const auto* page = record.as<PageRecord>()) check_image(record, FileKind::kPicture, page->picture);
      if (const auto* icon = record.as<IconRecord>()) check_image(record, FileKind::kIcon, icon->first);
      if (const auto* moving = record.as<AnimationRecord>())
        check_image(record, FileKind::kAnimation, moving->animation);
      if (const auto* key = record.as<KeyRecord>()) check_page(record, key->go_to);
      if (const auto* timeout = record.as<TimeoutRecord>()) check_page(record, timeout->go_to);
      if (const auto* window = record.as<PopupWindowRecord>()) check_page(record, window->source);
      if (const TextLook* look = look_of(record)) check_font(record, look->font);
      for (const Address address : variables_of(record)) {
        const Window* window = window_at(address);
        if (!window || address.value % window->stride != 0) {
          warn("misaligned", record, fmt::format("{} is not the address of a variable", to_text(address)));
        }
      }
    }
    if (has_screen_ && !module_.page(module_.config.start)) {
      report_.problems.push_back({Severity::kWarning, "missing-page", shown_path({FileKind::kConfig}),
                                  fmt::format("there is no page {} to start with", module_.config.start.value)});
    }
  }

  void map_variables() {
    std::set<Address> used;
    for (const Record& record : module_.pages_file.records) {
      for (const Address address : variables_of(record)) used.insert(address);
    }
    for (const Address address : used) {
      const Window* window = window_at(address);
      if (!window) continue;
      const std::string space(window->name);
      std::vector<output::Space>& spaces = report_.memory.spaces;
      if (spaces.empty() || spaces.back().name != space) {
        spaces.push_back({space, "byte", window->first, window->last - window->first + 1});
      }
      report_.memory.regions.push_back({space, to_text(address), address.value, window->stride});
    }
    report_.facts.push_back(Report::fact("variables", std::ssize(used)));
  }

  Report report_;
  Module module_;
  std::string project_name_;
  bool has_screen_ = false;
  std::set<std::string> warned_;
};

}  // namespace

bool recognises(const std::string& path) {
  if (system::kind_of(path) != system::EntryKind::kFile) return find_project(path).has_value();
  return is_bitmap_stream(path) || identify_file(path).kind != FileKind::kOther;
}

Report inspect(const std::string& path) {
  const std::optional<ProjectFolders> folders = find_project(path);
  return folders ? Inspection().of_project(*folders) : Inspection().of_file(path);
}

}  // namespace panelc::topway
