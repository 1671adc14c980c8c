#include "compiler/targets/topway/read/import.h"

#include <fmt/core.h>

#include "compiler/system/files.h"
#include "compiler/targets/import_names.h"
#include "compiler/targets/topway/lower/defaults.h"
#include "compiler/targets/topway/lower/script.h"
#include "compiler/targets/topway/lower/settings.h"
#include "compiler/targets/topway/read/import_assets.h"
#include "formats/text.h"
#include "formats/topway/password.h"

namespace panelc::topway {
namespace {

using source::Yaml;

constexpr int kDeepestStrayFolder = 8;
constexpr int kLeastBaud = 300;
constexpr int kMostBaud = 12'000'000;

/// The code page that the description must name: any but the editor's default, or that one if a text needs it.
std::optional<fonts::CodePage> code_page_to_name(const Module& module) {
  const auto page = code_page_of(module.config.code_page);
  if (module.config.code_page != Config{}.code_page) return page;
  for (const Record& record : module.pages_file.records) {
    const auto* fixed = record.as<FixedTextRecord>();
    if (fixed && !portable_text(fixed->text, fonts::CodePage::kAscii) && portable_text(fixed->text, *page)) return page;
  }
  return std::nullopt;
}

/// For each record of the file, its place in `built`; nothing if the two agree.
std::optional<Yaml> record_order(const PagesFile& file, const std::vector<Record>& built) {
  std::multimap<Bytes, std::size_t> places;
  for (std::size_t i = 0; i < built.size(); ++i) places.emplace(write_record(built[i], file.generation), i);
  Yaml order = Yaml::flow_list();
  bool differs = false;
  for (std::size_t i = 0; i < file.records.size(); ++i) {
    const auto place = places.lower_bound(write_record(file.records[i], file.generation));
    differs = differs || place->second != i;
    order.push(place->second);
    places.erase(place);
  }
  return differs ? std::optional(order) : std::nullopt;
}

class ProjectImport {
 public:
  ProjectImport(targets::Import& job, const Module& module)
      : job_(job), module_(module), declared_{.module = module, .code_page = code_page_to_name(module)} {}

  void run() {
    Yaml& description = job_.description;
    const Config& config = module_.config;
    for (int number = 0; number <= kLastProjectFolder; ++number) {
      const std::string actual = system::name_of(system::real_path(module_.folders.project));
      if (lower_case(actual) == lower_case(project_folder(number))) folder_ = number;
    }
    gives_.screen = config.screen;
    description.set("display", display());
    const Yaml variables = import_variables(declared_);
    const Yaml images = import_images(job_, declared_, rebuilt_);
    name_pages(declared_);
    Bytes font_list;
    const Yaml fonts = import_fonts(job_, declared_, rebuilt_, font_list);
    if (!module_.pages.empty() && module_.read({FileKind::kFontList}) == font_list)
      rebuilt_.insert({FileKind::kFontList});
    const Yaml pages = import_pages();
    if (!module_.pages.empty()) {
      gives_.start = module_.page(config.start) ? config.start : module_.pages[0].id;
      description.set("start", declared_.pages.at(gives_.start));
    }
    const Yaml link = link_section();
    import_settings();
    const bool has_script = import_script();
    import_password();
    carry_other_files();

    description.set_unless_empty("settings", settings_.set_unless_empty("topway", family_));
    description.set_unless_empty("link", link);
    if (has_script) description.set("script", file_name({FileKind::kScript}));
    description.set_unless_empty("variables", variables).set_unless_empty("images", images);
    description.set_unless_empty("fonts", fonts).set_unless_empty("pages", pages);
  }

 private:
  Yaml display() {
    const Config& config = module_.config;
    const Size turned{config.screen.height, config.screen.width};
    bool sideways = config.angle == 90 || config.angle == 270;
    if (job_.display && job_.display->size != turned) sideways = false;
    const Size size = sideways ? turned : config.screen;
    if (job_.display && job_.display->size != size) {
      throw Error("wrong-display",
                  fmt::format("the project is for a screen of {}x{}, but {} has {}x{}", size.width, size.height,
                              job_.display->label(), job_.display->size.width, job_.display->size.height),
                  "leave out --display, or name a display of that size");
    }
    if (sideways || config.angle == 180) settings_.set("rotation", gives_.angle = config.angle);
    if (job_.display && !job_.display->model.empty()) return job_.display->model;
    return Yaml::flow_map().set("family", "topway").set("width", size.width).set("height", size.height);
  }

  Yaml import_pages() {
    const PagesFile& file = module_.pages_file;
    if (file.generation != Generation::kG2) family_.set("generation", static_cast<int>(file.generation));
    if (file.version != kPagesVersion) family_.set("version", Yaml::hex(file.version, 4));
    gives_.doubled_suffix = file.generation == Generation::kG2;
    family_.set("center_text", false);
    for (const Record& record : file.records) {
      const auto* text = record.as<FixedTextRecord>();
      if (!text || text->alignment < Alignment::kLinesLeft) continue;
      family_.set("break_lines", false);
      break;
    }
    constexpr int kHighestIcon = 9999;
    if (declared_.images.lower_bound({FileKind::kIcon, kUsualLastIcon + 1}) !=
        declared_.images.lower_bound({FileKind::kAnimation, 0})) {
      family_.set("last_icon", kHighestIcon);
    }
    Yaml pages;
    std::vector<PageRecords> built;
    for (const PageRecords& page : module_.pages)
      pages.set(declared_.pages.at(page.id), import_page(declared_, page, built));
    if (const auto order = record_order(file, in_file_order(std::move(built)))) {
      family_.set("order", *order);
      job_.notes.emplace_back(
          "the records are not in the editor's order; remove 'order' before adding or removing any");
    }
    if (!module_.pages.empty()) rebuilt_.insert({FileKind::kPages});
    return pages;
  }

  Yaml link_section() {
    const Config& config = module_.config;
    Yaml link = Yaml::flow_map();
    if (config.baud >= kLeastBaud && config.baud <= kMostBaud && config.baud != kFactoryBaud) {
      link.set("baud", gives_.baud = config.baud);
    }
    if (config.ack == 0) {
      gives_.ack = 0;
      link.set("ack", false);
    }
    return link;
  }

  void import_settings() {
    Config config = module_.config;
    if (config.backlight != gives_.backlight) {
      settings_.set("backlight", backlight_percent(config.backlight));
      gives_.backlight = backlight_level(backlight_percent(config.backlight));
    }
    if (config.beep != gives_.beep && config.beep >= 0 && config.beep <= kLongestBeep) {
      gives_.beep = config.beep;
      settings_.set("beep", config.beep * kBeepUnitMs);
    }
    const bool dims_otherwise =
        config.dim_seconds != gives_.dim_seconds || config.dim_backlight != gives_.dim_backlight;
    if (dims_otherwise && config.dim_seconds >= 0 && config.dim_seconds <= UINT16_MAX) {
      const int percent = backlight_percent(config.dim_backlight);
      gives_.dim_seconds = config.dim_seconds;
      gives_.dim_backlight = backlight_level(percent);
      settings_.set("screen_saver", Yaml::flow_map().set("seconds", config.dim_seconds).set("backlight", percent));
    }
    gives_.dim_backlight = std::min(gives_.dim_backlight, gives_.backlight);
    if (declared_.code_page) {
      gives_.code_page = config.code_page;
      settings_.set("code_page", fonts::name(*declared_.code_page));
    }
    if (folder_ != 0) settings_.set("folder", folder_);
    write_options(family_, options_of(gives_), options_of(config), {});
    if (!module_.pages.empty() && module_.read({FileKind::kConfig}) == write_config(config)) {
      rebuilt_.insert({FileKind::kConfig});
    }
  }

  bool import_script() {
    const auto script = module_.read({FileKind::kScript});
    if (!script || script->empty() || check_script(*script)) return false;
    job_.add_file(file_name({FileKind::kScript}), *script);
    return rebuilt_.insert({FileKind::kScript}).second;
  }

  void import_password() {
    const auto password = module_.read({FileKind::kPassword});
    if (!password || !is_password_file(*password)) return;
    family_.set("password_sha1", as_text(*password));
    rebuilt_.insert({FileKind::kPassword});
    job_.notes.emplace_back("the project locks the module's drive with a password; remove 'password_sha1' to open it");
  }

  /// `path` is from the root of the drive.
  void carry(const std::string& source, const std::string& path, int depth) {
    const system::EntryKind kind = system::kind_of(source);
    const bool nameable = system::stays_inside(path) && fonts::to_utf8(fonts::to_utf32(path)) == path;
    if (nameable && kind == system::EntryKind::kFolder && depth < kDeepestStrayFolder && !system::is_symlink(source)) {
      for (const std::string& entry : system::list_folder(source)) {
        carry(system::join(source, entry), system::join(path, entry), depth + 1);
      }
    } else if (nameable && kind == system::EntryKind::kFile && carried_.insert(lower_case(path)).second) {
      job_.add_file("files/" + path, system::read_file(source));
      files_.set(path, "files/" + path);
      copied_.push_back(path);
    } else {
      job_.notes.push_back(fonts::to_utf8(fonts::to_utf32(path)) + " is left out, and will not be built back");
    }
  }

  void carry_folder(const std::string& folder, const std::string& usual_name, Yaml& spelling) {
    if (folder.empty()) return;
    const std::string actual_name = system::name_of(folder == job_.drive ? system::real_path(folder) : folder);
    std::vector<std::string> others;
    for (const std::string& entry : system::list_folder(folder)) {
      const FileName file = classify_file(entry);
      const std::string path = system::join(actual_name, entry);
      if (!rebuilt_.contains(file) || module_.files.at(file) != system::join(folder, entry)) {
        others.push_back(entry);
        continue;
      }
      carried_.insert(lower_case(path));
      job_.promised["drive/" + path] = Digest::of(system::read_file(system::join(folder, entry)));
      if (path != system::join(usual_name, file_name(file))) spelling.push(path);
    }
    for (const std::string& entry : others) carry(system::join(folder, entry), system::join(actual_name, entry), 0);
  }

  void note_other_folder(const std::string& name) {
    if (lower_case(name).starts_with(lower_case(project_folder(0)))) {
      job_.notes.push_back(fmt::format("left out {}, which is another project; it can be imported by itself",
                                       fonts::to_utf8(fonts::to_utf32(name))));
    } else {
      job_.ignored.push_back(name + "/");
    }
  }

  void carry_other_files() {
    Yaml spelling = Yaml::flow_list();
    carry_folder(module_.folders.project, project_folder(folder_), spelling);
    carry_folder(module_.folders.fonts, std::string(kFontFolder), spelling);
    if (module_.folders.project != job_.drive) {
      for (const std::string& entry : system::list_folder(job_.drive)) {
        const std::string path = system::join(job_.drive, entry);
        if (system::kind_of(path) == system::EntryKind::kFile) {
          carry(path, entry, 0);
        } else if (path != module_.folders.project && path != module_.folders.fonts) {
          note_other_folder(entry);
        }
      }
    }
    if (!copied_.empty()) {
      job_.notes.push_back(
          fmt::format("{} {} under 'settings: topway: files'", targets::list_briefly(copied_),
                      copied_.size() == 1 ? "is carried over as it is," : "are carried over as they are,"));
    }
    family_.set_unless_empty("spelling", std::move(spelling)).set_unless_empty("files", files_);
    if (!module_.files.contains({FileKind::kFontList}) && !module_.pages.empty()) {
      family_.set("omit", Yaml::flow_list().push(system::join(kFontFolder, file_name({FileKind::kFontList}))));
    }
    if (module_.has_pages && !rebuilt_.contains({FileKind::kConfig})) {
      job_.notes.emplace_back("Config.TML is in an unknown form; 'settings' has no effect until it leaves 'files'");
    }
  }

  targets::Import& job_;
  const Module& module_;
  Declared declared_;
  Rebuilt rebuilt_;
  int folder_ = 0;
  Config gives_;  ///< What the portable keys so far give.
  Yaml settings_;
  Yaml family_;
  Yaml files_;
  std::vector<std::string> copied_;  ///< The keys of `files_`.
  std::set<std::string> carried_;    ///< In lower case.
};

}  // namespace

void import(targets::Import& job) {
  const std::optional<ProjectFolders> folders = find_project(job.drive);
  const Module module = folders ? load_module(*folders) : Module{};
  if (!module.has_pages) {
    throw Error("missing-file", job.drive + " has no THMT folder with a Config.TML and a PAGES.BIN",
                "name the editor's Output folder, or a copy of the module's drive");
  }
  ProjectImport(job, module).run();
}

}  // namespace panelc::topway
